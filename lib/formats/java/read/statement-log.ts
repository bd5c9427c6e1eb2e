import { isObject } from '../../../classes/containers.js';
import type { JavaCall } from '../model/java-object.js';

/** A value that was read, with its Java type where the value alone does not show it. */
export interface Typed {
  value: unknown;
  readonly type?: string | undefined;
  /** For what a getter returned: the earlier statement that set or got the same property. */
  readonly via?: LoggedStatement | undefined;
}

/** A property, or a public field. */
export interface JavaMember {
  readonly name: string;
  /** Makes it a field: the class that declares it, or '' where the file does not say. */
  readonly fieldOf?: string | undefined;
  /** What follows `set` in its setter's name, where a file gives that. */
  readonly spelling?: string | undefined;
}

/** What a statement has become in the value that we return. */
export type StatementRole = 'creation' | 'property' | 'content' | 'call' | 'overwritten';

/** The key of the statement that empties a collection. */
export const CLEAR = Symbol('clear');

export interface LoggedStatement {
  role: StatementRole;
  /** Counts the statements of the whole read. */
  time: number;
  /** A property's key, an item's index, or an entry's key. */
  readonly key: unknown;
  /** The member that it sets or gets, or the method that it calls. Absent if the file has no such statement. */
  readonly name: JavaMember | string | undefined;
  readonly values: readonly Typed[];
  result: Typed | undefined;
  /** The earlier setter or getter, if the file reached the object by getting that property again. */
  readonly via: LoggedStatement | undefined;
  /** Java has not run it yet, so its `time` is still to be set. */
  isPutOff?: boolean;
  /** Its entry in `$calls`. */
  call: JavaCall | undefined;
}

/** Up to this many statements, a search is quicker than an index. */
const SHORT_LOG = 16;

/** The statements that a file has run on one object, in their order. */
export class StatementLog {
  statements: LoggedStatement[] = [];
  /** False while they all have one role, and are in the order in which they would be written. */
  isMixed = false;
  /** Whether Java needs the overwritten statements too, to end with the same objects. */
  keepsOverwritten = false;
  /** Most objects never need it, so it is built on demand. */
  #index: Partial<Record<StatementRole, Map<unknown, LoggedStatement>>> | undefined;

  add(statement: LoggedStatement): void {
    const last = this.statements.at(-1);
    if (last && last.role !== 'creation' && last.role !== statement.role) this.isMixed = true;
    this.statements.push(statement);
    this.#index?.[statement.role]?.set(statement.key, statement);
  }

  /** A call that Java puts off is logged early and timed later, and may have changed places with another. */
  checkTimes(): void {
    this.isMixed ||= this.statements.some(({ time }, at, all) => time < (all[at - 1]?.time ?? 0));
  }

  /** The statements that give the properties, or the contents, their present values. */
  current(role: 'property' | 'content'): Map<unknown, LoggedStatement> {
    this.#index ??= {};
    this.#index[role] ??= new Map(this.statements.filter((it) => it.role === role).map((it) => [it.key, it]));
    return this.#index[role];
  }

  /** The statement that gives a property its present value. */
  property(key: string): LoggedStatement | undefined {
    if (this.statements.length > SHORT_LOG) return this.current('property').get(key);
    return this.statements.find((it) => it.key === key && it.role === 'property');
  }

  /** Only a literal that nothing has seen can be dropped: making an object may have had effects. */
  overwrite(statement: LoggedStatement, mayHaveBeenSeen: boolean): void {
    this.#index?.[statement.role]?.delete(statement.key);
    statement.role = 'overwritten';
    this.isMixed = true;
    this.keepsOverwritten ||=
      mayHaveBeenSeen ||
      statement.result !== undefined ||
      statement.values.some(({ value }) => isObject(value));
  }
}

/** The value that a setter has stored, or that a getter has returned. */
export function valueIn({ result, values }: LoggedStatement): Typed {
  return result ?? (values.at(-1) as Typed);
}

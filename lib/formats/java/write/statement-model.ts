import type { Path, Step } from '../../../errors/path.js';
import type { Reporter } from '../../../errors/reporter.js';
import type { Primitive, PrimitiveValue } from '../../java-primitives.js';

// A graph as Java is to rebuild it: how each object is made, and what is then done to it.
// `Describer` makes this model of JavaScript values, and each format prints it.

export interface Literal {
  readonly is: 'literal';
  readonly value: PrimitiveValue | null;
  /** Absent where nothing but the value tells. */
  type: string | undefined;
  /** Unidata: its place is known to be declared as a class, so a number or a boolean needs its box. */
  isReference?: boolean;
}

export type BeanCreation =
  | { readonly by: 'constructor' | 'factory'; readonly className: string; readonly call: Arguments }
  | { readonly by: 'method'; readonly className: string; readonly name: string; readonly call: Arguments }
  /** A `constant` may be an enum's or a static field's; `valueOf` is an enum as Java 6 wrote it. */
  | {
      readonly by: 'enum' | 'valueOf' | 'field' | 'constant';
      readonly className: string;
      readonly name: string;
    }
  | { readonly by: 'class' | 'reference' | 'element'; readonly name: string }
  | { readonly by: 'array'; readonly component: string; readonly length: number }
  | { readonly by: 'primitives'; readonly component: Primitive; readonly items: ArrayLike<unknown> }
  | { readonly by: 'serial'; readonly className: string; readonly text: string }
  | { readonly by: 'text'; readonly text: string }
  /** It exists already, and is the result of its `origin`. */
  | { readonly by: 'origin' }
  /** It cannot be written. The printer throws this when it reaches the bean, and so knows the path. */
  | { readonly by: 'failure'; readonly thrown: unknown };

export interface Arguments {
  values: readonly Value[];
  /** The step from the object to each value, for errors. */
  readonly steps?: readonly Step[];
  /** In place of `steps`: the key of the list that has the values. */
  readonly within?: string;
  readonly isVariadic?: boolean;
  /** When the file made this call, if its times count through the whole document. */
  time?: number | undefined;
}

export interface Statement extends Arguments {
  /** A property or a field is set to the one value, or with none, is read. A `result` is one of a document's values. */
  verb: 'property' | 'field' | 'method' | 'result';
  readonly name: string;
  /** The class that declares the field; or with `isStatic`, the one that the statement acts on. */
  className?: string | undefined;
  readonly isStatic?: boolean;
  /** What follows `set` in a setter's name, where that is not the name with a capital. */
  readonly spelling?: string | undefined;
  /** The type of the property or the field, if it is known. */
  readonly type?: string | undefined;
  readonly step: Step;
  /** What it returns, where that is used. */
  result?: Bean;
  /** A new instance has an equal value, so the statement matters only if that is shared. */
  isDefault?: boolean;
  /** Its name in the metadata's `order`, if its object has one. */
  label?: string | undefined;
  /** As in `Timing`. */
  via?: number | undefined;
  sequels?: Sequel[];
}

/** What is done, after a call, to the result of an earlier statement. */
export interface Sequel {
  readonly bean: Bean;
  readonly statements: readonly Statement[];
}

const NONE: readonly never[] = [];

export class Bean {
  readonly is = 'bean';
  creation: BeanCreation;
  statements: Statement[] = [];
  /** Those of its statements that are its `$calls`. */
  calls: readonly Statement[] = NONE;
  origin: { readonly holder: Bean; readonly statement: Statement } | undefined;
  mentions = 1;
  /** The times of the calls that the file passed it to, perhaps before its last statement. */
  passedAt: readonly number[] | undefined;
  /** The printer runs these once it knows the bean's path. They give its warnings. */
  checks: ReadonlyArray<(reporter: Reporter, path: Path | undefined) => void> = NONE;
  /** Whether its statements may run after it has been handed on. Not so for a list, which a setter may copy. */
  canWait = false;
  /** Unidata: the attributes and content that its Java class wrote itself. */
  attributes: ReadonlyArray<readonly [name: string, value: string]> = NONE;
  content: readonly Value[] = NONE;

  constructor(creation: BeanCreation) {
    this.creation = creation;
  }
}

export type Value = Literal | Bean;

export const NO_ARGUMENTS: Arguments = { values: [] };

export function literal(value: PrimitiveValue | null, type?: string): Literal {
  return { is: 'literal', value, type };
}

/** The beans that `bean` mentions. */
export function partsOf({ creation, statements, content }: Bean): Bean[] {
  const given = 'call' in creation ? creation.call.values : [];
  const used = statements.flatMap(({ values, result }) => (result ? [...values, result] : values));
  return [...given, ...used, ...content].filter((value) => value.is === 'bean');
}

/** Drops the statements that only say what a new instance has anyway. */
export function dropDefaults(bean: Bean): void {
  if (!bean.statements.some(({ isDefault }) => isDefault)) return;
  bean.statements = bean.statements.filter(({ isDefault, values: [value] }) => {
    if (!isDefault || value?.is !== 'bean') return !isDefault;
    const parts = new Set([value]);
    for (const part of parts) {
      const isConstant = ['enum', 'valueOf', 'field', 'constant', 'class'].includes(part.creation.by);
      if (part.mentions > 1 && !isConstant) return true;
      for (const inner of partsOf(part)) parts.add(inner);
    }
    return false;
  });
}

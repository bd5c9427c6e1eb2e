import { type Bean, literal, partsOf, type Statement, type Value } from '../write/statement-model.js';

interface TimedEntry {
  readonly time: number;
  readonly bean: Bean;
  /** Absent for the call that makes the bean. */
  readonly statement?: Statement;
}

/** Statements on one bean that the file ran with no other between them. */
export interface Run {
  readonly bean: Bean;
  readonly statements: readonly Statement[];
  /** The time of the last. */
  readonly until: number;
  /** The getter through which the file reached the bean. A setter may have stored a copy, which only that finds. */
  readonly route: { readonly holder: Bean; readonly getter: Statement } | undefined;
}

/** The statements of a file that went back and forth between objects, by time, and which of them are printed. */
export class Timeline {
  readonly #entries: TimedEntry[] = [];
  readonly #indexes = new Map<Statement, number>();
  readonly #byTime = new Map<number | undefined, TimedEntry>();
  /** The statements that have been begun, each with the printer's position then. */
  readonly #begun = new Map<Statement, number>();
  #next = 0;

  constructor(roots: readonly Bean[]) {
    const beans = new Set(roots);
    for (const bean of beans) {
      for (const part of partsOf(bean)) beans.add(part);
      const time = 'call' in bean.creation ? bean.creation.call.time : undefined;
      if (time !== undefined) this.#entries.push({ time, bean });
      for (const statement of bean.statements) {
        const { time, verb } = statement;
        if (time !== undefined && verb !== 'result') this.#entries.push({ time, bean, statement });
      }
    }
    for (const [index, entry] of this.#entries.sort((a, b) => a.time - b.time).entries()) {
      if (entry.statement) this.#indexes.set(entry.statement, index);
      if (!this.#byTime.has(entry.time)) this.#byTime.set(entry.time, entry);
    }
  }

  /** Returns false if it has been begun before. */
  begin(statement: Statement, position: number): boolean {
    return !this.#begun.has(statement) && Boolean(this.#begun.set(statement, position));
  }

  /** The printer has taken back all that was inside the element at `position`. */
  rewind(position: number): void {
    for (const [statement, begunAt] of this.#begun) {
      if (begunAt <= position) continue;
      this.#begun.delete(statement);
      this.#next = Math.min(this.#next, this.#indexes.get(statement) ?? Infinity);
    }
  }

  /** Takes the earliest statements that are still to be printed, if they come before `time`. */
  takeRun(time: number): Run | undefined {
    const run: TimedEntry[] = [];
    for (
      let entry = this.#entries[this.#next];
      entry && entry.time < time;
      entry = this.#entries[++this.#next]
    ) {
      if (entry.statement && this.#begun.has(entry.statement)) continue;
      if (run[0] && (run[0].bean !== entry.bean || run[0].statement?.via !== entry.statement?.via)) break;
      run.push(entry);
    }
    const last = run.at(-1);
    if (!last) return undefined;
    const source = this.#byTime.get(last.statement?.via);
    const getter = source?.statement && getterFor(source.statement, last.bean);
    const statements = run.flatMap(({ statement }) => statement ?? []);
    return {
      bean: last.bean,
      statements,
      until: last.time,
      route: getter && { holder: source.bean, getter },
    };
  }
}

/** The getter that returns `bean`, if `statement` stored it or returned it. After an edit, it may not have. */
function getterFor(statement: Statement, bean: Bean): Statement | undefined {
  const { verb, name, step, className, spelling, values, result } = statement;
  if ((result ?? values.at(-1)) !== bean) return undefined;
  let keys: readonly Value[] = result ? values : values.slice(0, -1);
  if (verb === 'method' && name === 'add') {
    if (typeof step !== 'number') return undefined;
    keys = [literal(step, 'int')];
  }
  const getter = verb === 'method' ? name.replace(/^(add|put|set)/, 'get') : name;
  return { verb, name: getter, step, className, spelling, values: keys };
}

/** The time of the call that makes a bean, or returns it. */
export function creationTime({ origin, creation }: Bean): number | undefined {
  return origin ? origin.statement.time : 'call' in creation ? creation.call.time : undefined;
}

/** Whether defining it runs nothing that has a time. */
export function isEmpty(bean: Bean): boolean {
  return bean.statements.length === 0 && creationTime(bean) === undefined;
}

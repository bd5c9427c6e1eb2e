import { runTask, type Task } from '../../../classes/tasks.js';
import type { Path, Step } from '../../../errors/path.js';
import { Reporter } from '../../../errors/reporter.js';
import { type Limits, resolveLimits } from '../../../xml/limits.js';
import { XmlPrinter } from '../../../xml/printer.js';
import { resolveIndent } from '../../../xml/serialize.js';
import { type Primitive, primitiveOf } from '../../java-primitives.js';
import { unclosableCycle } from '../model/java-errors.js';
import type { JavaWriteOptions } from '../model/java-object.js';
import { assertHolds, inferType, suits } from '../model/primitive-values.js';
import type { Arguments, Bean, Literal, Value } from './statement-model.js';

interface PrintedBean {
  readonly position: number;
  id: string | undefined;
  /** False while its constructor's arguments are being written. */
  exists: boolean;
  readonly path: Path | undefined;
}

/** A place in the graph, and how far the printing had come when it was reached. */
export interface Checkpoint extends Path {
  readonly outer: Path | undefined;
  readonly position: number;
  readonly defined: number;
}

/** What the two formats' printers share: IDs, paths, and going on after a failure. */
export abstract class StatementPrinter {
  protected readonly limits: Required<Limits>;
  protected readonly markup: XmlPrinter;
  protected readonly reporter: Reporter;
  readonly #definitions = new Map<Bean, PrintedBean>();
  readonly #defined: Bean[] = [];
  protected path: Path | undefined;

  constructor(options: JavaWriteOptions, usualIndent: number) {
    this.limits = resolveLimits(options.limits);
    const indent = resolveIndent(options.indent ?? usualIndent);
    this.markup = new XmlPrinter({ indent, maxIndentedDepth: 64, limits: this.limits });
    this.reporter = new Reporter('write', options);
  }

  /** Prints what it can at once, and returns the task of printing the rest. Most values leave none. */
  protected abstract value(value: Value): Task | undefined;
  protected abstract newId(bean: Bean): string;

  protected run(task: Task): string {
    try {
      runTask(task);
    } catch (thrown) {
      throw this.reporter.release(this.reporter.locate(thrown, this.path));
    }
    return this.markup.position === 0 ? '' : `${this.markup.finish()}\n`;
  }

  /** Goes one step along the path. Pass the mark to `leave`, or on a failure, to `recover`. */
  protected enter(step: Step, owner = this.path): Checkpoint {
    const { position } = this.markup;
    const mark = { outer: this.path, owner, step, position, defined: this.#defined.length };
    this.path = mark;
    return mark;
  }

  protected leave({ outer }: Checkpoint): void {
    this.path = outer;
  }

  /** Throws; or where `onError` lets the work go on, takes back all that was printed since `mark`. */
  protected recover(mark: Checkpoint, thrown: unknown): void {
    this.reporter.reportAt(thrown, this.path);
    this.leave(mark);
    this.markup.truncate(mark.position);
    for (const bean of this.#defined.splice(mark.defined)) this.#definitions.delete(bean);
  }

  /** Prints a part that may be left out if it fails. Returns whether it was printed. */
  protected *attempt(step: Step, print: () => Task | undefined): Task<boolean> {
    const mark = this.enter(step);
    try {
      yield print();
      this.leave(mark);
      return true;
    } catch (thrown) {
      this.recover(mark, thrown);
      return false;
    }
  }

  protected *arguments({ values, steps, within }: Arguments): Task {
    const owner = within === undefined ? this.path : { owner: this.path, step: within };
    for (let index = 0; index < values.length; index++) {
      const mark = this.enter(within === undefined ? steps?.[index] : index, owner);
      const rest = this.value(values[index] as Value);
      if (rest) yield rest;
      this.leave(mark);
    }
  }

  protected isDefined(bean: Bean): boolean {
    return this.#definitions.has(bean);
  }

  /** Where a bean that has been defined stands in the graph. */
  protected pathOf(bean: Bean): Path | undefined {
    return this.#definitions.get(bean)?.path;
  }

  /** Opens the element that stands for `bean`. Nothing can refer to it until its `creation` is printed. */
  protected define(bean: Bean, tag: string, attributes: string, creation?: Task): Task | undefined {
    const definition = { position: this.markup.position, id: undefined, exists: !creation, path: this.path };
    for (const check of bean.checks) check(this.reporter, this.path);
    this.markup.open(tag, attributes);
    this.#definitions.set(bean, definition);
    this.#defined.push(bean);
    return creation && complete(definition, creation);
  }

  /** Only what is referred to gets an ID. */
  protected idOf(bean: Bean): string {
    const definition = this.#definitions.get(bean) as PrintedBean;
    if (!definition.exists) {
      throw unclosableCycle(
        'it leads back to an object that Java needs it to construct',
        'Make one link of the cycle a property, or start from an object that has such a link.',
      );
    }
    if (definition.id === undefined) {
      definition.id = this.newId(bean);
      this.markup.addAttribute(definition.position, 'id', definition.id);
    }
    return definition.id;
  }
}

function* complete(definition: PrintedBean, creation: Task): Task {
  yield creation;
  definition.exists = true;
}

/** The primitive that a literal is written as, having checked that it fits; none for a string or null. */
export function primitiveFor({ value, type }: Literal): Primitive | undefined {
  if (value === null) return undefined;
  const primitive = suits(type, value) ? primitiveOf(type) : inferType(value);
  if (primitive) assertHolds(primitive, value);
  return primitive;
}

import { Failures } from '../../classes/failures.js';
import { XmlArchiveError } from '../../errors.js';
import type { Path, Step } from '../../format/path.js';
import { type Limits, resolveLimits } from '../../xml/limits.js';
import { resolveIndent } from '../../xml/serialize.js';
import type { JavaWriteOptions } from './data.js';
import { Markup } from './markup.js';
import type { Arguments, Bean, Literal, Value } from './model.js';
import { assertHolds, inferType, suits } from './primitives.js';
import { runTask, type Task } from './tasks.js';
import { type Primitive, primitiveOf } from './types.js';

interface Definition {
  readonly line: number;
  id?: string;
  /** False while its constructor's arguments are being written. */
  exists: boolean;
}

/** What printing a model takes in either format: IDs, paths, and going on after a failure. */
export abstract class Printer {
  protected readonly limits: Required<Limits>;
  protected readonly markup: Markup;
  readonly #failures: Failures;
  readonly #definitions = new Map<Bean, Definition>();
  readonly #defined: Bean[] = [];
  #path: Path | undefined;

  constructor(options: JavaWriteOptions, usualIndent: number) {
    this.limits = resolveLimits(options.limits);
    this.markup = new Markup(resolveIndent(options.indent ?? usualIndent), this.limits);
    this.#failures = new Failures('write', options.onError);
  }

  protected abstract value(value: Value): Task;
  protected abstract newId(bean: Bean): string;

  protected run(task: Task): string {
    try {
      runTask(task);
    } catch (thrown) {
      throw this.#failures.release(thrown);
    }
    return this.markup.toString();
  }

  protected get path(): Path | undefined {
    return this.#path;
  }

  /** Runs `task` one step further along the path, where its failure is placed. */
  protected *at(step: Step, task: Task, owner = this.#path): Task {
    const outer = this.#path;
    this.#path = { owner, step };
    try {
      yield task;
    } catch (thrown) {
      throw this.#failures.locate(thrown, this.#path);
    } finally {
      this.#path = outer;
    }
  }

  /** As `at`; but where `onError` lets the work go on, a failure leaves no trace, and gives false. */
  protected *attempt(step: Step, task: Task, owner = this.#path): Task<boolean> {
    const line = this.markup.length;
    const count = this.#defined.length;
    try {
      yield* this.at(step, task, owner);
      return true;
    } catch (error) {
      this.#failures.report(error);
      this.markup.truncate(line);
      for (const bean of this.#defined.splice(count)) this.#definitions.delete(bean);
      return false;
    }
  }

  protected *arguments({ values, steps }: Arguments): Task {
    for (const [at, value] of values.entries()) {
      const step = steps?.[at];
      yield step === undefined ? this.value(value) : this.at(step, this.value(value));
    }
  }

  protected isDefined(bean: Bean): boolean {
    return this.#definitions.has(bean);
  }

  /** Opens the element that stands for `bean`. Nothing can refer to it until its `making` is done. */
  protected *define(bean: Bean, tag: string, attributes: string, making?: Task): Task {
    const definition = { line: this.markup.length, exists: false };
    this.markup.open(tag, attributes);
    this.#definitions.set(bean, definition);
    this.#defined.push(bean);
    if (making) yield making;
    definition.exists = true;
  }

  /** Only what is referred to gets an ID. */
  protected idOf(bean: Bean): string {
    const definition = this.#definitions.get(bean) as Definition;
    if (!definition.exists) {
      throw new XmlArchiveError(
        'UNCLOSABLE_CYCLE',
        'it leads back to an object that Java needs it to construct',
        {
          remedy: 'Make one link of the cycle a property, or start from an object that has such a link.',
        },
      );
    }
    if (definition.id === undefined) {
      definition.id = this.newId(bean);
      this.markup.addAttribute(definition.line, 'id', definition.id);
    }
    return definition.id;
  }
}

/** The primitive that a literal is written as, having checked that it fits; none for a string or null. */
export function primitiveFor({ value, type }: Literal): Primitive | undefined {
  if (value === null) return undefined;
  const primitive = suits(type, value) ? primitiveOf(type) : inferType(value);
  if (primitive) assertHolds(primitive, value);
  return primitive;
}

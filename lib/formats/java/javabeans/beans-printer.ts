import type { Task } from '../../../classes/tasks.js';
import { quote } from '../../../errors/error.js';
import type { Path } from '../../../errors/path.js';
import { printText } from '../../../xml/characters.js';
import { attribute } from '../../../xml/printer.js';
import { PRIMITIVES, type Primitive, printPrimitive } from '../../java-primitives.js';
import { filledIndexes } from '../model/item-types.js';
import { unsupported } from '../model/java-errors.js';
import type { JavaWriteOptions } from '../model/java-object.js';
import { itemOf } from '../model/primitive-values.js';
import { simpleName, toBinaryName } from '../model/type-table.js';
import {
  type Arguments,
  Bean,
  type BeanCreation,
  type Literal,
  literal,
  type Sequel,
  type Statement,
  type Value,
} from '../write/statement-model.js';
import { type Checkpoint, primitiveFor, StatementPrinter } from '../write/statement-printer.js';
import { DECODER, IDLE_CALL, OWNER } from './bean-element.js';
import {
  CODED,
  code,
  isVariadic,
  printString,
  spell,
  spellStatement,
  standsApart,
  unidataOnly,
} from './beans-spelling.js';
import { creationTime, isEmpty, type Run, Timeline } from './timeline.js';

/** Well short of the depth that we, and the JDK's recursive look-up of IDs, can read. */
const WAITING_DEPTH = 900;
const NO_SEQUELS: readonly Sequel[] = [];
const TOP: Path = { owner: undefined, step: undefined };

/**
 * Prints a model in the grammar of java.beans.XMLDecoder. Each bean is printed whole at its first mention, unless
 * its statements have times. Then all earlier statements are printed before each one, whichever beans they act on.
 * A parameter `until` is the time at which the file passed a bean on. Its later statements are left for later.
 */
export class BeansPrinter extends StatementPrinter {
  readonly #counts = new Map<string, number>();
  /** Beans so deep that their statements come at the end of the outermost element. */
  readonly #waiting: Bean[] = [];
  #timeline: Timeline | undefined;
  /** The time of the call whose arguments are being printed. Nothing later may run. */
  #deadline = Infinity;
  #outerDepth = 0;
  #owner: Bean | undefined;

  constructor(options: JavaWriteOptions) {
    super(options, 1);
  }

  /** `decoder` has the results among its statements. A fragment has no `<java>`. */
  print(decoder: Bean, owner: Bean | undefined, isFragment: boolean, isTimed: boolean): string {
    this.#owner = isFragment ? undefined : owner;
    if (isTimed) this.#timeline = new Timeline(this.#owner ? [decoder, this.#owner] : [decoder]);
    return this.run(this.#document(decoder, isFragment));
  }

  *#document(decoder: Bean, isFragment: boolean): Task {
    if (!isFragment) yield this.define(decoder, 'java', attribute('class', DECODER));
    this.#outerDepth = this.markup.depth;
    const owner = this.#owner;
    if (owner) {
      const until = decoder.statements[0]?.time ?? Infinity;
      yield this.attempt(OWNER, () =>
        this.#before(until, () => this.#element(owner, 'void', attribute('property', OWNER), until)),
      );
    }
    yield this.#statements(decoder, decoder.statements, Infinity);
    yield this.#catchUp(Infinity);
    if (!isFragment) this.markup.close();
  }

  protected override recover(checkpoint: Checkpoint, thrown: unknown): void {
    super.recover(checkpoint, thrown);
    this.#timeline?.rewind(checkpoint.position);
  }

  /** As the JDK names them: `ArrayList0`, `intArray0`. */
  protected override newId({ creation }: Bean): string {
    const type =
      'className' in creation
        ? creation.className
        : 'component' in creation
          ? `${creation.component}[]`
          : 'Object';
    // A last digit would run into the count.
    const name = simpleName(type.replace(/<.*>/s, '')).replaceAll('[]', 'Array').replace(/\d$/, '$&_');
    const count = this.#counts.get(name) ?? 0;
    this.#counts.set(name, count + 1);
    return name + count;
  }

  protected override value(given: Value): Task | undefined {
    if (given.is === 'literal') this.#literal(given);
    else if (given.creation.by === 'class' && given.statements.length === 0) {
      this.markup.leaf('class', '', printText(toBinaryName(given.creation.name)));
    } else {
      const bean = this.#resolve(given);
      if (!this.isDefined(bean)) {
        // A bean that the user has moved to another call is finished first, since that call may copy it.
        const until = bean.passedAt?.includes(this.#deadline) ? this.#deadline : Infinity;
        return standsApart(bean) ? this.#obtainAndRefer(bean, until) : this.#make(bean, 'object', until);
      }
      this.#refer(bean);
    }
    return undefined;
  }

  #refer(bean: Bean): void {
    this.markup.leaf('object', attribute('idref', this.idOf(bean)));
  }

  *#obtainAndRefer(bean: Bean, until: number): Task {
    const time = bean.origin?.statement.time;
    if (time !== undefined) yield this.#catchUp(time + 0.25);
    if (!this.isDefined(bean)) yield this.#obtain(bean, until);
    this.#refer(bean);
  }

  #resolve(bean: Bean): Bean {
    const { creation } = bean;
    if (creation.by === 'failure') throw creation.thrown;
    if (creation.by !== 'reference') return bean;
    if (creation.name === OWNER && this.#owner && this.isDefined(this.#owner)) return this.#owner;
    throw unsupported(
      `XMLDecoder cannot supply ${quote(creation.name)} here`,
      'It supplies only the owner, and only to a whole document. Replace the reference.',
    );
  }

  #literal(given: Literal): void {
    const { value } = given;
    const primitive = primitiveFor(given);
    if (value === null) this.markup.leaf('null');
    else if (!primitive) this.markup.leaf('string', '', printString(value as string));
    else if (primitive === 'char' && CODED.test(value as string))
      this.markup.leaf('char', code(value as string));
    else this.markup.leaf(primitive, '', printText(printPrimitive(primitive, value)));
  }

  /** Brings a bean into being with statements alone, which may stand anywhere. */
  *#obtain(bean: Bean, until: number): Task {
    if (!bean.origin) {
      yield this.#make(bean, 'void', until);
      // Without an ID, <new> and <method> would be arguments.
      this.idOf(bean);
      return;
    }
    const { statement } = bean.origin;
    const holder = this.#resolve(bean.origin.holder);
    if (!this.isDefined(holder)) yield this.#obtain(holder, until);
    if (this.isDefined(bean)) return;
    this.markup.open('void', attribute('idref', this.idOf(holder)));
    yield this.#statement(holder, statement, until);
    this.markup.close();
  }

  #make(bean: Bean, usualTag: 'object' | 'void', until: number): Task {
    const { creation } = bean;
    if (bean.attributes.length + bean.content.length > 0)
      throw unidataOnly('attributes or content of its own');
    if (creation.by === 'array' || creation.by === 'primitives')
      return this.#array(bean, creation, usualTag, until);
    const [className, verb, name, call] = spell(creation);
    const tag = call?.isVariadic ? (name === undefined ? 'new' : 'method') : usualTag;
    const attributes = attribute('class', className) + attribute(tag === 'method' ? 'name' : verb, name);
    const isPlain = !call || (call.values.length === 0 && call.time === undefined);
    return this.#element(
      bean,
      tag,
      attributes,
      until,
      isPlain ? undefined : this.#arguments(call, call.time),
    );
  }

  *#array(
    bean: Bean,
    creation: BeanCreation & { by: 'array' | 'primitives' },
    usualTag: string,
    until: number,
  ): Task {
    const length = creation.by === 'array' ? creation.length : creation.items.length;
    const attributes = attribute('class', toBinaryName(creation.component)) + attribute('length', length);
    const items =
      creation.by === 'primitives' ? this.#primitives(creation.component, creation.items) : undefined;
    // An <array> is always an argument, so here it goes to a call that does nothing.
    if (usualTag === 'void')
      this.markup.open('void', attribute('class', IDLE_CALL.class) + attribute('method', IDLE_CALL.method));
    yield this.#element(bean, 'array', attributes, until, items);
    if (usualTag === 'void') this.markup.close();
  }

  *#primitives(component: Primitive, items: ArrayLike<unknown>): Task {
    const { zero } = PRIMITIVES[component];
    for (const index of Array.isArray(items) ? filledIndexes(items) : Array.prototype.keys.call(items)) {
      if (items[index] === undefined || Object.is(items[index], zero)) continue;
      yield this.attempt(index, () => {
        this.markup.open('void', attribute('index', index));
        this.#literal(literal(itemOf(component, items, index), component));
        this.markup.close();
        return undefined;
      });
    }
  }

  /** The whole element that defines `bean`. */
  *#element(bean: Bean, tag: string, attributes: string, until: number, creation?: Task): Task {
    if (bean.creation.by === 'failure') throw bean.creation.thrown;
    const { markup } = this;
    const isOutermost = markup.depth === this.#outerDepth;
    const waits =
      bean.canWait && !isOutermost && markup.depth > Math.min(WAITING_DEPTH, 0.875 * this.limits.depth);
    yield this.define(bean, tag, attributes, creation);
    // XMLDecoder puts a call off until its result is needed. A reference makes it run the call now.
    if (creationTime(bean) !== undefined && !this.#isNeededAtOnce(bean, isOutermost, until))
      markup.leaf('void', attribute('idref', this.idOf(bean)));
    if (!waits) yield this.#statements(bean, bean.statements, until);
    else if (bean.statements.length > 0) this.#waiting.push(bean);
    for (let next = isOutermost && this.#waiting.pop(); next; next = this.#waiting.pop())
      yield this.#returnTo(next, next.statements, until);
    // The remaining statements go inside this element if they can, since a host may expect only one.
    if (isOutermost && this.#timeline && !isVariadic(bean)) yield this.#catchUp(Infinity);
    markup.close();
  }

  /** Whether nothing else runs between a bean's arguments and its first statement, or its end tag. */
  #isNeededAtOnce(bean: Bean, isOutermost: boolean, until: number): boolean {
    const [first] = bean.statements;
    if (!first) return !isOutermost || isVariadic(bean);
    if (first.time === undefined || first.isStatic) return false;
    return first.time > until ? !isOutermost : first.time <= (creationTime(bean) as number) + 1;
  }

  /** Goes on with a bean whose element has been closed, unless a failure has taken that back. */
  *#returnTo(bean: Bean, statements: readonly Statement[], until: number): Task {
    if (!this.isDefined(bean)) return;
    this.markup.open('void', attribute('idref', this.idOf(bean)));
    const mark = this.enter(undefined, this.pathOf(bean) ?? TOP);
    yield this.#statements(bean, statements, until);
    this.leave(mark);
    this.markup.close();
  }

  /** Prints the statements before `time` that have not been printed, whichever beans they act on. */
  *#catchUp(time: number): Task {
    const limit = Math.min(time, this.#deadline);
    for (let run = this.#timeline?.takeRun(limit); run; run = this.#timeline?.takeRun(limit)) {
      const current = run;
      if (run.statements.length > 0 || !this.isDefined(run.bean))
        yield this.attempt(undefined, () => this.#printRun(current));
    }
  }

  *#printRun({ bean, statements, until, route }: Run): Task {
    if (!this.isDefined(bean)) yield this.#obtain(this.#resolve(bean), until);
    else if (!route || !this.isDefined(route.holder)) yield this.#returnTo(bean, statements, until);
    else {
      const result = Object.assign(new Bean({ by: 'origin' }), { statements });
      yield this.#returnTo(route.holder, [{ ...route.getter, result }], until);
    }
  }

  /** Prints something that must run before `time`. */
  *#before(time: number, print: () => Task | undefined): Task {
    const outer = this.#deadline;
    this.#deadline = Math.min(time, outer);
    try {
      yield print();
    } finally {
      this.#deadline = outer;
    }
  }

  /** The arguments of a call, and then whatever else the file did before `time`. */
  #arguments(given: Arguments, time: number | undefined): Task {
    return time === undefined ? this.arguments(given) : this.#timedArguments(given, time);
  }

  *#timedArguments(given: Arguments, time: number): Task {
    yield this.#before(time, () => this.arguments(given));
    yield this.#catchUp(time);
  }

  *#statements(bean: Bean, statements: readonly Statement[], until: number): Task {
    for (const [index, statement] of statements.entries()) {
      const { time, values, result } = statement;
      if (time !== undefined) {
        if (time > until) return;
        // If an argument has statements of its own, those come in their place, and the catching up follows them.
        if (values.every((value) => value.is === 'literal' || this.isDefined(value) || isEmpty(value)))
          yield this.#catchUp(time);
        if (!this.#timeline?.begin(statement, this.markup.position)) continue;
      }
      // As `attempt`, without a task for each of the many statements that need none.
      const mark = this.enter(statement.step);
      try {
        const resultUntil = Math.min(until, statements[index + 1]?.time ?? until);
        const rest =
          result && this.isDefined(result) ? undefined : this.#statement(bean, statement, resultUntil);
        if (rest) yield rest;
        this.leave(mark);
      } catch (thrown) {
        this.recover(mark, thrown);
      }

      for (const sequel of statement.sequels ?? NO_SEQUELS)
        yield this.#returnTo(sequel.bean, sequel.statements, until);
    }
  }

  #statement(holder: Bean, statement: Statement, until: number): Task | undefined {
    const { verb, className, isStatic, values, time } = statement;
    if (verb === 'result') return this.#before(time ?? Infinity, () => this.value(values[0] as Value));
    if (verb === 'field' && className !== undefined && !isStatic)
      return this.#reflected(holder, statement, until);
    const [tag, attributes, given] = spellStatement(statement);
    return this.#call(tag, attributes, given, statement, until);
  }

  #call(
    tag: string,
    attributes: string,
    given: Arguments,
    { result, time }: Statement,
    until: number,
  ): Task | undefined {
    if (result) return this.#element(result, tag, attributes, until, this.#arguments(given, time));
    this.markup.open(tag, attributes);
    const isSimple = given.values.length === 1 && time === undefined;
    const rest = isSimple ? this.value(given.values[0] as Value) : this.#arguments(given, time);
    if (rest) return this.#closeAfter(rest);
    this.markup.close();
    return undefined;
  }

  *#closeAfter(task: Task): Task {
    yield task;
    this.markup.close();
  }

  /** XMLEncoder's way to a public field. */
  *#reflected(holder: Bean, statement: Statement, until: number): Task {
    const { className, name, values } = statement;
    this.markup.open('void', `${attribute('class', className)} method="getField"`);
    this.#literal(literal(name));
    const method = attribute('method', values.length > 0 ? 'set' : 'get');
    yield this.#call('void', method, { values: [holder, ...values] }, statement, until);
    this.markup.close();
  }
}

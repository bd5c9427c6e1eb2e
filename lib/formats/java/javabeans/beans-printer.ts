import type { Task } from '../../../classes/tasks.js';
import { quote } from '../../../errors/error.js';
import type { Path } from '../../../errors/path.js';
import { printText } from '../../../xml/characters.js';
import { attribute } from '../../../xml/printer.js';
import { PRIMITIVES, type Primitive, printPrimitive } from '../../java-primitives.js';
import { unsupported } from '../model/java-errors.js';
import { capitalize, type JavaWriteOptions } from '../model/java-object.js';
import { itemOf } from '../model/primitive-values.js';
import { CLASS, simpleName, toBinaryName } from '../model/type-table.js';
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
import { primitiveFor, StatementPrinter } from '../write/statement-printer.js';
import { DECODER, OWNER } from './bean-element.js';

/** What XML cannot carry, and the line ends that a DOM's printer may rewrite. */
const CODED = /[^\t\n\x20-\x84\x86-\u2027\u202A-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;
const AROUND_CODED = new RegExp(`(${CODED.source})`, 'u');
/** Well short of the depth that we, and the JDK's recursive look-up of IDs, can read. */
const WAITING_DEPTH = 900;

/** The calls that may be spelt with `index`, each with its number of arguments. */
const INDEXED_CALLS = new Map(Object.entries({ get: 1, set: 2 }));

/** Prints a model in the grammar of java.beans.XMLDecoder. */
export class BeansPrinter extends StatementPrinter {
  readonly #counts = new Map<string, number>();
  /** Beans so deep that their statements come at the end of the outermost element. */
  readonly #waiting: Array<{ readonly bean: Bean; readonly path: Path | undefined }> = [];
  #outerDepth = 0;
  #owner: Bean | undefined;

  constructor(options: JavaWriteOptions) {
    super(options, 1);
  }

  /** `decoder` has the statements that stand beside the `results`. Without it, there is no `<java>`. */
  print(results: readonly Value[], decoder?: Bean, owner?: Bean): string {
    this.#owner = owner;
    return this.run(this.#document(results, decoder));
  }

  *#document(results: readonly Value[], decoder: Bean | undefined): Task {
    if (decoder) {
      yield this.define(decoder, 'java', attribute('class', DECODER));
      this.#outerDepth = 1;
      const owner = this.#owner;
      if (owner) yield this.attempt(OWNER, () => this.#element(owner, 'void', attribute('property', OWNER)));
      yield this.#statements(decoder);
    }
    for (const [index, result] of results.entries()) yield this.attempt(index, () => this.value(result));
    if (decoder) this.markup.close();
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
      if (!this.isDefined(bean))
        return standsApart(bean) ? this.#obtainAndRefer(bean) : this.#make(bean, 'object');
      this.#refer(bean);
    }
    return undefined;
  }

  #refer(bean: Bean): void {
    this.markup.leaf('object', attribute('idref', this.idOf(bean)));
  }

  *#obtainAndRefer(bean: Bean): Task {
    yield this.#obtain(bean);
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
  *#obtain(bean: Bean): Task {
    if (!bean.origin) {
      yield this.#make(bean, 'void');
      // Without an ID, <new> and <method> would be arguments.
      this.idOf(bean);
      return;
    }
    const { statement } = bean.origin;
    const holder = this.#resolve(bean.origin.holder);
    if (!this.isDefined(holder)) yield this.#obtain(holder);
    if (this.isDefined(bean)) return;
    this.markup.open('void', attribute('idref', this.idOf(holder)));
    yield this.#statement(holder, statement);
    this.markup.close();
  }

  #make(bean: Bean, usualTag: 'object' | 'void'): Task {
    const { creation } = bean;
    if (bean.attributes.length + bean.content.length > 0)
      throw unidataOnly('attributes or content of its own');
    if (creation.by === 'array' || creation.by === 'primitives') return this.#array(bean, creation, usualTag);
    const [className, verb, name, call] = spell(creation);
    const tag = call?.isVariadic ? (name === undefined ? 'new' : 'method') : usualTag;
    const attributes = attribute('class', className) + attribute(tag === 'method' ? 'name' : verb, name);
    return this.#element(bean, tag, attributes, call?.values.length ? this.arguments(call) : undefined);
  }

  *#array(bean: Bean, creation: BeanCreation & { by: 'array' | 'primitives' }, usualTag: string): Task {
    const length = creation.by === 'array' ? creation.length : creation.items.length;
    const attributes = attribute('class', toBinaryName(creation.component)) + attribute('length', length);
    const items =
      creation.by === 'primitives' ? this.#primitives(creation.component, creation.items) : undefined;
    // An <array> is always an argument, so here it goes to a call that does nothing.
    if (usualTag === 'void') this.markup.open('void', ' class="java.util.Objects" method="isNull"');
    yield this.#element(bean, 'array', attributes, items);
    if (usualTag === 'void') this.markup.close();
  }

  *#primitives(component: Primitive, items: ArrayLike<unknown>): Task {
    const { zero } = PRIMITIVES[component];
    for (let index = 0; index < items.length; index++) {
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
  *#element(bean: Bean, tag: string, attributes: string, creation?: Task): Task {
    if (bean.creation.by === 'failure') throw bean.creation.thrown;
    const { markup } = this;
    const isOutermost = markup.depth === this.#outerDepth;
    const waits =
      bean.canWait && !isOutermost && markup.depth > Math.min(WAITING_DEPTH, 0.875 * this.limits.depth);
    yield this.define(bean, tag, attributes, creation);
    if (!waits) yield this.#statements(bean);
    else if (bean.statements.length > 0) this.#waiting.push({ bean, path: this.path });
    if (isOutermost) yield this.#catchUp();
    markup.close();
  }

  *#catchUp(): Task {
    for (let next = this.#waiting.pop(); next; next = this.#waiting.pop())
      yield this.#returnTo(next.bean, next.bean.statements, next.path);
  }

  /** Goes on with a bean whose element has been closed, unless a failure has taken that back. */
  *#returnTo(bean: Bean, statements: readonly Statement[], path: Path | undefined): Task {
    if (!this.isDefined(bean)) return;
    this.markup.open('void', attribute('idref', this.idOf(bean)));
    const mark = this.enter(undefined, path);
    yield this.#statements(bean, statements);
    this.leave(mark);
    this.markup.close();
  }

  *#statements(bean: Bean, statements: readonly Statement[] = bean.statements): Task {
    for (const statement of statements) {
      // As `attempt`, without a task for each of the many statements that need none.
      const mark = this.enter(statement.step);
      try {
        const isDone = statement.result && this.isDefined(statement.result);
        const rest = isDone ? undefined : this.#statement(bean, statement);
        if (rest) yield rest;
        this.leave(mark);
      } catch (thrown) {
        this.recover(mark, thrown);
      }
      if (statement.sequels) yield this.#sequels(statement.sequels);
    }
  }

  *#sequels(sequels: readonly Sequel[]): Task {
    for (const { bean, statements } of sequels)
      yield this.#returnTo(bean, statements, { owner: this.path, step: bean.origin?.statement.step });
  }

  #statement(holder: Bean, statement: Statement): Task | undefined {
    const { verb, className, isStatic, result } = statement;
    if (verb === 'field' && className !== undefined && !isStatic) return this.#reflected(holder, statement);
    const [tag, attributes, given] = spellStatement(statement);
    return this.#call(tag, attributes, given, result);
  }

  #call(tag: string, attributes: string, given: Arguments, result: Bean | undefined): Task | undefined {
    if (result) return this.#element(result, tag, attributes, this.arguments(given));
    this.markup.open(tag, attributes);
    const rest = given.values.length === 1 ? this.value(given.values[0] as Value) : this.arguments(given);
    if (rest) return this.#closeAfter(rest);
    this.markup.close();
    return undefined;
  }

  *#closeAfter(task: Task): Task {
    yield task;
    this.markup.close();
  }

  /** XMLEncoder's way to a public field. */
  *#reflected(holder: Bean, { className, name, values, result }: Statement): Task {
    this.markup.open('void', `${attribute('class', className)} method="getField"`);
    this.#literal(literal(name));
    const method = attribute('method', values.length > 0 ? 'set' : 'get');
    yield this.#call('void', method, { values: [holder, ...values] }, result);
    this.markup.close();
  }
}

/** Whether it cannot be defined as an argument. With an ID, <new> and <method> are none. */
function standsApart({ creation, origin, mentions, statements }: Bean): boolean {
  const isVariadic = 'call' in creation && creation.call.isVariadic === true;
  return origin !== undefined || (isVariadic && (mentions > 1 || statements.length > 0));
}

function unidataOnly(what: string): Error {
  return unsupported(`it has ${what}, which only Unidata's format can hold`, 'Replace it with a bean.');
}

function spell(creation: BeanCreation): [className: string, verb: string, name?: string, call?: Arguments] {
  switch (creation.by) {
    case 'constructor':
      return [creation.className, 'method', undefined, creation.call];
    case 'method':
      return [creation.className, 'method', creation.name, creation.call];
    case 'field':
    case 'constant':
      return [creation.className, 'field', creation.name];
    case 'valueOf':
      return [creation.className, 'method', 'valueOf', { values: [literal(creation.name)] }];
    case 'enum': {
      const type = new Bean({ by: 'class', name: creation.className });
      return ['java.lang.Enum', 'method', 'valueOf', { values: [type, literal(creation.name)] }];
    }
    case 'class':
      return [CLASS, 'method', 'forName', { values: [literal(toBinaryName(creation.name))] }];
    default:
      throw unidataOnly(`the form "${creation.by}"`);
  }
}

function spellStatement(statement: Statement): [tag: string, attributes: string, given: Arguments] {
  const { verb, name, spelling, values, isStatic, isVariadic, result } = statement;
  const target = isStatic ? attribute('class', statement.className) : '';
  if (verb === 'field') {
    if (values.length > 0) return ['field', target + attribute('name', name), statement];
    return ['void', target + attribute('field', name), statement];
  }
  if (verb === 'property') {
    if (spelling === undefined || spelling === capitalize(spelling))
      return ['void', attribute('property', name), statement];
    return ['void', attribute('method', (values.length > 0 ? 'set' : 'get') + spelling), statement];
  }
  const index = !isStatic && values.length === INDEXED_CALLS.get(name) ? values[0] : undefined;
  if (index?.is === 'literal' && primitiveFor(index) === 'int') {
    return ['void', attribute('index', index.value as number), { values: values.slice(1) }];
  }
  // Only <method> spreads arguments; but what a static one returns would become an argument itself.
  if (isVariadic && !isStatic && !result) return ['method', attribute('name', name), statement];
  return ['void', target + attribute('method', name), statement];
}

function code(unit: string): string {
  return attribute('code', `#${unit.charCodeAt(0).toString(16)}`);
}

function printString(text: string): string {
  if (!CODED.test(text)) return printText(text);
  return text
    .split(AROUND_CODED)
    .map((part, at) => (at % 2 === 0 ? printText(part) : `<char${code(part)}/>`))
    .join('');
}

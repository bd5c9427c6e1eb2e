import { isObject } from '../../../classes/containers.js';
import type { Task } from '../../../classes/tasks.js';
import { type ErrorCode, quote, XmlArchiveError } from '../../../errors/error.js';
import { fromBase64 } from '../../../xml/base64.js';
import { isLocalName, printText } from '../../../xml/characters.js';
import { attribute } from '../../../xml/printer.js';
import {
  isPrimitive,
  PRIMITIVES,
  type Primitive,
  primitiveOf,
  printPrimitive,
} from '../../java-primitives.js';
import { unclosableCycle, unsupported } from '../model/java-errors.js';
import { capitalize, type JavaWriteOptions } from '../model/java-object.js';
import { itemOf, suits } from '../model/primitive-values.js';
import { isUnnamed, STRING, simpleName } from '../model/type-table.js';
import {
  type Arguments,
  type Bean,
  type Literal,
  literal,
  type Statement,
  type Value,
} from '../write/statement-model.js';
import { primitiveFor, StatementPrinter } from '../write/statement-printer.js';
import { serializeArray } from './primitive-arrays.js';
import { inAscii, printString } from './unidata-strings.js';
import { classAttributeOf, isStatementTag, isValueTag } from './unidata-tags.js';

/** From this length on, XmlEncoder writes a primitive array in Java's serial form. */
const LONG_ARRAY = 20;
const RESERVED_ATTRIBUTES = /^(class|id|idref|xmlns)$/;

/** Prints a model in the grammar of Unidata's XmlEncoder. */
export class UnidataPrinter extends StatementPrinter {
  readonly #takenIds: ReadonlySet<string>;
  /** The arrays that are open inside the innermost object. */
  #openArrays = new Set<Bean>();
  #lastId = 0;

  /** `takenIds` are the names that the application binds. */
  constructor(options: JavaWriteOptions, takenIds: ReadonlySet<string>) {
    super(options, 4);
    this.#takenIds = takenIds;
  }

  print(root: Value): string {
    return inAscii(this.run(this.#slot(undefined, root)));
  }

  protected override newId(): string {
    do this.#lastId++;
    while (this.#takenIds.has(`id${this.#lastId}`));
    return `id${this.#lastId}`;
  }

  /** A place that must hold something, and so holds null where its value fails. */
  *#slot(index: number | undefined, value: Value): Task {
    const isWritten = yield* this.attempt(index, () => this.value(boxed(value)));
    if (!isWritten) this.markup.leaf('null');
  }

  protected override *value(bean: Value): Task {
    if (bean.is === 'literal') return this.#literal(bean);
    const { markup } = this;
    const { creation } = bean;
    if (this.isDefined(bean)) return markup.leaf('object', attribute('idref', this.idOf(bean)));
    if (creation.by === 'failure') throw creation.thrown;
    if (bean.mentions > 1 && (creation.by === 'array' || creation.by === 'primitives'))
      this.#warn(
        'STATE_LOSS',
        "this array is shared, and Unidata's format can only write a copy at each mention",
        'Make it a list, or give each place an array of its own.',
      );
    if (creation.by === 'constructor' || creation.by === 'factory') {
      const tag = creation.by === 'factory' ? 'factory' : 'object';
      return yield* this.#object(bean, tag, creation.className, creation.call);
    }
    if (creation.by === 'array') return yield* this.#array(bean, creation.component, creation.length);
    if (bean.statements.length > 0) throw beansOnly('changes to what it does not construct');
    switch (creation.by) {
      case 'primitives':
        return this.#primitives(creation.component, creation.items);
      case 'reference':
        return markup.leaf('object', attribute('idref', creation.name));
      case 'enum':
      case 'valueOf':
      case 'constant':
        return markup.leaf(
          'enum',
          attribute('class', creation.className) + attribute('value', creation.name),
        );
      case 'serial':
        if (!fromBase64(creation.text)) throw unsupported('its `$serial` is not Base64', 'Restore it.');
        yield this.define(bean, 'serial', attribute('class', creation.className));
        markup.text(`<![CDATA[${creation.text}]]>`);
        return markup.close();
      case 'element':
      case 'text':
        throw unsupported('`$tag` and `$text` belong in the `$content` of an object', 'Move it there.');
      default:
        throw beansOnly(
          creation.by === 'class' ? 'a class as a value' : `the result of a static ${creation.by}`,
        );
    }
  }

  /** XmlEncoder converts nothing: it finds no setter for a string where the file had an int. */
  #warnOfMismatch(type: string | undefined, value: unknown): void {
    if (value === null || !isPrimitive(type) || suits(type, value)) return;
    const problem = `the file declares it as ${type}, so Java may find no setter for this ${typeof value}`;
    const way = isObject(value) ? 'in the option `types`' : 'with asJava';
    const remedy = `Give it a value of that type; or, if Java takes this one too, say its type ${way}.`;
    this.#warn('WRONG_TYPE', problem, remedy);
  }

  #warn(code: ErrorCode, problem: string, remedy: string): void {
    const describe = () => new XmlArchiveError(code, problem, { remedy });
    this.reporter.warn(UnidataPrinter, problem, describe, this.path);
  }

  #literal(given: Literal): void {
    const { markup } = this;
    const { value, type } = given;
    this.#warnOfMismatch(type, value);
    const primitive = primitiveFor(given);
    if (value === null) {
      if (isPrimitive(type)) {
        const remedy = `Give it a value, or delete it to keep Java's default. If Java takes a box there, use asJava('${simpleName(PRIMITIVES[type].box)}', null).`;
        throw unsupported(`a Java ${type} cannot be null`, remedy);
      }
      if (type === STRING || primitiveOf(type)) markup.leaf(classAttributeOf(type as string), ' null="true"');
      else markup.leaf('null', attribute('class', type && classAttributeOf(type)));
    } else if (!primitive) markup.leaf('string', ...printString(value as string));
    else {
      const isBoxed = given.isReference || (type !== undefined && !isPrimitive(type) && !isUnnamed(type));
      const tag = isBoxed ? PRIMITIVES[primitive].box : primitive;
      if (primitive === 'char' && !/\w/.test(value as string))
        markup.leaf(tag, ...printString(value as string));
      else markup.leaf(tag, '', printPrimitive(primitive, value));
    }
  }

  #primitives(type: Primitive, items: ArrayLike<unknown>): void {
    const texts =
      items.length < LONG_ARRAY
        ? Array.from(items, (_, at) => printPrimitive(type, itemOf(type, items, at)))
        : undefined;
    // Java splits the short form at commas and trims its items.
    if (texts?.every((text) => /^[\w.-]+$/.test(text))) {
      this.markup.leaf('parray', attribute('class', type) + attribute('length', items.length), texts.join());
    } else this.markup.leaf('parray', attribute('class', type), serializeArray(type, items));
  }

  /** The format has no IDs for arrays, so each mention is a copy. */
  *#array(bean: Bean, component: string, length: number): Task {
    const open = this.#openArrays;
    if (open.has(bean))
      throw unclosableCycle(
        "it holds itself, and Unidata's format cannot refer to an array",
        'Make it a list.',
      );
    const slots = new Map<unknown, Value | undefined>();
    for (const { name, values, step } of bean.statements) {
      if (name !== 'set' || typeof step !== 'number') throw beansOnly('a property or a call on an array');
      slots.set(step, values[1]);
    }
    this.markup.open('array', attribute('class', classAttributeOf(component)) + attribute('length', length));
    open.add(bean);
    try {
      for (let index = 0; index < length; index++) yield this.#slot(index, slots.get(index) ?? literal(null));
    } finally {
      open.delete(bean);
    }
    this.markup.close();
  }

  *#object(bean: Bean, tag: string, className: string, call: Arguments): Task {
    const outerArrays = this.#openArrays;
    this.#openArrays = new Set();
    try {
      const attributes = attribute('class', className) + attributesOf(bean, RESERVED_ATTRIBUTES);
      const creation = call.values.length > 0 ? this.#wrap('constructor', '', call) : undefined;
      yield this.define(bean, tag, attributes, creation);
      yield this.#content(bean, isStatementTag);
      for (const statement of bean.statements)
        yield this.attempt(statement.step, () => this.#statement(statement));
      this.markup.close();
    } finally {
      this.#openArrays = outerArrays;
    }
  }

  *#wrap(tag: string, attributes: string, call: Arguments): Task {
    this.markup.open(tag, attributes);
    yield this.arguments(call);
    this.markup.close();
  }

  *#content({ content }: Bean, isReserved?: (tag: string) => boolean): Task {
    for (const part of content) yield this.attempt('$content', () => this.#part(part, isReserved));
  }

  *#part(part: Value, isReserved?: (tag: string) => boolean): Task {
    const creation = part.is === 'bean' ? part.creation : undefined;
    if (creation?.by === 'text') return this.markup.text(printText(creation.text));
    if (creation?.by !== 'element') return yield* this.value(part);
    const { name } = creation;
    if (!isLocalName(name) || isValueTag(name) || isReserved?.(name)) {
      throw unsupported(
        `${quote(name)} cannot be the \`$tag\` of a foreign element`,
        'Choose another XML name.',
      );
    }
    this.markup.open(name, attributesOf(part as Bean, /^xmlns$/));
    yield this.#content(part as Bean);
    this.markup.close();
  }

  *#statement(statement: Statement): Task {
    const { verb, name, spelling, values, isStatic } = statement;
    if (isStatic || (verb !== 'method' && values.length === 0)) throw beansOnly('a getter or a static call');
    if (values[0]?.is === 'bean') this.#warnOfMismatch(statement.type, values[0]);
    if (verb === 'property')
      yield this.#wrap(verb, attribute('name', spelling ?? capitalize(name)), statement);
    else if (verb === 'method' && /^set./.test(name)) {
      yield this.#wrap('property', attribute('name', name.slice('set'.length)), statement);
    } else {
      const isKept = statement.step === '$calls';
      const given = isKept ? statement : { values: values.map((value) => boxed(value, verb === 'field')) };
      yield this.#wrap(verb, attribute('name', name), given);
    }
  }
}

/** To Java an item is an object. So is a field's value, unless it was read as a primitive. */
function boxed(value: Value, keepsPrimitive = false): Value {
  if (value.is === 'bean' || (keepsPrimitive && isPrimitive(value.type))) return value;
  if (value.value === null) return keepsPrimitive ? value : literal(null);
  const primitive = primitiveFor(value);
  return literal(value.value, primitive && PRIMITIVES[primitive].box);
}

function attributesOf({ attributes }: Bean, reserved: RegExp): string {
  const stray = attributes.find(([name]) => reserved.test(name) || !isLocalName(name.replace(/^xml:/, '')));
  if (stray)
    throw unsupported(`${quote(stray[0])} cannot be one of its \`$attributes\``, 'Choose another XML name.');
  return attributes.map(([name, value]) => attribute(name, value)).join('');
}

function beansOnly(what: string): Error {
  return unsupported(
    `Unidata's format cannot hold ${what}`,
    'Replace it with an object that has a constructor.',
  );
}

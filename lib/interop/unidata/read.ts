import { Failures } from '../../classes/failures.js';
import { callUserCode, refusePromise } from '../../classes/hooks.js';
import type { ClassPlan } from '../../classes/plan.js';
import { findDescriptor } from '../../classes/section.js';
import { Seeds } from '../../classes/seeds.js';
import { XmlArchiveError } from '../../errors.js';
import type { Path, Step } from '../../format/path.js';
import { isBlank } from '../../xml/characters.js';
import { Builder } from '../java/builder.js';
import type { JavaObject, JavaOptions, Typed } from '../java/data.js';
import { parsePrimitive } from '../java/primitives.js';
import { badStructure } from '../java/problems.js';
import { writeState } from '../java/state.js';
import { Statements } from '../java/statements.js';
import { runTask, type Task } from '../java/tasks.js';
import { isPrimitive, type Primitive, primitiveOf, STRING } from '../java/types.js';
import { XmlElement } from './elements.js';
import { deserializeArray } from './primitive-arrays.js';
import { contentOf } from './strings.js';
import { isStatementTag, isValueTag } from './vocabulary.js';

export interface UnidataReadOptions extends JavaOptions {
  /** The objects that the application binds to IDs beforehand, such as `idv`. */
  externals?: Readonly<Record<string, unknown>> | undefined;
  /** Existing objects, used in place of equal ones that were read. */
  seeds?: Iterable<object> | undefined;
}

/** A place in the graph, and the object that is being read there. */
interface Place extends Path {
  readonly holder: unknown;
}

/** @internal Reads one document of Unidata's XmlEncoder. */
export class UnidataReader {
  readonly builder: Builder;
  readonly #statements: Statements;
  readonly #failures: Failures;
  readonly #context: unknown;
  readonly #seeds: Seeds;
  readonly #bound: Map<string, Typed>;

  constructor(options: UnidataReadOptions) {
    this.builder = new Builder(options);
    this.#statements = new Statements(this.builder);
    this.#failures = new Failures('read', options.onError);
    this.#context = options.context;
    const { seeds = [], externals = {} } = options;
    this.#seeds = new Seeds(seeds, this.builder.registry, '$java');
    this.#bound = new Map(Object.entries(externals).map(([id, value]) => [id, { value }]));
  }

  read(root: XmlElement): unknown {
    if (!isValueTag(root.tag)) {
      throw new XmlArchiveError(
        'WRONG_FORMAT',
        `the element <${root.tag}> is no value of Unidata's XmlEncoder`,
        {
          ...root.position,
          remedy: root.tag === 'java' ? 'Read it with readJavaBeans.' : 'Pass the <object> element itself.',
        },
      );
    }
    try {
      const place = { owner: undefined, step: undefined, holder: undefined };
      const result = runTask(this.#attempt(root, place, this.#value(root, place)));
      this.builder.finish();
      this.builder.instances.runFinalHooks(this.#failures);
      return result?.value;
    } catch (thrown) {
      throw this.#failures.release(thrown);
    }
  }

  /** The result of `task`; or where it fails and `onError` lets the work go on, `undefined`. */
  *#attempt<T>(element: XmlElement, place: Path, task: Task<T>): Task<T | undefined> {
    try {
      return (yield task) as T;
    } catch (thrown) {
      this.#failures.report(this.#failures.locate(thrown, place, undefined, element.position));
      return undefined;
    }
  }

  /** The values in `element`, or `undefined` if one fails: without it, a call would be another one. */
  *#arguments(element: XmlElement, placeOf: (earlier: Typed[]) => Place): Task<Typed[] | undefined> {
    element.assertNoText();
    const values: Typed[] = [];
    let isWhole = true;
    for (const child of element.children) {
      const place = placeOf(values);
      const value = yield* this.#attempt(child, place, this.#value(child, place));
      if (value) values.push(value);
      else isWhole = false;
    }
    return isWhole ? values : undefined;
  }

  #typeIn(element: XmlElement): string {
    const name = element.required('class');
    return name === 'string' ? STRING : this.builder.typeNamed(name);
  }

  *#value(element: XmlElement, place: Place): Task<Typed | undefined> {
    const { tag } = element;
    if (tag === 'string' || primitiveOf(tag)) return scalarOf(element);
    if (tag === 'null') return { value: null, type: element.attribute('class') && this.#typeIn(element) };
    const idref = element.attribute('idref');
    if (idref !== undefined)
      return this.#bound.get(idref) ?? this.#bind(idref, this.builder.data({ $ref: idref }));
    switch (tag) {
      case 'object':
      case 'o':
      case 'factory':
        return yield* this.#object(element, place);
      case 'array':
        return yield* this.#array(element, place);
      case 'parray':
        return this.#primitiveArray(element);
      case 'enum':
        return this.builder.constant(this.#typeIn(element), '$enum', element.required('value'));
      case 'serial': {
        const data = { $class: this.#typeIn(element), $serial: contentOf(element).replace(/\s+/g, '') };
        return this.#bind(element.attribute('id'), this.builder.data(data));
      }
    }
    throw badStructure(`<${tag}> is no value of Unidata's XmlEncoder`, 'Correct its name, or remove it.');
  }

  #bind(id: string | undefined, value: Typed): Typed {
    if (id !== undefined) this.#bound.set(id, value);
    return value;
  }

  *#array(element: XmlElement, owner: Place): Task<Typed> {
    element.assertNoText();
    const draft = this.builder.array(this.#typeIn(element), lengthOf(element));
    for (const [index, child] of element.children.entries()) {
      const place = { owner, step: index, holder: draft.target };
      const item = yield* this.#attempt(child, place, this.#value(child, place));
      if (item) this.#statements.setItem(draft, index, item);
    }
    return { value: draft.target };
  }

  #primitiveArray(element: XmlElement): Typed {
    const type = this.#typeIn(element);
    if (!isPrimitive(type)) throw badStructure(`a <parray> cannot hold ${type}`, 'Make it an <array>.');
    const items = element.attribute('length') ? itemsOf(type, element) : deserializeArray(type, element.text);
    const slots = this.builder.array(type, items.length).target as unknown[];
    for (const [index, item] of items.entries()) slots[index] = item;
    return { value: slots };
  }

  *#object(element: XmlElement, place: Place): Task<Typed | undefined> {
    const className = this.#typeIn(element);
    const given = element.children.find(({ tag }) => tag === 'constructor');
    const argumentPlace = { owner: place, step: '$arguments', holder: place.holder };
    const values = given
      ? yield* this.#arguments(given, ({ length }) => ({
          ...argumentPlace,
          owner: argumentPlace,
          step: length,
        }))
      : [];
    if (!values) return undefined;
    const result = this.builder.construct(className, values, place.holder);
    const target = result.value as object;
    this.#bind(element.attribute('id'), result);

    if (element.tag === 'factory') this.#keep(target, '$factory', true);
    yield this.#keepForeign(element, target, place, true);
    for (const child of element.children) {
      if (!isStatementTag(child.tag) || child.tag === 'constructor') continue;
      yield this.#attempt(child, place, this.#statement(child, target, place));
    }
    this.builder.instances.complete(result, place, element, (instance, plan) =>
      this.#initialize(instance, plan),
    );
    result.value = this.#seeds.find(result.value) ?? result.value;
    return result;
  }

  #initialize(instance: object, { prototype, name }: ClassPlan): void {
    const hook = findDescriptor(prototype, 'initAfterXml')?.value;
    if (typeof hook !== 'function') return;
    const label = `${name}.initAfterXml`;
    refusePromise(
      label,
      callUserCode(label, () => hook.call(instance, this.#context)),
    );
  }

  #keep(target: object, key: string, value: unknown): void {
    writeState(target, this.builder.draftOf(target)?.plan, key, value);
  }

  /** Keeps what a class that takes over its element put there. */
  *#keepForeign(element: XmlElement, target: object, owner: Path, isObjectElement: boolean): Task {
    const attributes = element.attributes.filter(
      ({ name }) => !isObjectElement || (name !== 'class' && name !== 'id'),
    );
    if (attributes.length > 0) {
      this.#keep(
        target,
        '$attributes',
        Object.fromEntries(attributes.map(({ name, value }) => [name, value])),
      );
    }
    const content: Typed[] = [];
    for (const part of element.parts) {
      if (!(part instanceof XmlElement)) {
        if (!isBlank(part.text)) content.push({ value: { $text: part.text } });
      } else if (!isObjectElement || !isStatementTag(part.tag)) {
        const place = { owner: { owner, step: '$content' }, step: content.length, holder: target };
        const task = isValueTag(part.tag) ? this.#value(part, place) : this.#foreignElement(part, place);
        const value = yield* this.#attempt(part, place, task);
        if (value) content.push(value);
      }
    }
    if (content.length > 0) this.#keep(target, '$content', this.builder.argumentList(content));
  }

  *#foreignElement(element: XmlElement, place: Path): Task<Typed> {
    const data: JavaObject = { $tag: element.tag };
    yield this.#keepForeign(element, data, place, false);
    return { value: data };
  }

  *#statement(element: XmlElement, target: object, owner: Place): Task {
    const { tag } = element;
    const name = element.required('name');
    const key = tag === 'property' ? this.builder.instances.keyFor(target, name) : name;
    const stepOf = ([first]: Typed[]): Step => {
      if (tag !== 'method') return key;
      if (target instanceof Map)
        return { entry: target.size, part: first ? 'values' : 'keys', key: first?.value };
      return Array.isArray(target) ? target.length : '$calls';
    };
    const values = yield* this.#arguments(element, (earlier) => ({
      owner,
      step: stepOf(earlier),
      holder: target,
    }));
    if (!values) return;
    const [value] = values;
    if (tag !== 'method' && value && values.length === 1) {
      const member = tag === 'field' ? { name, fieldOf: '' } : { name: key, spelling: name };
      this.#statements.set(target, member, value);
    } else if (tag === 'field')
      throw badStructure(`a <field> holds one value, not ${values.length}`, 'Give it one.');
    else this.#statements.call(target, { method: tag === 'method' ? name : `set${name}`, values }, 'unused');
  }
}

function lengthOf(element: XmlElement): number {
  const length = parsePrimitive('int', element.required('length')) as number;
  if (length >= 0) return length;
  throw badStructure(`an array cannot have the length ${length}`, 'Correct it.');
}

/** To Unidata's reader, whatever is not "true" is false. */
function parseScalar(type: Primitive, text: string): unknown {
  return type === 'boolean' ? text.trim().toLowerCase() === 'true' : parsePrimitive(type, text);
}

function scalarOf(element: XmlElement): Typed {
  const { tag, parts, children } = element;
  const primitive = primitiveOf(tag);
  const type = primitive ? tag : STRING;
  if (children.length > 0) throw badStructure(`<${tag}> holds an element`, 'Put markup in a CDATA section.');
  if (element.attribute('null')?.toLowerCase() === 'true') return { value: null, type };
  if (!primitive) return { value: element.attribute('stringvalue') ?? contentOf(element), type };
  return { value: parts.length === 0 ? null : parseScalar(primitive, contentOf(element)), type };
}

function itemsOf(type: Primitive, element: XmlElement): unknown[] {
  const length = lengthOf(element);
  const { text } = element;
  // Among characters, a comma may be an item.
  const isUnits = type === 'char' && text.length === 2 * length - 1;
  const texts = isUnits
    ? text.split('').filter((_, at) => at % 2 === 0)
    : isBlank(text)
      ? []
      : text.split(',');
  if (texts.length === length) return texts.map((item) => parseScalar(type, item));
  throw badStructure(`a <parray> of length ${length} holds ${texts.length} items`, 'Correct its `length`.');
}

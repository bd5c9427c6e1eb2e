import type { ClassPlan } from '../../../classes/plan.js';
import { findDescriptor } from '../../../classes/properties.js';
import { Seeds } from '../../../classes/seeds.js';
import { runTask, type Task } from '../../../classes/tasks.js';
import { badStructure, XmlArchiveError } from '../../../errors/error.js';
import type { Path, Step } from '../../../errors/path.js';
import { callHook } from '../../../errors/user-code.js';
import { isPrimitive, primitiveOf } from '../../java-primitives.js';
import type { JavaObject, JavaOptions } from '../model/java-object.js';
import { parseLength } from '../model/primitive-values.js';
import { STRING } from '../model/type-table.js';
import { setItem } from '../read/container-calls.js';
import { GraphBuilder } from '../read/graph-builder.js';
import { ObjectFactory } from '../read/object-factory.js';
import { forgetUnseen, settleOverwritten } from '../read/overwritten-calls.js';
import type { Typed } from '../read/statement-log.js';
import { runCall, runSetter } from '../read/statement-runner.js';
import { deserializeArray } from './primitive-arrays.js';
import type { UnidataElement } from './unidata-element.js';
import { itemsOf, scalarOf } from './unidata-literals.js';
import { contentOf } from './unidata-strings.js';
import { isStatementTag, isValueTag } from './unidata-tags.js';

export interface UnidataReadOptions extends JavaOptions {
  /** The objects that the application binds to IDs beforehand, such as `idv`. */
  externals?: Readonly<Record<string, unknown>> | undefined;
  /** Existing objects, used in place of equal ones that were read. */
  seeds?: Iterable<object> | undefined;
}

/** A place in the graph, and the object that is being read there. */
interface HolderPath extends Path {
  readonly holder: unknown;
}

/** @internal Reads one document of Unidata's XmlEncoder. */
export class UnidataReader {
  readonly builder: GraphBuilder;
  readonly #factory: ObjectFactory;
  readonly #seeds: Seeds;
  readonly #bound: Map<string, Typed>;
  /** The path of the object that is being changed, and the element that changes it. */
  #path: Path | undefined;
  #element: UnidataElement | undefined;

  constructor(options: UnidataReadOptions) {
    this.builder = new GraphBuilder(options, true, (step) => ({
      owner: this.#path,
      step,
      position: this.#element?.position,
    }));
    this.#factory = new ObjectFactory(this.builder);
    const { seeds = [], externals = {} } = options;
    this.#seeds = new Seeds(seeds, this.builder.registry, '$java');
    this.#bound = new Map(Object.entries(externals).map(([id, value]) => [id, { value }]));
  }

  read(root: UnidataElement): unknown {
    if (!isValueTag(root.localName)) {
      const problem = `the element <${root.localName}> is no value of Unidata's XmlEncoder`;
      const remedy =
        root.localName === 'java' ? 'Read it with readJavaBeans.' : 'Pass the <object> element itself.';
      throw new XmlArchiveError('WRONG_FORMAT', problem, { ...root.position, remedy });
    }
    return this.builder.reporter.run(() => {
      const place = { owner: undefined, step: undefined, holder: undefined };
      const result = runTask(this.#value(root, place));
      forgetUnseen(this.builder);
      settleOverwritten(this.builder);
      this.#factory.finish();
      return this.builder.instances.resolve(result?.value);
    });
  }

  /** Throws, unless `onError` lets the work go on without the value. */
  #report(thrown: unknown, element: UnidataElement, place: Path): undefined {
    this.builder.reporter.reportAt(thrown, place, undefined, element.position);
  }

  /** The values in `element`, or `undefined` if one fails: without it, a call would be another one. */
  *#arguments(element: UnidataElement, owner: Path, holder: unknown, key = ''): Task<Typed[] | undefined> {
    element.assertNoText();
    const values: Typed[] = [];
    const { children } = element;
    for (const child of children) {
      const place = { owner, step: stepTo(element.localName, holder, key, values), holder };
      const value = yield* this.#value(child, place);
      if (value) values.push(value);
    }
    return values.length === children.length ? values : undefined;
  }

  #typeIn(element: UnidataElement): string {
    const name = element.required('class');
    return name === 'string' ? STRING : this.builder.typeNamed(name);
  }

  *#value(element: UnidataElement, place: HolderPath): Task<Typed | undefined> {
    try {
      if (!holdsValues(element)) return this.#leafValue(element);
      return (yield element.localName === 'array'
        ? this.#array(element, place)
        : this.#object(element, place)) as Typed;
    } catch (thrown) {
      return this.#report(thrown, element, place);
    }
  }

  #leafValue(element: UnidataElement): Typed {
    const { localName: tag } = element;
    if (tag === 'string' || primitiveOf(tag)) return scalarOf(element);
    if (tag === 'null') return { value: null, type: element.attribute('class') && this.#typeIn(element) };
    const idref = element.attribute('idref');
    if (idref !== undefined) return this.#lookUp(idref);
    switch (tag) {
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

  #lookUp(id: string): Typed {
    return this.#bound.get(id) ?? this.#bind(id, this.builder.data({ $ref: id }));
  }

  #bind(id: string | undefined, value: Typed): Typed {
    if (id !== undefined) this.#bound.set(id, value);
    return value;
  }

  *#array(element: UnidataElement, owner: HolderPath): Task<Typed> {
    element.assertNoText();
    const draft = this.builder.array(this.#typeIn(element), parseLength(element.required('length')));
    for (const [index, child] of element.children.entries()) {
      const place = { owner, step: index, holder: draft.target };
      const item = yield* this.#value(child, place);
      if (item) setItem(this.builder, draft, index, item);
    }
    return { value: draft.target };
  }

  #primitiveArray(element: UnidataElement): Typed {
    const type = this.#typeIn(element);
    if (!isPrimitive(type)) throw badStructure(`a <parray> cannot hold ${type}`, 'Make it an <array>.');
    const items = element.attribute('length') ? itemsOf(type, element) : deserializeArray(type, element.text);
    const slots = this.builder.array(type, items.length).target as unknown[];
    for (const [index, item] of items.entries()) this.builder.instances.setItem(slots, index, item);
    return { value: slots };
  }

  *#object(element: UnidataElement, place: HolderPath): Task<Typed | undefined> {
    const className = this.#typeIn(element);
    const { children } = element;
    const creation = children.find(({ localName }) => localName === 'constructor');
    const values = creation
      ? yield* this.#arguments(creation, { owner: place, step: '$arguments' }, place.holder)
      : [];
    if (!values) return undefined;
    [this.#path, this.#element] = [place, element];
    const result = this.#factory.construct(className, values, place.holder);
    const target = result.value as object;
    this.#bind(element.attribute('id'), result);

    if (element.localName === 'factory') this.#keep(target, '$factory', true);
    if (isTakenOver(element)) yield this.#keepForeign(element, target, place, true);
    for (const child of children) {
      if (!isStatementTag(child.localName) || child.localName === 'constructor') continue;
      try {
        const name = child.required('name');
        const key = child.localName === 'property' ? this.#factory.keyFor(target, name) : name;

        const idref = child.localName === 'property' ? child.attribute('idref') : undefined;
        const given =
          idref === undefined ? yield* this.#arguments(child, place, target, key) : [this.#lookUp(idref)];
        [this.#path, this.#element] = [place, child];
        if (given) this.#carryOut(child.localName, result, name, key, given);
      } catch (thrown) {
        this.#report(thrown, child, place);
      }
    }
    [this.#path, this.#element] = [place, element];
    this.#factory.complete(result, (instance, plan) => this.#initialize(instance, plan));
    result.value = this.#seeds.find(result.value) ?? result.value;
    return result;
  }

  #initialize(instance: object, { prototype, name }: ClassPlan): void {
    const hook = findDescriptor(prototype, 'initAfterXml')?.value;
    if (typeof hook !== 'function') return;
    this.builder.instances.beforeHook(instance);
    callHook(`${name}.initAfterXml`, () => hook.call(instance, this.builder.context));
  }

  #keep(target: object, key: string, value: unknown): void {
    this.builder.instances.assignOrKeep(target, this.builder.drafts.get(target)?.plan, key, value);
  }

  /** A Java class may write attributes, elements and text of its own. They go into `$attributes` and `$content`. */
  *#keepForeign(element: UnidataElement, target: object, owner: Path, isObjectElement: boolean): Task {
    const attributes = element.attributes.filter(({ name }) => !isObjectElement || !isOwnAttribute(name));
    const entries = attributes.map(({ name, value }) => [name, value]);
    if (entries.length > 0) this.#keep(target, '$attributes', Object.fromEntries(entries));
    const content: Typed[] = [];
    for (const part of element.parts) {
      if (typeof part === 'string') content.push({ value: { $text: part } });
      else if (!isObjectElement || !isStatementTag(part.localName)) {
        const place = { owner: { owner, step: '$content' }, step: content.length, holder: target };
        const data: JavaObject = { $tag: part.localName };
        if (!isValueTag(part.localName)) yield this.#keepForeign(part, data, place, false);
        const value = isValueTag(part.localName) ? yield* this.#value(part, place) : { value: data };
        if (value) content.push(value);
      }
    }
    if (content.length > 0) this.#keep(target, '$content', this.builder.argumentList(content));
  }

  #carryOut(tag: string, target: Typed, name: string, key: string, values: readonly Typed[]): void {
    const [value] = values;
    if (tag !== 'method' && value && values.length === 1) {
      const member = tag === 'field' ? { name, fieldOf: '' } : { name: key, spelling: name };
      runSetter(this.builder, target, member, value);
    } else if (tag === 'field')
      throw badStructure(`a <field> holds one value, not ${values.length}`, 'Give it one.');
    else runCall(this.builder, target, { method: tag === 'method' ? name : `set${name}`, values }, 'unused');
  }
}

function holdsValues(element: UnidataElement): boolean {
  const { localName: tag } = element;
  const isComposite = tag === 'object' || tag === 'o' || tag === 'factory' || tag === 'array';
  return isComposite && element.attribute('idref') === undefined;
}

function isOwnAttribute(name: string): boolean {
  return name === 'class' || name === 'id';
}

/** Whether an object's class has put anything of its own on or in its element. */
function isTakenOver({ attributes, parts }: UnidataElement): boolean {
  return (
    attributes.some(({ name }) => !isOwnAttribute(name)) ||
    parts.some((part) => typeof part === 'string' || !isStatementTag(part.localName))
  );
}

/** The step from `holder` to the next value of one of its statements. */
function stepTo(tag: string, holder: unknown, key: string, earlier: readonly Typed[]): Step {
  if (tag === 'constructor') return earlier.length;
  if (tag !== 'method') return key;
  const [first] = earlier;
  if (holder instanceof Map)
    return { entry: holder.size, part: first ? 'values' : 'keys', key: first?.value };
  return Array.isArray(holder) ? holder.length : '$calls';
}

import { isObject } from '../../../classes/containers.js';
import { badStructure, quote, refuse } from '../../../errors/error.js';
import { limitExceeded } from '../../../xml/limits.js';
import {
  isPrimitive,
  PRIMITIVES,
  type PrimitiveValue,
  parsePrimitive,
  primitiveOf,
  printPrimitive,
} from '../../java-primitives.js';
import { assertName, missingAttribute } from '../model/java-errors.js';
import { capitalize, decapitalize } from '../model/java-object.js';
import { parseLength } from '../model/primitive-values.js';
import { CLASS, COLLECTIONS, OBJECT, STRING } from '../model/type-table.js';
import { setItem } from '../read/container-calls.js';
import type { GraphBuilder } from '../read/graph-builder.js';
import type { ObjectDraft } from '../read/object-draft.js';
import { ObjectFactory } from '../read/object-factory.js';
import type { JavaMember, Typed } from '../read/statement-log.js';
import { type FileCall, type ResultUse, runCall, runGetter, runSetter } from '../read/statement-runner.js';
import { type BeanElement, OWNER } from './bean-element.js';
import { kindShownBy } from './getter-kinds.js';
import { knownResult, resultAsData, staticField } from './jdk-statics.js';
import type { OpenElement } from './open-element.js';

/** In an array, the place of an item that has failed. */
export const LEFT_OUT: Typed = { value: null };

/** The IDs of one `<java>` element. */
export interface IdScope {
  lookUp(id: string): Typed;
  /** An element that refers to `id`; one with statements in it, if there is any. */
  referenceTo(id: string | undefined): BeanElement | undefined;
}

/** Works out what each element stands for, and carries out its statement on our own data. */
export class ElementEvaluator {
  /** The results. It also stands for the decoder, and so keeps the statements that belong to no object. */
  readonly results: ObjectDraft;
  /** Takes the statements on the owner. */
  readonly owner: ObjectDraft;
  /** The objects that were made outside of any argument, for the sake of their IDs. */
  readonly standalone: Typed[] = [];
  readonly #builder: GraphBuilder;
  readonly factory: ObjectFactory;
  readonly #scope: IdScope;
  /** What `Class.getField` returned, and the field that it stands for. */
  readonly #fields = new Map<unknown, JavaMember>();

  /** The length of the text that strings have taken from other strings. */
  #appended = 0;

  constructor(builder: GraphBuilder, scope: IdScope) {
    this.#builder = builder;
    this.factory = new ObjectFactory(builder);
    this.#scope = scope;
    this.results = builder.begin([]);
    this.owner = builder.begin({ $ref: OWNER });
  }

  evaluate(frame: OpenElement): Typed | undefined {
    const { element, values } = frame;
    const { tag } = element;
    if (element.holdsText) return this.#literal(element, values);
    switch (tag) {
      case 'object':
      case 'void':
        return this.#objectOrVoid(frame);
      case 'array':
        return this.#array(element, values);
      case 'new':
        return this.#static(frame, element.required('class'), 'new');
      case 'method':
        return this.#call(frame, element.required('name'), values);
      case 'field':
        return this.#field(frame, element.required('name'));
      case 'property':
        return this.#property(frame);
    }
    if (values.length > 0) throw badStructure(`<${tag}> takes no value`, 'Empty it.');
    if (tag === 'var') return this.#scope.lookUp(element.required('idref'));
    if (tag === 'java') return { value: this.results.target };
    return tag === 'null' ? { value: null } : { value: tag === 'true', type: 'boolean' };
  }

  #literal(element: BeanElement, values: readonly Typed[]): Typed {
    const { tag } = element;
    const code = tag === 'char' ? element.attribute('code') : undefined;
    const text =
      (code === undefined ? '' : characterOf(code)) +
      element.text(values.map((value) => this.#textOf(value)));
    if (isPrimitive(tag)) return { value: parsePrimitive(tag, text, true), type: tag };
    if (tag === 'string') return { value: text, type: STRING };
    return this.#builder.data({ $class: CLASS, $name: this.#builder.typeNamed(text.trim()) });
  }

  /** What Java appends for a value inside a string. Strings that refer to strings can grow as entities do. */
  #textOf({ value, type }: Typed): string {
    if (isObject(value))
      throw badStructure('only Java can tell the text of an object', 'Put the text in its place.');
    if (typeof value !== 'string')
      return isPrimitive(type) ? printPrimitive(type, value as PrimitiveValue) : String(value);
    const { limits } = this.#builder;
    if (type === STRING) this.#appended += value.length;
    if (this.#appended <= limits.entityGrowth) return value;
    throw limitExceeded('the text that strings take from one another', 'entityGrowth', limits);
  }

  #array(element: BeanElement, values: readonly Typed[]): Typed {
    const length = element.attribute('length');
    const count = length === undefined ? values.length : parseLength(length);
    const draft = this.#builder.array(this.#builder.typeNamed(element.attribute('class') ?? OBJECT), count);
    if (values.length > 0) this.#builder.log(draft, 'creation', values);
    for (const [index, item] of values.entries())
      if (item !== LEFT_OUT) setItem(this.#builder, draft, index, item);
    return { value: draft.target };
  }

  #objectOrVoid(frame: OpenElement): Typed | undefined {
    const { element, values } = frame;
    const { field, idref, index, property, method, className } = element;
    if (field !== undefined) return this.#field(frame, field);
    if (idref !== undefined) return this.#scope.lookUp(idref);
    if (index !== undefined) return this.#indexed(frame, index, '');
    if (property === undefined) return this.#call(frame, method || 'new', values);
    if (property !== '' && values.length <= 1 && className === undefined)
      return this.#access(frame, { name: property });
    return this.#call(frame, (values.length === 1 ? 'set' : 'get') + capitalize(property), values);
  }

  #indexed(frame: OpenElement, index: string, name: string): Typed | undefined {
    const values = [{ value: parsePrimitive('int', index), type: 'int' }, ...frame.values];
    return this.#call(frame, (values.length === 2 ? 'set' : 'get') + capitalize(name), values);
  }

  #property(frame: OpenElement): Typed | undefined {
    const { element, values } = frame;
    const { property: name, index } = element;
    if (index !== undefined) return this.#indexed(frame, index, name ?? '');
    return name
      ? this.#access(frame, { name })
      : this.#call(frame, values.length > 0 ? 'set' : 'get', values);
  }

  #field(frame: OpenElement, name: string): Typed | undefined {
    const saved = frame.element.className;
    if (saved === undefined) return this.#access(frame, { name, fieldOf: '' });
    const className = this.#builder.typeNamed(saved);
    const { values } = frame;
    if (values.length === 0 && this.#isValue(frame)) return staticField(this.#builder, className, name);
    return this.#keepStatic(frame, { class: className, field: name, values });
  }

  /** Sets a property or a field to the one value, or with none, gets it. */
  #access(
    frame: OpenElement,
    member: JavaMember,
    target = this.#targetOf(frame),
    values = frame.values,
  ): Typed | undefined {
    const [value] = values;
    if (values.length > 1)
      throw badStructure(`${quote(member.name)} is given ${values.length} values`, 'Keep one.');
    if (target.value === this.results.target) {
      const method = (value ? 'set' : 'get') + capitalize(member.name);
      if (method === 'getOwner') return { value: this.owner.target };
      return runCall(this.#builder, target, { method, values }, this.#useOf(frame));
    }
    if (!value) return runGetter(this.#builder, target, member, this.#useOf(frame));
    runSetter(this.#builder, target, member, value);
    return undefined;
  }

  #call(frame: OpenElement, method: string, values: Typed[]): Typed | undefined {
    const className = frame.element.className;
    if (className !== undefined) return this.#static(frame, className, method, values);
    if (method === 'new') throw missingAttribute(frame.element.tag, 'class');
    const target = this.#targetOf(frame);
    const use = this.#useOf(frame);
    // How many values an accessor of this name takes.
    const arity = method.startsWith('get') ? 0 : method.startsWith('set') ? 1 : Number.NaN;
    const field =
      method.length === 3 && values.length === arity + 1 ? this.#fields.get(target.value) : undefined;
    if (field) {
      const [holder, ...rest] = values as [Typed];
      if (holder.value !== null) return this.#access(frame, field, holder, rest);
      return this.#keepStatic(frame, { class: field.fieldOf as string, field: field.name, values: rest });
    }
    if (values.length === arity && /^...\p{Lu}/u.test(method) && (arity === 1) === (use === 'unused')) {
      const spelling = method.slice(3);
      return this.#access(frame, { name: decapitalize(spelling), spelling }, target, values);
    }
    return runCall(
      this.#builder,
      target,
      { method, values, isVariadic: frame.element.tag === 'method' },
      use,
    );
  }

  #static(frame: OpenElement, saved: string, method: string, values = frame.values): Typed | undefined {
    const { element } = frame;
    const className = this.#builder.typeNamed(saved);
    const name = values[0]?.value;
    const isField = method === 'getField' && values.length === 1 && typeof name === 'string';
    if (isField && !this.#isValue(frame)) return this.#fieldHandle({}, className, name);
    if (!this.#isValue(frame)) return this.#keepStatic(frame, { class: className, method, values });

    frame.isDefinition = true;
    const holder = this.#holderOf(frame);
    const isPlain = method === 'new' && values.length === 0;
    const result = isPlain
      ? this.factory.construct(className, values, holder)
      : this.#make(element, className, method, values, holder);
    if (isField) return this.#fieldHandle(result.value, className, name);
    if (!element.isArgument) this.standalone.push(result);
    return result;
  }

  #make(element: BeanElement, className: string, method: string, values: Typed[], holder: unknown): Typed {
    const ownsArguments =
      className === COLLECTIONS &&
      element.children.every(({ id, idref }) => idref === undefined && !this.#scope.referenceTo(id));
    const isVariadic = element.tag === 'new' || element.tag === 'method';
    const call = { className, method, values, isVariadic, ownsArguments };
    const isNew = method === 'new';
    let result = isNew ? undefined : this.factory.callStatic(className, method, values);
    const known = result ? undefined : knownResult(this.#builder, call);
    if (known) return known;
    result ??= isNew
      ? this.factory.construct(className, values, holder, isVariadic)
      : resultAsData(this.#builder, call);
    const draft = this.#builder.drafts.get(result.value);
    if (draft?.log.statements.length === 0) this.#builder.log(draft, 'creation', values);
    return result;
  }

  #fieldHandle(handle: unknown, className: string, name: string): Typed {
    assertName(name);
    this.#fields.set(handle, { name, fieldOf: className });
    return { value: handle };
  }

  /** A static call that is made for its effect goes into the `$calls` of the object whose element is around it. */
  #keepStatic(frame: OpenElement, call: FileCall): Typed | undefined {
    let host = frame.owner;
    // Skip an object whose creation XMLDecoder has put off: this call runs before that object exists.
    while (host && (!this.#builder.drafts.get(host.result?.value) || (host.isPutOff && host.statement)))
      host = host.owner;
    return runCall(
      this.#builder,
      { value: host?.result?.value ?? this.results.target },
      call,
      this.#useOf(frame),
    );
  }

  /** Whether anything will hold its result. */
  #isValue({ element }: OpenElement): boolean {
    return element.isArgument || this.#scope.referenceTo(element.id) !== undefined;
  }

  #useOf(frame: OpenElement): ResultUse {
    const { element, isActedOn, next } = frame;
    const mayBeActedOn = next !== undefined && !isActedOn;
    const isUsed =
      isActedOn ||
      this.#isValue(frame) ||
      (mayBeActedOn && element.children.some((child) => child.needsTarget));
    if (!isUsed) return 'unused';
    // A getter with no statements of its own may get them later, through its ID.
    const later = isActedOn ? undefined : this.#scope.referenceTo(element.id);
    return kindShownBy(element) ?? (later && kindShownBy(later));
  }

  #targetOf({ owner, element }: OpenElement): Typed {
    const target = owner?.result;
    if (!target)
      throw badStructure(`<${element.tag}> acts on an element that has no value`, 'Move it, or remove it.');
    const { value, type } = target;
    if (isObject(value) || value === null) return target;
    // A string or a number cannot keep calls, so they go to a copy of it.
    const primitive = primitiveOf(type);
    const copy = { class: primitive ? PRIMITIVES[primitive].box : STRING, method: 'new', values: [target] };
    return runCall(this.#builder, { value: this.results.target }, copy, undefined) as Typed;
  }

  #holderOf(frame: OpenElement): unknown {
    let at = frame.owner;
    while (at && (!at.result || this.#fields.has(at.result.value))) at = at.owner;
    return at?.result?.value === this.results.target ? undefined : at?.result?.value;
  }
}

function characterOf(code: string): string {
  const unit = parsePrimitive('int', code, true) as number;
  if (unit >= 0 && unit <= 0xffff) return String.fromCharCode(unit);
  const remedy = 'Give #0 to #ffff, and a surrogate pair as two elements.';
  refuse('BAD_LITERAL', `the code ${quote(code)} is not that of one UTF-16 unit`, remedy);
}

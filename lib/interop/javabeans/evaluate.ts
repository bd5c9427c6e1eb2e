import { quote, XmlArchiveError } from '../../errors.js';
import type { Builder } from '../java/builder.js';
import { capitalize, decapitalize, isObject, type JavaObject, type Typed } from '../java/data.js';
import { badStructure, XmlElement } from '../java/elements.js';
import { parsePrimitive, printPrimitive, type Scalar } from '../java/primitives.js';
import { type Call, type Member, Statements, type Use } from '../java/statements.js';
import { CLASS, isPrimitive, OBJECT, PRIMITIVES, primitiveOf, STRING } from '../java/types.js';
import type { Frame } from './frame.js';
import { holdsText, isArgument, kindShownBy, needsTarget, OWNER } from './grammar.js';
import { staticField, staticResult } from './statics.js';

/** The IDs of one `<java>` element. */
export interface Scope {
  lookUp(id: string): Typed;
  isReferredTo(id: string | undefined): boolean;
}

/** Works out what each element stands for, and carries out its statement on our own data. */
export class Evaluator {
  /** The results. It also stands for the decoder, and so keeps the statements that belong to no object. */
  readonly results: unknown[] = [];
  /** Takes the statements on the owner. */
  readonly owner: JavaObject = { $ref: OWNER };
  readonly #builder: Builder;
  readonly #statements: Statements;
  readonly #scope: Scope;
  /** What `Class.getField` returned, and the field that it stands for. */
  readonly #fields = new Map<unknown, Member>();

  constructor(builder: Builder, scope: Scope) {
    this.#builder = builder;
    this.#statements = new Statements(builder);
    this.#scope = scope;
    builder.begin(this.results);
    builder.begin(this.owner);
  }

  evaluate(frame: Frame): Typed | undefined {
    const { element, values } = frame;
    const { tag } = element;
    if (holdsText(element)) return this.#literal(element, values);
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
    if (tag === 'java') return { value: this.results };
    return tag === 'null' ? { value: null } : { value: tag === 'true', type: 'boolean' };
  }

  #literal(element: XmlElement, values: readonly Typed[]): Typed {
    const { tag } = element;
    const code = element.attribute('code');
    let text = code === undefined ? '' : characterOf(code);
    let next = 0;
    for (const part of element.parts) {
      if (!(part instanceof XmlElement)) text += part.text;
      else if (isArgument(part)) text += textOf(values[next++] as Typed);
    }
    if (isPrimitive(tag)) return { value: parsePrimitive(tag, text, true), type: tag };
    if (tag === 'string') return { value: text, type: STRING };
    return this.#builder.data({ $class: CLASS, $name: this.#builder.typeNamed(text.trim()) });
  }

  #array(element: XmlElement, values: readonly Typed[]): Typed {
    const length = element.attribute('length');
    const count = length === undefined ? values.length : (parsePrimitive('int', length) as number);
    if (count < 0) throw badStructure(`an array cannot have the length ${count}`, 'Correct it.');
    const draft = this.#builder.array(this.#builder.typeNamed(element.attribute('class') ?? OBJECT), count);
    for (const [index, item] of values.entries()) if (item) this.#statements.setItem(draft, index, item);
    return { value: draft.target };
  }

  #objectOrVoid(frame: Frame): Typed | undefined {
    const { element, values } = frame;
    const field = element.attribute('field');
    if (field !== undefined) return this.#field(frame, field);
    const idref = element.attribute('idref');
    if (idref !== undefined) return this.#scope.lookUp(idref);
    const index = element.attribute('index');
    if (index !== undefined) return this.#indexed(frame, index, '');
    const property = element.attribute('property');
    if (property === undefined) return this.#call(frame, element.attribute('method') || 'new', values);
    if (property !== '' && values.length <= 1 && needsTarget(element))
      return this.#access(frame, { name: property });
    return this.#call(frame, (values.length === 1 ? 'set' : 'get') + capitalize(property), values);
  }

  #indexed(frame: Frame, index: string, name: string): Typed | undefined {
    const values = [{ value: parsePrimitive('int', index), type: 'int' }, ...frame.values];
    return this.#call(frame, (values.length === 2 ? 'set' : 'get') + capitalize(name), values);
  }

  #property(frame: Frame): Typed | undefined {
    const { element, values } = frame;
    const name = element.attribute('name');
    const index = element.attribute('index');
    if (index !== undefined) return this.#indexed(frame, index, name ?? '');
    return name
      ? this.#access(frame, { name })
      : this.#call(frame, values.length > 0 ? 'set' : 'get', values);
  }

  #field(frame: Frame, name: string): Typed | undefined {
    const saved = frame.element.attribute('class');
    if (saved === undefined) return this.#access(frame, { name, fieldOf: '' });
    const className = this.#builder.typeNamed(saved);
    const { values } = frame;
    if (values.length === 0 && this.#isValue(frame)) return staticField(this.#builder, className, name);
    return this.#keepStatic(frame, { class: className, field: name, values });
  }

  /** Sets a property or a field to the one value, or with none, gets it. */
  #access(
    frame: Frame,
    member: Member,
    target = this.#targetOf(frame),
    values = frame.values,
  ): Typed | undefined {
    const [value] = values;
    if (values.length > 1)
      throw badStructure(`${quote(member.name)} is given ${values.length} values`, 'Keep one.');
    if (target === this.results) {
      if (value || capitalize(member.name) !== capitalize(OWNER)) {
        return this.#statements.call(
          target,
          { method: (value ? 'set' : 'get') + capitalize(member.name), values },
          this.#useOf(frame),
        );
      }
      return { value: this.owner };
    }
    if (!value) return this.#statements.get(target, member, this.#useOf(frame));
    this.#statements.set(target, member, value);
    return undefined;
  }

  #call(frame: Frame, method: string, values: Typed[]): Typed | undefined {
    const className = frame.element.attribute('class');
    if (className !== undefined) return this.#static(frame, className, method, values);
    if (method === 'new') throw badStructure(`<${frame.element.tag}> has no \`class\``, 'Add the attribute.');
    const target = this.#targetOf(frame);
    const field = this.#fields.get(target);
    if (field && values.length - 1 === ['get', 'set'].indexOf(method) && values[0]) {
      const [{ value: holder }, ...rest] = values as [Typed];
      if (holder !== null) return this.#access(frame, field, holder, rest);
      return this.#keepStatic(frame, { class: field.fieldOf as string, field: field.name, values: rest });
    }
    const [, verb = '', spelling] = /^([gs]et)(\p{Lu}.*)$/su.exec(method) ?? [];
    const use = this.#useOf(frame);
    if (
      spelling &&
      values.length === ['get', 'set'].indexOf(verb) &&
      (verb === 'set') === (use === 'unused')
    ) {
      return this.#access(frame, { name: decapitalize(spelling), spelling }, target, values);
    }
    return this.#statements.call(target, { method, values, isVariadic: frame.element.tag === 'method' }, use);
  }

  #static(frame: Frame, saved: string, method: string, values = frame.values): Typed | undefined {
    const { tag, children } = frame.element;
    const className = this.#builder.typeNamed(saved);
    const name = values[0]?.value;
    const isField = method === 'getField' && values.length === 1 && typeof name === 'string';
    if (isField && !this.#isValue(frame)) return this.#fieldHandle({}, className, name);
    if (!this.#isValue(frame)) return this.#keepStatic(frame, { class: className, method, values });

    const ownsArguments = children.every(
      (child) => child.attribute('idref') === undefined && !this.#scope.isReferredTo(child.attribute('id')),
    );
    const call = { className, method, values, isVariadic: tag === 'new' || tag === 'method', ownsArguments };
    const result = staticResult(this.#builder, call, this.#holderOf(frame));
    frame.isDefinition = true;
    return isField ? this.#fieldHandle(result.value, className, name) : result;
  }

  #fieldHandle(handle: unknown, className: string, name: string): Typed {
    this.#fields.set(handle, { name, fieldOf: className });
    return { value: handle };
  }

  /** A static call that is made for its effect stays with the object that it stands in. */
  #keepStatic(frame: Frame, call: Call): Typed | undefined {
    const host = frame.owner?.result?.value;
    return this.#statements.call(this.#builder.draftOf(host) ? host : this.results, call, this.#useOf(frame));
  }

  /** Whether anything will hold its result. */
  #isValue({ element, id }: Frame): boolean {
    return isArgument(element) || this.#scope.isReferredTo(id);
  }

  #useOf(frame: Frame): Use {
    const isUsed = this.#isValue(frame) || frame.element.children.some(needsTarget);
    return isUsed ? kindShownBy(frame.element) : 'unused';
  }

  #targetOf({ owner, element }: Frame): unknown {
    const target = owner?.result;
    if (!target)
      throw badStructure(`<${element.tag}> acts on an element that has no value`, 'Move it, or remove it.');
    const { value, type } = target;
    if (isObject(value) || value === null) return value;
    // A string or a number cannot keep calls, so they go to a copy of it.
    const primitive = primitiveOf(type);
    const copy = { class: primitive ? PRIMITIVES[primitive].box : STRING, method: 'new', values: [target] };
    return this.#statements.call(this.results, copy, undefined)?.value;
  }

  #holderOf(frame: Frame): unknown {
    let at = frame.owner;
    while (at && (!at.result || this.#fields.has(at.result.value))) at = at.owner;
    return at?.result?.value === this.results ? undefined : at?.result?.value;
  }
}

function characterOf(code: string): string {
  const unit = parsePrimitive('int', code, true) as number;
  if (unit >= 0 && unit <= 0xffff) return String.fromCharCode(unit);
  throw new XmlArchiveError('BAD_LITERAL', `the code ${quote(code)} is not that of one UTF-16 unit`, {
    remedy: 'Give #0 to #ffff, and a surrogate pair as two elements.',
  });
}

/** What Java appends for a value inside a string. */
function textOf({ value, type }: Typed): string {
  if (isObject(value))
    throw badStructure('only Java can tell the text of an object', 'Put the text in its place.');
  return isPrimitive(type) ? printPrimitive(type, value as Scalar) : String(value);
}

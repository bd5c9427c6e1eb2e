import type { LiteralTag } from '../../archive/vocabulary.js';
import { isContainer, isObject } from '../../classes/containers.js';
import type { Class, ObjectInput } from '../../classes/hooks.js';
import { XmlArchiveError } from '../../errors/error.js';
import type { Step } from '../../errors/path.js';
import type { Element } from '../../xml/dom.js';
import type { FieldMention, Mention } from '../elements/body.js';
import { assertInstance, Cursor, missingField } from '../elements/cursor.js';
import type { Definition, ReadTask } from '../progress/definition-state.js';
import { Blocked, LEFT_OUT, type ReadWalk } from '../walk.js';
import { TypedInput } from './typed-input.js';

export function defaultReadOutsideHook(): XmlArchiveError {
  return new XmlArchiveError('HOOK_MISUSE', 'defaultRead() was called outside a readXml hook', {
    remedy: "Call it from a class's readXml, on the input that the hook is given.",
  });
}

/**
 * A hook's values are mostly read as it asks for them. But a hook is no task, and can neither yield nor sleep. So
 * where hooks nest deeply, or a constructor is waiting, this reads them beforehand. It does not wait for `others`.
 */
export function* prepareForHook(
  walk: ReadWalk,
  owner: Definition,
  mentions: readonly Mention[],
  others: readonly Mention[] = [],
): ReadTask {
  if (!walk.isDeep && walk.attempt.constructing === 0) return;
  for (const [index, mention] of [...mentions, ...others].entries()) {
    const definition = walk.definitionOf(mention, owner, index);
    if (!definition) continue;
    if (walk.isDeep || (definition.state === 'unread' && mayWaitForValues(walk, definition)))
      yield definition;
    if (walk.isDeep && definition.state !== 'failed') {
      if (definition.state === 'filling') walk.attempt.halfFilled.add(definition);
      yield* walk.attempt.halfFilled.finishWithin(definition.value);
    }
    if (definition.state === 'constructing' && index < mentions.length) yield { until: definition };
  }
}

function mayWaitForValues({ archive, catalog }: ReadWalk, { node }: Definition): boolean {
  const name = archive.classOf(node);
  if (name === undefined) return false;
  const { plan, delegate } = catalog.classNamed(name);
  return delegate !== undefined || plan?.isBuiltFromFields === true;
}

/** What a hook can read, and who wants to know of it. */
export interface HookData {
  readonly node: unknown;
  readonly suid: number;
  readonly values: readonly Mention[];
  /** Default data, for `readField` to fall back on. */
  readonly fields?: readonly FieldMention[];
  readonly versions?: { leaveToHook(): void; migrateValues(values: readonly Mention[]): readonly Mention[] };
  readonly readDefault?: () => ReadTask;
  /** Hears of each value that a delegate has read. */
  readonly onValue?: (value: unknown) => void;
  readonly onField?: (mention: Mention) => void;
  readonly onBlocked?: (blocked: Blocked) => never;
}

/** What a read hook is given. */
export class HookInput extends TypedInput implements ObjectInput {
  readonly #walk: ReadWalk;
  readonly #owner: Definition;
  readonly #data: HookData;
  #values: Cursor | undefined;
  #hasReadDefault = false;
  /** Whether a delegate's `create` has been given an instance, which it may pass to a constructor. */
  #isConstructing = false;
  /** The container that the hook has just read, and what its object's own setters had stored until then. */
  #lastGiven: { readonly given: object; readonly stored: readonly unknown[] } | undefined;
  #mayHaveOwnSetters = true;
  #isOpen = false;

  constructor(walk: ReadWalk, owner: Definition, data: HookData) {
    super();
    this.#walk = walk;
    this.#owner = owner;
    this.#data = data;
  }

  get suid(): number {
    this.#data.versions?.leaveToHook();
    return this.#data.suid;
  }

  /** @internal */
  get hasReadDefault(): boolean {
    return this.#hasReadDefault;
  }

  get #cursor(): Cursor {
    const { values, versions } = this.#data;
    this.#values ??= new Cursor(versions?.migrateValues(values) ?? values);
    return this.#values;
  }

  get context(): unknown {
    return this.#walk.settings.context;
  }

  run<T>(hook: () => T): T {
    this.#walk.nestedHooks++;
    this.#isOpen = true;
    this.#returnToHook();
    try {
      const result = hook();
      this.#followCopies();
      return result;
    } finally {
      this.#isOpen = false;
      this.#walk.nestedHooks--;
    }
  }

  /** What a hook changes in the objects that were read stays changed. What a constructor changes does not. */
  #returnToHook(given?: unknown): void {
    const { builder } = this.#walk.attempt;
    const isCreating = this.#owner.state === 'constructing';
    this.#isConstructing =
      isCreating &&
      (this.#isConstructing || (isObject(given) && !(given instanceof Date) && !isContainer(given)));
    if (given !== undefined) this.#data.onValue?.(given);
    if (!isCreating && this.#mayHaveOwnSetters && isContainer(given)) {
      const stored = valuesBehindSetters(this.#owner.value as object);
      this.#mayHaveOwnSetters = stored.length > 0;
      this.#lastGiven = { given, stored };
    }
    // A list that a delegate wrote for its own use is its own to change.
    if (isCreating && isContainer(given)) builder.release(given);
    if (this.#isConstructing) builder.beforeConstructor();
    else builder.beforeHook(this.#owner.value, given);
  }

  /** After `this.rows = input.readObject()`, MobX holds a copy of the rows, to which further references must lead. */
  #followCopies(): void {
    const last = this.#lastGiven;
    this.#lastGiven = undefined;
    if (!last?.stored.length) return;
    for (const stored of valuesBehindSetters(this.#owner.value as object)) {
      if (!last.stored.includes(stored)) this.#walk.attempt.builder.adoptCopy(last.given, stored);
    }
  }

  hasNext(): boolean {
    return this.#cursor.upcoming !== undefined;
  }

  readObject<T>(type?: Class<T>): T {
    return this.#readNext(undefined, type) as T;
  }

  protected readTagged(tag: LiteralTag): unknown {
    return this.#readNext(tag, undefined);
  }

  readField<T>(name: string, ...fallback: [T?]): T {
    return this.#guarded(this.#data.node, name, () => {
      const mention =
        this.#cursor.named(name) ??
        this.#data.fields?.find(({ field, kind }) => field === name && kind !== 'absent');
      if (!mention) return this.#withoutField(name, fallback);
      const value = this.#walk.valueNow(mention, this.#owner, name);
      this.#cursor.pass(mention);
      this.#data.onField?.(mention);
      return value === LEFT_OUT ? fallback[0] : value;
    }) as T;
  }

  #withoutField(name: string, fallback: unknown[]): unknown {
    const { value } = this.#owner;
    // A field that `omitDefaults` left out is what the constructor has just made it.
    const { layout, tree } = this.#walk.archive;
    const saysSo = (node: unknown): boolean =>
      node !== undefined && tree.attribute(node, 'omitDefaults') === 'true';
    const omitsDefaults = layout.omitDefaults || saysSo(this.#data.node) || saysSo(this.#owner.node);
    const wasOmitted = omitsDefaults && this.#data.readDefault && name in Object(value);
    if (wasOmitted) return Reflect.get(value as object, name);
    if (fallback.length === 0) throw missingField(name);
    return fallback[0];
  }

  defaultRead(): void {
    this.#guarded(this.#data.node, undefined, () => {
      const { readDefault } = this.#data;
      if (!readDefault) throw defaultReadOutsideHook();
      if (this.#hasReadDefault) {
        throw new XmlArchiveError('HOOK_MISUSE', 'its hook called defaultRead() twice', {
          remedy: 'Call it once, and do not call super.readXml for a registered base class.',
        });
      }
      this.#hasReadDefault = true;
      this.#walk.run(readDefault());
    });
  }

  getCurrentElement(): Element {
    const { node } = this.#data;
    return this.#guarded(node, undefined, () => {
      const element = this.#walk.archive.elementOf(node);
      if (element) return element;
      throw new XmlArchiveError(
        'NEEDS_DOM',
        'a hook asked for an element, but this way of reading builds no DOM',
        {
          remedy: 'Read with an XmlReader, which does.',
        },
      );
    });
  }

  #readNext(tag: LiteralTag | undefined, type: Class<unknown> | undefined): unknown {
    const cursor = this.#cursor;
    const { upcoming, step } = cursor;
    return this.#guarded((upcoming ?? this.#data).node, upcoming && step, () => {
      const mention = cursor.expect(tag);
      const value = this.#walk.valueNow(mention, this.#owner, step);
      if (value !== LEFT_OUT) assertInstance(value, type);
      cursor.pass(mention);
      return value === LEFT_OUT ? undefined : value;
    });
  }

  #guarded<T>(node: unknown, step: Step, action: () => T): T {
    if (!this.#isOpen) {
      throw new XmlArchiveError('HOOK_MISUSE', "a hook's input was used outside that hook", {
        remedy: 'Read before the hook returns, from the input that it was given.',
      });
    }
    try {
      this.#followCopies();
      const result = action();
      this.#returnToHook(result);
      return result;
    } catch (error) {
      if (error instanceof Blocked && this.#owner.state === 'constructing') this.#data.onBlocked?.(error);
      throw this.#walk.locate(error, node, this.#owner, step);
    }
  }
}

function valuesBehindSetters(object: object): unknown[] {
  const keys = Array.isArray(object) || ArrayBuffer.isView(object) ? [] : Object.keys(object);
  return keys
    .filter((key) => Object.getOwnPropertyDescriptor(object, key)?.set)
    .map((key) => Reflect.get(object, key));
}

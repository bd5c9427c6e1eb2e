import type { TypedTag } from '../../archive/vocabulary.js';
import type { ObjectOutput } from '../../classes/hooks.js';
import { refuse, XmlArchiveError } from '../../errors/error.js';
import type { Element } from '../../xml/dom.js';
import { CUSTOM_ITEM, createSlot, ITEM, type Slot } from '../markup/slot.js';
import type { Task, WriteWalk } from '../walk.js';
import type { Definition } from '../write-state.js';
import { checkType, TypedOutput } from './typed-output.js';

export function defaultWriteOutsideHook(): XmlArchiveError {
  return new XmlArchiveError('HOOK_MISUSE', 'defaultWrite() was called outside a writeXml hook', {
    remedy: "Call it from a class's writeXml, on the output that the hook is given.",
  });
}

/** What one call of a write hook is given. */
export class HookOutput extends TypedOutput implements ObjectOutput {
  hasWrittenDefault = false;
  hasWrittenValues = false;
  readonly #walk: WriteWalk;
  readonly #owner: Definition;
  readonly #writeDefault: (() => Task) | undefined;
  readonly #item: Slot;
  #count = 0;

  constructor(walk: WriteWalk, owner: Definition, writeDefault?: () => Task) {
    super();
    this.#walk = walk;
    this.#owner = owner;
    this.#writeDefault = writeDefault;
    // In a built-in's element, unmarked values are its contents.
    this.#item = writeDefault && owner.classWriter.plan.builtin.tag !== 'object' ? CUSTOM_ITEM : ITEM;
  }

  get context(): unknown {
    return this.#walk.settings.context;
  }

  /** Runs the hook, during which the walk cannot pause. */
  run(hook: (out: ObjectOutput) => unknown): void {
    const walk = this.#walk;
    const outer = walk.activeOutput;
    walk.activeOutput = this;
    walk.holds++;
    try {
      hook(this);
      walk.emitter.sink.elements?.audit();
    } finally {
      walk.holds--;
      walk.activeOutput = outer;
    }
  }

  writeObject(value: unknown): void {
    this.#attempt(() => this.#walk.write(value, this.#item, this.#owner, this.#count));
    this.#wroteValue();
  }

  writeField(name: string, value: unknown): void {
    const slot = createSlot({ field: this.#guarded(() => checkType('string', name)), isCustom: true });
    this.#attempt(() => this.#walk.write(value, slot, this.#owner, name));
    this.#wroteValue();
  }

  protected writeChecked(tag: TypedTag | undefined, checked: () => unknown): void {
    const value = this.#guarded(checked);
    this.#owner.construction?.push({
      field: undefined,
      value: tag === 'long' ? BigInt(value as number) : value,
    });
    this.#walk.writePrimitive(value, this.#item, tag);
    this.#wroteValue();
  }

  defaultWrite(): void {
    this.#attempt(() => {
      if (!this.#writeDefault) throw defaultWriteOutsideHook();
      if (!this.hasWrittenDefault) return this.#writeDefault();
      const remedy = 'Call it once, and do not call super.writeXml for a registered base class.';
      refuse('HOOK_MISUSE', 'its hook called defaultWrite() twice', remedy);
    });
    this.hasWrittenDefault = true;
    this.#walk.emitter.literal('endDefaultData', ITEM, '');
  }

  writeComment(text: string): void {
    this.#guarded(() => this.#walk.emitter.comment(checkType('string', text)));
  }

  getCurrentElement(): Element {
    return this.#guarded(() => this.#walk.emitter.elements.current());
  }

  getLastCreatedElement(): Element {
    return this.#guarded(() => this.#walk.emitter.elements.last());
  }

  #wroteValue(): void {
    this.hasWrittenValues = true;
    this.#count++;
  }

  /** A hook may catch a failure and go on, so each call is all or nothing. */
  #attempt(start: () => Task | undefined): void {
    this.#guarded(() => this.#walk.complete(start));
  }

  #guarded<T>(action: () => T): T {
    if (this.#walk.activeOutput !== this) {
      const remedy = 'Write before the hook returns, to the output that it was given.';
      refuse('HOOK_MISUSE', "a hook's output was used outside that hook", remedy);
    }
    try {
      return action();
    } catch (error) {
      throw this.#walk.reporter.locate(error, this.#owner);
    }
  }
}

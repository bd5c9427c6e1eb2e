import { printTyped } from '../archive/literals.js';
import { categoryOf, MAX_DEFINITION_DEPTH, MAX_DEPTH, type TypedTag } from '../archive/vocabulary.js';
import { UnknownObject } from '../classes/unknown.js';
import { refuse } from '../errors/error.js';
import type { Step } from '../errors/path.js';
import { Reporter } from '../errors/reporter.js';
import { callUserCode } from '../errors/user-code.js';
import { printNumber } from '../xml/decimal.js';
import { ClassWriter } from './class-writer.js';
import { assertCyclesClose } from './cycles/constructor-cycles.js';
import type { HookOutput } from './hooks/hook-output.js';
import { standInFor, unwrapped, writtenFor } from './hooks/stand-ins.js';
import { DefaultFilter } from './layouts/omit-defaults.js';
import { Emitter } from './markup/emitter.js';
import { type FieldSlot, ITEM, type Slot } from './markup/slot.js';
import type { WriteSettings } from './options.js';
import { type ElementAccess, elementsOf, type Sink } from './sinks/sink.js';
import { TextSink } from './sinks/text-sink.js';
import { assertWritable, refuseUnnamed } from './steps/assert-writable.js';
import { runAfterWrite, textOf, writeDefinition } from './steps/write-object.js';
import { type Definition, WriteState } from './write-state.js';

/** The rest of writing a value. It yields where the sink is full, so that a stream can pause there. */
export type Task = Generator<void, void, void>;

/** A delta's way of writing: every definition goes under `deferred`, and IDs stay the same from write to write. */
export interface FlatOutput {
  idFor(value: object): number;
  /** Is told of each reference that is written. */
  refer(id: number): void;
  /** Is told before and after each definition. */
  begin(): void;
  end(definition: Definition): void;
}

const MAX_STAND_INS = 64;
/** The stand-in of an object whose `marshal()` returned null, so that later mentions are left out too. */
const DECLINED = Symbol('declined');

/** Decides what each value is written as. It recurses, and the cap on an archive's depth bounds that. */
export class WriteWalk {
  readonly settings: WriteSettings;
  readonly emitter: Emitter;
  readonly state = new WriteState();
  readonly reporter: Reporter;
  /** Whether a Map's key or a Set's member may be left out, by `filter` or after an error. */
  readonly mayDropKeys: boolean;
  /** The sink, if the quick writer may print into it: no option has a say in how a value is written. */
  readonly quickSink: TextSink | undefined;
  readonly classWriters = new Map<object | null, ClassWriter>();
  /** Whether there are any externals or constants, which are written by name. */
  hasNames = false;
  activeOutput: HookOutput | undefined;
  /** How many running steps may yet take their output back. While there are any, a stream cannot pause. */
  holds = 0;
  /** How much memory a reader will have to set aside for resizable buffers. */
  reservedBytes = 0;
  readonly #listener: ElementAccess['listener'];
  readonly #flat: FlatOutput | undefined;
  readonly #defaults: DefaultFilter | undefined;

  constructor(sink: Sink, settings: WriteSettings, flat?: FlatOutput) {
    this.settings = settings;
    this.emitter = new Emitter(sink, settings.layout, settings.limits);
    this.reporter = new Reporter('write', settings);
    this.#listener = settings.onElement && elementsOf(sink, 'the option `onElement`').listener;
    this.#flat = flat;
    this.mayDropKeys = this.reporter.isLenient || settings.filter !== undefined;
    const { omitDefaults, mapDescription, collectionDescription, escapeBlanks } = settings.layout;
    const hasOption =
      flat ?? settings.filter ?? settings.unwrap ?? settings.onError ?? settings.namespace?.prefix;
    const hasLayout = omitDefaults || mapDescription || collectionDescription || escapeBlanks;
    const isQuick = !hasOption && !hasLayout && !sink.canFill && settings.limits.depth >= MAX_DEPTH;
    this.quickSink = isQuick && sink instanceof TextSink ? sink : undefined;
    this.#defaults = omitDefaults ? new DefaultFilter(settings, this.state) : undefined;
  }

  get shouldPause(): boolean {
    return this.holds === 0 && this.emitter.sink.isFull;
  }

  /** Writes a top-level value, and all that it defers. */
  *root(value: unknown, slot: Slot = ITEM): Task {
    const { state } = this;
    // The registry may have grown since the last value.
    this.classWriters.clear();
    this.hasNames = this.settings.externalNames.size + this.settings.registry.constantNames.size > 0;
    this.reporter.beginCall();
    try {
      this.#defaults?.survey(value);
      yield* this.write(value, slot, undefined, slot.field) ?? [];
      if (state.deferred.length > 0) yield* this.#writeDeferred();
      for (const definition of state.awaitingAfterWrite) runAfterWrite(this, definition);
      if (state.constructions.length > 0) {
        assertCyclesClose(state.constructions, (given) => writtenFor(this, given), this.settings.context);
      }
    } catch (error) {
      throw this.reporter.release(error);
    }
    state.endValue();
  }

  /** Runs a task to its end without pausing. If it throws, all that it wrote is taken back. */
  complete(start: () => Task | undefined): void {
    const undo = this.#checkpoint();
    try {
      const task = start();
      while (task?.next().done === false);
    } catch (error) {
      undo();
      throw error;
    }
  }

  #checkpoint(): () => void {
    const [undoOutput, undoState] = [this.emitter.checkpoint(), this.state.checkpoint()];
    return () => {
      undoOutput();
      undoState();
    };
  }

  /** Writes a value, or returns the task that will. Without `onError` its failure is thrown. */
  write(value: unknown, slot: Slot, owner: Definition | undefined, step: Step): Task | undefined {
    if (this.settings.onError) return this.#writeLeniently(value, slot, owner, step);
    try {
      return this.#mention(value, slot, owner, step);
    } catch (error) {
      throw this.reporter.locate(error, owner, step);
    }
  }

  writeProperty(owner: Definition, slot: FieldSlot): Task | undefined {
    const { field } = slot;
    let value: unknown;
    try {
      value = (owner.value as Record<string, unknown>)[field];
      if (this.#defaults?.omits(owner.classWriter.plan, field, value)) return undefined;
    } catch (error) {
      this.reporter.reportAt(error, owner, field);
      return undefined;
    }
    return this.write(value, slot, owner, field);
  }

  /**
   * Writes the one value that a built-in is made from, such as a typed array's buffer. The built-in cannot be rebuilt
   * without it, so the filter is not asked, and an error here fails the whole built-in.
   */
  writePart(part: unknown, owner: Definition): Task | undefined {
    return this.#mention(part, ITEM, owner, undefined, true);
  }

  /**
   * Writes a value. If that fails under `onError`, it reports the error, undoes the output and returns false. With
   * `isKey`, for a Map's key or a Set's member, it also returns false if the filter rejects the value.
   */
  *tryWrite(
    value: unknown,
    slot: Slot,
    owner: Definition | undefined,
    step: Step,
    isKey = false,
  ): Generator<void, boolean, void> {
    const undo = this.#checkpoint();
    try {
      if (isKey && !this.#passesFilter(value, slot, owner)) return false;
      yield* this.#mention(value, slot, owner, step, isKey) ?? [];
      return true;
    } catch (error) {
      this.reporter.reportAt(error, owner, step);
      this.settings.trial?.omit(unwrapped(this.settings, value), slot.field, owner?.value);
      undo();
      return false;
    }
  }

  *#writeLeniently(value: unknown, slot: Slot, owner: Definition | undefined, step: Step): Task {
    if (!(yield* this.tryWrite(value, slot, owner, step))) this.#leaveOut(slot);
  }

  /** A field can be missing. An item cannot, or those after it would move up. */
  #leaveOut(slot: Slot): undefined {
    if (slot.field === undefined) this.writePrimitive(undefined, slot);
  }

  #passesFilter(value: unknown, slot: Slot, owner: Definition | undefined): boolean {
    const { filter } = this.settings;
    return (
      !filter ||
      callUserCode('the `filter` option', () =>
        filter(unwrapped(this.settings, value), slot.field, owner?.value),
      )
    );
  }

  /**
   * Writes one mention of a value. It applies the filter and `unwrap`, and then takes the first that fits: an
   * external's or constant's name, a primitive, a reference, a stand-in, a new definition. A stand-in goes through
   * the same steps, from `unwrap` on.
   */
  #mention(
    given: unknown,
    slot: Slot,
    owner: Definition | undefined,
    step: Step,
    skipsFilter = false,
  ): Task | undefined {
    const { state, settings } = this;
    if (settings.filter && !skipsFilter && !this.#passesFilter(given, slot, owner))
      return this.#leaveOut(slot);
    // The reader may need these values to construct the owner, so `assertCyclesClose` checks them. Values that a
    // `writeXml` hook adds do not count, since `readXml` reads them after the owner exists.
    if (owner?.construction && !(slot.isCustom && owner.classWriter.form === 'sections')) {
      owner.construction.push({ field: slot.field, value: given });
    }

    if (this.#listener) this.#listener.nextValue = given;
    let replaced: ClassWriter | undefined;
    for (let value = given, standIns = 0; standIns < MAX_STAND_INS; standIns++) {
      value = unwrapped(settings, value);
      if (this.hasNames && this.isNamed(value)) return this.#writeNamed(value, slot);
      if (typeof value !== 'object' || value === null) return this.#writeUnnamed(value, slot, owner);

      const id = state.ids.get(value);
      if (id !== undefined) return this.#refer(slot, id);

      const prototype = Object.getPrototypeOf(value);
      const classWriter =
        this.classWriters.get(prototype) ?? new ClassWriter(prototype, settings, this.emitter);
      this.classWriters.set(prototype, classWriter);
      const standIn = standInFor(this, value, classWriter, replaced);
      if (standIn === value) return this.#define(value, classWriter, slot, owner, step);
      if (classWriter.plan.hooks.writeReplace)
        classWriter.lossCheck?.runOnReplaced(this.reporter, value, owner, step);
      value = standIn;
      replaced = classWriter;
    }
    refuse('HOOK_MISUSE', 'each of its stand-ins has another', 'End the chain of writeReplace() calls.');
  }

  #refer(slot: Slot, id: number): undefined {
    this.emitter.reference(slot, id);
    this.#flat?.refer(id);
  }

  isNamed(value: unknown): boolean {
    const { externalNames, registry } = this.settings;
    if (typeof value === 'number' || typeof value === 'boolean') return false;
    return externalNames.has(value) || (typeof value !== 'string' && registry.constantNames.has(value));
  }

  #writeNamed(value: unknown, slot: Slot): undefined {
    const external = this.settings.externalNames.get(value);
    const name = external ?? (this.settings.registry.constantNames.get(value) as string);
    this.emitter.named(external === undefined ? 'constant' : 'external', slot, name);
  }

  #writeUnnamed(value: unknown, slot: Slot, owner: Definition | undefined): undefined {
    if (typeof value === 'function' || (typeof value === 'symbol' && Symbol.keyFor(value) === undefined))
      return value === DECLINED ? this.#decline(slot, owner) : refuseUnnamed(value, slot, owner);
    this.writePrimitive(value, slot);
  }

  /** Leaves out a value whose `marshal()` has returned null. */
  #decline({ field }: Slot, owner: Definition | undefined): undefined {
    const problem = 'its marshal() returned null, but only a field can be left out';
    if (field === undefined) refuse('HOOK_MISUSE', problem, 'Return a string.');
    this.settings.trial?.omit(DECLINED, field, owner?.value);
  }

  writePrimitive(value: unknown, slot: Slot, typedTag?: TypedTag): void {
    const { emitter } = this;
    if (this.#listener) this.#listener.nextValue = value;
    if (typeof value === 'string') emitter.text(typedTag ?? 'string', slot, value);
    else if (typedTag) emitter.literal(typedTag, slot, printTyped(value));
    else if (typeof value === 'number') emitter.literal('number', slot, printNumber(value));
    else if (typeof value === 'boolean') emitter.literal('boolean', slot, value ? 'true' : 'false');
    else if (typeof value === 'bigint') emitter.literal('bigint', slot, `${value}`);
    else if (typeof value === 'symbol') emitter.text('symbol', slot, Symbol.keyFor(value) as string);
    else emitter.literal(value === null ? 'null' : 'undefined', slot, '');
  }

  #define(
    value: object,
    classWriter: ClassWriter,
    slot: Slot,
    owner: Definition | undefined,
    step: Step,
  ): Task | undefined {
    const { emitter, state } = this;
    assertWritable(this, value, classWriter, [slot, owner, step]);
    if (value instanceof UnknownObject && categoryOf(value.kept.tag) === 'named')
      return void emitter.named(value.kept.tag, slot, value.className);
    if (!classWriter.plan.delegate) classWriter.plan.hooks.beforeXmlWrite?.(value);
    const text = classWriter.form === 'text' ? textOf(value, classWriter) : undefined;
    if (text === null) {
      state.add(state.standIns, value, DECLINED);
      classWriter.plan.hooks.afterXmlWrite?.(value);
      return this.#decline(slot, owner);
    }

    if (classWriter.form !== 'sections') classWriter.lossCheck?.run(this.reporter, value, owner, step);
    const id = this.#flat ? this.#flat.idFor(value) : state.ids.size + 1;
    const definition = state.define(value, id, classWriter, owner, step, text);
    if (emitter.depth < MAX_DEFINITION_DEPTH && !this.#flat) return writeDefinition(this, definition, slot);
    this.#refer(slot, id);
    state.deferred.push(definition);
    return undefined;
  }

  *#writeDeferred(): Task {
    const { emitter, reporter } = this;
    emitter.open('deferred');
    // The list grows while it is worked through.
    for (const definition of this.state.deferred) {
      this.#flat?.begin();
      if (this.#listener) this.#listener.nextValue = definition.value;
      const undo = reporter.isLenient ? this.#checkpoint() : undefined;
      try {
        yield* writeDefinition(this, definition, ITEM) ?? [];
      } catch (error) {
        reporter.report(error);
        undo?.();
        // References to it have been written, and need something to lead to.
        if (this.#listener) this.#listener.nextValue = undefined;
        emitter.openDefinition('undefined', ITEM, definition.id);
        emitter.close();
      }
      this.#flat?.end(definition);
    }
    emitter.close();
  }
}

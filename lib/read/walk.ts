import type { Archive } from '../archive/archive.js';
import { parseLiteral } from '../archive/literals.js';
import { categoryOf, type LiteralTag } from '../archive/vocabulary.js';
import { annotations } from '../classes/annotations.js';
import { InstanceBuilder, type Locator, type Place } from '../classes/instances/builder.js';
import { UnknownObject } from '../classes/unknown.js';
import { XmlArchiveError } from '../errors/error.js';
import type { Step } from '../errors/path.js';
import { Reporter } from '../errors/reporter.js';
import { thrownByWalk } from '../errors/user-code.js';
import { assertBareReference, type FieldMention, type Mention, onlyText } from './elements/body.js';
import type * as InPlace from './in-place/restore-in-place.js';
import type { ReadSettings } from './options.js';
import { Attempt } from './progress/attempt.js';
import { Definition, type ReadTask } from './progress/definition-state.js';
import type { DefinitionTable } from './progress/definition-table.js';
import { Scheduler, sleep } from './progress/scheduler.js';
import type { Constructed } from './quick/constructed.js';
import { NamedValues } from './steps/named-values.js';
import { readDefinition } from './steps/read-object.js';
import { Catalog, unknownClass } from './versions/catalog.js';

/** What a value is read as once `onError` has been told of its failure. */
export const LEFT_OUT = Symbol('left out');

/** Hooks call one another on the engine's stack. From this depth on, a hook's values are read before it runs. */
const MAX_NESTED_HOOKS = 64;

/**
 * A constructor or a setter may change an object that an earlier call of the same reader returned, so the builder
 * records those objects in order to restore them. Doing that in every call takes quadratic time. Once the total over
 * all calls passes this limit, earlier objects are no longer protected.
 */
const MAX_GUARDED_OBJECTS = 200_000;

/** Thrown through users' code that asks for an object which is still being constructed. */
export class Blocked {
  readonly until: Definition;

  constructor(until: Definition) {
    this.until = until;
    thrownByWalk.add(this);
  }
}

/**
 * Turns an archive's elements into values. Each object is read by a task, which `steps/read-object.ts` chooses.
 * A task asks for a value with `peek`. For an unread object it gets a Definition, yields that to have it read, and
 * asks again with `take`. If it still gets the Definition, there is a cycle: the object's constructor is waiting
 * for this very task. The task then sleeps until the object exists, or goes on and sets that one value later.
 */
export class ReadWalk {
  readonly archive: Archive<unknown>;
  readonly settings: ReadSettings;
  readonly definitions: DefinitionTable;
  readonly catalog: Catalog;
  readonly reporter: Reporter;
  attempt: Attempt;
  /** For a read into live objects. It is handed in, so that `parse` need not load it. */
  inPlace: typeof InPlace | undefined;
  /** What earlier reads have made. By default, those of this walk. */
  earlierObjects = (): Iterable<unknown> => this.#objectsOfEarlierCalls();
  /** What the quick reader had constructed before it handed over. */
  constructed: Constructed | undefined;
  nestedHooks = 0;
  readonly #named: NamedValues;
  readonly #scheduler = new Scheduler({
    start: (definition) => this.#start(definition),
    finish: (definition) => this.#finish(definition),
    fail: (definition, thrown) => this.#fail(definition, thrown),
  });
  /** The elements whose failure `onError` knows of. */
  readonly #reported = new Set<unknown>();
  /**
   * Maps an object that was read to the one that replaces it: the copy that a setter stored, or the object that a
   * read-only field already held. All attempts share it, so that later references get the replacement too.
   */
  readonly #replacements = new Map<unknown, object>();
  #guardedObjects = 0;
  /**
   * The owner and the field that `assign` is setting. `#locator` reads them, which saves a closure for each field.
   */
  #owner: Definition | undefined;
  #mention: FieldMention | undefined;
  readonly #locator: Locator = () => this.placeOf(this.#owner, this.#mention?.node, this.#mention?.field);

  constructor(archive: Archive<unknown>, settings: ReadSettings, definitions: DefinitionTable) {
    this.archive = archive;
    this.settings = settings;
    this.definitions = definitions;
    this.catalog = new Catalog(archive, settings);
    this.reporter = new Reporter('read', settings);
    this.#named = new NamedValues(archive, settings);
    this.attempt = this.newAttempt();
  }

  newAttempt(earlier?: Attempt): Attempt {
    const before = { objects: () => this.earlierObjects(), replacements: this.#replacements };
    return new Attempt(new InstanceBuilder(this.reporter, this.settings.registry, before), earlier);
  }

  #objectsOfEarlierCalls(): Iterable<unknown> {
    const isFirst = this.#guardedObjects === 0;
    this.#guardedObjects += this.definitions.size;
    if (!isFirst && this.#guardedObjects > MAX_GUARDED_OBJECTS) return [];
    return this.definitions.objects(new Set(this.attempt.started()));
  }

  /** Whether what is not registered is read as an UnknownObject. */
  get keepsUnknown(): boolean {
    return this.settings.unknownClasses === 'keep' || this.attempt.isReadingLeftovers;
  }

  /** Whether hooks are nested so deeply that a further one's values must be read before it starts. */
  get isDeep(): boolean {
    return this.nestedHooks >= MAX_NESTED_HOOKS;
  }

  /** The instance that the quick reader has made for a definition, if any. */
  takeConstructed({ node }: Definition): object | undefined {
    return this.constructed?.take(this.archive.tree.attribute(node, 'objectID'));
  }

  run(task: ReadTask, owner?: Definition): void {
    this.#scheduler.run({ task, owner, completesOwner: false });
  }

  /** A mention's value, or its Definition if that has none yet. */
  peek(mention: Mention, owner: Definition | undefined, step: Step): unknown {
    const { kind, node } = mention;
    let definition: Definition;
    try {
      const category = categoryOf(kind);
      if (kind === 'migrated') return mention.value;
      const { tree } = this.archive;
      if (mention.isBare && category === 'literal' && tree.firstChild(node) === undefined)
        return parseLiteral(kind as LiteralTag, tree.text(node));
      const reference = tree.attribute(node, 'objectREF');
      if (reference !== undefined) assertBareReference(this.archive, mention);
      if (category === 'literal') return parseLiteral(kind as LiteralTag, onlyText(this.archive, node));
      if (category === 'named') return this.#named.valueOf(mention, this.attempt, owner);
      const known = reference && !this.attempt.hasLeftovers && this.definitions.objectAtHand(reference);
      if (known) return this.attempt.builder.resolve(known);
      definition = this.definitions.of(node);
    } catch (error) {
      return this.leaveOut(error, node, owner, step);
    }
    if (definition.state !== 'unread') return this.take(definition);
    definition.reach(owner, step);
    return definition;
  }

  /**
   * Returns a started definition's value, or the Definition if its object does not exist yet, or LEFT_OUT if it
   * failed under `onError`. If the object is still being filled, it notes that a cycle has led back to it.
   */
  take(definition: Definition): unknown {
    const { state, value, node } = definition;
    if (state === 'constructing') return definition;
    if (state === 'failed') return this.leaveOut(value, node, definition);
    if (state === 'filling' && !definition.isHandedOut) {
      definition.isHandedOut = this.attempt.hasCycle = true;
      this.attempt.halfFilled.add(definition);
    }
    // This object was first read inside an unknown field, where an unknown class is allowed. Now an ordinary value
    // refers to it, and there an unknown class is an error.
    if (this.attempt.hasLeftovers && value instanceof UnknownObject && !this.keepsUnknown) {
      return this.leaveOut(unknownClass(value.className), node, definition);
    }
    return this.attempt.builder.resolve(value);
  }

  /** A mention's value, for a task that cannot go on without it. */
  *valueOf(mention: Mention, owner: Definition | undefined, step: Step): ReadTask<unknown> {
    const found = this.peek(mention, owner, step);
    if (!(found instanceof Definition)) return found;
    yield found;
    if (found.state === 'constructing') yield { until: found };
    return this.take(found);
  }

  /** A mention's value, for a task that hands it to users' code. */
  *argumentOf(mention: Mention, owner: Definition, step: Step): ReadTask<unknown> {
    const value = yield* this.valueOf(mention, owner, step);
    if (this.attempt.halfFilled.mayBeIn(value)) yield* this.attempt.halfFilled.finishWithin(value);
    return value;
  }

  /** A mention's value, for users' code, which cannot yield. Throws Blocked where a task would sleep. */
  valueNow(mention: Mention, owner: Definition | undefined, step: Step): unknown {
    const found = this.peek(mention, owner, step);
    if (found instanceof Definition && found.state === 'unread') this.#scheduler.read(found);
    const value = found instanceof Definition ? this.take(found) : found;
    if (value instanceof Definition) throw new Blocked(value);
    const { halfFilled } = this.attempt;
    if (owner && halfFilled.mayBeIn(value)) this.run(halfFilled.finishWithin(value));
    return value;
  }

  /** The definition behind a mention, if any. What is wrong with a mention shows when its value is asked for. */
  definitionOf(
    { kind, node, field }: Mention,
    owner: Definition | undefined,
    step: Step,
  ): Definition | undefined {
    try {
      const definition = categoryOf(kind) === 'object' ? this.definitions.of(node) : undefined;
      if (definition?.state === 'unread') definition.reach(owner, field ?? step);
      return definition;
    } catch {
      return undefined;
    }
  }

  assign(owner: Definition, target: object, mention: FieldMention, value: unknown): void {
    this.#owner = owner;
    this.#mention = mention;
    this.attempt.builder.assign(target, mention.field, value, this.#locator);
  }

  placeOf(owner: Definition | undefined, node: unknown, step?: Step): Place {
    return new LazyPlace(this.archive, node, owner, step);
  }

  /** Hands an object to `use` once it has been constructed. */
  postpone(owner: Definition, until: Definition, use: (value: unknown) => void): void {
    this.attempt.hasCycle = true;
    sleep({ task: this.#handOver(until, use), owner, completesOwner: false }, until);
  }

  *#handOver(definition: Definition, use: (value: unknown) => void): ReadTask {
    yield definition;
    use(this.take(definition));
  }

  /** Throws a failure with its place, or tells `onError` of it, once. */
  leaveOut(thrown: unknown, node: unknown, owner: Definition | undefined, step?: Step): typeof LEFT_OUT {
    if (this.#reported.has(node)) return LEFT_OUT;
    this.reporter.report(this.locate(thrown, node, owner, step));
    this.#reported.add(node);
    return LEFT_OUT;
  }

  locate(thrown: unknown, node: unknown, owner: Definition | undefined, step?: Step): unknown {
    const error = thrown instanceof Blocked ? unclosableCycle() : thrown;
    if (thrownByWalk.has(error as object)) return error;
    return this.reporter.locate(error, owner, step, this.archive.tree.position(node));
  }

  /** Runs a step that is outside any object, so that its failure has a place too. */
  atRoot<T>(step: () => T, node: unknown = this.archive.root): T {
    try {
      return step();
    } catch (error) {
      throw this.reporter.release(this.locate(error, node, undefined));
    }
  }

  /** Says that an object exists, so that what leads back to it can have it. */
  publish(definition: Definition, value: unknown): void {
    if (definition.state === 'constructing') this.attempt.constructing--;
    definition.state = 'filling';
    definition.value = value;
    this.#scheduler.wake(definition);
  }

  #start(definition: Definition): ReadTask | undefined {
    definition.state = 'constructing';
    this.attempt.constructing++;
    this.attempt.noteStart(definition.slot);
    return readDefinition(this, definition);
  }

  #finish(definition: Definition): void {
    const { node, value, target } = definition;
    const annotation = this.archive.tree.attribute(node, 'annotation');
    if (annotation !== undefined && Object(value) === value)
      annotations.set(this.attempt.builder.resolve(value as object), annotation);
    // Within a cycle, objects can be compared only once all are complete.
    const seed = this.attempt.hasCycle || target ? undefined : this.settings.seeds?.find(value);
    this.definitions.settle(definition, 'done', seed ?? value);
    if (seed) this.attempt.seeded.add(definition.slot);
  }

  #fail(definition: Definition, thrown: unknown): void {
    if (definition.state === 'constructing') this.attempt.constructing--;
    // Others may already hold this object: it was complete before a later task failed, or it is the caller's live
    // object. The flag makes `readValues` undo the attempt and read again, even if `onError` accepts the failure.
    if (definition.state === 'done' || definition.target) definition.isHandedOut = true;
    this.definitions.settle(definition, 'failed', this.locate(thrown, definition.node, definition));
    this.attempt.failed.push(definition);
    this.#scheduler.wake(definition);
  }
}

/** Finding a line is slow, and few places are ever reported. */
class LazyPlace implements Place {
  readonly owner: Definition | undefined;
  readonly step: Step;
  readonly #archive: Archive<unknown>;
  readonly #node: unknown;

  constructor(archive: Archive<unknown>, node: unknown, owner: Definition | undefined, step: Step) {
    this.#archive = archive;
    this.#node = node;
    this.owner = owner;
    this.step = step;
  }

  get position(): Place['position'] {
    return this.#archive.tree.position(this.#node);
  }
}

export function unclosableCycle(): XmlArchiveError {
  return new XmlArchiveError('UNCLOSABLE_CYCLE', 'it is built from values that lead back to it', {
    remedy: 'Keep the field that closes the cycle out of the constructor or factory.',
  });
}

import type { Step } from '../errors/path.js';
import type { Mention } from './elements/body.js';
import { Definition } from './progress/definition-state.js';
import { readDefinition } from './steps/read-object.js';
import { LEFT_OUT, type ReadWalk, unclosableCycle } from './walk.js';

/**
 * What the next attempt must know from the start: the objects that failed, or equalled one of the `seeds`, after
 * other objects had been given a reference to them. The key is the definition's number in the DefinitionTable.
 */
type Outcomes = Map<number, readonly ['done' | 'failed', unknown]>;

/**
 * Reads top-level values to the end, or else leaves all as it was. `check` sees each value before any
 * `afterXmlRead` runs. A value that `onError` was told of comes back as LEFT_OUT.
 */
export function readValues(
  walk: ReadWalk,
  mentions: readonly Mention[],
  check?: (value: unknown) => void,
): unknown[] {
  return transact(walk, () =>
    mentions.map((mention) => readOutermost(walk, mention, undefined, mention.field, check)),
  );
}

/** The same for whatever values `read` asks the walk for. */
export function transact(walk: ReadWalk, read: () => unknown[]): unknown[] {
  const { attempt: earlier, definitions } = walk;
  const outcomes: Outcomes = new Map();
  for (;;) {
    const attempt = walk.newAttempt(earlier);
    walk.attempt = attempt;
    for (const [slot, outcome] of outcomes) {
      definitions.settle(definitions.at(slot), ...outcome);
      attempt.noteStart(slot);
      attempt.seeded.add(slot);
    }
    try {
      const values = read();
      readLeftovers(walk);
      assertAllConstructed(walk);
      if (!findLateOutcomes(walk, outcomes)) {
        rereadMerged(walk);
        attempt.builder.finish(() => {
          for (const step of attempt.finishing) step();
          runAfterRead(walk);
        });
        return values.map((value) => attempt.builder.resolve(value));
      }
      attempt.takeBack(definitions);
    } catch (error) {
      attempt.takeBack(definitions);
      walk.attempt = earlier;
      throw walk.reporter.release(error);
    }
  }
}

/** A value that no task has asked for. */
export function readOutermost(
  walk: ReadWalk,
  mention: Mention,
  owner: Definition | undefined,
  step: Step,
  check?: (value: unknown) => void,
): unknown {
  try {
    const value = walk.valueNow(mention, owner, step);
    if (value !== LEFT_OUT) check?.(value);
    return value;
  } catch (error) {
    throw walk.locate(error, mention.node, owner, step);
  }
}

function readLeftovers(walk: ReadWalk): void {
  const { attempt } = walk;
  if (attempt.leftovers.length === 0) return;
  attempt.isReadingLeftovers = attempt.hasLeftovers = true;
  // The walk may have read an object early, in case a hook asked for it, and failed because its class is unknown.
  // Unknown classes are allowed inside unknown fields, so the failed objects that nobody holds become unread again.
  for (const definition of attempt.failed) if (!definition.isHandedOut) definition.reset();
  for (const { owner, task } of attempt.leftovers) if (owner.state === 'done') walk.run(task, owner);
}

function assertAllConstructed(walk: ReadWalk): void {
  if (walk.attempt.constructing === 0) return;
  for (const slot of walk.attempt.started()) {
    const definition = walk.definitions.at(slot);
    if (definition.state === 'constructing')
      throw walk.locate(unclosableCycle(), definition.node, definition);
  }
}

/**
 * In a cycle, other objects get a reference to an object before it is complete. If it then fails, or equals a seed,
 * they hold the wrong object. This adds such cases to `outcomes`, and returns true if any is new. `readValues` then
 * undoes the attempt and reads again, with those outcomes settled from the start.
 */
function findLateOutcomes(walk: ReadWalk, outcomes: Outcomes): boolean {
  const { attempt, settings } = walk;
  const known = outcomes.size;
  for (const definition of attempt.failed) {
    if (definition.isHandedOut && definition.state === 'failed')
      outcomes.set(definition.slot, ['failed', definition.value]);
  }
  for (const slot of settings.seeds && attempt.hasCycle ? attempt.started() : []) {
    const definition = walk.definitions.at(slot);
    const { state, target, value, node } = definition;
    if (state !== 'done' || target || attempt.seeded.has(slot)) continue;
    try {
      const seed = settings.seeds?.find(value);
      if (seed) outcomes.set(slot, ['done', seed]);
    } catch (error) {
      outcomes.set(slot, ['failed', walk.locate(error, node, definition)]);
    }
  }
  return outcomes.size > known;
}

/**
 * A read-only field keeps the object that its owner's constructor made, and the builder copies the saved object's
 * properties into that one. Private state that a read hook restored is not copied. So the element is read again, in
 * place, to run the hooks on the object that the field kept.
 */
function rereadMerged(walk: ReadWalk): void {
  const { builder, readByHooks } = walk.attempt;
  for (const { node, value, owner, step, parent } of readByHooks.splice(0)) {
    if (!builder.wasMerged(value)) continue;
    const again = Object.assign(new Definition(node), {
      owner,
      step,
      parent,
      target: builder.resolve(value),
    });
    try {
      const task = readDefinition(walk, again);
      if (task) walk.run(task);
    } catch (error) {
      walk.leaveOut(error, node, again);
    }
  }
}

function runAfterRead(walk: ReadWalk): void {
  const { awaitingAfterRead, builder, seeded } = walk.attempt;
  // `readResolve` may give one object for several.
  const told = new Set<unknown>();
  for (const definition of awaitingAfterRead) {
    const { state, parent, node, slot } = definition;
    const value = builder.resolve(definition.value);
    if (state !== 'done' || seeded.has(slot) || Object(value) !== value || told.has(value)) continue;
    told.add(value);
    const { hooks } = walk.settings.registry.planOf(value);
    try {
      hooks.afterXmlRead?.(
        value as object,
        parent?.state === 'done' ? builder.resolve(parent.value) : undefined,
      );
    } catch (error) {
      walk.reporter.report(walk.locate(error, node, definition));
    }
  }
}

import { Attempt } from './attempt.js';
import type { Mention } from './body.js';
import type { Definition } from './definitions.js';
import { LEFT_OUT, type ReadWalk, unclosableCycle } from './walk.js';

/** What an attempt found out too late, and the next one starts from. */
type Outcomes = Map<Definition, readonly ['done' | 'failed', unknown]>;

/**
 * Reads top-level values to the end, or else leaves all as it was. `check` sees each value before any
 * `afterXmlRead` runs. A value that `onError` was told of comes back as LEFT_OUT.
 */
export function readWhole(
  walk: ReadWalk,
  mentions: readonly Mention[],
  check?: (value: unknown) => void,
): unknown[] {
  const earlier = walk.attempt;
  const outcomes: Outcomes = new Map();
  for (;;) {
    const attempt = new Attempt(earlier);
    walk.attempt = attempt;
    for (const [definition, outcome] of outcomes) {
      definition.settle(...outcome);
      attempt.started.push(definition);
      attempt.seeded.add(definition);
    }
    try {
      const values = mentions.map((mention) => readRoot(walk, mention, check));
      readLeftovers(walk);
      assertAllConstructed(walk);
      if (!findLateOutcomes(walk, outcomes)) {
        runAfterRead(walk);
        return values;
      }
      attempt.takeBack();
    } catch (error) {
      attempt.takeBack();
      walk.attempt = earlier;
      throw walk.failures.release(error);
    }
  }
}

function readRoot(walk: ReadWalk, mention: Mention, check: ((value: unknown) => void) | undefined): unknown {
  try {
    const value = walk.valueNow(mention, undefined, mention.field);
    if (value !== LEFT_OUT) check?.(value);
    return value;
  } catch (error) {
    throw walk.locate(error, mention.node, undefined, mention.field);
  }
}

function readLeftovers(walk: ReadWalk): void {
  const { attempt } = walk;
  if (attempt.leftovers.length === 0) return;
  attempt.isReadingLeftovers = attempt.hasLeftovers = true;
  // What was read ahead for a hook, and failed for an unknown class, gets another chance.
  for (const definition of attempt.failed) if (!definition.isHandedOut) definition.reset();
  for (const { owner, task } of attempt.leftovers) if (owner.state === 'done') walk.run(task, owner);
}

function assertAllConstructed(walk: ReadWalk): void {
  const { constructing, started } = walk.attempt;
  const stuck = constructing > 0 ? started.find(({ state }) => state === 'constructing') : undefined;
  if (stuck) throw walk.locate(unclosableCycle(), stuck.node, stuck);
}

/**
 * An object on a cycle is handed out before anyone knows whether it will fail, or equal a seed. Returns
 * whether that has happened, in which case the graph holds an object that it must not.
 */
function findLateOutcomes(walk: ReadWalk, outcomes: Outcomes): boolean {
  const { attempt, settings } = walk;
  const known = outcomes.size;
  for (const definition of attempt.failed) {
    if (definition.isHandedOut && definition.state === 'failed')
      outcomes.set(definition, ['failed', definition.value]);
  }
  for (const definition of settings.seeds && attempt.hasCycle ? attempt.started : []) {
    if (definition.state !== 'done' || definition.target || attempt.seeded.has(definition)) continue;
    const seed = settings.seeds?.find(definition.value);
    if (seed) outcomes.set(definition, ['done', seed]);
  }
  return outcomes.size > known;
}

function runAfterRead(walk: ReadWalk): void {
  const { awaitingAfterRead, seeded } = walk.attempt;
  // `readResolve` may give one object for several.
  const told = new Set<unknown>();
  for (const definition of awaitingAfterRead) {
    const { state, value, parent, node } = definition;
    if (state !== 'done' || seeded.has(definition) || Object(value) !== value || told.has(value)) continue;
    told.add(value);
    const { hooks } = walk.settings.registry.planFor(Object.getPrototypeOf(value) ?? Object.prototype);
    try {
      hooks.afterXmlRead?.(value as object, parent?.state === 'done' ? parent.value : undefined);
    } catch (error) {
      walk.failures.report(walk.locate(error, node, definition));
    }
  }
}

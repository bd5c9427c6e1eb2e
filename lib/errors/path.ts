import { pathStep } from './error.js';

/** The key or the value of a Map's entry. */
export interface EntryStep {
  readonly entry: number;
  readonly part: 'keys' | 'values';
  readonly key?: unknown;
}

/** A field's name, an item's index, or a part of an entry; `undefined` adds nothing to a path. */
export type Step = string | number | EntryStep | undefined;

/** The way from the root to an object, last step first. It becomes text only when something fails. */
export interface Path {
  readonly owner: Path | undefined;
  readonly step: Step;
}

export function printPath(owner: Path | undefined, step?: Step): string {
  const steps = [printStep(step)];
  for (let at = owner; at; at = at.owner) steps.push(printStep(at.step));
  return steps.reverse().join('').replace(/^\./, '');
}

function printStep(step: Step): string {
  if (typeof step !== 'object') return step === undefined ? '' : pathStep(step);
  const { entry, part, key } = step;
  return typeof key === 'string' || Number.isFinite(key)
    ? `.get(${JSON.stringify(key)})`
    : `.${part}()[${entry}]`;
}

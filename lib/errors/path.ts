import { pathStep } from './error.js';

/** The key or the value of a Map's entry. */
export interface EntryStep {
  readonly entry: number;
  readonly part: 'keys' | 'values';
  readonly key?: unknown;
}

/** A first step that is printed as it is, such as `nlp.Token#2` or `ui/window`. */
export interface LabelStep {
  readonly label: string;
}

/** A property's key, an item's index, a part of an entry, or a label; `undefined` adds nothing to a path. */
export type Step = PropertyKey | EntryStep | LabelStep | undefined;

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
  if (typeof step === 'symbol') return `[${step.toString()}]`;
  if (typeof step !== 'object') return step === undefined ? '' : pathStep(step);
  if ('label' in step) return `.${step.label}`;
  const { entry, part, key } = step;
  return typeof key === 'string' || Number.isFinite(key)
    ? `.get(${JSON.stringify(key)})`
    : `.${part}()[${entry}]`;
}

// A map keyed by name may repeat a key, as the properties of real POMs do. Its last element counts.

import type { Field } from './model/field.js';
import type { Survey } from './survey.js';
import { Draft } from './text/draft.js';
import type { Child } from './text/place.js';
import type { SourceElement } from './text/source.js';

/**
 * Adds the overridden elements to `children`, whose keys are `keys`. Each stays ahead of the one that overrides it,
 * and goes when its key does, or else it would count on the next reading.
 */
export function withOverridden(
  field: Field,
  survey: Survey,
  children: readonly Child[],
  keys: ReadonlyArray<string | undefined>,
): Child[] {
  const counting = new Map(survey.itemsOf(field).map((element) => [element.localName, element]));
  const kept = new Set(keys);
  const waiting = survey
    .elementsOf(field)
    .filter((element) => kept.has(element.localName) && counting.get(element.localName) !== element)
    .reverse();
  return children.flatMap((child, at) => {
    const index = counting.get(keys[at] as string)?.index ?? -1;
    const ahead = waiting.splice(waiting.findLastIndex((element) => element.index > index) + 1);
    return [...ahead.reverse().map(copyOf), child];
  });
}

function copyOf(element: SourceElement): Child {
  return { heirOf: element, print: (place) => new Draft(element, element, place).print() };
}

// A map keyed by name may repeat a key, as the properties of real POMs do. Its last element counts.

import type { FieldElements } from '../document/field-elements.js';
import type { SourceElement } from '../document/source-document.js';
import type { Field } from '../model/model.js';
import { ElementDraft } from './text/element-draft.js';
import type { ChildDraft, ElementRun } from './text/output.js';

/**
 * Adds the overridden elements to `children`, whose keys are `keys`. Each stays ahead of the one that overrides it,
 * and is removed with its key. Otherwise the next read would take its value.
 */
export function withDuplicateKeys(
  field: Field,
  elements: FieldElements,
  children: readonly ChildDraft[],
  keys: ReadonlyArray<string | undefined>,
): ChildDraft[] {
  const counting = new Map(elements.itemsOf(field).map((element) => [element.localName, element]));
  const kept = new Set(keys);
  const waiting = elements
    .elementsOf(field)
    .filter((element) => kept.has(element.localName) && counting.get(element.localName) !== element)
    .reverse();
  return children.flatMap((child, at) => {
    const index = counting.get(keys[at] as string)?.index ?? -1;
    const ahead = waiting.splice(waiting.findLastIndex((element) => element.index > index) + 1);
    return [...ahead.reverse().map(copyOf), child];
  });
}

function copyOf(element: SourceElement): ChildDraft {
  return { predecessor: element, print: (place) => new ElementDraft(element, element, place).print() };
}

/**
 * Adds to `run.old` the skipped elements that have to go: a repeat of an element that is going, which would count
 * on the next reading, and an item that failed to read, once another has its key.
 */
export function withoutObsolete(
  run: ElementRun,
  skipped: readonly SourceElement[],
  keys: ReadonlyArray<string | undefined> = [],
): ElementRun {
  if (skipped.length === 0) return run;
  const staying = new Set<unknown>(run.children.map(({ predecessor }) => predecessor));
  const taken = new Set(keys);
  const going = skipped.filter(({ skipped, key }) =>
    skipped === 'failed' ? key !== undefined && taken.has(key) : !staying.has(skipped),
  );
  return { ...run, old: [...run.old, ...going].sort((a, b) => a.index - b.index) };
}

import type { Archive } from '../archive/archive.js';
import { standsIn } from '../archive/mentions.js';
import { assertEditable } from '../archive/move.js';
import { selectTargets } from '../archive/select.js';
import { refuse } from '../errors/error.js';
import { type Element, isElement, type Node, parentOf } from '../xml/dom.js';
import type { XPathVariables } from '../xpath/evaluate.js';

/** The values, and entries of maps, that an edit's expression selects. */
export function findTargets(archive: Archive<Element>, xpath: string, variables?: XPathVariables): Element[] {
  assertEditable(archive);
  const result = selectTargets(archive, xpath, variables);
  const remedy = "Select the elements of values, such as //*[@field = 'name'].";
  if (!Array.isArray(result))
    refuse('BAD_EDIT', `\`${xpath}\` gives a ${typeof result}, and selects nothing`, remedy);

  const stray: Node | undefined = result.find((node) => !isEditable(archive, node));
  if (!stray) return [...new Set(withMentionsOfDeferred(archive, result))];
  const what = isElement(stray) ? `<${stray.nodeName}>` : `the node ${stray.nodeName}`;
  const problem = `\`${xpath}\` selects ${what}, which is no value`;
  throw archive.error(stray as Element, 'BAD_EDIT', problem, remedy);
}

function isEditable(archive: Archive<Element>, node: Node): boolean {
  const isValue = isElement(node) && (archive.isValueElement(node) || archive.kindOf(node) === 'entry');
  return isValue && standsIn(archive, node);
}

/** A deferred definition would stand at its first reference if that were not too deep. So an edit goes there. */
function withMentionsOfDeferred(archive: Archive<Element>, selected: readonly Element[]): readonly Element[] {
  const deferred = selected.filter((element) => archive.kindOf(parentOf(element)) === 'deferred');
  if (deferred.length === 0) return selected;
  const definitions = new Map(deferred.map((element) => [archive.idOf(element), element]));
  const mentions = new Map<Element, Element>();
  archive.forEachWith('objectREF', (id, reference) => {
    const definition = definitions.get(id);
    if (definition && !mentions.has(definition) && !definition.contains(reference))
      mentions.set(definition, reference);
  });
  return selected.map((element) => mentions.get(element) ?? element);
}

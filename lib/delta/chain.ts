import type { Archive } from '../archive/archive.js';
import { XmlArchiveError } from '../errors/error.js';
import { isBlank } from '../xml/characters.js';
import { following } from '../xml/tree.js';

// What ties a delta into its chain: attributes of its `archive` element.

export function badDelta(problem: string, remedy: string): XmlArchiveError {
  return new XmlArchiveError('BAD_DELTA', problem, { action: 'apply the delta', remedy });
}

export function damagedDelta(problem: string): XmlArchiveError {
  return badDelta(
    `it is damaged: ${problem}`,
    'Fetch it again, or start a new chain with a new DeltaWriter.',
  );
}

/** IDs as runs: `3 7-12`. */
export function printIds(ids: readonly number[]): string {
  const runs: Array<[first: number, last: number]> = [];
  for (const id of ids.toSorted((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run?.[1] === id - 1) run[1] = id;
    else runs.push([id, id]);
  }
  return runs.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(' ');
}

/** Each ID must be known and named once, which bounds the work that a short list can ask for. */
export function parseIds(text: string | undefined, isKnown: (id: string) => boolean): Set<string> {
  const ids = new Set<string>();
  for (const run of text?.match(/\S+/g) ?? []) {
    const [first = 0, last = first] = run.split('-').map(Number);
    let id = first;
    do {
      if (!isKnown(`${id}`) || ids.has(`${id}`))
        throw damagedDelta(`it names the object ${id}, which is not there`);
      ids.add(`${id}`);
    } while (id++ < last);
  }
  return ids;
}

/** Detects damage, but not forgery. It covers the tree and not the text, so that indenting or embedding is harmless. */
export function checksumOf({ tree, root }: Archive<unknown>): string {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  const add = (text: string): void => {
    for (let index = 0; index <= text.length; index++) {
      const code = index < text.length ? text.charCodeAt(index) : -1;
      low = Math.imul(low ^ code, 0x01000193);
      high = Math.imul(high ^ (high >>> 15) ^ code, 0x85ebca6b);
    }
  };
  for (let node: unknown = root; node !== undefined; node = following(tree, node, root)) {
    add(tree.localName(node));
    for (const name of tree.attributeNames(node).sort()) {
      if (name === 'checksum' || name.startsWith('xmlns')) continue;
      add(name);
      add(tree.attribute(node, name) as string);
    }
    const text = tree.text(node);
    const hasChildren = tree.firstChild(node) !== undefined;
    add(isBlank(text) ? '' : text);
    add(`${hasChildren} ${node !== root && tree.nextSibling(node) !== undefined}`);
  }
  return [high, low].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}

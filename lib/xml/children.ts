import type { Node } from './dom.js';
import { unlinkChildrenAfter } from './xmldom.js';

// Changes many children of a node in linear time, in any DOM.

/** Detaches the children of `parent` that follow `last`, or all of them for `null`, and returns them. */
export function detachChildrenAfter(parent: Node, last: Node | null = null): Node[] {
  const detached: Node[] = [];
  for (let child = last ? last.nextSibling : parent.firstChild; child; child = child.nextSibling) {
    detached.push(child);
  }
  if (detached.length === 0 || unlinkChildrenAfter(parent, last)) return detached;
  for (const child of detached.toReversed()) parent.removeChild(child);
  return detached;
}

/** Gives `parent` these children. None of them may have another parent. */
export function replaceChildren(parent: Node, children: readonly Node[]): void {
  detachChildrenAfter(parent);
  for (const child of children) parent.appendChild(child);
}

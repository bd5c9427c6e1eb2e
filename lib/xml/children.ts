import { Node as XmldomNode } from '@xmldom/xmldom';
import type { Node } from './dom.js';

// xmldom renumbers all the siblings at each insertion or removal, which makes a bulk change
// quadratic. These functions relink its nodes directly, and use the standard calls on other DOMs.

interface Links {
  parentNode: Links | null;
  previousSibling: Links | null;
  nextSibling: Links | null;
  firstChild: Links | null;
  lastChild: Links | null;
  childNodes: { [index: number]: Links; length: number };
  ownerDocument: { _inc: number } | null;
}

/** Detaches the children of `parent` that follow `last`, or all of them for `null`, and returns them. */
export function detachChildrenAfter(parent: Node, last: Node | null = null): Node[] {
  const detached: Node[] = [];
  for (let child = last ? last.nextSibling : parent.firstChild; child; child = child.nextSibling) {
    detached.push(child);
  }
  if (detached.length === 0) return detached;
  if (parent instanceof XmldomNode && parent.ownerDocument && parent.ownerDocument !== parent) {
    unlink(parent as unknown as Links, last as Links | null, detached as unknown as Links[]);
  } else {
    for (const child of detached.toReversed()) parent.removeChild(child);
  }
  return detached;
}

function unlink(parent: Links, last: Links | null, tail: Links[]): void {
  for (const child of tail) {
    child.parentNode = child.previousSibling = child.nextSibling = null;
    delete parent.childNodes[--parent.childNodes.length];
  }
  parent.lastChild = last;
  if (last) last.nextSibling = null;
  else parent.firstChild = null;
  // Live node lists compare this counter to learn that they are stale.
  if (parent.ownerDocument) parent.ownerDocument._inc++;
}

/** Gives `parent` these children in linear time, provided that none of them has another parent. */
export function replaceChildren(parent: Node, children: readonly Node[]): void {
  detachChildrenAfter(parent);
  for (const child of children) parent.appendChild(child);
}

import { type ErrorCode, XmlArchiveError } from '../../../errors/error.js';
import { childElements, type Element, positionOf } from '../../../xml/dom.js';
import { domTree } from '../../../xml/tree.js';

/** In lower case, since XMLStore ignores case. */
export function tagOf(element: Element): string {
  return domTree.localName(element).toLowerCase();
}

export function childrenNamed(parent: Element, tag: string): Element[] {
  return childElements(parent).filter((child) => tagOf(child) === tag);
}

export function requiredAttribute(element: Element, name: string): string {
  const value = domTree.attribute(element, name);
  if (value === undefined) throw damaged(element, `<${element.nodeName}> has no \`${name}\``);
  return value;
}

export function damaged(
  element: Element,
  problem: string,
  code: ErrorCode = 'BAD_STRUCTURE',
  remedy = 'Mend the file, or move it away to start afresh.',
): XmlArchiveError {
  return new XmlArchiveError(code, problem, { ...positionOf(element), remedy });
}

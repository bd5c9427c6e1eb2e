import { type Position, XmlArchiveError } from '../../../errors/error.js';
import type { Source } from '../../../xml/dom.js';
import { type ElementOrigin, readElements, XmlElement } from '../../../xml/elements.js';
import type { Limits } from '../../../xml/limits.js';
import { openXml } from '../../../xml/open.js';
import type { ScannedTag } from '../../../xml/scan.js';
import { declaresXml11, mask, unmask } from '../xml11.js';

export function openSource(source: Source, limits?: Limits): { root: XmlElement; isXml11: boolean } {
  const opened = openXml(source, 'WRONG_FORMAT', limits);
  const masked = typeof opened === 'string' && declaresXml11(opened) ? mask(opened) : undefined;
  const Kind = masked ? UnmaskedElement : XmlElement;
  const root = readElements(masked ?? opened, (tag, origin) => new Kind(tag, origin), limits);
  return { root, isXml11: masked !== undefined };
}

class UnmaskedElement extends XmlElement {
  constructor(tag: ScannedTag, origin: ElementOrigin) {
    super(tag, origin);
    this.attributes = this.attributes.map((each) => ({ ...each, value: unmask(each.value) }));
  }

  override addText(text: string): void {
    this.text += unmask(text);
  }
}

export function wrongFormat(expected: string, found: string, position?: Position): XmlArchiveError {
  return new XmlArchiveError('WRONG_FORMAT', `expected ${expected}, but found ${found}`, {
    ...position,
    remedy: 'Pass the text or bytes of a file: a CAS to readXmi, and its descriptor to readTypeSystem.',
  });
}

/** The outermost elements at or below `root` that pass the test, in document order. */
export function findAll(root: XmlElement, isWanted: (element: XmlElement) => boolean): XmlElement[] {
  const found: XmlElement[] = [];
  const pending = [root];
  for (let element = pending.pop(); element; element = pending.pop()) {
    if (isWanted(element)) found.push(element);
    else for (const child of element.children.toReversed()) pending.push(child);
  }
  return found;
}

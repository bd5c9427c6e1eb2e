import { childToReplace } from '../../archive/namesakes.js';
import {
  type Document,
  documentOf,
  type Element,
  lineageOf,
  type Node,
  XMLNS_NAMESPACE,
} from '../../xml/dom.js';
import { declaredPrefix } from '../../xml/namespaces.js';
import { archiveAttributes } from '../markup/envelope.js';
import type { WriteSettings } from '../options.js';

/** Makes the `archive` element and puts it into a document. It replaces an older one only once a write succeeds. */
export class Placement {
  readonly archive: Element;
  readonly #parent: Document | Element;
  /** The archive that stays in the document until a write has succeeded. */
  #outdated: Element | undefined;

  constructor(parent: Document | Element, settings: WriteSettings, replace: boolean) {
    const { namespace, name } = settings;
    this.#parent = parent;
    this.#outdated = childToReplace(parent, name, replace);

    const tag = namespace?.prefix ? `${namespace.prefix}:archive` : 'archive';
    this.archive = documentOf(parent).createElementNS(namespace?.uri ?? null, tag);
    // xmldom's serializer would let an element in no namespace fall into its host's.
    if (namespace?.prefix !== '' && hasDefaultNamespace(parent))
      this.archive.setAttributeNS(XMLNS_NAMESPACE, 'xmlns', '');
    for (const [attribute, value] of archiveAttributes(settings)) {
      if (declaredPrefix(attribute) === undefined) this.archive.setAttribute(attribute, value);
      else this.archive.setAttributeNS(XMLNS_NAMESPACE, attribute, value);
    }
    if (!this.#outdated) parent.appendChild(this.archive);
  }

  /** Called after each write that succeeds. */
  commit(): void {
    if (this.#outdated?.parentNode === this.#parent) this.#parent.replaceChild(this.archive, this.#outdated);
    else if (this.#outdated) this.#parent.appendChild(this.archive);
    this.#outdated = undefined;
  }
}

function hasDefaultNamespace(parent: Node): boolean {
  return lineageOf(parent).some(
    (element) => element.getAttribute('xmlns') || (element.namespaceURI && !element.prefix),
  );
}

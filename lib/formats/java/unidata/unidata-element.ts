import { isBlank } from '../../../xml/characters.js';
import { XmlElement } from '../../../xml/elements.js';
import { missingAttribute, strayText } from '../model/java-errors.js';

/** An element that also knows where its text stands among its children, and which of it is CDATA. */
export class UnidataElement extends XmlElement {
  /** The first CDATA section. */
  cdata: string | undefined;
  /** The children and the texts between them, in order. Absent while there is no text beside a child. */
  #mixed: Array<this | string> | undefined;

  get parts(): ReadonlyArray<this | string> {
    return this.#mixed ?? (isBlank(this.text) ? this.children : [this.text]);
  }

  required(name: string): string {
    const value = this.attribute(name);
    if (value) return value;
    throw missingAttribute(this.localName, name);
  }

  assertNoText(): void {
    if (!isBlank(this.text)) throw strayText(this.localName, this.text);
  }

  override addChild(child: this): void {
    if (this.children.length === 0 && !isBlank(this.text)) this.#mixed = [this.text];
    this.#mixed?.push(child);
    super.addChild(child);
  }

  override addText(text: string, isCdata: boolean): void {
    if (this.children.length > 0) {
      if (isBlank(text)) return;
      this.#mixed ??= [...this.children];
      this.#mixed.push(text);
    }
    if (isCdata) this.cdata ??= text;
    this.text += text;
  }
}

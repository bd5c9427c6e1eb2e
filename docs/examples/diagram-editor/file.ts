import { XmlReader, XmlWriter } from 'domarchive';
import { Diagram, registry } from './model.js';
import { draw, SVG } from './picture.js';

/** The picture, with the objects that it was drawn from in its `metadata`. */
export function toFile(diagram: Diagram): XMLDocument {
  const file = document.implementation.createDocument(null, '');
  const picture = file.appendChild(draw(diagram));
  const metadata = picture.appendChild(file.createElementNS(SVG, 'metadata'));
  new XmlWriter(file, metadata, { registry, name: 'diagram' }).writeObject(diagram);
  return file;
}

export function fromFile(bytes: ArrayBuffer): Diagram {
  return new XmlReader(bytes, { registry, name: 'diagram' }).readObject(Diagram);
}

import { XmlReader, XmlWriter } from 'domarchive';
import { embedInPng, extractFromPng } from 'domarchive/png';
import { Diagram, registry } from './model.js';
import { draw, SIZE, SVG } from './picture.js';

const options = { registry, name: 'diagram' };

/** The picture, with the objects that it was drawn from in its `metadata`. */
export function toFile(diagram: Diagram): XMLDocument {
  const file = document.implementation.createDocument(null, '');
  const picture = file.appendChild(draw(diagram));
  const metadata = picture.appendChild(file.createElementNS(SVG, 'metadata'));
  new XmlWriter(file, metadata, options).writeObject(diagram);
  return file;
}

/** The same picture in pixels, with the objects in a chunk of the PNG. */
export async function toPng(diagram: Diagram): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(draw(diagram)))}`;
  await image.decode();
  const canvas = new OffscreenCanvas(SIZE.width, SIZE.height);
  canvas.getContext('2d')?.drawImage(image, 0, 0);
  const pixels = await (await canvas.convertToBlob()).arrayBuffer();
  return new Blob([embedInPng(pixels, diagram, options)], { type: 'image/png' });
}

export function fromFile(bytes: ArrayBuffer): Diagram {
  const isPng = new Uint8Array(bytes)[0] === 0x89;
  return new XmlReader(isPng ? extractFromPng(bytes, options) : bytes, options).readObject(Diagram);
}

// XmlWriter, XmlReader and balanceDOM: against bare xmldom, against each other, and at ten times the size.
import { DOMImplementation } from '@xmldom/xmldom';
import { XmlReader, XmlWriter } from '../lib/index.js';
import { reportRatio, time } from './measure.js';
import { shop, shopRegistry } from './shop.js';

class Link {
  id = 0;
  next: Link | null = null;
}
const options = { registry: shopRegistry().register(Link) };
const chain = (length: number) =>
  Array.from({ length }).reduce<Link | null>((next, _, id) => Object.assign(new Link(), { id, next }), null);

function write(graph: unknown): XmlWriter {
  const writer = new XmlWriter(options);
  writer.writeObject(graph);
  return writer;
}

function costs(graph: unknown) {
  const writing = time(() => write(graph));
  const document = write(graph).getDocument();
  const reading = time(() => new XmlReader(document, options).readObject());
  return {
    writing,
    reading,
    balanceDOM: time((writer) => writer.balanceDOM(), { prepare: () => write(graph) }),
  };
}

/** An element as plain data, so that the baseline spends nothing on finding out what to build. */
function outline(element) {
  const children = Array.from(element.childNodes, (child) => child.nodeValue ?? outline(child));
  return {
    tag: element.tagName,
    attributes: Array.from(element.attributes, ({ name, value }) => [name, value]),
    children,
  };
}

function build(document, parent, { tag, attributes, children }) {
  const element = parent.appendChild(document.createElement(tag));
  for (const attribute of attributes) element.setAttribute(attribute[0], attribute[1]);
  for (const child of children) {
    if (typeof child === 'string') element.appendChild(document.createTextNode(child));
    else build(document, element, child);
  }
}

function bareCost(graph: unknown): number {
  const elements = outline(write(graph).getDocument().documentElement);
  return time(() => {
    const document = new DOMImplementation().createDocument(null, '', null);
    build(document, document, elements);
  });
}

const usual = costs(shop(10_000));
reportRatio('writing / bare xmldom calls', usual.writing, bareCost(shop(10_000)), 1.5);
reportRatio('reading a DOM / writing it', usual.reading, usual.writing, 1);

for (const [shape, small, large] of [
  ['shop 10,000 / 1,000', costs(shop(1000)), usual],
  ['chain 100,000 / 10,000', costs(chain(10_000)), costs(chain(100_000))],
] as const) {
  for (const work of ['writing', 'reading', 'balanceDOM'] as const)
    reportRatio(`${work}, ${shape}`, large[work], small[work], 15);
}

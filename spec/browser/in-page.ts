// The browser's half of native-dom.external.ts. Only text crosses between the two.
import {
  embed,
  parse,
  serializeDocument,
  stringify,
  XmlEditor,
  XmlReader,
  XmlWriter,
} from '../../lib/index.js';
import { Account, CASES, registry } from '../support/cases.js';
import { assertSameGraph } from '../support/same-graph.js';

const SVG = '<svg xmlns="http://www.w3.org/2000/svg"><metadata/><rect width="9" height="9"/></svg>';
const parseNatively = (xml: string): Document => new DOMParser().parseFromString(xml, 'application/xml');
const printNatively = (node: Node): string => new XMLSerializer().serializeToString(node);

/** Nodes as their names and text, which can be compared between runtimes. */
const summaryOf = (result: unknown): unknown =>
  Array.isArray(result) ? result.map((node) => `${node.nodeName} ${node.textContent ?? ''}`) : result;

export const inPage = {
  /** Each case, in a native SVG document. */
  writeCases: (options: object): string[] =>
    CASES.map(({ make }) => {
      const picture = parseNatively(SVG);
      const writer = new XmlWriter(picture, picture.querySelector('metadata'), { registry, ...options });
      writer.writeObject(make());
      writer.balanceDOM();
      assertSameGraph(parse(picture, { registry }), make());
      return printNatively(picture);
    }),

  stringifyCases: (): string[] => CASES.map(({ make }) => stringify(make(), { registry })),

  /** The failure of each case that does not read back, from a native document or from bytes. */
  readCases: (texts: string[]): string[] =>
    CASES.flatMap(({ name, make }, index) => {
      try {
        assertSameGraph(new XmlReader(parseNatively(texts[index]), { registry }).readObject(), make());
        assertSameGraph(parse(new TextEncoder().encode(texts[index]), { registry }), make());
        return [];
      } catch (error) {
        return [`${name}: ${error}`];
      }
    }),

  /** What `select` gives on a native document, and what the browser's own XPath does. */
  select([xml, queries]: [string, string[]]): Array<[unknown, unknown]> {
    const native = parseNatively(xml);
    const reader = new XmlReader(native);
    return queries.map((query) => {
      const ours = reader.select(query);
      const type = Array.isArray(ours) ? XPathResult.ORDERED_NODE_SNAPSHOT_TYPE : XPathResult.ANY_TYPE;
      const result = native.evaluate(query, native.documentElement, null, type);
      const theirs = Array.isArray(ours)
        ? Array.from({ length: result.snapshotLength }, (_, index) => result.snapshotItem(index))
        : result[`${typeof ours}Value`];
      return [summaryOf(ours), summaryOf(theirs)];
    });
  },

  edit(xml: string): { text: string; problems: string[] } {
    const native = parseNatively(xml);
    const editor = new XmlEditor(native, { registry });
    editor.remove('array/*[1]');
    editor.set("field(array/*[1], 'partner')", Object.assign(new Account(), { owner: 'New\r' }));
    return { text: printNatively(native), problems: editor.check().map(String) };
  },

  embed: (bytes: number[]): number[] => [
    ...embed(Uint8Array.from(bytes), `${parse(Uint8Array.from(bytes))}€`, { replace: true }),
  ],

  /** Makes an archive the root of an empty Document, with an added attribute on each value, and moves a definition. */
  writeAsRoot(): { isNative: boolean; text: string } {
    const [empty, shared] = [new Document(), [7]];
    let count = 0;
    const writer = new XmlWriter(empty, empty, {
      onElement: (element) => element.setAttribute('n', `${++count}`),
    });
    writer.writeField('first', shared);
    const definition = writer.moveDefinition(writer.writeField('second', shared));
    return { isNative: definition instanceof Element && definition.isConnected, text: printNatively(empty) };
  },

  /** Writes into the page's own HTML document, and reads from it. */
  writeIntoPage(): string {
    const holder = document.body.appendChild(document.createElement('div'));
    const values = () => CASES.map(({ make }) => make());
    new XmlWriter(document, holder, { registry }).writeObject(values());
    assertSameGraph(parse(holder, { registry }), values());
    return serializeDocument(holder);
  },

  /** The shapes that an HTML parser leaves inside a picture that is pasted into a page. */
  shapesWhenInline(svg: string): string[] {
    const holder = document.body.appendChild(
      Object.assign(document.createElement('div'), { innerHTML: svg }),
    );
    return Array.from(
      holder.querySelectorAll<SVGGraphicsElement>(':scope > svg > rect'),
      (rect) => `${rect.getBBox().width}`,
    );
  },
};

Object.assign(globalThis, { inPage });

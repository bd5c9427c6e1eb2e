// Archives the graph that htmlparser2 makes of a page, queries it, and reads it back.
// Usage: npm start [-- page.html]
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import render from 'dom-serializer';
import { Registry, XmlReader, XmlWriter } from 'domarchive';
import { CDATA, Comment, Document, Element, ProcessingInstruction, Text } from 'domhandler';
import { parseDocument } from 'htmlparser2';
import { marked } from 'marked';

function loadPage(path: string | undefined): string {
  if (path === undefined) {
    const readme = fileURLToPath(new URL('../README.md', import.meta.resolve('htmlparser2')));
    return marked(readFileSync(readme, 'utf8'), { async: false });
  }
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    console.error(`Cannot open the page: ${(error as Error).message}`);
    process.exit(1);
  }
}

function depthOf(writer: XmlWriter): number {
  let depth = 1;
  for (let level = writer.select('*'); level.length > 0; depth++) {
    level = level.flatMap((element) => Array.from(element.children));
  }
  return depth;
}

const page = parseDocument(loadPage(process.argv[2]));
const registry = new Registry().registerAll({
  CDATA,
  Comment,
  Document,
  Element,
  ProcessingInstruction,
  Text,
});

const writer = new XmlWriter({ registry, indent: 2 });
writer.writeObject(page);
const depthBefore = depthOf(writer);
writer.balanceDOM();
const xml = writer.toString();

const reader = new XmlReader(xml, { registry });
const links = reader.query<string>(
  "field(field(//*[@class='Element'][field('name') = 'a'], 'attribs'), 'href')",
);
const isSame = render(reader.readObject(Document)) === render(page);

console.log(
  `${xml
    .split('\n', 24)
    .map((line) => line.slice(0, 110))
    .join('\n')}\n…\n`,
);
console.log(`Links (${links.length}):`);
for (const link of links) console.log(`  ${link}`);
console.log(`\nObjects: ${writer.select<number>('count(//*[@objectID])')}`);
console.log(`Depth: ${depthBefore} before balancing, ${depthOf(writer)} after`);
console.log(`The copy renders to the same HTML: ${isSame ? 'yes' : 'no'}`);
if (!isSame) process.exitCode = 1;

import { handOver } from '../hand-over.js';
import { ordinaryClass } from '../ordinary-class.js';
import { decimalAt } from './decimal-at.js';
import type { Role } from './element-types.js';
import { leafContent, leafValue } from './leaves.js';
import { endOfElement } from './other-markup.js';
import { type Scan, setAside } from './scan-state.js';
import { lastMatch, OTHER, type StartTag } from './start-tags.js';

/**
 * Goes on from a start tag, which has been entered at `row`, and returns where the next tag may start.
 * The tag's match runs from `start` to `end`. `rest` is where its ID ends; or, if it has none, where its content starts.
 */
type ElementReader = (
  scan: Scan,
  tag: StartTag,
  row: number,
  start: number,
  rest: number,
  end: number,
) => number;

const readLeaf: ElementReader = (scan, tag, row, start, rest, end) => {
  const { role, type, hasId } = tag;
  let value: unknown;
  try {
    value = leafValue(type, leafContent(type, scan.text, end), scan.settings);
  } catch {
    return passElement(scan, tag, row, start, rest, end);
  }
  const id = scan.values[row] as number;
  if (role === 'text') scan.texts.set(id, value as string);
  if (hasId) define(scan, id, role === 'text' ? null : value, start);
  else scan.values[row] = value;
  return type.isEmpty ? end : lastMatch.end;
};

/** What only the full reader can read. Each ID in it gets a row. */
const passElement: ElementReader = (scan, _tag, row, start) => {
  const { tags, values, nexts } = scan;
  setAside(scan, row);
  return endOfElement(scan.text, start, scan.maxLevels - scan.outer.length / 2, (id, isDefinition) => {
    if (isDefinition) define(scan, id, null, start);
    else refer(scan, id);
    const inner = (nexts[row] as number)++;
    tags[inner] = isDefinition ? OTHER.definition : OTHER.reference;
    values[inner] = id;
    nexts[inner] = inner + 1;
  });
};

const readStructure: ElementReader = (scan, tag, row, _start, _rest, end) =>
  enter(scan, tag, row, tag.type.childCount ?? 0, end);

function readContainer(create: (tag: StartTag) => object | null): ElementReader {
  return (scan, tag, row, start, _rest, end) => {
    define(scan, scan.values[row] as number, create(tag), start);
    return enter(scan, tag, row, tag.type.childCount ?? 0, end);
  };
}

// Where `end > rest`, the expression of a string, a number or a boolean has taken in the content and the end tag too.
export const ELEMENT_READERS: Readonly<Record<Role, ElementReader>> = {
  string(scan, tag, row, start, rest, end) {
    if (end === rest) return readLeaf(scan, tag, row, start, rest, end);
    scan.values[row] = scan.text.slice(rest, end - '</string>'.length);
    return end;
  },
  number(scan, tag, row, start, rest, end) {
    if (end === rest) return readLeaf(scan, tag, row, start, rest, end);
    scan.values[row] = decimalAt(scan.text, rest, end - '</number>'.length);
    return end;
  },
  boolean(scan, tag, row, start, rest, end) {
    if (end === rest) return readLeaf(scan, tag, row, start, rest, end);
    scan.values[row] = end - rest === 'true</boolean>'.length;
    return end;
  },
  nothing(scan, tag, row, _start, _rest, end) {
    scan.values[row] = tag.type.name === 'null' ? null : undefined;
    return end;
  },
  reference(scan, _tag, row, _start, _rest, end) {
    refer(scan, scan.values[row] as number);
    return end;
  },
  instance(scan, tag, row, start, rest, end) {
    const name = tag.type.className as string;
    const type = scan.classes.get(name);
    if ((type === undefined ? addClass(scan, name) : type) === null)
      return passElement(scan, tag, row, start, rest, end);
    define(scan, scan.values[row] as number, null, start);
    return enter(scan, tag, row, 0, end);
  },
  array(scan, tag, row, start, rest, end) {
    const length = decimalAt(
      scan.text,
      rest + '" length="'.length,
      end - (tag.type.isEmpty ? '"/>' : '">').length,
    );
    if (length > scan.settings.limits.length) setAside(scan, row);
    define(scan, scan.values[row] as number, [], start);
    return enter(scan, tag, row, length, end);
  },
  object: readContainer(({ type }) => (type.attributes.size === 0 ? {} : Object.create(null))),
  map: readContainer(() => new Map()),
  set: readContainer(() => new Set()),
  view: readContainer(() => null),
  literal: readLeaf,
  named: readLeaf,
  text: readLeaf,
  textual: readLeaf,
  entry: readStructure,
  superclass: readStructure,
  deferred: readStructure,
  suids: readStructure,
  suid: readStructure,
  island: passElement,
  archive: passElement,
};

/** Opens an element that is to have `count` children, if its role has a count. */
function enter(scan: Scan, { type, inside }: StartTag, row: number, count: number, end: number): number {
  if (type.isEmpty) {
    if (count > 0) setAside(scan, row);
    return end;
  }
  if (scan.outer.push(scan.open, scan.lacking) > 2 * scan.maxLevels) handOver();
  scan.open = row;
  scan.holds = type.holds;
  scan.lacking = count;
  scan.place = inside;
  return end;
}

function define(scan: Scan, id: number, object: unknown, offset: number): void {
  const { objects, forwardIds } = scan;
  if (objects[id] !== undefined) handOver();
  objects[id] = object;
  scan.offsets[id] = offset;
  if (forwardIds.size > 0 && forwardIds.has(id)) scan.arrivals++;
}

function refer({ objects, forwardIds }: Scan, id: number): void {
  if (objects[id] === undefined) forwardIds.add(id);
}

function addClass({ classes, settings, allowsIslands }: Scan, name: string): unknown {
  const type = ordinaryClass(name, settings.registry) ?? null;
  if (type?.plan.hooks.afterXmlRead && !allowsIslands) handOver();
  classes.set(name, type);
  return type;
}

import type { ReadSettings } from '../../options.js';
import { handOver } from '../hand-over.js';
import type { Outline } from '../outline.js';
import type { Group } from './element-types.js';
import { asIsland, documentStart, type Place, type StartTag } from './start-tags.js';

/** An outline that is being filled, with where the scanner is. */
export interface Scan extends Outline {
  readonly settings: ReadSettings;
  readonly allowsIslands: boolean;
  /** How many levels of elements there may be below a top-level one. */
  readonly maxLevels: number;
  /** Where the next tag stands, to guess it from. */
  place: Place;
  /** The innermost open element: its row or -1, the group of its children, and how many of them it still lacks. */
  open: number;
  holds: Group | undefined;
  lacking: number;
  /** The `open` and `lacking` of each element around that. */
  readonly outer: number[];
  /** How many of the `forwardIds` have had their definition. */
  arrivals: number;
}

export function newScan(
  text: string,
  settings: ReadSettings,
  allowsIslands: boolean,
  maxLevels: number,
): Scan {
  const rows = estimateRows(text);
  return {
    text,
    tags: column(rows, undefined as never),
    values: column(rows, undefined),
    nexts: column(rows, 0),
    objects: [undefined],
    offsets: [0],
    texts: new Map(),
    forwardIds: new Set(),
    classes: new Map(),
    envelope: [],
    root: -1,
    rootId: 0,
    settings,
    allowsIslands,
    maxLevels,
    place: documentStart,
    open: -1,
    holds: 'items',
    lacking: 0,
    outer: [],
    arrivals: 0,
  };
}

/** A long array that grows is copied again and again, and so is one that first held only numbers. */
function column<T>(rows: number, first: T): T[] {
  const cells = new Array<T>(rows);
  cells[0] = first;
  return cells;
}

const SAMPLE_LENGTH = 8192;

/** A little more than the start tags in the middle of the text suggest. */
function estimateRows(text: string): number {
  if (text.length <= SAMPLE_LENGTH) return 1 + (text.length >> 5);
  const start = (text.length - SAMPLE_LENGTH) >> 1;
  const tagCount = text.slice(start, start + SAMPLE_LENGTH).split(/<\w/).length;
  return Math.ceil((1.1 * tagCount * text.length) / SAMPLE_LENGTH);
}

/** Says that an element is not what the writer would have put there. */
export function setAside({ tags, allowsIslands }: Scan, row: number): void {
  // `scanArchive` itself looks at what stands at the top.
  if (row >= 0) tags[row] = allowsIslands ? asIsland(tags[row] as StartTag) : handOver();
}

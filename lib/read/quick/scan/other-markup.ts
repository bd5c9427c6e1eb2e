import { handOver } from '../hand-over.js';

const OTHER_ATTRIBUTES = '(?: (?!object(?:ID|REF)=)[\\w.:-]+="[^"]*")*';
const IDENTITY = '(?: objectID="(\\d{1,9})"| objectREF="(\\d{1,9})")';
/** The next comment or tag. Its groups: an end tag's slash, the ID that it defines or refers to, an empty one's slash. */
const MARKUP = new RegExp(
  `[^<]*<(?:!--[^>]*--|(/?)[\\w.:-]+${OTHER_ATTRIBUTES}(?:${IDENTITY}${OTHER_ATTRIBUTES})?(/?))>`,
  'y',
);

/** Where the element or comment at `start` ends, however it is spelt. `onId` is told of each ID in it. */
export function endOfElement(
  text: string,
  start: number,
  levelsLeft = Number.POSITIVE_INFINITY,
  onId?: (id: number, isDefinition: boolean) => void,
): number {
  MARKUP.lastIndex = start;
  let depth = 0;
  do {
    const match = MARKUP.exec(text) ?? handOver();
    const isStartTag = match[1] === '';
    if (isStartTag && depth > levelsLeft) handOver();
    const id = match[2] ?? match[3];
    if (id) onId?.(Number(id), id === match[2]);
    if (match[1] !== undefined && !match[4]) depth += isStartTag ? 1 : -1;
  } while (depth > 0);
  return MARKUP.lastIndex;
}

import type { ReadSettings } from '../options.js';
import { fill } from './fill.js';
import { handOver } from './hand-over.js';
import type { Islands } from './islands/islands.js';
import { addField } from './ordinary-class.js';
import { childrenOf, classAt, type Outline } from './outline.js';
import type { Role, SurveyedRole } from './scan/element-types.js';
import { builtinValue } from './scan/leaves.js';
import type { StartTag } from './scan/start-tags.js';

/** What a constructor may be given. It must be complete before any has run, so it is plain data of its own. */
const PLAIN_DATA: readonly Role[] = ['object', 'array', 'textual'];

/** What is left to do once users' code may run, as lists of rows. */
export interface Survey {
  /** The objects that users' code is to make. */
  readonly unmade: number[];
  /** The objects that it is to be given. */
  given: number[];
  /** The instances, and the containers that are not final yet. */
  readonly unfilled: number[];
}

/** Does what can be done for the element at a row. Returns whether that element is ordinary. */
type Check = (outline: Outline, row: number, found: Survey, settings: ReadSettings) => boolean;

const fillNow: Check = (outline, row, { unfilled }) => {
  if (!fill(outline, row, outline.objects[outline.values[row] as number], false)) unfilled.push(row);
  return true;
};

/** For a Map or a Set, which would have to be emptied again if one of its members were not final. */
const fillLater: Check = (_outline, row, { unfilled }) => {
  unfilled.push(row);
  return true;
};

/** A table, so that the engine need not compile the survey's loop again when a new role turns up. */
const CHECKS: Readonly<Record<SurveyedRole, Check>> = {
  instance(outline, row, { unmade, unfilled, given }) {
    unmade.push(row);
    unfilled.push(row);
    return hasOrdinaryFields(outline, row, given);
  },
  text(_outline, row, { unmade }) {
    unmade.push(row);
    return true;
  },
  object: fillNow,
  array: fillNow,
  map: fillLater,
  set: fillLater,
  // One with a buffer of its own may be a constructor's argument, and so cannot become an island.
  view: (outline, row, _found, settings) =>
    makeView(outline, row, settings) || (isPlainData(outline, row) && handOver()),
  deferred: isAllAwaited,
  island: () => false,
};

/** Fills what is plain data, and checks each instance against today's class. What is not ordinary becomes an island. */
export function survey(outline: Outline, settings: ReadSettings, islands: Islands | undefined): Survey {
  const { tags, nexts } = outline;
  const found: Survey = { unmade: [], given: [], unfilled: [] };
  for (let row = 0; row < tags.length; row++) {
    const { role, isSurveyed } = tags[row] as StartTag;
    if (!isSurveyed || CHECKS[role as SurveyedRole](outline, row, found, settings)) continue;
    const root = islands?.add(row) ?? handOver();
    for (const rows of [found.unmade, found.unfilled]) while ((rows.at(-1) ?? -1) >= root) rows.pop();
    row = (nexts[root] as number) - 1;
  }
  if (islands && found.given.length > 0) found.given = found.given.filter((row) => !islands.holds(row));
  return found;
}

/** The full reader builds only what the value leads to, so a reference must have come before each definition. */
function isAllAwaited(outline: Outline, deferred: number): boolean {
  const { tags, values, forwardIds } = outline;
  return childrenOf(outline, deferred).every(
    (row) => tags[row]?.type.isDefinition && forwardIds.has(values[row] as number),
  );
}

function makeView(
  { tags, values, objects, forwardIds }: Outline,
  row: number,
  settings: ReadSettings,
): boolean {
  const [id, bufferId] = [values[row] as number, values[row + 1] as number];
  // A buffer that comes later may yet turn out to be in an island.
  if (!tags[row + 1]?.hasId || forwardIds.has(bufferId)) return false;
  try {
    objects[id] = builtinValue((tags[row] as StartTag).type, objects[bufferId], settings);
    return true;
  } catch {
    return false;
  }
}

/** The sections must come as today's class would write them, base first, each with the fields that it owns. */
function hasOrdinaryFields(outline: Outline, row: number, given: number[]): boolean {
  const { tags, nexts } = outline;
  const type = classAt(outline, row);
  const { plan, fields, required } = type;
  const own = plan.sections.length - 1;
  let section = -1;
  let sectionEnd = 0;
  for (let child = row + 1, end = nexts[row] as number; child < end; ) {
    const tag = tags[child] as StartTag;
    const name = tag.field;
    if (name === undefined) {
      do section++;
      while (section < own && plan.sections[section]?.name !== tag.type.className);
      if (section >= own || child < sectionEnd || tag.role !== 'superclass') return false;
      sectionEnd = nexts[child++] as number;
      continue;
    }
    if (child >= sectionEnd) section = own;
    const field = fields.get(name) ?? addField(type, name);
    if (field?.section !== section || field.latestOwner === row) return false;
    field.latestOwner = row;
    if (field.isGiven && tag.hasId) {
      if (!field.takesObjects || !isPlainData(outline, child)) return false;
      given.push(child);
    }
    child = nexts[child] as number;
  }
  return required.length === 0 || required.every((name) => fields.get(name)?.latestOwner === row);
}

function isPlainData({ tags, nexts }: Outline, row: number): boolean {
  // A typed array is made after the container around it has been filled, so it can only stand by itself.
  for (let inner = tags[row]?.role === 'view' ? row + 1 : row; inner < (nexts[row] as number); inner++) {
    const { role, hasId } = tags[inner] as StartTag;
    if (role === 'island' || (hasId && !PLAIN_DATA.includes(role))) return false;
  }
  return true;
}

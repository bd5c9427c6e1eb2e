import { Archive } from '../../archive/archive.js';
import { IdIndex } from '../../archive/id-index.js';
import type { ClassPlan } from '../../classes/plan.js';
import type { Position } from '../../errors/error.js';
import { Lines } from '../../xml/lines.js';
import { scanPlainXml } from '../../xml/scan-plain.js';
import { Table } from '../../xml/table.js';
import { mentionAt } from '../elements/body.js';
import type { ReadSettings } from '../options.js';
import { Definition } from '../progress/definition-state.js';
import { DefinitionTable } from '../progress/definition-table.js';
import { readOutermost, transact } from '../transaction.js';
import { ReadWalk } from '../walk.js';
import type { Draft, Placeholder, Route } from './draft.js';
import { handOver } from './start-tags.js';

// An island is an element that the quick reader leaves to the full walk. It refers to nothing but itself and earlier
// islands, so the code that reads it can neither see nor change the rest of the graph.

const OTHER_ATTRIBUTES = '(?: (?!object(?:ID|REF)=)[\\w.:-]+="[^"]*")*';
const IDENTITY = '(?: objectID="(\\d{1,9})"| objectREF="(\\d{1,9})")';
/** The next comment or tag. Its groups: an end tag's slash, the ID that it defines or refers to, an empty one's slash. */
const MARKUP = new RegExp(
  `[^<]*<(?:!--[^>]*--|(/?)[\\w.:-]+${OTHER_ATTRIBUTES}(?:${IDENTITY}${OTHER_ATTRIBUTES})?(/?))>`,
  'y',
);

interface Piece {
  readonly start: number;
  readonly end: number;
}

/** An object that the walk is to read; or an ordinary instance, whose `afterXmlRead` it is to call. */
interface Job {
  readonly object: Placeholder;
  readonly route: Route;
  /** The offset of the element that asks for it. */
  readonly start: number;
}

/** The full walk's share of one archive. */
export class Islands {
  readonly #text: string;
  readonly #settings: ReadSettings;
  readonly #draft: Draft;
  /** What the walk is shown of the text: the islands, the root's tags and the table of versions. */
  readonly #pieces: Piece[] = [];
  /** In the order in which the full reader would complete them. */
  readonly #jobs: Job[] = [];
  /** After a failed try: the ID of the object that an island would have to take in. */
  #missingId = Number.POSITIVE_INFINITY;
  #opened: { readonly walk: ReadWalk; readonly index: IdIndex<unknown> } | undefined;
  readonly #owners = new Map<Route | undefined, Definition>();

  constructor(text: string, settings: ReadSettings, draft: Draft) {
    this.#text = text;
    this.#settings = settings;
    this.#draft = draft;
  }

  get isEmpty(): boolean {
    return this.#jobs.length === 0;
  }

  show(start: number, end: number): void {
    this.#pieces.push({ start, end });
  }

  addJob(object: Placeholder, route: Route, start: number): void {
    this.#jobs.push({ object, route, start });
  }

  /**
   * Makes an island of the definition at `start`, in place of whatever has been scanned of it, and returns its end.
   * The IDs from `firstInnerId` on were unused before it.
   */
  add(route: Route, start: number, firstInnerId: number, levelsLeft: number): number {
    if (route.id > this.#missingId) handOver();
    this.#missingId = 0;
    const draft = this.#draft;
    const root = draft.redefineInIsland(route.id, firstInnerId);
    for (const list of [this.#pieces, this.#jobs]) while ((list.at(-1)?.start ?? 0) >= start) list.pop();

    MARKUP.lastIndex = start;
    let depth = 0;
    do {
      const [, isEnd, defined, referred, isEmpty] = MARKUP.exec(this.#text) ?? handOver();
      if (isEnd === '' && depth > levelsLeft) handOver();
      if (defined && depth > 0) draft.defineInIsland(Number(defined));
      if (referred && !draft.isInIsland(Number(referred))) {
        this.#missingId = Number(referred) < firstInnerId ? Number(referred) : 0;
        handOver();
      }
      if (isEnd !== undefined && !isEmpty) depth += isEnd ? -1 : 1;
    } while (depth > 0);

    this.#missingId = Number.POSITIVE_INFINITY;
    this.show(start, MARKUP.lastIndex);
    this.addJob(root, route, start);
    return MARKUP.lastIndex;
  }

  /** Parses the islands, given the ordinary classes that were met. This is the last step that may hand over. */
  open(ordinary: readonly ClassPlan[]): void {
    const excerpt = new Excerpt(this.#text, this.#pieces);
    if (!scanPlainXml(excerpt, this.#settings.limits.depth)) handOver();
    const archive = new Archive<unknown>(excerpt, excerpt.root);
    const index = new IdIndex(archive);
    // An ID within a hook's own markup is none of the archive's.
    if (this.#jobs.some(({ object }) => object.isInIsland && index.slotOf(`${object.id}`) === undefined))
      handOver();
    const walk = new ReadWalk(archive, this.#settings, new DefinitionTable(archive));
    const names = new Set(index.definitions.flatMap((node) => archive.classOf(node) ?? []));
    const plans = [...names].flatMap((name) => walk.catalog.classNamed(name).plan ?? []);
    // Islands are read after all the rest, and in the order of the text, which a forward reference departs from.
    const needsOrder = ({ hooks }: ClassPlan): unknown =>
      hooks.beforeXmlRead ?? (hooks.afterXmlRead && this.#draft.hasForwardReferences);
    if ([...ordinary, ...plans].some(needsOrder)) handOver();
    // Their constructors could reach an ordinary instance through a static field, once it has its saved values.
    const isReachable = (plan: ClassPlan): boolean => plan.creation.by !== 'blank' && plan.mayPublishItself;
    if (names.size > 0 && ordinary.some(isReachable)) handOver();
    this.#opened = { walk, index };
  }

  /** Gives the islands' placeholders their values, calls `link`, and then runs the `afterXmlRead` hooks. */
  read(link: () => void): void {
    if (!this.#opened) return void link();
    const { walk, index } = this.#opened;
    transact(walk, () => {
      const { builder, awaitingAfterRead, finishing } = walk.attempt;
      for (const { object, route, start } of this.#jobs) {
        if (!object.isInIsland) {
          awaitingAfterRead.push(this.#definitionOf(route, ~start));
          continue;
        }
        const node = index.definitions[index.slotOf(`${object.id}`) as number];
        object.value = readOutermost(walk, mentionAt(walk.archive, node), this.#ownerOf(route), route.step);
      }
      finishing.push(() => {
        for (const { object } of this.#jobs) object.value = builder.resolve(object.value);
        link();
      });
      return [];
    });
  }

  /** An ordinary object as the walk knows objects, for the paths in errors and the parents that hooks are given. */
  #definitionOf(route: Route, node?: unknown): Definition {
    const definition = new Definition(node);
    const value = this.#draft.valueOf(route.id);
    definition.reach(this.#ownerOf(route), route.step);
    definition.settle('done', value);
    definition.isCollection = Array.isArray(value) || value instanceof Map || value instanceof Set;
    return definition;
  }

  #ownerOf({ owner }: Route): Definition | undefined {
    // Outermost first, since a route may be too long for recursion.
    const unknown: Route[] = [];
    for (let at = owner; at && !this.#owners.has(at); at = at.owner) unknown.push(at);
    for (const at of unknown.reverse()) this.#owners.set(at, this.#definitionOf(at));
    return this.#owners.get(owner);
  }
}

/** Pieces of a text, joined into one document whose positions are still those of the whole. */
class Excerpt extends Table {
  readonly #lines: Lines;
  readonly #pieces: readonly Piece[];

  constructor(whole: string, pieces: readonly Piece[]) {
    super(pieces.map(({ start, end }) => whole.slice(start, end)).join(''));
    this.#lines = new Lines(whole);
    this.#pieces = pieces;
  }

  /** A negative node is the complement of an offset in the whole text. */
  override position(node: number): Position | undefined {
    if (node < 0) return this.#lines.positionAt(~node);
    let offset = this.span(node).start;
    for (const { start, end } of this.#pieces) {
      if (start + offset < end) return this.#lines.positionAt(start + offset);
      offset -= end - start;
    }
    return undefined;
  }
}

import { Archive } from '../../../archive/archive.js';
import { IdIndex } from '../../../archive/id-index.js';
import type { ClassPlan } from '../../../classes/plan.js';
import { scanPlainXml } from '../../../xml/scan-plain.js';
import { mentionAt } from '../../elements/body.js';
import type { ReadSettings } from '../../options.js';
import { Definition } from '../../progress/definition-state.js';
import { DefinitionTable } from '../../progress/definition-table.js';
import { readOutermost, transact } from '../../transaction.js';
import { ReadWalk } from '../../walk.js';
import { fill } from '../fill.js';
import { handOver } from '../hand-over.js';
import { type Outline, valueAt } from '../outline.js';
import { endOfElement } from '../scan/other-markup.js';
import type { StartTag } from '../scan/start-tags.js';
import { Excerpt } from './excerpt.js';
import { listJobs, type Route, UNREAD } from './jobs.js';

// An island is an element that the quick reader leaves to the full walk. It refers to nothing but itself and earlier
// islands, so the code that reads it can neither see nor change the rest of the graph.

/** Gives the archive that the walk is to read the islands from. */
export type OpenExcerpt = (excerpt: Excerpt) => Archive<unknown>;

/** The full walk's share of one archive. */
export class Islands {
  readonly #outline: Outline;
  readonly #settings: ReadSettings;
  /** The row of each island's outermost element. */
  readonly #roots: number[] = [];
  #opened: { readonly walk: ReadWalk; readonly index: IdIndex<unknown> } | undefined;

  constructor(outline: Outline, settings: ReadSettings) {
    this.#outline = outline;
    this.#settings = settings;
  }

  /** Makes an island of the smallest object around a row that can be one. Returns that object's row. */
  add(row: number): number {
    const { tags, values, nexts, objects } = this.#outline;
    // The IDs that it refers to, and that no island defines.
    const missing = new Set<unknown>();
    const include = (start: number, end: number): void => {
      for (let inner = start; inner < end; inner++) {
        const tag = tags[inner] as StartTag;
        const id = values[inner] as number;
        if (!tag.hasId || objects[id] === UNREAD) continue;
        if (tag.type.isDefinition) {
          objects[id] = UNREAD;
          missing.delete(id);
        } else missing.add(id);
      }
    };
    let root = row;
    include(root, nexts[root] as number);
    while (missing.size > 0 || !tags[root]?.type.isDefinition) {
      const [start, end] = [root, nexts[root] as number];
      // Its parent is the nearest earlier row that reaches as far.
      do root--;
      while ((nexts[root] ?? end) < end);
      if (root < 0) handOver();
      include(root, start);
      include(end, nexts[root] as number);
    }
    if (root === this.#outline.root) handOver();
    while ((this.#roots.at(-1) ?? -1) >= root) this.#roots.pop();
    this.#roots.push(root);
    return root;
  }

  /** Whether the object at a row is in an island. */
  holds(row: number): boolean {
    return valueAt(this.#outline, row) === UNREAD;
  }

  /** Parses the islands. Returns nothing if the walk has no work. This is the last step before users' code runs. */
  open(openExcerpt?: OpenExcerpt): this | undefined {
    const { text, tags, values, nexts, offsets, envelope, classes, forwardIds } = this.#outline;
    const ordinary: ClassPlan[] = [];
    for (const type of classes.values()) if (type) ordinary.push(type.plan);
    if (this.#roots.length === 0 && !ordinary.some(({ hooks }) => hooks.afterXmlRead)) return undefined;

    const starts = this.#roots.map((root) => offsets[values[root] as number] as number);
    const pieces = [...envelope, ...starts.map((start) => ({ start, end: endOfElement(text, start) }))];
    const excerpt = new Excerpt(
      text,
      pieces.sort((a, b) => a.start - b.start),
    );
    if (!scanPlainXml(excerpt, this.#settings.limits.depth)) handOver();
    const archive = openExcerpt?.(excerpt) ?? new Archive<unknown>(excerpt, excerpt.root);
    const index = new IdIndex(archive);
    // An ID within a hook's own markup is none of the archive's.
    for (const root of this.#roots) {
      for (let row = root; row < (nexts[root] as number); row++)
        if (tags[row]?.type.isDefinition && index.slotOf(`${values[row]}`) === undefined) handOver();
    }

    const walk = new ReadWalk(archive, this.#settings, new DefinitionTable(archive));
    const names = new Set(index.definitions.flatMap((node) => archive.classOf(node) ?? []));
    const plans = [...names].flatMap((name) => walk.catalog.classNamed(name).plan ?? []);
    // Islands are read after all the rest, which these hooks could notice.
    const needsOrder = ({ hooks }: ClassPlan): unknown =>
      hooks.beforeXmlRead ?? (hooks.afterXmlRead && forwardIds.size > 0);
    if ([...ordinary, ...plans].some(needsOrder)) handOver();
    // Their constructors could reach an ordinary instance through a static field, once it has its saved values.
    const isReachable = (plan: ClassPlan): boolean => plan.creation.by !== 'blank' && plan.mayPublishItself;
    if (names.size > 0 && ordinary.some(isReachable)) handOver();
    this.#opened = { walk, index };
    return this;
  }

  /** Reads the islands, puts their objects in their owners, and then runs the `afterXmlRead` hooks. */
  read(): void {
    const { walk, index } = this.#opened ?? handOver();
    const { values, objects, offsets } = this.#outline;
    const jobs = listJobs(this.#outline);
    transact(walk, () => {
      const { builder, awaitingAfterRead, finishing } = walk.attempt;
      const found = new Map<number, unknown>();
      const owners = new Set<number>();
      for (const route of jobs) {
        const id = values[route.row] as number;
        if (objects[id] !== UNREAD) {
          awaitingAfterRead.push(this.#definitionOf(route, ~(offsets[id] as number)));
          continue;
        }
        const mention = mentionAt(walk.archive, index.definitions[index.slotOf(`${id}`) as number]);
        found.set(id, readOutermost(walk, mention, this.#ownerOf(route), route.step));
        if (route.owner) owners.add(route.owner.row);
      }
      finishing.push(() => {
        for (const [id, value] of found) objects[id] = builder.resolve(value);
        for (const row of owners) fill(this.#outline, row, valueAt(this.#outline, row), true);
      });
      return [];
    });
  }

  /** What has become of an object, given what the outline has for its ID. A hook may have left it unread. */
  resolve(id: string, object: unknown): unknown {
    const { walk } = this.#opened ?? handOver();
    return object === UNREAD ? walk.attempt.builder.resolve(walk.definitions.objectAtHand(id)) : object;
  }

  /** An ordinary object as the walk knows objects, for the paths in errors and the parents that hooks are given. */
  #definitionOf(route: Route, node?: unknown): Definition {
    const definition = new Definition(node);
    const value = this.#outline.objects[this.#outline.values[route.row] as number];
    definition.reach(this.#ownerOf(route), route.step);
    definition.settle('done', value);
    definition.isCollection = Array.isArray(value) || value instanceof Map || value instanceof Set;
    return definition;
  }

  #ownerOf({ owner }: Route): Definition | undefined {
    // Outermost first, since a route may be too long for recursion.
    const unknown: Route[] = [];
    for (let at = owner; at && !at.definition; at = at.owner) unknown.push(at);
    for (const at of unknown.reverse()) at.definition = this.#definitionOf(at);
    return owner?.definition;
  }
}

import type { Archive, Kind } from '../../archive/archive.js';
import { categoryOf } from '../../archive/vocabulary.js';
import type { Builtin } from '../../classes/builtins/builtin.js';
import { quote } from '../../errors/error.js';
import { isBlank } from '../../xml/characters.js';

/** An element that gives a value: a literal, a name, a definition or a reference. Or an `entry`, or an `absent`. */
export interface Mention {
  readonly node: unknown;
  /** A `migrated` mention has no element of its own, but the `value` that a migration made. */
  readonly kind: Kind | 'migrated';
  readonly field: string | undefined;
  readonly isCustom: boolean;
  /** Says that a field is `hidden`, or an `own` property that shadows an inherited one. */
  readonly property?: string | undefined;
  /** Whether its element has no attribute but `field`, as most literals' have not. */
  readonly isBare?: boolean;
  readonly value?: unknown;
}

export interface FieldMention extends Mention {
  readonly field: string;
}

/** What one class saved of an object. */
export interface SavedSection {
  readonly node: unknown;
  /** Absent for an object that has no class. */
  readonly name: string | undefined;
  /** Its default data. */
  fields: FieldMention[];
  /** What its hook wrote, in order. */
  values: readonly Mention[];
}

/** The children of a definition, sorted by what they are for. */
export interface Body extends SavedSection {
  superclasses: readonly SavedSection[];
  /** A built-in's items, entries, part or hidden fields. */
  contents: readonly Mention[];
}

const NONE: readonly never[] = Object.freeze([]);

function appended<T>(list: readonly T[], item: T): readonly T[] {
  if (list === NONE) return [item];
  (list as T[]).push(item);
  return list;
}

export function mentionAt(archive: Archive<unknown>, node: unknown): Mention {
  const kind = archive.kindOf(node);
  // On an element that is not ours, these attributes may mean anything.
  if (kind === 'foreign' || kind === 'unknown') return { node, kind, field: undefined, isCustom: false };
  const { tree } = archive;
  const field = tree.attribute(node, 'field');
  const isBare = tree.attributeCount(node) === (field === undefined ? 0 : 1);
  if (isBare) return { node, kind, field, isCustom: false, property: undefined, isBare };
  const name = field !== undefined && archive.flag(node, 'escaped') ? archive.name(node, 'field') : field;
  return {
    node,
    kind,
    field: name,
    isCustom: archive.flag(node, 'custom'),
    property: tree.attribute(node, 'property'),
    isBare,
  };
}

/** Whether an element is somebody else's. It must say so, except where a hook may have added it. */
export function isForeign(
  archive: Archive<unknown>,
  { node, kind }: Mention,
  mayBeUnmarked: boolean,
): boolean {
  return kind === 'foreign' || (kind === 'unknown' && mayBeUnmarked && !archive.looksLikeValue(node));
}

/** The values directly in an element that holds nothing else. Kinds that `isSkipped` takes are passed over. */
export function valuesIn(
  archive: Archive<unknown>,
  parent: unknown,
  isSkipped?: (kind: string) => boolean,
): Mention[] {
  const { tree } = archive;
  const values: Mention[] = [];
  assertNoText(archive, parent);
  for (let node = tree.firstChild(parent); node !== undefined; node = tree.nextSibling(node)) {
    const mention = mentionAt(archive, node);
    if (archive.isValue(mention.kind as Kind)) values.push(mention);
    else if (!isForeign(archive, mention, archive.kindOf(parent) !== 'entry') && !isSkipped?.(mention.kind)) {
      throw archive.misplaced(node);
    }
  }
  return values;
}

/** Without `builtin`, the element is a `superclass` section. */
export function scanBody(
  archive: Archive<unknown>,
  parent: unknown,
  name: string | undefined,
  builtin?: Builtin,
): Body {
  const { tree } = archive;
  const body: Body = { node: parent, name, fields: [], values: NONE, superclasses: NONE, contents: NONE };
  const hasClass = name !== undefined;
  const holds = builtin?.holds;
  let node = tree.firstChild(parent);
  if (holds !== 'text') assertNoText(archive, parent);
  for (; node !== undefined; node = tree.nextSibling(node)) {
    const mention = mentionAt(archive, node);
    const { kind, field, isCustom } = mention;
    if (archive.isValue(kind as Kind)) {
      if (field !== undefined && !isCustom) {
        if (builtin?.hiddenFields && mention.property === 'hidden') {
          body.contents = appended(body.contents, mention);
        } else body.fields.push(mention as FieldMention);
      } else if (!isCustom && holds !== undefined && holds !== 'entries') {
        body.contents = appended(body.contents, mention);
      } else if (hasClass && (isCustom || holds === undefined)) body.values = appended(body.values, mention);
      else throw archive.misplaced(node);
    } else if (kind === 'entry' && holds === 'entries') body.contents = appended(body.contents, mention);
    else if (kind === 'absent' && hasClass && field !== undefined) body.fields.push(mention as FieldMention);
    else if (kind === 'superclass' && hasClass && builtin) {
      body.superclasses = appended(body.superclasses, scanBody(archive, node, requiredName(archive, node)));
    } else if (!(kind === 'endDefaultData' && hasClass) && !isForeign(archive, mention, hasClass && !holds)) {
      throw archive.misplaced(node);
    }
  }
  assertDistinct(archive, body.fields);
  return body;
}

export function requiredName(archive: Archive<unknown>, node: unknown): string {
  const name = archive.name(node, 'name');
  if (name !== undefined) return name;
  const problem = `a <${archive.tree.localName(node)}> must have a name`;
  throw archive.error(node, 'BAD_STRUCTURE', problem, 'Restore its `name` attribute.');
}

/** The text of an element that holds nothing else. */
export function onlyText(archive: Archive<unknown>, parent: unknown): string {
  const { tree } = archive;
  for (let node = tree.firstChild(parent); node !== undefined; node = tree.nextSibling(node)) {
    if (archive.kindOf(node) !== 'foreign') throw archive.misplaced(node);
  }
  return archive.text(parent);
}

/** Throws if a reference also holds a value, which would be lost. */
export function assertBareReference(archive: Archive<unknown>, { node, kind }: Mention): void {
  if (categoryOf(kind) === 'object' && isBlank(onlyText(archive, node))) return;
  const problem = 'a reference must be an empty <object>';
  throw archive.error(node, 'BAD_STRUCTURE', problem, 'Remove its `objectREF`, or its own value.');
}

export function assertNoText(archive: Archive<unknown>, node: unknown): void {
  const text = archive.tree.text(node);
  if (isBlank(text)) return;
  const problem = `<${archive.tree.localName(node)}> holds the bare text ${quote(text.trim())}`;
  throw archive.error(node, 'BAD_STRUCTURE', problem, 'Put it in an element such as <string>, or remove it.');
}

/** Up to this many fields, comparing each pair is quicker than building a Set. */
const FEW = 12;

function assertDistinct(archive: Archive<unknown>, fields: readonly FieldMention[]): void {
  const seen = fields.length > FEW ? new Set<string>() : undefined;
  for (let index = 0; index < fields.length; index++) {
    const { field, node } = fields[index] as FieldMention;
    let isRepeated = seen ? seen.size === seen.add(field).size : false;
    for (let earlier = 0; !seen && earlier < index; earlier++)
      isRepeated ||= fields[earlier]?.field === field;
    if (!isRepeated) continue;
    throw archive.error(
      node,
      'BAD_STRUCTURE',
      `the field ${quote(field)} is repeated`,
      'Remove one of the two.',
    );
  }
}

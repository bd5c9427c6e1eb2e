import type { Kind } from '../../archive/archive.js';
import { OWN_ATTRIBUTES, RESERVED_ATTRIBUTES, TYPED_TAGS } from '../../archive/vocabulary.js';
import { defineField } from '../../classes/properties.js';
import {
  type Attributes,
  type KeptElement,
  type KeptPart,
  type KeptValue,
  UnknownObject,
} from '../../classes/unknown.js';
import { refuse } from '../../errors/error.js';
import { attributeNodes, childrenOf, commentsBefore } from '../../xml/tree.js';
import {
  assertNoText,
  isForeign,
  type Mention,
  mentionAt,
  onlyText,
  requiredName,
} from '../elements/body.js';
import type { Definition, ReadTask } from '../progress/definition-state.js';
import { LEFT_OUT, type ReadWalk } from '../walk.js';

// Reads what is not understood, with all it takes to write it back unchanged.

/** Reserved attributes that the writer takes from what is kept, and does not work out anew. */
const KEPT_RESERVED = new Set(['form', 'annotation']);
const NO_NODES: ReadonlySet<unknown> = new Set();

export function* readUnknown(walk: ReadWalk, definition: Definition, name: string, tag: string): ReadTask {
  const { archive } = walk;
  const { node } = definition;
  if (definition.target) {
    const problem = `an object of the unknown class ${name} cannot be restored in place`;
    refuse('WRONG_TYPE', problem, 'Register the class, or use readObject.');
  }
  const text = archive.tree.attribute(node, 'form') === 'text' ? onlyText(archive, node) : undefined;
  const attributes = attributesOf(
    walk,
    node,
    (one) => !RESERVED_ATTRIBUTES.has(one) || KEPT_RESERVED.has(one),
  );
  const kept = { tag, attributes: withOmissions(walk, attributes), suids: archive.suids, parts: [] };
  const unknown = new UnknownObject(name, walk.catalog.suidAt(node, name), text, kept);
  walk.publish(definition, unknown);
  if (text === undefined) unknown.kept.parts = yield* keepParts(walk, definition, node, NO_NODES);
  expose(unknown, unknown.kept.parts);
}

/** What is kept may be written into an archive that omits no defaults, and must then say that it does. */
function withOmissions({ archive }: ReadWalk, attributes: Attributes): Attributes {
  return archive.layout.omitDefaults ? [...new Map([...attributes, ['omitDefaults', 'true']])] : attributes;
}

function expose(unknown: UnknownObject, parts: readonly KeptPart[]): void {
  for (const part of parts) {
    if (part.is === 'element') expose(unknown, part.parts);
    if (part.is !== 'value') continue;
    if (part.field !== undefined && !part.isCustom) defineField(unknown.fields, part.field, part.value);
    else (unknown.values as unknown[]).push(part.value);
  }
}

/** A `superclass` element, less the children in `skipped`. */
export function* keepSection(
  walk: ReadWalk,
  owner: Definition,
  node: unknown,
  skipped = NO_NODES,
): ReadTask<KeptElement> {
  const name = requiredName(walk.archive, node);
  const suid = walk.catalog.suidAt(node, name);
  const parts = yield* keepParts(walk, owner, node, skipped);
  return {
    is: 'element',
    tag: 'superclass',
    name,
    suid,
    attributes: withOmissions(walk, addedByHooks(walk, node, 'superclass')),
    parts,
  };
}

function* keepParts(
  walk: ReadWalk,
  owner: Definition,
  parent: unknown,
  skipped: ReadonlySet<unknown>,
): ReadTask<KeptPart[]> {
  const { archive } = walk;
  const { tree } = archive;
  const parts: KeptPart[] = [];
  const keepComments = (before: unknown): void => {
    for (const text of commentsBefore(tree, parent, before)) parts.push({ is: 'comment', text });
  };
  assertNoText(archive, parent);
  for (const [index, node] of childrenOf(tree, parent).entries()) {
    keepComments(node);
    if (skipped.has(node)) continue;
    const mention = mentionAt(archive, node);
    const { kind, field } = mention;
    const isNested = parent !== owner.node;
    if (isForeign(archive, mention, true)) parts.push({ is: 'foreign', element: { tree, root: node } });
    else if (archive.isValue(kind as Kind)) parts.push(...(yield* keepValue(walk, owner, mention, index)));
    else if (kind === 'superclass' && !isNested) parts.push(yield* keepSection(walk, owner, node));
    else if (kind === 'endDefaultData' || kind === 'absent' || (kind === 'entry' && !isNested)) {
      const inner = kind === 'entry' ? yield* keepParts(walk, owner, node, NO_NODES) : [];
      parts.push({ is: 'element', tag: kind, name: field, suid: undefined, attributes: [], parts: inner });
    } else throw archive.misplaced(node);
  }
  keepComments(undefined);
  return parts;
}

function* keepValue(
  walk: ReadWalk,
  owner: Definition,
  mention: Mention,
  position: number,
): ReadTask<KeptValue[]> {
  const { archive } = walk;
  const { node, kind, field, isCustom, property } = mention;
  const value = yield* walk.valueOf(mention, owner, field ?? position);
  if (value === LEFT_OUT && field !== undefined) return [];
  // An unknown object's definition keeps its attributes itself.
  const keepsItself = value instanceof UnknownObject && archive.classOf(node) !== undefined;
  return [
    {
      is: 'value',
      value: value === LEFT_OUT ? undefined : value,
      field,
      isCustom,
      index: archive.count(node, 'index'),
      property,
      typedTag: TYPED_TAGS.find((tag) => tag === kind),
      attributes: keepsItself ? [] : addedByHooks(walk, node, kind),
    },
  ];
}

function addedByHooks(walk: ReadWalk, node: unknown, tag: string): Attributes {
  return attributesOf(
    walk,
    node,
    (name) => !RESERVED_ATTRIBUTES.has(name) && !OWN_ATTRIBUTES[tag]?.includes(name),
  );
}

/** A prefix that an ancestor declared is declared again, since the element may be written under others. */
function attributesOf({ archive }: ReadWalk, node: unknown, isKept: (name: string) => boolean): Attributes {
  const { tree } = archive;
  const names = tree.attributeNames(node).filter((name) => name !== 'xmlns' && isKept(name));
  const attributes = new Map(names.map((name) => [name, tree.attribute(node, name) as string]));
  for (const attribute of attributeNodes(tree, node)) {
    const prefix = tree.prefix(attribute);
    if (!prefix || prefix === 'xml' || prefix === 'xmlns' || !attributes.has(tree.nodeName(attribute)))
      continue;
    attributes.set(`xmlns:${prefix}`, tree.namespace(attribute) ?? '');
  }
  return [...attributes];
}

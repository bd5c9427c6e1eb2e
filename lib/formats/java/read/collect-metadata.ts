import { isObject } from '../../../classes/containers.js';
import { primitiveOf } from '../../java-primitives.js';
import { itemFingerprint, keyFingerprint } from '../model/item-matching.js';
import { attachMetadata, type ItemRecord, type Metadata, printMetadata } from '../model/metadata.js';
import { classOf, DEFAULT_CLASSES, isUnnamed, STRING, UNNAMED } from '../model/type-table.js';
import { orderOf } from './call-order.js';
import type { GraphBuilder } from './graph-builder.js';
import type { ObjectDraft } from './object-draft.js';
import { type Typed, valueIn } from './statement-log.js';

/** The type to save for a value; empty if none is needed. */
type TypeOf = (value: Typed) => string;

/** Works out the types in each draft, and attaches its metadata to its object. */
export function collectMetadata({ drafts, instances, showsBoxing }: GraphBuilder): void {
  // Of the places that hold a getter's result, only the getter's own has the type `?`. The writer finds it by that.
  const typeOf = ({ value, type }: Typed): string => {
    if (type !== undefined && type !== UNNAMED) return type;
    const own = (isObject(value) && drafts.get(value)?.metadata.type) || '';
    return isUnnamed(own) && type === undefined ? '' : own;
  };
  // An item's own type arguments are dropped, or a type would grow with the depth of the graph.
  const itemType = (item: Typed): string => {
    const own = typeOf(item);
    const type = own && classOf(own);
    return type === '' || isEvident(type) ? '' : (primitiveOf(type) ?? type);
  };

  for (const draft of drafts.values()) {
    if (draft.entries) noteEntries(draft, [...draft.entries.values()], itemType);
    else if (draft.items.length > 0) noteItems(draft, itemType);
  }
  const savedType = (property: Typed): string => {
    const type = typeOf(property);
    return property.value !== null && isEvident(type) ? '' : type;
  };
  const boxedType = (property: Typed): string =>
    showsBoxing && property.type === 'boolean' ? 'boolean' : savedType(property);
  const texts = new TextCache();
  for (const draft of drafts.values()) {
    const { metadata, log, plan } = draft;
    const isUsual = hasOnlyType(metadata) && !log.isMixed;
    let entry = isUsual ? texts.after(plan?.name ?? '').after(metadata.type ?? '') : new TextCache();
    for (const [key, property] of draft.constructorFields ?? [])
      entry = entry.after(`(${key}`).after(boxedType(property));
    for (const statement of log.statements)
      if (statement.role === 'property')
        entry = entry.after(statement.key).after(boxedType(valueIn(statement)));
    if (entry.text === undefined) {
      const properties = [...draft.properties];
      // Plain data keeps its keys in the file's order by itself.
      const mayNeedOrder = log.isMixed || metadata.passedAt || (properties.length > 0 && !draft.isData);
      const order = mayNeedOrder ? orderOf(draft) : undefined;
      entry.text = printMetadata({ ...metadata, order, types: typeTable(properties, savedType) });
      // Boxing alone is no reason for a `$java` property, which would be on nearly every object.
      entry.isVisible = entry.text !== '';
      if (showsBoxing && properties.length > 0) {
        const references = properties.filter(([, property]) => !boxedType(property)).map(([key]) => key);
        entry.text = printMetadata({
          ...metadata,
          order,
          types: typeTable(properties, boxedType),
          references,
        });
      }
    }
    attachMetadata(instances.resolve(draft.target), entry.text, draft.isData && entry.isVisible);
  }
}

function typeTable(properties: Array<[string, Typed]>, typeOf: TypeOf): Record<string, string> | undefined {
  const known = properties
    .map(([key, property]) => [key, typeOf(property)])
    .filter(([, type]) => type !== '');
  return known.length > 0 ? Object.fromEntries(known) : undefined;
}

/** Most objects have no metadata but types, and many have the same ones. This trie prints each such text once. */
class TextCache extends Map<unknown, TextCache> {
  text: string | undefined;
  isVisible = false;

  after(step: unknown): TextCache {
    return this.get(step) ?? (this.set(step, new TextCache()).get(step) as TextCache);
  }
}

function hasOnlyType(metadata: Metadata): boolean {
  for (const name in metadata) if (name !== 'type') return false;
  return true;
}

/** Whether the writer would choose this type anyway, for any value that takes the place. */
function isEvident(type: string): boolean {
  return (
    type === 'boolean' || type === STRING || type === DEFAULT_CLASSES.list || type === DEFAULT_CLASSES.date
  );
}

/** The type that all the values have, nulls aside. */
function commonType(values: readonly Typed[], typeOf: TypeOf): string | undefined {
  let common: string | undefined;
  for (const item of values) {
    // The items that a registered class began with are holes here.
    if (item === undefined || item.value === null) continue;
    const type = typeOf(item);
    if (type === '' || isUnnamed(type) || type !== (common ?? type)) return undefined;
    common = type;
  }
  return common;
}

function noteItems({ metadata, items, target }: ObjectDraft, typeOf: TypeOf): void {
  const isArray = metadata.type?.endsWith('[]');
  if (isArray && primitiveOf(metadata.type?.slice(0, -2))) return;
  const common = isArray || metadata.type === undefined ? undefined : commonType(items, typeOf);
  if (common) metadata.type += `<${common}>`;
  else if (items.some(typeOf)) {
    // A registered class may have begun with items of its own, of which the file says nothing.
    const all = Array.isArray(target) ? Array.from(target, (value, at) => items[at] ?? { value }) : items;
    metadata.items = all.map((item): ItemRecord => [itemFingerprint(item.value), typeOf(item)]);
  }
}

function noteEntries(
  { metadata, kind }: ObjectDraft,
  entries: ReadonlyArray<readonly [Typed, Typed]>,
  typeOf: TypeOf,
): void {
  const records = entries.map(([key, value]): ItemRecord => {
    const fingerprint = keyFingerprint(key.value);
    return kind === 'map' ? [fingerprint, typeOf(key), typeOf(value)] : [fingerprint, typeOf(value)];
  });
  if (!records.some(([, first, second]) => first || second)) return;
  // Keys that are objects are told apart only by their order, so all of those stay.
  metadata.entries = records.filter(([fingerprint, first, second]) => first || second || fingerprint === '');
  if (kind !== 'map' || metadata.type === undefined) return;
  const sides = [entries.map(([key]) => key), entries.map(([, value]) => value)];
  const common = sides.map((side) => commonType(side, typeOf));
  if (common.some(Boolean)) metadata.type += `<${common.map((type) => type ?? UNNAMED).join()}>`;
}

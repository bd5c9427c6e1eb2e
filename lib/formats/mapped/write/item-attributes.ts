// The attributes that no field maps: an item's key, a sparse array's length, and the name of a subclass.

import { refuse } from '../../../errors/error.js';
import type { FieldElements } from '../document/field-elements.js';
import type { SourceElement } from '../document/source-document.js';
import { findMarked } from '../document/subclasses.js';
import type { Field, Model } from '../model/model.js';
import { XSI_TYPE } from '../model/qualified-names.js';
import type { PlannedItem } from './plan-items.js';
import type { ElementDraft } from './text/element-draft.js';
import type { TagDraft } from './text/tag-draft.js';

export function setKey(
  draft: ElementDraft,
  { keys }: Field,
  key: string | undefined,
  template: SourceElement | undefined,
): void {
  if (typeof keys?.place !== 'object') return;
  if (template?.key !== key || !template?.findAttribute(keys.place)) draft.tag.set(keys.place, key as string);
}

export function setLength(
  holder: ElementDraft,
  field: Field,
  length: number,
  items: readonly PlannedItem[],
  elements: FieldElements,
): void {
  const implied = items.reduce((most, { key }) => Math.max(most, Number(key) + 1), 0);
  if (field.length) {
    const template = elements.holderOf(field);
    const old = template?.findAttribute(field.length)?.value;
    const said = old === undefined ? implied : Number(template?.document.filled(old));
    if (!template || said !== length) holder.tag.set(field.length, `${length}`);
  } else if (length !== implied) {
    refuse(
      'STATE_LOSS',
      `its length of ${length} would be read back as ${implied}`,
      'Name an attribute for it in `sparse.length`.',
    );
  }
}

/** Sets the attribute that names the subclass, unless the template names it already. */
export function markModel(
  tag: TagDraft,
  declared: Model,
  model: Model,
  template: SourceElement | undefined,
): void {
  const { marker, typeName } = model;
  if (marker === 'element' || (template && findMarked(declared, template) === model)) return;
  if (model === declared) tag.remove(marker);
  else tag.set(marker, marker === XSI_TYPE ? tag.qualify(typeName) : typeName.localName);
}

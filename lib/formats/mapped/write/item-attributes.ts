// The attributes that no field maps: a sparse array's length, and the name of a subclass.

import { refuse } from '../../../errors/error.js';
import { findMarked } from '../document/subclasses.js';
import type { Field, Model } from '../model/model.js';
import { XSI_TYPE } from '../model/qualified-names.js';
import { impliedLength } from '../values/field-values.js';
import type { PlannedItem } from './plan-items.js';
import type { TagDraft } from './text/tag-draft.js';

export function setLength(tag: TagDraft, field: Field, length: number, items: readonly PlannedItem[]): void {
  const implied = impliedLength(items);
  if (field.length) {
    const { template } = tag;
    const old = template?.findAttribute(field.length)?.value;
    const said = old === undefined ? implied : Number(template?.document.filled(old));
    if (!template || said !== length) tag.set(field.length, `${length}`);
  } else if (length !== implied) {
    refuse(
      'STATE_LOSS',
      `its length of ${length} would be read back as ${implied}`,
      'Name an attribute for it in `sparse.length`.',
    );
  }
}

/** Sets the attribute that names the subclass, unless the template names it already. */
export function markModel(tag: TagDraft, declared: Model, model: Model): void {
  const { template } = tag;
  const { marker, typeName } = model;
  if (marker === 'element' || (template && findMarked(declared, template) === model)) return;
  if (model === declared) tag.remove(marker);
  else tag.set(marker, marker === XSI_TYPE ? tag.qualify(typeName) : typeName.localName);
}

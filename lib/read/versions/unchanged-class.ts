import type { Archive } from '../../archive/archive.js';
import type { ClassPlan } from '../../classes/plan.js';
import { findDescriptor } from '../../classes/properties.js';
import type { Body, FieldMention, SavedSection } from '../elements/body.js';

/** A class that is at its saved versions and has no read hook. Most are, and their fields just need assigning. */
export class UnchangedClass {
  /** The saved names that have proved to be ordinary fields of the class. */
  readonly names = new Set<string>();
  readonly #archive: Archive<unknown>;
  readonly #plan: ClassPlan;
  #checkedNames = 0;
  #hasDataOnly = true;

  constructor(archive: Archive<unknown>, plan: ClassPlan) {
    this.#archive = archive;
    this.#plan = plan;
  }

  /** The fields of all an instance's sections, unless it has one that needs more than assigning. */
  fieldsOf({ node, superclasses, fields: own }: Body): readonly FieldMention[] | undefined {
    const { transient, guarded, fieldAliases } = this.#plan;
    if (this.#archive.count(node, 'suid') !== undefined) return undefined;
    let fields = own;
    for (let index = superclasses.length - 1; index >= 0; index--) {
      const base = superclasses[index] as SavedSection;
      if (!this.#isBase(base)) return undefined;
      fields = [...base.fields, ...fields];
    }
    for (const { field } of fields) {
      if (this.names.has(field)) continue;
      const isSpecial =
        transient.has(field) || (guarded.has(field) && !guarded.get(field)?.set) || fieldAliases.has(field);
      if (isSpecial || !this.#plan.ownerOf(field)) return undefined;
      this.names.add(field);
    }
    return fields;
  }

  #isBase({ node, name }: SavedSection): boolean {
    const { sections, ownSection } = this.#plan;
    const isInChain = name !== ownSection?.name && sections.some((section) => section.name === name);
    return isInChain && this.#archive.count(node, 'suid') === undefined;
  }

  /** Whether a new instance takes the fields as plain data. Descriptors are slow, so one instance speaks for all. */
  holdsPlainData(instance: object): boolean {
    if (this.#checkedNames < this.names.size) {
      this.#checkedNames = this.names.size;
      const isData = (name: string): boolean =>
        (findDescriptor(instance, name) ?? { writable: true }).writable === true;
      this.#hasDataOnly &&= [...this.names].every(isData);
    }
    return this.#hasDataOnly;
  }
}

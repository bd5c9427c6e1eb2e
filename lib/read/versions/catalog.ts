import type { Archive } from '../../archive/archive.js';
import type { ClassPlan } from '../../classes/plan.js';
import type { Section } from '../../classes/section.js';
import type { DelegateEntry } from '../../classes/spec.js';
import { quote, XmlArchiveError } from '../../errors/error.js';
import { childrenOf } from '../../xml/tree.js';
import { type Mention, mentionAt } from '../elements/body.js';
import type { ReadSettings } from '../options.js';
import { UnchangedClass } from './unchanged-class.js';

/** What a name in the archive stands for today. */
export interface SavedClass {
  readonly currentName: string;
  readonly plan: ClassPlan | undefined;
  readonly delegate: DelegateEntry | undefined;
  /** From the SUID table. */
  readonly suid: number | undefined;
  /** Set if the class is as it was saved, and has no hook that reads for it. */
  unchanged?: UnchangedClass | undefined;
}

/** One archive's class names, looked up in the registry once each. */
export class Catalog {
  readonly #archive: Archive<unknown>;
  readonly #settings: ReadSettings;
  readonly #classes = new Map<string, SavedClass>();
  #fieldsByClass: Map<string, Set<string>> | undefined;
  #suidsByCurrentName: Map<string, number> | undefined;

  constructor(archive: Archive<unknown>, settings: ReadSettings) {
    this.#archive = archive;
    this.#settings = settings;
  }

  classNamed(name: string): SavedClass {
    let found = this.#classes.get(name);
    if (!found) {
      const { registry } = this.#settings;
      found = {
        currentName: registry.currentName(name),
        plan: registry.classNamed(name),
        delegate: registry.delegateNamed(name),
        suid: this.#archive.suids.get(name),
      };
      // A name that is unknown may yet be registered, and the read tried again.
      if (found.plan ?? found.delegate) this.#classes.set(name, found);
      if (found.plan && this.#isUnchanged(found.plan, found.suid))
        found.unchanged = new UnchangedClass(this.#archive, found.plan);
    }
    return found;
  }

  #isUnchanged(plan: ClassPlan, ownSuid: number | undefined): boolean {
    const { builtin, hasReadHook, hooks, sections, ownSection } = plan;
    if (builtin.tag !== 'object' || hasReadHook || hooks.readResolve) return false;
    const isCurrent = (section: Section): boolean =>
      ((section === ownSection ? ownSuid : this.suidOfEmpty(section.name)) ?? section.suid) === section.suid;
    return !this.#archive.layout.omitDefaults && sections.every(isCurrent);
  }

  /** The saved version of the class or section that an element holds. */
  suidAt(node: unknown, name: string): number | undefined {
    return this.#archive.count(node, 'suid') ?? this.classNamed(name).suid;
  }

  /** The saved version of a section that was empty. No element tells its saved name, so today's is looked up. */
  suidOfEmpty(currentName: string): number | undefined {
    const { suids } = this.#archive;
    this.#suidsByCurrentName ??= new Map(
      [...suids].map(([name, suid]) => [this.#settings.registry.currentName(name), suid]),
    );
    return suids.get(currentName) ?? this.#suidsByCurrentName.get(currentName);
  }

  /**
   * Whether an object may have had this base class when it was saved, though it has no element for it. It had not,
   * if other objects show which fields the class had, and this one has none of them.
   */
  mayHaveSaved({ name }: Section, mentions: readonly Mention[]): boolean {
    if (this.#archive.layout.omitDefaults) return true;
    this.#fieldsByClass ??= this.#listSavedFields();
    const fields = this.#fieldsByClass.get(name);
    return !fields || mentions.some(({ field }) => field === undefined || fields.has(field));
  }

  #listSavedFields(): Map<string, Set<string>> {
    const archive = this.#archive;
    const fieldsByClass = new Map<string, Set<string>>();
    const visit = (parent: unknown, savedName: string | undefined): void => {
      if (savedName === undefined) return;
      const name = this.classNamed(savedName).currentName;
      for (const node of childrenOf(archive.tree, parent)) {
        const { kind, field } = mentionAt(archive, node);
        if (kind === 'superclass' && archive.kindOf(parent) !== kind) visit(node, archive.name(node, 'name'));
        else if (field !== undefined)
          fieldsByClass.set(name, (fieldsByClass.get(name) ?? new Set<string>()).add(field));
      }
    };
    archive.forEachWith('objectID', (_, node) => visit(node, archive.classOf(node)));
    return fieldsByClass;
  }
}

export function unknownClass(name: string): XmlArchiveError {
  return new XmlArchiveError('UNKNOWN_CLASS', `the class ${quote(name)} is not registered`, {
    remedy: "Register it, list the name in a class's `aliases`, or pass `unknownClasses: 'keep'`.",
  });
}

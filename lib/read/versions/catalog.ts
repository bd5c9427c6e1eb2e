import type { Archive } from '../../archive/archive.js';
import type { ClassPlan } from '../../classes/plan.js';
import type { DelegateEntry } from '../../classes/spec.js';
import { quote, XmlArchiveError } from '../../errors/error.js';
import type { ReadSettings } from '../options.js';
import type { OrdinaryClass } from '../ordinary.js';

/** What a name in the archive stands for today. */
export interface SavedClass {
  readonly currentName: string;
  readonly plan: ClassPlan | undefined;
  readonly delegate: DelegateEntry | undefined;
  /** From the SUID table. */
  readonly suid: number | undefined;
  /** Worked out at its first instance; null where the shortcut never applies. */
  ordinary: OrdinaryClass | null | undefined;
}

/** One archive's class names, looked up in the registry once each. */
export class Catalog {
  readonly #archive: Archive<unknown>;
  readonly #settings: ReadSettings;
  readonly #classes = new Map<string, SavedClass>();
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
        ordinary: undefined,
      };
      // A name that is unknown may yet be registered, and the read tried again.
      if (found.plan ?? found.delegate) this.#classes.set(name, found);
    }
    return found;
  }

  /** The saved version of the class or section that an element holds. */
  suidAt(node: unknown, name: string): number | undefined {
    return this.#archive.count(node, 'suid') ?? this.classNamed(name).suid;
  }

  /** The saved version of a section that has no element, and so goes by today's name. */
  suidOfEmpty(currentName: string): number | undefined {
    const { suids } = this.#archive;
    this.#suidsByCurrentName ??= new Map(
      [...suids].map(([name, suid]) => [this.#settings.registry.currentName(name), suid]),
    );
    return suids.get(currentName) ?? this.#suidsByCurrentName.get(currentName);
  }
}

export function unknownClass(name: string): XmlArchiveError {
  return new XmlArchiveError('UNKNOWN_CLASS', `the class ${quote(name)} is not registered`, {
    remedy: "Register it, list the name in a class's `aliases`, or pass `unknownClasses: 'keep'`.",
  });
}

import type { Archive } from '../../archive/archive.js';
import { UnknownObject } from '../../classes/unknown.js';
import { quote, XmlArchiveError } from '../../errors/error.js';
import { type Mention, requiredName } from '../elements/body.js';
import type { ReadSettings } from '../options.js';
import type { Attempt } from '../progress/attempt.js';
import type { Definition } from '../progress/definition-state.js';

/** The values that an archive only names: constants and externals. */
export class NamedValues {
  readonly #archive: Archive<unknown>;
  readonly #settings: ReadSettings;
  readonly #unknown = new Map<string, UnknownObject>();

  constructor(archive: Archive<unknown>, settings: ReadSettings) {
    this.#archive = archive;
    this.#settings = settings;
  }

  valueOf({ kind, node }: Mention, attempt: Attempt, owner: Definition | undefined): unknown {
    const { registry, externals, unknownClasses } = this.#settings;
    const name = requiredName(this.#archive, node);
    const isConstant = kind === 'constant';
    const external = Object.hasOwn(externals, name) ? externals[name] : undefined;
    const value = isConstant ? registry.constantNamed(name) : external;
    if (value !== undefined) return value;

    // An unknown field or class may name a value that only a newer program has.
    const isUnused = attempt.isReadingLeftovers || owner?.value instanceof UnknownObject;
    if (isUnused || (isConstant && unknownClasses === 'keep')) return this.#standIn(kind, name);
    throw new XmlArchiveError(
      'MISSING_VALUE',
      `the ${kind} ${quote(name)} is not ${isConstant ? 'registered' : 'among the `externals`'}`,
      {
        remedy: isConstant
          ? `Call registry.constant(${quote(name)}, value), or pass \`unknownClasses: 'keep'\`.`
          : `Pass \`externals: { ${quote(name)}: value }\`.`,
      },
    );
  }

  #standIn(tag: string, name: string): UnknownObject {
    const key = `${tag} ${name}`;
    if (!this.#unknown.has(key)) {
      const kept = { tag, attributes: [], suids: new Map(), parts: [] };
      this.#unknown.set(key, new UnknownObject(name, undefined, undefined, kept));
    }
    return this.#unknown.get(key) as UnknownObject;
  }
}

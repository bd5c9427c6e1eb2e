import type { Class } from '../../classes/hooks.js';
import { quote, XmlArchiveError } from '../../errors/error.js';
import type { Step } from '../../errors/path.js';
import type { Mention } from './body.js';

/** A series of values, each of which is read once: in order, or by name. */
export class Cursor {
  readonly #values: readonly Mention[];
  #position = 0;
  #takenByName: Set<Mention> | undefined;
  #byName: Map<string, { readonly mentions: Mention[]; next: number }> | undefined;

  constructor(values: readonly Mention[]) {
    this.#values = values;
  }

  get upcoming(): Mention | undefined {
    while (this.#takenByName?.has(this.#values[this.#position] as Mention)) this.#position++;
    return this.#values[this.#position];
  }

  /** How an error's path names the upcoming value. */
  get step(): Step {
    return this.upcoming?.field ?? this.#position;
  }

  /** The upcoming value, which must be there and, if a tag is given, have that tag. */
  expect(tag?: string): Mention {
    const { upcoming } = this;
    if (!upcoming) {
      throw new XmlArchiveError(
        'END_OF_DATA',
        `there is no value left for ${tag ? `a <${tag}>` : 'readObject()'}`,
        {
          remedy: 'Read what was written, in the same order; hasNext() tells whether there is more.',
        },
      );
    }
    if (tag === undefined || upcoming.kind === tag) return upcoming;
    throw wrongType(`<${tag}>`, `<${upcoming.kind}>`);
  }

  /** The first unread value of that name. Once all have been read, the last one again. */
  named(name: string): Mention | undefined {
    this.#byName ??= this.#index();
    const group = this.#byName.get(name);
    if (!group) return undefined;
    const { mentions } = group;
    while (group.next < mentions.length - 1 && this.#takenByName?.has(mentions[group.next] as Mention))
      group.next++;
    return mentions[group.next];
  }

  pass(mention: Mention): void {
    if (mention === this.#values[this.#position]) this.#position++;
    if (mention.field === undefined) return;
    this.#takenByName ??= new Set();
    this.#takenByName.add(mention);
  }

  #index(): Map<string, { mentions: Mention[]; next: number }> {
    const groups = new Map<string, { mentions: Mention[]; next: number }>();
    for (const mention of this.#values) {
      const { field } = mention;
      if (field !== undefined && !groups.get(field)?.mentions.push(mention))
        groups.set(field, { mentions: [mention], next: 0 });
    }
    return groups;
  }
}

function wrongType(expected: string, found: string): XmlArchiveError {
  return new XmlArchiveError('WRONG_TYPE', `expected ${expected}, but found ${found}`, {
    remedy: 'Read each value as the type that it was written as; readObject() takes any.',
  });
}

export function assertInstance(value: unknown, type: Class<unknown> | undefined): void {
  if (type === undefined) return;
  const isMissing = value === null || value === undefined;
  if (!isMissing && Object.prototype.isPrototypeOf.call(Object(type).prototype ?? {}, Object(value))) return;
  const found = isMissing
    ? `${value}`
    : `an instance of ${Object.getPrototypeOf(value)?.constructor?.name ?? 'no class'}`;
  throw wrongType(`an instance of ${Object(type).name}`, found);
}

export function missingField(name: string): XmlArchiveError {
  return new XmlArchiveError('MISSING_FIELD', `no value is named ${quote(String(name))}`, {
    remedy: 'Give readField a fallback as its second argument.',
  });
}

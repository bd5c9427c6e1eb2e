import {
  CATEGORIES,
  DEFAULT_LAYOUT,
  OWN_ATTRIBUTES,
  type OwnAttribute,
  RESERVED_ATTRIBUTES,
  type ReservedAttribute,
  type Tag,
} from './vocabulary.js';

/** Those of `archive` and `suid`. */
const ENVELOPE_ATTRIBUTES = [
  'objectArchive',
  'format',
  'chain',
  'sequence',
  'checksum',
  'released',
  'renewed',
  'value',
] as const;

type AttributeName =
  (typeof ENVELOPE_ATTRIBUTES)[number] | keyof typeof DEFAULT_LAYOUT | ReservedAttribute | OwnAttribute;

type Names<Name extends string> = { readonly [Key in Name]: Key };

function namesOf<Name extends string>(names: Iterable<string>): Names<Name> {
  return Object.freeze(Object.fromEntries(Array.from(names, (name) => [name, name]))) as Names<Name>;
}

/** The format's names, each under itself: `vocabulary.tags.array`, `vocabulary.attributes.objectREF`. */
export const vocabulary = Object.freeze({
  tags: namesOf<Tag>(CATEGORIES.keys()),
  attributes: namesOf<AttributeName>([
    ...ENVELOPE_ATTRIBUTES,
    ...Object.keys(DEFAULT_LAYOUT),
    ...RESERVED_ATTRIBUTES,
    ...Object.values(OWN_ATTRIBUTES).flatMap((names) => names ?? []),
  ]),
});

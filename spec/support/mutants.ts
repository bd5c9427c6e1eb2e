import fc from 'fast-check';
import { CATEGORIES, OWN_ATTRIBUTES, RESERVED_ATTRIBUTES } from '../../lib/archive/vocabulary.js';
import { parseDocument, serializeDocument } from '../../lib/index.js';

const TAGS = [...CATEGORIES.keys(), 'constructor', '__proto__', 'Stranger', 'bank.Account'];
const ATTRIBUTES = [
  ...RESERVED_ATTRIBUTES,
  ...new Set(Object.values(OWN_ATTRIBUTES).flat()),
  ...['value', 'format', 'sequence', 'classNameAsTagName', 'xmlns'],
];
const TEXTS = [
  ...[
    '',
    ' ',
    '0',
    '1',
    '2',
    '3',
    '-1',
    '1.5',
    '1e400',
    '99999999',
    '4294967296',
    'true',
    'null',
    '\\',
    '\\u0000',
  ],
  ...['__proto__', 'constructor', 'prototype', 'length', 'toString', 'then', 'size', 'stack', 'lastIndex'],
  ...[
    'Object',
    'Function',
    'Stranger',
    'bank.Account',
    'bank.Entity',
    'Point',
    'Pair',
    'Lru',
    'Stack',
    'Color',
  ],
  ...[
    'Deadline',
    'HttpError',
    'Tree',
    'Error',
    'Symbol',
    'Float64Array',
    'SharedArrayBuffer',
    'Temporal.Instant',
  ],
  ...['text', 'external', 'delegate', 'own', 'hidden', 'array', 'map'],
];
const SPLINTERS = [
  '',
  '<',
  '>',
  '/',
  '"',
  '&',
  '&#0;',
  '&e;',
  '<!--',
  ']]>',
  '<![CDATA[',
  '\0',
  '\uD800',
  ':',
  '9',
];

const place = fc.noBias(fc.nat(99_999));
const oneOf = <T>(choices: readonly T[]) => fc.noBias(fc.constantFrom(...choices));

/** Changes that keep a document well formed, and so get past the parser. `a` and `b` are elements of it. */
const STRUCTURAL: Record<string, (a, b, words: { tag: string; attribute: string; text: string }) => unknown> =
  {
    remove: (a) => a.parentNode.removeChild(a),
    copy: (a, b) => b.appendChild(a.cloneNode(true)),
    move: (a, b) => a.contains(b) || b.parentNode.insertBefore(a, b),
    setText: (a, _, { text }) => Object.assign(a, { textContent: text }),
    addAttribute: (a, _, { attribute, text }) =>
      (a.parentNode.nodeName === 'archive' && text === '1' ? a.parentNode : a).setAttribute(attribute, text),
    changeAttribute: (a, _, { text }) =>
      a.attributes[0] && a.setAttribute(a.attributes[text.length % a.attributes.length].name, text),
    dropAttribute: (a, _, { text }) =>
      a.attributes[0] && a.removeAttributeNode(a.attributes[text.length % a.attributes.length]),
    refer: (a, b) => a.setAttribute('objectREF', b.getAttribute('objectID') ?? '1'),
    rename(a, _, { tag }) {
      const renamed = a.ownerDocument.createElement(tag);
      for (const { name, value } of Array.from<Attr>(a.attributes)) renamed.setAttribute(name, value);
      while (a.firstChild) renamed.appendChild(a.firstChild);
      a.parentNode.replaceChild(renamed, a);
    },
  };

/** `xml` with a few faults in its structure, and now and then one in its text. */
export function mutantsOf(originals: readonly string[]): fc.Arbitrary<string> {
  const words = fc.record({ tag: oneOf(TAGS), attribute: oneOf(ATTRIBUTES), text: oneOf(TEXTS) });
  const changes = fc.array(fc.tuple(oneOf(Object.keys(STRUCTURAL)), place, place, words), {
    minLength: 1,
    maxLength: 3,
  });
  const splinter = fc.tuple(oneOf([true, false, false, false, false]), place, fc.nat(3), oneOf(SPLINTERS));

  return fc
    .tuple(oneOf(originals), changes, splinter)
    .map(([xml, chosen, [isSplintered, at, length, text]]) => {
      if (isSplintered) return xml.slice(0, at % xml.length) + text + xml.slice((at % xml.length) + length);
      const root = parseDocument(xml).documentElement;
      for (const [name, a, b, chosenWords] of chosen) {
        const elements = Array.from(root.getElementsByTagName('*'));
        if (elements.length > 0)
          STRUCTURAL[name](elements[a % elements.length], elements[b % elements.length], chosenWords);
      }
      return serializeDocument(root);
    });
}

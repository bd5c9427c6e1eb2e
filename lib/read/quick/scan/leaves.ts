import { unescapeText } from '../../../archive/escape.js';
import { parseLiteral } from '../../../archive/literals.js';
import type { LiteralTag } from '../../../archive/vocabulary.js';
import type { SavedContents } from '../../../classes/builtins/builtin.js';
import { builtinOfTag, constructBuiltin } from '../../../classes/builtins/index.js';
import { resolveText } from '../../../xml/scan-plain.js';
import type { ReadSettings } from '../../options.js';
import { handOver } from '../hand-over.js';
import { textDelegate } from '../ordinary-class.js';
import { type ElementType, HAS_SPECIAL } from './element-types.js';
import { after, matches } from './start-tags.js';

const EMPTY_COMMENT = /<!---->/y;

/** The text of an element that holds nothing else. The writer cuts a very long one up with empty comments. */
export function leafContent(type: ElementType, text: string, start: number): string {
  if (type.isEmpty) return '';
  // The decoder of Base64 refuses all special characters anyway.
  const isBase64 = (type.name === 'arrayBuffer' || type.name === 'buffer') && !type.isEscaped;
  for (let content = '', at = start; ; ) {
    const end = text.indexOf('<', at);
    const piece = end < 0 ? handOver() : text.slice(at, end);
    content += isBase64 || !HAS_SPECIAL.test(piece) ? piece : (resolveText(piece) ?? handOver());
    if (matches(type.endTag, text, end)) return type.isEscaped ? unescapeText(content) : content;
    at = after(EMPTY_COMMENT, text, end);
  }
}

/** What an element stands for that holds only this text. For a delegate's value, that is still the text. */
export function leafValue(type: ElementType, text: string, settings: ReadSettings): unknown {
  switch (type.role) {
    case 'string':
      return text;
    case 'text':
      return textDelegate(type.className as string, settings.registry) ? text : handOver();
    case 'textual':
      return builtinValue(type, text, settings);
    case 'named':
      return namedValue(type, settings) ?? handOver();
    default:
      return parseLiteral(type.name as LiteralTag, text);
  }
}

function namedValue({ name: tag, attributes }: ElementType, { registry, externals }: ReadSettings): unknown {
  const name = attributes.get('name') as string;
  // A getter is users' code.
  return tag === 'constant'
    ? registry.constantNamed(name)
    : Object.getOwnPropertyDescriptor(externals, name)?.value;
}

/** One that is made from its text, such as a Date, or a typed array, which is made from its buffer. */
export function builtinValue(
  { name, attributes }: ElementType,
  content: unknown,
  settings: ReadSettings,
): object {
  const builtin = builtinOfTag(name, attributes.get('type')) ?? handOver();
  const saved = new SavedLeaf(attributes, content);
  if ((saved.count('length') ?? 0) > settings.limits.length) handOver();
  return constructBuiltin(builtin, builtin.argumentsFor(saved), saved);
}

class SavedLeaf implements SavedContents {
  readonly #attributes: ReadonlyMap<string, string>;
  readonly #content: unknown;

  constructor(attributes: ReadonlyMap<string, string>, content: unknown) {
    this.#attributes = attributes;
    this.#content = content;
  }

  attribute(name: string): string | undefined {
    return this.#attributes.get(name);
  }

  count(name: string): number | undefined {
    return this.#attributes.has(name) ? Number(this.#attributes.get(name)) : undefined;
  }

  text(): string {
    return this.#content as string;
  }

  part(): unknown {
    return this.#content;
  }

  reserve(): never {
    handOver();
  }
}

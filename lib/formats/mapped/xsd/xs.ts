import { printAttributeValue } from '../../../xml/characters.js';

/** An element of a schema, as lines of text. */
export type Markup = readonly string[];

export type XsAttributes = Record<string, string | false | null | undefined>;

/** The element `xs:name`, with those of `attributes` that are strings. */
export function xs(name: string, attributes: XsAttributes, ...content: Markup[]): Markup {
  const printed = Object.entries(attributes).map(([key, value]) =>
    typeof value === 'string' ? ` ${key}="${printAttributeValue(value)}"` : '',
  );
  const start = `<xs:${name}${printed.join('')}`;
  const inner = content.flat();
  return inner.length === 0
    ? [`${start}/>`]
    : [`${start}>`, ...inner.map((line) => `  ${line}`), `</xs:${name}>`];
}

export function occurs(isRequired: boolean, isRepeated = false): XsAttributes {
  return { minOccurs: !isRequired && '0', maxOccurs: isRepeated && 'unbounded' };
}

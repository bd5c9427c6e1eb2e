import { attribute, element, type Markup } from '../../../xml/printer.js';

export type XsAttributes = Record<string, string | false | null | undefined>;

/** The element `xs:name`, with those of `attributes` that are strings. */
export function xs(name: string, attributes: XsAttributes, ...content: Markup[]): Markup {
  const given = Object.entries(attributes).filter(
    (entry): entry is [string, string] => typeof entry[1] === 'string',
  );
  return element(`xs:${name}`, given.map((entry) => attribute(...entry)).join(''), content.flat());
}

export function occurs(isRequired: boolean, isRepeated = false): XsAttributes {
  return { minOccurs: !isRequired && '0', maxOccurs: isRepeated && 'unbounded' };
}

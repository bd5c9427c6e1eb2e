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

export function sequenceOf(particles: Markup[]): Markup {
  return particles.length > 0 ? xs('sequence', {}, ...particles) : [];
}

/** A complex type that adds to `base`, whose content is either simple, which means text alone, or complex. */
export function extension(own: XsAttributes, isSimple: boolean, base: string, added: Markup[]): Markup {
  const content = isSimple ? 'simpleContent' : 'complexContent';
  return xs('complexType', own, xs(content, {}, xs('extension', { base }, ...added)));
}

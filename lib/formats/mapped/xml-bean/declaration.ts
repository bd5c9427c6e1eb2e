// An `xml-bean` declaration is itself read with a mapping.

import type { Source } from '../../../xml/dom.js';
import { mapping } from '../define.js';
import type { MappedReadOptions, Mapping } from '../mapping.js';

export class Xmlns {
  uri?: string;
  prefix?: string;
}

class Named {
  name?: string;
  xmlName?: string;
  xmlns?: Xmlns;
}

/** A property, its items, or their keys or values: all are declared in the same way. */
export class Property extends Named {
  place?: string;
  type?: string;
  className?: string;
  adapter?: string;
  emptyIsNull?: boolean;
  sparse?: boolean;
  element?: Property;
  key?: Property;
  value?: Property;
}

export class Declaration extends Named {
  properties: Property[] = [];
}

let declarations: Mapping<Declaration> | undefined;

export function readDeclaration(source: Source, options: MappedReadOptions): Declaration {
  declarations ??= mapDeclarations();
  return declarations.read(source, options);
}

function mapDeclarations(): Mapping<Declaration> {
  const trimmed = { toText: String, fromText: String, schemaType: 'token' };
  const word = (element: string) => ({ element, type: trimmed });
  const xmlns = mapping(Xmlns, { fields: { uri: word('uri'), prefix: word('prefix') } });
  const named = { name: word('name'), xmlName: word('xml-name'), xmlns: { element: 'xmlns', type: xmlns } };
  const property: Mapping<Property> = mapping(Property, {
    fields: {
      ...named,
      place: { attribute: 'type', type: trimmed },
      type: word('type'),
      className: word('class'),
      adapter: word('adapter'),
      emptyIsNull: { element: 'empty-is-null', type: 'boolean' },
      sparse: { element: 'sparse', type: 'boolean' },
      element: { element: 'element', type: () => property },
      key: { element: 'key', type: () => property },
      value: { element: 'value', type: () => property },
    },
  });
  return mapping(Declaration, {
    element: 'xml-bean',
    fields: { ...named, properties: { element: 'property', list: true, type: property } },
  });
}

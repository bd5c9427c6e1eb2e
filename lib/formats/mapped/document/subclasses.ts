// The attribute that says which class of a family an element is of.

import { quote, refuse } from '../../../errors/error.js';
import type { Model } from '../model/model.js';
import { isSameName, XSI_TYPE } from '../model/qualified-names.js';
import type { SourceElement } from './source-document.js';

export function findMarked(declared: Model, element: SourceElement): Model | undefined {
  const { marker, family } = declared;
  // A mapping that knows of no subclasses leaves the attribute unmapped.
  if (marker === 'element' || declared.root.family.length === 1) return declared;
  const mark = element.findAttribute(marker)?.value.trim();
  if (mark === undefined) return declared;
  if (marker !== XSI_TYPE) return family.find(({ typeName }) => typeName.localName === mark);

  const colon = mark.indexOf(':');
  const uri = element.scope.uriOf(mark.slice(0, Math.max(colon, 0)));
  const named = (namespace: string | null): Model | undefined =>
    family.find(({ typeName }) => isSameName(typeName, { localName: mark.slice(colon + 1), namespace }));
  // Under a default namespace, there is no way to spell a type that has none.
  return (uri ? named(uri) : undefined) ?? (colon < 0 ? named(null) : undefined);
}

/** The mapping of an element that stands where one of `declared` is expected. */
export function markedModel(declared: Model, element: SourceElement): Model {
  const model = findMarked(declared, element);
  if (model) return model;
  const mark = declared.marker === 'element' ? undefined : element.findAttribute(declared.marker);
  const known = declared.family.map(({ typeName: { localName, namespace } }) =>
    namespace && declared.marker === XSI_TYPE ? `{${namespace}}${localName}` : localName,
  );
  refuse(
    'UNKNOWN_CLASS',
    `expected ${mark?.name} to name ${known.join(' or ')}, but found ${quote(mark?.value ?? '')}`,
    `Give that class a mapping with this \`typeName\` that \`extends\` that of ${declared.type.name}.`,
  );
}

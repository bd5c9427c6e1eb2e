import { type FieldSpec, mapping } from '../../../../lib/formats/mapped/index.js';

const namespace = 'http://uima.apache.org/resourceSpecifier';

export class Import {
  location?: string;
  name?: string;
}

class Described {
  name?: string;
  description?: string;
}

class Feature extends Described {
  range = '';
  isShared?: boolean;
}

class Type extends Described {
  supertype = '';
  features: Feature[] = [];
}

class Parameter extends Described {
  type: 'String' | 'Boolean' | 'Integer' | 'Float' = 'String';
  mandatory = false;
}

class Strings {
  items: string[] = [];
}

export abstract class Descriptor {}

export class TypeSystem extends Descriptor {
  name?: string;
  imports: Import[] = [];
  types: Type[] = [];
}

class MetaData extends Described {
  parameters: Parameter[] = [];
  settings = new Map<string, string | boolean | Strings>();
  flow: string[] = [];
  typeSystem?: TypeSystem;
  modifiesCas?: boolean;
}

export class Component extends Descriptor {
  implementation?: string;
  delegates = new Map<string, Import>();
  metaData = new MetaData();
}

const text = (element: string) => ({ element, type: 'string' }) as const;
const described = { name: text('name'), description: text('description') };
const location = { attribute: 'location', type: 'string' } as const;

const anImport = mapping(Import, {
  namespace,
  fields: { location, name: { attribute: 'name', type: 'string' } },
});
const feature = mapping(Feature, {
  namespace,
  fields: {
    ...described,
    range: { ...text('rangeTypeName'), required: true },
    isShared: { element: 'multipleReferencesAllowed', type: 'boolean' },
  },
});
const type = mapping(Type, {
  namespace,
  fields: {
    ...described,
    supertype: { ...text('supertypeName'), required: true },
    features: { element: 'featureDescription', wrapper: 'features', list: true, type: feature },
  },
});
const parameter = mapping(Parameter, {
  namespace,
  fields: {
    ...described,
    type: { element: 'type', type: { enum: ['String', 'Boolean', 'Integer', 'Float'] } },
    mandatory: { element: 'mandatory', type: 'boolean', default: false },
  },
});

export const descriptor = mapping(Descriptor, { namespace, subclassBy: 'element', fields: {} });

const typeSystem = mapping(TypeSystem, {
  extends: descriptor,
  element: 'typeSystemDescription',
  fields: {
    name: text('name'),
    imports: { element: 'import', wrapper: 'imports', list: true, type: anImport },
    types: { element: 'typeDescription', wrapper: 'types', list: true, type },
  },
});
const strings = mapping(Strings, { namespace, fields: { items: { ...text('string'), list: true } } });
const setting: FieldSpec<string | boolean | Strings> = {
  wrapper: 'value',
  choice: [text('string'), { element: 'boolean', type: 'boolean' }, { element: 'array', type: strings }],
};
const metaData = mapping(MetaData, {
  namespace,
  fields: {
    ...described,
    parameters: {
      element: 'configurationParameter',
      wrapper: 'configurationParameters',
      list: true,
      type: parameter,
    },
    settings: {
      element: 'nameValuePair',
      wrapper: 'configurationParameterSettings',
      map: { key: text('name'), value: setting },
    },
    flow: { ...text('node'), wrapper: 'flowConstraints/fixedFlow', list: true },
    typeSystem: { element: 'typeSystemDescription', type: typeSystem },
    modifiesCas: { element: 'modifiesCas', wrapper: 'operationalProperties', type: 'boolean' },
  },
});

mapping(Component, {
  extends: descriptor,
  element: 'analysisEngineDescription',
  fields: {
    implementation: text('annotatorImplementationName'),
    delegates: {
      element: 'delegateAnalysisEngine',
      wrapper: 'delegateAnalysisEngineSpecifiers',
      map: { key: { attribute: 'key', type: 'string' }, value: { element: 'import', type: anImport } },
    },
    metaData: { element: 'analysisEngineMetaData', type: metaData, required: true },
  },
});
for (const element of [
  'collectionReaderDescription',
  'casConsumerDescription',
  'flowControllerDescription',
]) {
  mapping(Component, {
    extends: descriptor,
    element,
    fields: {
      implementation: text('implementationName'),
      metaData: { element: 'processingResourceMetaData', type: metaData, required: true },
    },
  });
}

export class Processor {
  name = '';
  location?: string;
}

/** The one descriptor that has no namespace. */
export class Engine extends Descriptor {
  processors: Processor[] = [];
  limit = -1;
}

const processor = mapping(Processor, {
  fields: {
    name: { attribute: 'name', type: 'string' },
    location: { ...location, wrapper: 'descriptor/import' },
  },
});
mapping(Engine, {
  extends: descriptor,
  element: 'cpeDescription',
  namespace: null,
  fields: {
    processors: { element: 'casProcessor', wrapper: 'casProcessors', list: true, type: processor },
    limit: { element: 'numToProcess', wrapper: 'cpeConfig', type: 'int' },
  },
});

import { refuse, XmlArchiveError } from '../../errors/error.js';
import { isPlain, type JavaObject } from '../../formats/java/model/java-object.js';
import { Cas, type FeatureStructure, type TypeSystem } from '../../formats/xmi/index.js';
import { isArrayType } from '../../formats/xmi/model/builtin-types.js';
import { createCollection } from '../../formats/xmi/model/records.js';
import type { Losses } from './losses.js';
import { rewrite } from './replace-values.js';

export function casAsData({ views, detached, schemaLocations }: Cas): JavaObject {
  return {
    $class: 'uima.CAS',
    views: views.map(({ sofa, members }) => ({ $class: 'uima.View', sofa, members: [...members] })),
    detached: [...detached],
    ...(schemaLocations.size > 0 && { schemaLocations: Object.fromEntries(schemaLocations) }),
  };
}

/** A record, with its type as its class. */
export function recordAsData(record: FeatureStructure): JavaObject {
  const { $type, ...features } = record;
  return { $class: $type, ...(Array.isArray(record) ? { elements: [...record] } : features) };
}

/** A CAS of plain data: of what `casAsData` gave, or of any objects whose classes are types of `typeSystem`. */
export function dataAsCas(values: unknown[], typeSystem: TypeSystem | undefined, losses: Losses): Cas {
  if (!typeSystem) {
    const remedy = 'Pass its descriptor with --types. Each class must be one of its types.';
    refuse('WRONG_FORMAT', 'xmi cannot hold objects that no UIMA type system describes', remedy);
  }
  const cas = new Cas(typeSystem);
  const [first] = values;
  const whole =
    isPlain(first) && first.$class === 'uima.CAS' ? first : { views: [{ members: values.flat() }] };
  const { schemaLocations = {} } = whole as JavaObject;
  const locations =
    schemaLocations instanceof Map ? schemaLocations : Object.entries(Object(schemaLocations));
  for (const [namespace, location] of locations)
    if (namespace !== '$java') cas.schemaLocations.set(namespace, location);
  const sofas = new Map<unknown, object>();
  const views = listIn(whole, 'views').map((data) => {
    const { sofa = {} } = Object(data);
    const { sofaID = cas.view().name, $class, $java, ...content } = Object(sofa);
    const view = sofaID === cas.view().name ? cas.view() : cas.addView(sofaID);
    sofas.set(sofa, Object.assign(view.sofa, content));
    return { view, members: listIn(data, 'members') };
  });

  const lists = [listIn(whole, 'detached'), [...sofas.values()], ...views.map(({ members }) => members)];
  rewrite(lists, (value) => sofas.get(value) ?? asRecord(value));
  for (const { view, members } of views) {
    for (const member of members) {
      try {
        view.add(Object(member));
      } catch (error) {
        if (!(error instanceof XmlArchiveError)) throw error;
        losses.leftOut(error);
      }
    }
  }
  for (const record of lists[0] ?? []) cas.detached.add(Object(record));
  return cas;
}

function asRecord(value: unknown): unknown {
  if (!isPlain(value) || typeof value.$class !== 'string') return value;
  const { $class, $java, ...features } = value;
  const { elements } = features;
  const isArray = Array.isArray(elements) && isArrayType($class);
  return isArray ? createCollection($class, elements) : { $type: $class, ...features };
}

function listIn(holder: unknown, key: string): unknown[] {
  const list = Object(holder)[key];
  return Array.isArray(list) ? list : [];
}

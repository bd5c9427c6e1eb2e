import { refuse, XmlArchiveError } from '../../../errors/error.js';
import { badOption } from '../../../errors/options.js';
import { Reporter } from '../../../errors/reporter.js';
import type { Source } from '../../../xml/dom.js';
import type { XmlElement } from '../../../xml/elements.js';
import { registerXmi } from '../archiving.js';
import { assertCas, checkXmiOptions, type MergeXmiOptions, type ReadXmiOptions } from '../arguments.js';
import { Cas } from '../model/cas.js';
import { isXmiNamespace } from '../model/type-names.js';
import type { TypeSystem } from '../model/type-system.js';
import { readSchemaLocations } from '../schema-locations.js';
import { CasLoader } from './cas-loader.js';
import { findAll, openSource, wrongFormat } from './xmi-source.js';

const EXPECTED = 'a UIMA CAS in XMI';

/** Reads a CAS. What the type system does not declare is kept as text, so nothing is lost even without one. */
export function readXmi(source: Source, typeSystem?: TypeSystem | null, options: ReadXmiOptions = {}): Cas {
  checkXmiOptions(options);
  const { registry, unknownClasses, unknownFields, limits, onError, onWarning } = options;
  const cas = new Cas(typeSystem, { registry });
  registerXmi(cas.schema.registry);
  return load(cas, source, { unknownClasses, unknownFields, limits, onError, onWarning });
}

/** Applies a delta in place, and returns the CAS. A delta that is refused changes nothing. */
export function mergeXmi(cas: Cas, source: Source, options: MergeXmiOptions = {}): Cas {
  assertCas(cas);
  checkXmiOptions(options);
  const { mergePoint = cas.mergePoint } = options;
  if (!Number.isInteger(mergePoint) || mergePoint < 0) throw badOption('mergePoint', 'a whole number');
  if (options.mergePoint === undefined && !cas.schema.history.isInStep) {
    refuse(
      'BAD_DELTA',
      'the records of an earlier delta were given other IDs, which their sender does not know',
      'Send it the whole CAS first; or pass the `mergePoint` of the document that this delta answers.',
    );
  }
  return load(cas, source, { ...options, mergePoint });
}

function load(cas: Cas, source: Source, rules: MergeXmiOptions): Cas {
  const { root, isXml11 } = openSource(source, rules.limits);
  const [frame, second] = findAll(root, isCasFrame);
  if (!frame) throw wrongFormat(EXPECTED, `<${root.localName}> with no records of UIMA's`, root.position);
  if (second) {
    throw new XmlArchiveError('AMBIGUOUS_ARCHIVE', 'the source holds more than one CAS', {
      ...second.position,
      remedy: 'Parse it with parseDocument, and pass the element of the one that you want.',
    });
  }
  const reporter = new Reporter('read', rules);
  const locations = reporter.run(() => readSchemaLocations(frame, reporter));
  reporter.run(() => new CasLoader(cas, rules, reporter).load(frame));
  for (const [namespace, location] of locations) cas.schemaLocations.set(namespace, location);
  if (isXml11) cas.schema.history.xmlVersion = '1.1';
  return cas;
}

/** UIMA takes a root of any name; and XMI also carries models, such as UML's, that are no CAS. */
function isCasFrame({ localName, namespace, children }: XmlElement): boolean {
  if (children.some((child) => child.namespace === 'http:///uima/cas.ecore')) return true;
  const mayBeInCas = ({ namespace: uri }: XmlElement): boolean =>
    uri === null || uri.endsWith('.ecore') || isXmiNamespace(uri);
  return localName === 'XMI' && isXmiNamespace(namespace) && children.every(mayBeInCas);
}

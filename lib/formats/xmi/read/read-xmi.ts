import { XmlArchiveError } from '../../../errors/error.js';
import { badOption } from '../../../errors/options.js';
import { Reporter, type ReportOptions } from '../../../errors/reporter.js';
import type { Source } from '../../../xml/dom.js';
import type { XmlElement } from '../../../xml/elements.js';
import type { Limits } from '../../../xml/limits.js';
import { registerXmi } from '../archiving.js';
import { assertCas, checkXmiOptions } from '../arguments.js';
import { Cas, type CasOptions } from '../model/cas.js';
import { isXmiNamespace } from '../model/type-names.js';
import type { TypeSystem } from '../model/type-system.js';
import { readSchemaLocations } from '../schema-locations.js';
import { CasLoader, type LoadRules } from './cas-loader.js';
import { badDelta } from './merge-record.js';
import { findAll, openSource, wrongFormat } from './xmi-source.js';

export interface ReadXmiOptions extends CasOptions, ReportOptions {
  /** Records of types that the type system lacks. `'keep'` by default. */
  unknownClasses?: 'keep' | 'error' | undefined;
  /** Features that a declared type lacks. `'keep'` by default. */
  unknownFields?: 'keep' | 'drop' | 'error' | undefined;
  limits?: Limits | undefined;
}

export interface MergeXmiOptions extends Omit<ReadXmiOptions, 'registry'> {
  /** IDs above it are new. By default the CAS's own, which fits an answer to its latest document. */
  mergePoint?: number | undefined;
  /** What to do with changes to records that the CAS has. `'allow'` by default. */
  existing?: 'allow' | 'ignore' | 'reject' | undefined;
  /** The filter through which the CAS was sent. Features outside it are not reset. */
  filter?: TypeSystem | undefined;
}

const EXPECTED = 'a UIMA CAS in XMI';

/** Reads a CAS. Whatever the type system lacks is kept as text, so with none at all nothing is lost. */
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
    throw badDelta(
      'the records of an earlier delta were given other IDs, which their sender does not know',
      'Send it the whole CAS first; or pass the `mergePoint` of the document that this delta answers.',
    );
  }
  return load(cas, source, { ...options, mergePoint });
}

function load(cas: Cas, source: Source, rules: LoadRules & ReportOptions): Cas {
  const { root, version } = openSource(source, rules.limits);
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
  if (version === '1.1') cas.schema.history.xmlVersion = version;
  return cas;
}

/** UIMA takes a root of any name; and XMI also carries models, such as UML's, that are no CAS. */
function isCasFrame({ localName, namespace, children }: XmlElement): boolean {
  if (children.some((child) => child.namespace === 'http:///uima/cas.ecore')) return true;
  const mayBeInCas = ({ namespace: uri }: XmlElement): boolean =>
    uri === null || uri.endsWith('.ecore') || isXmiNamespace(uri);
  return localName === 'XMI' && isXmiNamespace(namespace) && children.every(mayBeInCas);
}

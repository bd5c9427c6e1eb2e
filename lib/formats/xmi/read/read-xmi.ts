import { XmlArchiveError } from '../../../errors/error.js';
import { badOption } from '../../../errors/options.js';
import type { Source } from '../../../xml/dom.js';
import type { Limits } from '../../../xml/limits.js';
import { registerXmi } from '../archiving.js';
import { assertCas, checkOptions } from '../arguments.js';
import { Cas, type CasOptions } from '../model/cas.js';
import { isXmiNamespace } from '../model/type-names.js';
import type { TypeSystem } from '../model/type-system.js';
import { badDelta } from '../write/xmi-delta.js';
import { Intake, type IntakeRules } from './cas-loader.js';
import { findAll, openSource, wrongFormat, type XmlElement } from './xmi-source.js';

export interface ReadXmiOptions extends CasOptions {
  /** Records of types that the type system lacks. `'keep'` by default. */
  unknownClasses?: 'keep' | 'error' | undefined;
  /** Features that a declared type lacks. `'keep'` by default. */
  unknownFields?: 'keep' | 'drop' | 'error' | undefined;
  limits?: Limits | undefined;
  /** Is told of each value that fails; the work goes on without that value. */
  onError?: ((error: XmlArchiveError) => void) | undefined;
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
const CHOICES = {
  unknownClasses: ['keep', 'error'],
  unknownFields: ['keep', 'drop', 'error'],
  existing: ['allow', 'ignore', 'reject'],
};

/** Reads a CAS. Whatever the type system lacks is kept as text, so with none at all nothing is lost. */
export function readXmi(source: Source, typeSystem?: TypeSystem | null, options: ReadXmiOptions = {}): Cas {
  checkOptions(options, CHOICES);
  const { registry, unknownClasses, unknownFields, limits, onError } = options;
  const cas = new Cas(typeSystem, { registry });
  registerXmi(cas.registry);
  return takeIn(cas, source, { unknownClasses, unknownFields, limits, onError });
}

/** Applies a delta in place, and returns the CAS. A delta that is refused changes nothing. */
export function mergeXmi(cas: Cas, source: Source, options: MergeXmiOptions = {}): Cas {
  assertCas(cas);
  checkOptions(options, CHOICES);
  const { mergePoint = cas.mergePoint } = options;
  if (!Number.isInteger(mergePoint) || mergePoint < 0) throw badOption('mergePoint', 'a whole number');
  if (options.mergePoint === undefined && !cas.ledger.isInStep) {
    throw badDelta(
      'the records of an earlier delta were given other IDs, which their sender does not know',
      'Send it the whole CAS first; or pass the `mergePoint` of the document that this delta answers.',
    );
  }
  return takeIn(cas, source, { ...options, mergePoint });
}

function takeIn(cas: Cas, source: Source, rules: IntakeRules): Cas {
  const { root, version } = openSource(source, rules.limits, EXPECTED);
  const [frame, second] = findAll(root, isCasFrame);
  if (!frame) throw wrongFormat(EXPECTED, `<${root.localName}> with no records of UIMA's`, root.position);
  if (second) {
    throw new XmlArchiveError('AMBIGUOUS_ARCHIVE', 'the source holds more than one CAS', {
      ...second.position,
      remedy: 'Parse it with parseDocument, and pass the element of the one that you want.',
    });
  }
  new Intake(cas, rules).run(frame);
  if (version === '1.1') cas.ledger.xmlVersion = version;
  return cas;
}

/** UIMA takes a root of any name; and XMI also carries models, such as UML's, that are no CAS. */
function isCasFrame({ localName, namespace, children }: XmlElement): boolean {
  if (children.some((child) => child.namespace === 'http:///uima/cas.ecore')) return true;
  const mayBeInCas = ({ namespace: uri }: XmlElement): boolean =>
    uri === null || uri.endsWith('.ecore') || isXmiNamespace(uri);
  return localName === 'XMI' && isXmiNamespace(namespace) && children.every(mayBeInCas);
}

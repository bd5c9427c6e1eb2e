import { badOption } from '../../../errors/options.js';
import { Reporter, type ReportOptions } from '../../../errors/reporter.js';
import { assertSaxHandler, type SaxHandler } from '../../../write/sinks/event-sink.js';
import type { Limits } from '../../../xml/limits.js';
import { resolveIndent } from '../../../xml/serialize.js';
import { assertCas, checkXmiOptions } from '../arguments.js';
import { NULL, VIEW } from '../model/builtin-types.js';
import { type Cas, XmiMark } from '../model/cas.js';
import { reachableRecords } from '../model/reachable-records.js';
import { ElementNames } from '../model/type-names.js';
import type { TypeSystem } from '../model/type-system.js';
import { printSchemaLocations, type SchemaLocations, XSI_NAMESPACE } from '../schema-locations.js';
import type { XmlVersion } from '../xml11.js';
import type { EncodedRecord, XmiAttributes } from './feature-encoder.js';
import { RecordEncoder } from './record-encoder.js';
import { type MemberLists, XmiDelta } from './xmi-delta.js';
import { eventOutput, textOutput, type XmiOutput } from './xmi-output.js';

export interface WriteXmiOptions extends ReportOptions {
  /** A narrower type system. Types and features outside it are left out. */
  filter?: TypeSystem | undefined;
  /** From `cas.mark()`. Only what has changed since is written, as a delta. */
  since?: XmiMark | undefined;
  /** 1.1 can carry control characters. By default the version that the CAS was read in, or else 1.0. */
  xmlVersion?: '1.0' | '1.1' | undefined;
  /** For `xsi:schemaLocation`, in place of the CAS's own, which are those that it was read with. */
  schemaLocations?: SchemaLocations | undefined;
  /** Blanks for each level, or their number. */
  indent?: number | string | undefined;
  limits?: Limits | undefined;
}

/** A CAS as XMI, to be stored as UTF-8. Records keep the IDs under which they were read. */
export function writeXmi(cas: Cas, options: WriteXmiOptions = {}): string {
  return send(cas, options, (version) => textOutput(version, resolveIndent(options.indent), options.limits));
}

/** Sends the document that writeXmi would give to a SAX handler. If a value is refused, nothing is sent. */
export function writeXmiEvents(
  cas: Cas,
  handler: SaxHandler,
  options: Omit<WriteXmiOptions, 'indent' | 'limits'> = {},
): void {
  assertSaxHandler(handler);
  send(cas, options, () => eventOutput(handler));
}

/** The history changes last, so that a write that fails leaves the CAS as it was. */
function send<T>(cas: Cas, options: WriteXmiOptions, open: (version: XmlVersion) => XmiOutput<T>): T {
  assertCas(cas);
  checkXmiOptions(options);
  const { history } = cas.schema;
  const { filter, since, xmlVersion = history.xmlVersion, schemaLocations = cas.schemaLocations } = options;
  if (since !== undefined && !(since instanceof XmiMark && since.cas === cas)) {
    throw badOption('since', 'what mark() of this CAS returned');
  }
  const reporter = new Reporter('write', options);
  // Like a mark, a delta gives IDs also to the new records that its filter hides.
  const proposedIds = since && filter && history.proposeIds(reachableRecords(cas));
  const encoder = new RecordEncoder(cas, { xmlVersion, filter, proposedIds }, reporter);
  const delta = since && new XmiDelta(since, filter, reporter);
  const [output, names] = [open(xmlVersion), new ElementNames()];
  const rootAttributes: XmiAttributes = [['xmi:version', '2.0']];
  const locations = printSchemaLocations(schemaLocations);
  if (locations) rootAttributes.push([`${names.declare(XSI_NAMESPACE, 'xsi')}:schemaLocation`, locations]);
  let mergePoint = since ? history.mergePoint : 0;
  const write = ({ id, type, attributes, children }: EncodedRecord): void => {
    mergePoint = Math.max(mergePoint, id);
    output.add({ name: names.of(type), attributes, children });
  };

  output.add({ name: names.of(NULL), attributes: [['xmi:id', '0']] });
  const members = reporter.run(() => encoder.run(delta ? (record) => delta.consider(record) : write));
  delta?.records.forEach(write);
  for (const [index, { sofa }] of cas.views.entries()) {
    const ids = members[index] ?? [];
    const attributes = viewAttributes(encoder.idOf(sofa), delta?.memberLists(index, ids) ?? { members: ids });
    if (attributes) output.add({ name: names.of(VIEW), attributes });
  }
  const result = output.finish([...names.declarations, ...rootAttributes]);

  history.enterAll(proposedIds ?? encoder.newIds);
  if (!since && !filter) history.keepOnly(encoder.found);
  history.mergePoint = mergePoint;
  history.isInStep ||= !since;
  return result;
}

/** Nothing for a view that has no IDs to list. */
function viewAttributes(sofa: number | undefined, lists: MemberLists): XmiAttributes | undefined {
  const filled = Object.entries(lists).filter(([, ids]) => ids.length > 0);
  const attributes = filled.map(([name, ids]) => [name, ids.join(' ')] as const);
  if (attributes.length === 0) return undefined;
  return sofa === undefined ? attributes : [['sofa', `${sofa}`], ...attributes];
}

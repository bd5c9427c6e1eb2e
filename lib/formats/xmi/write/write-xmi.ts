import { isObject } from '../../../classes/containers.js';
import { XmlArchiveError } from '../../../errors/error.js';
import { badOption } from '../../../errors/options.js';
import { Reporter, type ReportOptions } from '../../../errors/reporter.js';
import { callUserCode } from '../../../errors/user-code.js';
import type { SaxHandler } from '../../../write/event-sink.js';
import { type Limits, resolveLimits } from '../../../xml/limits.js';
import { resolveIndent } from '../../../xml/serialize.js';
import { assertCas, checkXmiOptions } from '../arguments.js';
import { type Cas, XmiMark } from '../model/cas.js';
import { reachableRecords } from '../model/reachable-records.js';
import type { TypeSystem } from '../model/type-system.js';
import type { XmlVersion } from '../xml11.js';
import { type EncodedRecord, RecordEncoder, type XmiAttributes } from './record-encoder.js';
import { type MemberLists, XmiDelta } from './xmi-delta.js';
import { type Emit, emitDocument, printDocument, type XmiContent } from './xmi-document.js';

export interface WriteXmiOptions extends ReportOptions {
  /** A narrower type system. Types and features outside it are left out. */
  filter?: TypeSystem | undefined;
  /** From `cas.mark()`. Only what has changed since is written, as a delta. */
  since?: XmiMark | undefined;
  /** 1.1 can carry control characters. By default the version that the CAS was read in, or else 1.0. */
  xmlVersion?: '1.0' | '1.1' | undefined;
  /** Blanks for each level, or their number. */
  indent?: number | string | undefined;
  limits?: Limits | undefined;
}

/** A CAS as XMI, to be stored as UTF-8. Records keep the IDs under which they were read. */
export function writeXmi(cas: Cas, options: WriteXmiOptions = {}): string {
  return send(cas, options, (content, version) =>
    printDocument(content, version, resolveIndent(options.indent), resolveLimits(options.limits)),
  );
}

/** Sends the document that writeXmi would give to a SAX handler. If a value is refused, nothing is sent. */
export function writeXmiEvents(
  cas: Cas,
  handler: SaxHandler,
  options: Omit<WriteXmiOptions, 'indent' | 'limits'> = {},
): void {
  if (!isObject(handler)) {
    throw new XmlArchiveError('BAD_ARGUMENT', 'expected a SAX handler', {
      remedy: 'Pass an object with startElement, characters and endElement.',
    });
  }
  const emit: Emit = {
    open: (name, attributes) => handler.startElement?.(name, Object.fromEntries(attributes)),
    text: (text) => handler.characters?.(text),
    close: (name) => handler.endElement?.(name),
  };
  send(cas, options, (content) => callUserCode('the SAX handler', () => emitDocument(content, emit)));
}

/** The history changes last, so that a write that fails leaves the CAS as it was. */
function send<T>(
  cas: Cas,
  options: WriteXmiOptions,
  deliver: (content: XmiContent, version: XmlVersion) => T,
): T {
  assertCas(cas);
  checkXmiOptions(options);
  const { history } = cas.schema;
  const { filter, since, xmlVersion = history.xmlVersion } = options;
  if (since !== undefined && !(since instanceof XmiMark && since.cas === cas)) {
    throw badOption('since', 'what mark() of this CAS returned');
  }
  const reporter = new Reporter('write', options);
  // Like a mark, a delta gives IDs also to the new records that its filter hides.
  const newIds = since && filter && history.proposeIds(reachableRecords(cas));
  const encoder = new RecordEncoder(cas, { xmlVersion, filter, newIds }, reporter);
  const delta = since && new XmiDelta(since, filter, reporter);
  const all: EncodedRecord[] = [];
  const members = reporter.run(() =>
    encoder.run((record) => (delta ? delta.consider(record) : all.push(record))),
  );
  const views = cas.views.flatMap(({ sofa }, index) => {
    const ids = members[index] ?? [];
    return viewElement(encoder.ids.get(sofa), delta?.memberLists(index, ids) ?? { members: ids });
  });
  const records = delta?.records ?? all;
  const result = deliver({ records, views }, xmlVersion);

  if (!since && !filter) history.records.clear();
  history.enterAll(newIds ?? encoder.ids);
  history.mergePoint = records.reduce(
    (highest, { id }) => Math.max(highest, id),
    since ? history.mergePoint : 0,
  );
  history.isInStep ||= !since;
  return result;
}

/** The attributes of a view's element; none if it has no IDs to list. */
function viewElement(sofa: number | undefined, lists: MemberLists): XmiAttributes[] {
  const filled = Object.entries(lists).filter(([, ids]) => ids.length > 0);
  const attributes = filled.map(([name, ids]) => [name, ids.join(' ')] as const);
  if (attributes.length === 0) return [];
  return [sofa === undefined ? attributes : [['sofa', `${sofa}`], ...attributes]];
}

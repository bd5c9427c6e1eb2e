import type { Archive } from '../archive/archive.js';
import { openInDom } from '../archive/find-in-dom.js';
import { balance, moveDefinition } from '../archive/move.js';
import { printWithHost } from '../archive/print-archive.js';
import { selectInArchive } from '../archive/select.js';
import { checkCommonOptions } from '../classes/options.js';
import type { XmlArchiveError } from '../errors/error.js';
import type { WriteOptions } from '../write/options.js';
import { type DomNode, documentOf, type Element } from '../xml/dom.js';
import { resolveLimits } from '../xml/limits.js';
import type { DocumentIn, ElementIn, SourceIn } from '../xml/native-types.js';
import { resolveIndent } from '../xml/serialize.js';
import type { XPathValue, XPathVariables } from '../xpath/evaluate.js';
import { checkArchive } from './check-archive.js';
import { removeValues } from './remove.js';
import { setValues } from './set.js';
import { findTargets } from './targets.js';

/** `name` picks the archive, and `indent` is for `toString`. New values follow the archive's own layout. */
export type EditorOptions = Pick<
  WriteOptions,
  | 'name'
  | 'limits'
  | 'indent'
  | 'registry'
  | 'externals'
  | 'context'
  | 'filter'
  | 'unwrap'
  | 'verify'
  | 'onWarning'
>;

/** Changes an archive without having its classes. A DOM is changed in place. An edit that fails changes nothing. */
export class XmlEditor<N = DomNode> {
  readonly #archive: Archive<Element>;
  readonly #options: EditorOptions;

  constructor(source: SourceIn<N>, options: EditorOptions = {}) {
    checkCommonOptions(options);
    // Picked, since `onError` in a shared object of options would let `set` write `undefined` over a value.
    const { name, limits, indent, registry, externals, context, filter, unwrap, verify, onWarning } = options;
    const forValues = { registry, externals, context, filter, unwrap, verify, onWarning };
    this.#options = { ...forValues, limits, indent: resolveIndent(indent) };
    this.#archive = openInDom(source, { name, limits });
  }

  /** Evaluates XPath 1.0 within this archive. */
  select<T extends XPathValue<DomNode> = ElementIn<N>[]>(xpath: string, variables?: XPathVariables): T {
    return selectInArchive(this.#archive, xpath, variables) as T;
  }

  /** Puts `value` in place of each selected value, and returns their number. They all share one object. */
  set(xpath: string, value: unknown, variables?: XPathVariables): number {
    const targets = findTargets(this.#archive, xpath, variables);
    if (targets.length > 0) setValues(this.#archive, targets, value, this.#options);
    return targets.length;
  }

  /** Takes out each selected value, and returns their number. Other mentions of an object keep it. */
  remove(xpath: string, variables?: XPathVariables): number {
    const targets = findTargets(this.#archive, xpath, variables);
    if (targets.length > 0) removeValues(this.#archive, targets);
    return targets.length;
  }

  /** Moves each definition to its shallowest mention. What is read stays the same. */
  balanceDOM(): void {
    balance(this.#archive);
  }

  /** Moves an object's definition to this reference, and returns it. A new reference takes its old place. */
  moveDefinition(reference: DomNode): ElementIn<N> {
    return (moveDefinition(this.#archive, reference).get(reference as Element) ?? reference) as ElementIn<N>;
  }

  /** Every problem that can be found without the classes, in document order. */
  check(): XmlArchiveError[] {
    return [...checkArchive(this.#archive, resolveLimits(this.#options.limits))];
  }

  getDocument(): DocumentIn<N> {
    return documentOf(this.#archive.root) as DocumentIn<N>;
  }

  /** The whole document as text, its host included. */
  toString(): string {
    return printWithHost(this.#archive, this.#options.indent);
  }
}

// The specs as plain JavaScript may pass them: mapping-spec.ts says what they mean.

import { quote } from '../../../errors/error.js';
import { isLegalText, isLocalName } from '../../../xml/characters.js';
import { XMLNS_NAMESPACE } from '../../../xml/dom.js';
import type { Namespaces } from '../mapping-spec.js';
import { badMapping, type CreateOption } from './model.js';
import type { Name } from './qualified-names.js';

export interface Naming {
  namespace?: Namespaces | undefined;
  /** A checked `Name` serves as a naming too, and has its list here. */
  namespaces?: Name['namespaces'];
  prefix?: string | undefined;
}

export interface LooseMapping extends Naming {
  element?: string | undefined;
  fields: Record<string, LooseField | undefined>;
  extends?: object | undefined;
  subclassBy?: 'xsi:type' | 'element' | { attribute: string } | undefined;
  typeName?: string | undefined;
  create?: CreateOption | undefined;
}

export interface LooseField extends Naming {
  element?: string;
  attribute?: string;
  text?: boolean;
  choice?: LooseField[];
  type?: unknown;
  list?: boolean;
  set?: boolean;
  sparse?: { index: string; length?: string; fill?: unknown };
  map?: { key: LooseField | 'name'; value?: LooseField };
  wrapper?: string;
  wrapperNamespace?: Namespaces;
  required?: boolean;
  default?: unknown;
  nillable?: boolean;
  emptyAsNull?: boolean;
  emptyItemsAsNull?: boolean;
}

/** Checks one class's or field's spec, and says whose it was where it is wrong. */
export class SpecChecker {
  readonly subject: string;

  constructor(subject: string) {
    this.subject = subject;
  }

  fail(problem: string, remedy: string): never {
    throw badMapping(this.subject, problem, remedy);
  }

  options(spec: unknown, known: string): void {
    const names = known.split(' ');
    const remedy = `Give an object with some of: ${names.join(', ')}.`;
    if (typeof spec !== 'object' || spec === null) this.fail(`expected an object, but found ${spec}`, remedy);
    const unknown = Object.keys(spec).find((name) => !names.includes(name));
    if (unknown !== undefined) this.fail(`there is no option \`${unknown}\``, remedy);
  }

  /** The namespace is `own`'s if it says one, and otherwise `outer`'s. */
  name(localName: unknown, own: Naming, outer: Naming = {}): Name {
    if (typeof localName !== 'string' || !isLocalName(localName)) {
      this.fail(
        `${quote(String(localName))} is not the name of an element or attribute`,
        'Give the name without a prefix, and its namespace as `namespace`.',
      );
    }
    const namespaces = listedIn(own.namespace === undefined ? outer : own);
    const [namespace] = namespaces;
    if (namespace === undefined)
      this.fail('the list of namespaces is empty', 'List a URI, or `null` for none.');
    for (const uri of namespaces) {
      if (uri !== null && (typeof uri !== 'string' || !isLegalText(uri) || uri === XMLNS_NAMESPACE))
        this.fail(`${quote(String(uri))} cannot be a namespace`, 'Give its URI as a string.');
    }
    const prefix = own.prefix ?? (namespace === listedIn(outer)[0] ? outer.prefix : undefined);
    if (prefix !== undefined && (!isLocalName(prefix) || prefix === 'xmlns'))
      this.fail(`${quote(prefix)} cannot be a prefix`, 'Give a name without a colon.');
    return { localName, namespace, prefix, namespaces: namespaces.length > 1 ? namespaces : undefined };
  }
}

function listedIn({ namespace, namespaces }: Naming): ReadonlyArray<string | null> {
  return namespaces ?? [namespace].flat().map((uri) => uri || null);
}

import { printText } from '../../../xml/characters.js';
import { attribute } from '../../../xml/printer.js';
import { unsupported } from '../model/java-errors.js';
import { capitalize } from '../model/java-object.js';
import { CLASS, toBinaryName } from '../model/type-table.js';
import {
  type Arguments,
  Bean,
  type BeanCreation,
  literal,
  type Statement,
} from '../write/statement-model.js';
import { primitiveFor } from '../write/statement-printer.js';

// The tags and attributes by which XMLDecoder's grammar says each thing.

/** What XML cannot carry, and the line ends that a DOM's printer may rewrite. */
export const CODED = /[^\t\n\x20-\x84\x86-\u2027\u202A-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;
const AROUND_CODED = new RegExp(`(${CODED.source})`, 'u');
/** The calls that may be spelt with `index`, each with its number of arguments. */
const INDEXED_CALLS = new Map(Object.entries({ get: 1, set: 2 }));

export function unidataOnly(what: string): Error {
  return unsupported(`it has ${what}, which only Unidata's format can hold`, 'Replace it with a bean.');
}

export function spell(
  creation: BeanCreation,
): [className: string, verb: string, name?: string, call?: Arguments] {
  switch (creation.by) {
    case 'constructor':
      return [creation.className, 'method', undefined, creation.call];
    case 'method':
      return [creation.className, 'method', creation.name, creation.call];
    case 'field':
    case 'constant':
      return [creation.className, 'field', creation.name];
    case 'valueOf':
      return [creation.className, 'method', 'valueOf', { values: [literal(creation.name)] }];
    case 'enum': {
      const type = new Bean({ by: 'class', name: creation.className });
      return ['java.lang.Enum', 'method', 'valueOf', { values: [type, literal(creation.name)] }];
    }
    case 'class':
      return [CLASS, 'method', 'forName', { values: [literal(toBinaryName(creation.name))] }];
    default:
      throw unidataOnly(`the form "${creation.by}"`);
  }
}

export function spellStatement(statement: Statement): [tag: string, attributes: string, given: Arguments] {
  const { verb, name, spelling, values, isStatic, isVariadic, result } = statement;
  const target = isStatic ? attribute('class', statement.className) : '';
  if (verb === 'field') {
    if (values.length > 0) return ['field', target + attribute('name', name), statement];
    return ['void', target + attribute('field', name), statement];
  }
  if (verb === 'property') {
    if (spelling === undefined || spelling === capitalize(spelling))
      return ['void', attribute('property', name), statement];
    return ['void', attribute('method', (values.length > 0 ? 'set' : 'get') + spelling), statement];
  }
  const index = !isStatic && values.length === INDEXED_CALLS.get(name) ? values[0] : undefined;
  if (index?.is === 'literal' && primitiveFor(index) === 'int') {
    return ['void', attribute('index', index.value as number), { values: values.slice(1) }];
  }
  // Only <method> spreads arguments; but what a static one returns would become an argument itself.
  if (isVariadic && !isStatic && !result) return ['method', attribute('name', name), statement];
  return ['void', target + attribute('method', name), statement];
}

export function code(unit: string): string {
  return attribute('code', `#${unit.charCodeAt(0).toString(16)}`);
}

export function printString(text: string): string {
  if (!CODED.test(text)) return printText(text);
  return text
    .split(AROUND_CODED)
    .map((part, at) => (at % 2 === 0 ? printText(part) : `<char${code(part)}/>`))
    .join('');
}

/** Whether it cannot be defined as an argument. With an ID, <new> and <method> are none. */
export function standsApart(bean: Bean): boolean {
  return bean.origin !== undefined || (isVariadic(bean) && (bean.mentions > 1 || bean.statements.length > 0));
}

export function isVariadic({ creation }: Bean): boolean {
  return 'call' in creation && creation.call.isVariadic === true;
}

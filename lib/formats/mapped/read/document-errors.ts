// What can be wrong with a document. The reader adds the path and the line.

import { quote, refuse } from '../../../errors/error.js';
import type { SourceElement } from '../document/source-document.js';
import { elementNamesOf } from '../model/layout.js';
import { type Field, type Model, textVariant } from '../model/model.js';
import { describeName, type Name } from '../model/qualified-names.js';
import { describeValue } from '../values/field-values.js';

export function root(names: ReadonlyArray<[Name, Model]>, found: SourceElement): never {
  const expected = names.map(([name]) => describeName(name)).join(' or ');
  const isNear = names.some(([name]) => name.localName === found.localName);
  refuse(
    'WRONG_FORMAT',
    `expected ${expected}, but found ${describeName(found)}`,
    isNear
      ? "Make the mapping's `namespace` that of the document, or a list that has it."
      : 'Check that this is the right document.',
  );
}

export function missingField(field: Field, holder: SourceElement): never {
  const remedy = 'Add it to the document, or drop `required` from the field.';
  if (field.place === 'text') refuse('MISSING_FIELD', `expected text in <${holder.name}>`, remedy);
  if (field.place === 'attribute') {
    const { localName } = textVariant(field).name;
    refuse('MISSING_FIELD', `expected the attribute ${localName} on <${holder.name}>`, remedy);
  }
  const isInWrapper = field.wrappers.length === 0 || holder.localName === field.wrappers.at(-1)?.localName;
  const names = isInWrapper ? elementNamesOf(field) : field.wrappers.slice(-1);
  const expected = names.map(({ localName }) => `<${localName}>`).join(' or ');
  const near = holder.children.find((child) => names.some(({ localName }) => localName === child.localName));
  const hint = near ? `, but found only ${describeName(near)}` : '';
  refuse('MISSING_FIELD', `expected ${expected} in <${holder.name}>${hint}`, remedy);
}

export function repeated({ name, parent }: SourceElement): never {
  refuse(
    'BAD_STRUCTURE',
    `expected one value in <${parent?.name}>, but found a second: <${name}>`,
    'Remove one, or map the field with `list: true`.',
  );
}

export function incomplete({ name, unreadEntity }: SourceElement): never {
  refuse(
    'BAD_STRUCTURE',
    `<${name}> holds the entity &${unreadEntity};, which is external, and nothing external is opened`,
    "Give its text in the read option `entities`, or put that text in the entity's place.",
  );
}

export function elementInText({ name, parent }: SourceElement): never {
  refuse(
    'BAD_STRUCTURE',
    `expected only text in <${parent?.name}>, but found <${name}>`,
    `Give the field a mapping as its type, or take the text alone with { wrapper: '${parent?.localName}', text: true }.`,
  );
}

export function nil(): never {
  refuse('WRONG_TYPE', 'expected a value, but found xsi:nil', 'Make the field `nillable`.');
}

export function repeatedKey(key: string): never {
  refuse(
    'BAD_STRUCTURE',
    `two items have the key ${quote(key)}`,
    'Remove one, or map the field as a plain list.',
  );
}

export function repeatedId(id: string, first: SourceElement): never {
  const { line } = first.document.locate(first);
  const where = line === undefined ? '' : ` on line ${line}`;
  refuse(
    'DUPLICATE_ID',
    `<${first.name}>${where} has the ID ${quote(id)} too`,
    'Give each an ID of its own.',
  );
}

export function danglingReference(id: string): never {
  refuse(
    'DANGLING_REFERENCE',
    `no mapped object has the ID ${quote(id)}`,
    "Mend the reference, or map that object and its ID, as a field of type 'id'.",
  );
}

export function wrongTarget(id: string, target: Model, found: unknown): never {
  refuse(
    'WRONG_TYPE',
    `expected the ID of an instance of ${target.type.name}, but ${quote(id)} is ${describeValue(found)}`,
    'Mend the reference.',
  );
}

export function otherClass(model: Model, existing: object): never {
  refuse(
    'WRONG_TYPE',
    `the document holds an instance of ${model.type.name}, which cannot be read into ${describeValue(existing)}`,
    'Call `read`.',
  );
}

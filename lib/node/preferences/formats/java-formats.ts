import { quote, refuse, type XmlArchiveError } from '../../../errors/error.js';
import { attribute, type Markup } from '../../../xml/printer.js';
import { domTree } from '../../../xml/tree.js';
import type { ValueOptions } from '../preferences-options.js';
import { printBeans } from './bean-writer.js';
import { asTypedText, type FileFormat, type NewEntry } from './file-format.js';
import { requiredAttribute } from './frame-elements.js';
import { parseTyped, printTypes, type TypedText, typesOf } from './typed-text.js';
import { lossInPath, lossInText } from './xmlstore-losses.js';

const FRAME = '<preferences EXTERNAL_XML_VERSION="1.0">\n  <root type="user">';
const MAX_NAME_LENGTH = 80;
const MAX_VALUE_LENGTH = 8192;
/** The mark of a value that is an archive. It is in the value itself, which alone survives an export by Java. */
const ARCHIVE_MARK = '<archive objectArchive="true"';

/** An export of java.util.prefs. An entry's `value` is text, which may be an archive. */
export const JDK_FORMAT: FileFormat = {
  name: 'jdk',
  opening: `<!DOCTYPE preferences SYSTEM "http://java.sun.com/dtd/preferences.dtd">\n${FRAME}`,
  isJavas: true,
  readName: requiredAttribute,

  printName(name, text) {
    if (text.length <= MAX_NAME_LENGTH) return attribute(name, text);
    const problem = `the ${name} ${quote(text)} has more than the ${MAX_NAME_LENGTH} characters that the JDK allows`;
    return refuse('OUT_OF_RANGE', problem, 'Remove it, and use a shorter one.');
  },

  archiveIn(entry) {
    const text = domTree.attribute(entry, 'value');
    return text?.startsWith(ARCHIVE_MARK) ? text : undefined;
  },

  readText(entry) {
    const text = requiredAttribute(entry, 'value');
    // The noted type is only a hint: someone may have edited the value without it.
    return parseTyped(typesOf(entry).get('value') ?? 'string', text) ?? text;
  },

  printEntry(entry, options) {
    return printText(this.printName('key', entry.key), textOf(entry, options));
  },
};

/** Unidata's XMLStore: the JDK's format with no DOCTYPE, and with beans beside the entries. It has the JDK's limits. */
export const XMLSTORE_FORMAT: FileFormat = {
  ...JDK_FORMAT,
  name: 'xmlstore',
  opening: FRAME,

  printEntry(entry, options) {
    // A bean that is there already may have a key of any length, since XMLStore checks only those of entries.
    const key = entry.former ? attribute('key', entry.key) : this.printName('key', entry.key);
    const warn = (loss: XmlArchiveError | undefined) => loss && options.onWarning(loss);
    if (!entry.former) warn(lossInPath(entry.path));
    const beans = printBeans(key, entry, options);
    if (beans) return beans;
    const value = textOf(entry, options);
    warn(lossInText(value.text));
    return printText(this.printName('key', entry.key), value);
  },
};

function textOf(entry: NewEntry, options: ValueOptions): TypedText {
  const typed = asTypedText(entry, options);
  return typed && !typed.text.startsWith(ARCHIVE_MARK) ? typed : { type: 'string', text: entry.archive };
}

function printText(key: string, value: TypedText): Markup {
  if (value.text.length > MAX_VALUE_LENGTH) {
    const problem = `it takes ${value.text.length} characters, and the JDK allows ${MAX_VALUE_LENGTH}`;
    refuse('OUT_OF_RANGE', problem, 'Split it among several keys.');
  }
  return [`<entry${key}${attribute('value', value.text)}/>${printTypes([['value', value]])}`];
}

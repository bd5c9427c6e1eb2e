import { quote, XmlArchiveError } from '../../../errors/error.js';
import { attribute, type Markup } from '../../../xml/printer.js';
import { domTree } from '../../../xml/tree.js';
import { printBeans } from './bean-writer.js';
import { asTypedText, type FileFormat, type NewEntry } from './file-format.js';
import { requiredAttribute, tagOf } from './frame-elements.js';
import { parseTyped, printTypes, type TypedText, typesOf } from './typed-text.js';
import { lossInPath, lossInText } from './xmlstore-losses.js';

const FRAME = '<preferences EXTERNAL_XML_VERSION="1.0">\n  <root type="user">';
const MAX_NAME_LENGTH = 80;
const MAX_VALUE_LENGTH = 8192;
/** The mark of a value that is an archive. It is part of the value, since Java's export drops comments. */
const ARCHIVE_MARK = '<archive objectArchive="true"';

/** An export of java.util.prefs. An entry's `value` is text, which may be an archive. */
export const JDK_FORMAT: FileFormat = {
  name: 'jdk',
  opening: `<!DOCTYPE preferences SYSTEM "http://java.sun.com/dtd/preferences.dtd">\n${FRAME}`,
  isJavas: true,
  readName: requiredAttribute,

  printName(name, text) {
    throwIfAny(excessInName(name, text));
    return attribute(name, text);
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

  printEntry(entry) {
    const value = textOf(entry);
    throwIfAny(excessInEntry(entry.key, value.text));
    return printText(entry.key, value);
  },
};

/** Unidata's XMLStore: the JDK's format with no DOCTYPE, and with beans beside the entries. It has the JDK's limits. */
export const XMLSTORE_FORMAT: FileFormat = {
  ...JDK_FORMAT,
  name: 'xmlstore',
  opening: FRAME,

  printEntry(entry) {
    const warn = (loss: XmlArchiveError | undefined) => loss && entry.options.onWarning(loss);
    // A bean that is there already may have a key of any length, since XMLStore checks only those of entries.
    if (!entry.former) {
      throwIfAny(excessInName('key', entry.key));
      warn(lossInPath(entry.path));
    }
    const beans = printBeans(entry);
    if (beans) return beans;
    const value = textOf(entry);
    warn(lossInText(value.text));
    // If the entry was too long already, XMLStore cannot open this file, so only JavaScript can be using it.
    const { key, former } = entry;
    const wasTooLong =
      former && tagOf(former) === 'entry' && excessInEntry(key, former.getAttribute('value') ?? '');
    const excess = excessInEntry(key, value.text);
    if (wasTooLong) warn(excess);
    else throwIfAny(excess);
    return printText(key, value);
  },
};

function textOf(entry: NewEntry): TypedText {
  const typed = asTypedText(entry);
  return typed && !typed.text.startsWith(ARCHIVE_MARK) ? typed : { type: 'string', text: entry.archive };
}

function printText(key: string, value: TypedText): Markup {
  return [
    `<entry${attribute('key', key)}${attribute('value', value.text)}/>${printTypes([['value', value]])}`,
  ];
}

function excessInName(name: string, text: string): XmlArchiveError | undefined {
  if (text.length <= MAX_NAME_LENGTH) return undefined;
  const problem = `the ${name} ${quote(text)} has more than the ${MAX_NAME_LENGTH} characters that the JDK allows`;
  return new XmlArchiveError('OUT_OF_RANGE', problem, { remedy: 'Remove it, and use a shorter one.' });
}

function excessInEntry(key: string, text: string): XmlArchiveError | undefined {
  if (text.length <= MAX_VALUE_LENGTH) return excessInName('key', key);
  const problem = `it takes ${text.length} characters, and the JDK allows ${MAX_VALUE_LENGTH}`;
  return new XmlArchiveError('OUT_OF_RANGE', problem, { remedy: 'Split it among several keys.' });
}

function throwIfAny(error: XmlArchiveError | undefined): void {
  if (error) throw error;
}

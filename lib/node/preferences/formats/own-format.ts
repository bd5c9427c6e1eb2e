import { escapeName, unescapeText } from '../../../archive/escape.js';
import { openInDom } from '../../../archive/find-in-dom.js';
import { indentsArchive } from '../../../archive/print-archive.js';
import { isObject } from '../../../classes/containers.js';
import { quote } from '../../../errors/error.js';
import { isLegalText } from '../../../xml/characters.js';
import { attribute, element } from '../../../xml/printer.js';
import { domTree } from '../../../xml/tree.js';
import { asTypedText, type FileFormat } from './file-format.js';
import { childrenNamed, damaged, requiredAttribute } from './frame-elements.js';
import { parseTyped } from './typed-text.js';

/** An entry has a `type` and a `value`, or else an archive as its child. */
export const OWN_FORMAT: FileFormat = {
  name: 'domarchive',
  opening: '<preferences domarchive="1">\n  <root>',
  isJavas: false,

  readName(element, name) {
    const text = requiredAttribute(element, name);
    return element.hasAttribute('escaped') ? unescapeText(text) : text;
  },

  printName: (name, text) =>
    isLegalText(text) ? attribute(name, text) : `${attribute(name, escapeName(text))} escaped="true"`,

  archiveIn: (entry) => childrenNamed(entry, 'archive')[0],

  readText(entry) {
    const [text, type] = [requiredAttribute(entry, 'value'), domTree.attribute(entry, 'type') ?? 'string'];
    const value = parseTyped(type, text);
    if (value !== undefined) return value;
    throw damaged(entry, `${quote(text)} is not of type ${quote(type)}`, 'BAD_LITERAL');
  },

  printEntry(entry) {
    const key = this.printName('key', entry.key);
    // A date is easier to read in an archive than as Java's milliseconds.
    const typed = isObject(entry.value) ? undefined : asTypedText(entry);
    if (typed) {
      const type = attribute('type', typed.type === 'string' ? undefined : typed.type);
      return element('entry', key + type + attribute('value', typed.text));
    }
    const archive = openInDom(entry.archive, entry.options);
    // By this name, a reader or the command can pick it out of the file.
    archive.root.setAttribute('name', escapeName(entry.path));
    return element('entry', key, [{ dom: archive.root, mayIndent: indentsArchive(archive) }]);
  },
};

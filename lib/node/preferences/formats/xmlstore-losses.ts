import { quote, stateLoss, type XmlArchiveError } from '../../../errors/error.js';
import { childElements, type Element, firstElement } from '../../../xml/dom.js';
import { attributeNodes, domTree } from '../../../xml/tree.js';
import { propertiesOf } from './bean-reader.js';
import type { NewEntry } from './file-format.js';
import { childrenNamed, tagOf } from './frame-elements.js';

// What we read back whole, but Unidata's XMLStore does not. Programs may use such files from JavaScript alone,
// so these are warnings.

/** XMLStore reads such a key or name, but does not escape it when it saves. */
export function lossInPath(path: string): XmlArchiveError | undefined {
  const found = /[<&'\t\r\n]/.exec(path)?.[0];
  if (found === undefined) return undefined;
  return stateLoss(
    `XMLStore's next save would garble a key or a name in ${quote(path)}, since it does not escape ${quote(found)}`,
    'Leave that character out of keys and names.',
  );
}

/** In an attribute, XMLStore's writer escapes no tab, and misses the second of two like characters in a row. */
export function lossInText(text: string): XmlArchiveError | undefined {
  const found = /\t|([<&'\r\n])\1/.exec(text)?.[0];
  if (found === undefined) return undefined;
  return stateLoss(
    `XMLStore's next save would garble the text, since it does not escape ${quote(found)}`,
    'Encode the text, for example with encodeURIComponent.',
  );
}

/**
 * What XMLStore would lose of a `bean`, a `beanCollection` or a `beanObject`.
 * `nulls` are the properties that were left out of it for being null.
 */
export function lossInBeans(
  entry: Element,
  { former, file }: NewEntry,
  nulls: readonly string[],
): XmlArchiveError | undefined {
  if (tagOf(entry) === 'beanobject') return lossInObject(firstElement(entry) as Element);
  // No file lists a class's properties, so they are gathered from every bean of the class in sight.
  const className = entry.getAttribute('class');
  const holders = [...elementsIn(file), ...(former ? [former] : []), entry].filter(
    (each) => each.getAttribute('class') === className,
  );
  const known = new Map(nulls.map((name) => [name, '']));
  for (const bean of holders.flatMap(beansIn))
    for (const [name, text] of propertiesOf(bean)) known.set(name, text);
  const sortedText = (bean: Map<string, string>): string => JSON.stringify([...bean].sort());
  const unchanged = new Set(former && beansIn(former).map(propertiesOf).map(sortedText));
  for (const bean of beansIn(entry).map(propertiesOf)) {
    if (unchanged.has(sortedText(bean))) continue;
    const found = lackOf(bean, known) ?? [...bean.values()].map(lossInText).find(Boolean);
    if (found) return found;
  }
  return undefined;
}

/**
 * XMLStore sets a flat bean's properties in the order of their names. It stops at the first String or boolean that
 * is missing, and drops the whole bean for a missing float or double.
 */
function lackOf(
  bean: ReadonlyMap<string, string>,
  known: ReadonlyMap<string, string>,
): XmlArchiveError | undefined {
  const last = [...bean.keys()].sort().at(-1) ?? '';
  for (const [name, example] of known) {
    if (bean.has(name) || (name > last && !/^-?\d+\.\d+(E-?\d+)?$/.test(example))) continue;
    return stateLoss(
      `a bean lacks the property ${quote(name)}, and XMLStore stops reading a bean at such a gap`,
      'Give it a value, such as an empty string.',
    );
  }
  return undefined;
}

/** XMLStore prints the object anew, indented and trimmed, and hands XMLDecoder only the low byte of each character. */
function lossInObject(root: Element): XmlArchiveError | undefined {
  for (const element of elementsIn(root)) {
    const isText = ['string', 'char'].includes(element.nodeName);
    const text = firstElement(element) && !isText ? '' : domTree.text(element);
    const foreign = [text, ...attributeNodes(domTree, element).map(domTree.nodeValue)].find((each) =>
      /\P{ASCII}/u.test(each),
    );
    const remedy =
      'Store that text under a key of its own, or encode it, for example with encodeURIComponent.';
    if (foreign) {
      return stateLoss(
        `XMLStore cannot read ${quote(foreign)} in a beanObject, since it is not ASCII, and would lose this key and all later beanObjects`,
        remedy,
      );
    }
    // A <char> inside a <string> is put on a line of its own.
    if (isText && (/^[ \t\r\n]|[ \t\r\n]$/.test(text) || firstElement(element))) {
      return stateLoss(`XMLStore changes the blanks around ${quote(text)} in a beanObject`, remedy);
    }
  }
  return undefined;
}

function beansIn(entry: Element): Element[] {
  return tagOf(entry) === 'bean' ? [entry] : childrenNamed(entry, 'bean');
}

function elementsIn(root: Element): Element[] {
  return [root, ...childElements(root).flatMap(elementsIn)];
}

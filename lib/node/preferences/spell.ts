import { escapeName } from '../../archive/escape.js';
import { openInDom } from '../../archive/find-in-dom.js';
import { indentsArchive } from '../../archive/print.js';
import { isObject } from '../../classes/containers.js';
import { equalByStructure } from '../../classes/equal.js';
import { XmlArchiveError } from '../../errors/error.js';
import { stringify } from '../../write/stringify.js';
import type { Element } from '../../xml/dom.js';
import { attribute, element, type Markup, printMarkup } from '../../xml/printer.js';
import { naming } from './document-edits.js';
import { ARCHIVE_START } from './entry.js';
import { beanSpellings, boxedBean, isForJava, namesJavaClass, readBeans } from './formats/beans.js';
import { parseScalar, printScalar, printTypes, type Scalar } from './formats/typed-text.js';
import { attempt } from './key-errors.js';
import { PreferencesDocument } from './preferences-document.js';
import type { PreferencesFormat, ValueOptions } from './preferences-options.js';

const JDK_VALUE_LENGTH = 8192;

/** A value that is about to be saved. */
export interface Saving {
  readonly key: string;
  /** Of its node and key, such as `ui/window/width`. */
  readonly path: string;
  readonly value: unknown;
  readonly archive: string;
  /** The entry whose place it takes. */
  readonly former: Element | undefined;
}

/** The markup of an entry: the format's own spelling where the value comes back from it, and else an archive. */
export function spell(saving: Saving, format: PreferencesFormat, options: ValueOptions): Markup {
  const key = naming('key', saving.key, format);
  if (format === 'domarchive') return spellOurs(key, saving, options);
  const beans = format === 'xmlstore' ? spellBeans(key, saving, options) : undefined;
  if (beans) return beans;

  const scalar = scalarOf(saving, options);
  const value =
    scalar && !scalar.text.startsWith(ARCHIVE_START) ? scalar : { type: 'string', text: saving.archive };
  if (format === 'jdk' && value.text.length > JDK_VALUE_LENGTH) {
    const problem = `it takes ${value.text.length} characters, and the JDK allows ${JDK_VALUE_LENGTH}`;
    throw new XmlArchiveError('OUT_OF_RANGE', problem, { remedy: 'Split it among several keys.' });
  }
  return [`<entry${key}${attribute('value', value.text)}/>${printTypes([['value', value]])}`];
}

function spellOurs(key: string, saving: Saving, options: ValueOptions): Markup {
  // A date is easier to read in an archive than as Java's milliseconds.
  const scalar = isObject(saving.value) ? undefined : scalarOf(saving, options);
  if (scalar) {
    const type = scalar.type === 'string' ? '' : attribute('type', scalar.type);
    return element('entry', key + type + attribute('value', scalar.text));
  }
  const archive = openInDom(saving.archive, options);
  // By this name, a reader or the command can pick it out of the file.
  archive.root.setAttribute('name', escapeName(saving.path));
  return element('entry', key, [{ dom: archive.root, mayIndent: indentsArchive(archive) }]);
}

function scalarOf({ value, archive }: Saving, options: ValueOptions): Scalar | undefined {
  const scalar = holdsNames(archive) ? undefined : printScalar(value);
  if (!scalar || !isObject(value)) return scalar;
  return stringify(parseScalar(scalar.type, scalar.text), options) === archive ? scalar : undefined;
}

function spellBeans(
  key: string,
  { value, archive, former }: Saving,
  options: ValueOptions,
): Markup | undefined {
  if (holdsNames(archive) || !isForJava(value, former)) return undefined;
  if (!isObject(value)) return boxedBean(key, value, former);
  const search = (): Markup | undefined => {
    for (const markup of beanSpellings(key, value, former, options)) {
      if (markup && comesBack(markup, value, options)) return markup;
    }
    return undefined;
  };
  if (!namesJavaClass(value)) return attempt(search);
  const markup = search();
  if (markup) return markup;
  throw new XmlArchiveError(
    'UNSUPPORTED_VALUE',
    'it names a Java class, but would not come back the same as a bean',
    {
      remedy:
        'Give it only what Java has: strings, numbers, booleans, dates, collections and objects with a `$class`.',
    },
  );
}

function comesBack(markup: Markup, value: object, options: ValueOptions): boolean {
  const text = `<preferences><root><map>${printMarkup(markup, '')}</map></root></preferences>`;
  const trial = new PreferencesDocument(
    '',
    { bytes: Buffer.from(text), isCompressed: false },
    options.limits,
  );
  const [entry] = [...trial.root.entries.values()].flat();
  return equalByStructure(value, readBeans(trial, entry as Element, options), options.registry, '$java');
}

/** Only an archive can keep an external or a constant as its name. */
function holdsNames(archive: string): boolean {
  return /<(external|constant) /.test(archive);
}

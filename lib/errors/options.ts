import { XmlArchiveError } from './error.js';
import type { ReportOptions } from './reporter.js';
import { nearestName } from './spelling.js';
import { Warnings } from './warnings.js';

/**
 * The options of every entry point. Programs pass one object to a writer, a reader and `save` alike,
 * so an option is unknown only if none of them takes it.
 */
export const OPTION_NAMES: ReadonlySet<string> = new Set(
  [
    'registry suidCheck name externals context onError onWarning limits',
    'classNameAsTagName fullClassName fullClassNameAsAttribute ignoreSerializable mapDescription',
    'collectionDescription omitDefaults filter unwrap indent namespace replace verify escapeBlanks onElement',
    'unknownClasses unknownFields seeds',
    'at variables fallback mode defaults format',
    'url settings entities extends typeName create types classes names sets',
    'publicFields owner fragment into factories',
    'resolveImport mergePoint existing since xmlVersion schemaLocations within',
  ].flatMap((line) => line.split(' ')),
);

/** Checks what the options of every entry point have in common, and warns of a name that none of them knows. */
export function checkOptions(options: ReportOptions): void {
  if (typeof options !== 'object' || options === null) throw notOptions();
  checkFunction('onError', options.onError);
  checkFunction('onWarning', options.onWarning);
  for (const name of Object.keys(options)) {
    if (OPTION_NAMES.has(name)) continue;
    new Warnings(options.onWarning).emit(OPTION_NAMES, name, () => unknownOption(name, OPTION_NAMES));
  }
}

/** The same for an entry point that shares its options with no other, and so refuses any name but `names`. */
export function checkOwnOptions(options: object, names: readonly string[]): void {
  const unknown = Object.keys(Object(options)).find((name) => !names.includes(name));
  if (typeof options === 'object' && unknown !== undefined) throw unknownOption(unknown, names);
  checkOptions(options);
}

export function checkFunction(name: string, value: unknown): void {
  if (value !== undefined && typeof value !== 'function') throw badOption(name, 'a function');
}

/** Refuses an option that is given, and is none of `words`. */
export function checkChoice(name: string, value: unknown, words: readonly string[]): void {
  if (value === undefined || words.includes(value as string)) return;
  throw badOption(name, `'${words.slice(0, -1).join("', '")}' or '${words.at(-1)}'`);
}

function unknownOption(name: string, known: Iterable<string>): XmlArchiveError {
  return new XmlArchiveError('BAD_ARGUMENT', `there is no option \`${name}\``, {
    remedy: `The nearest is \`${nearestName(name, known)}\`. Correct the name, or leave it out.`,
  });
}

export function badOption(name: string, expected: string): XmlArchiveError {
  return new XmlArchiveError('BAD_ARGUMENT', `the option \`${name}\` must be ${expected}`, {
    remedy: 'Correct it, or leave it out.',
  });
}

export function notOptions(): XmlArchiveError {
  return new XmlArchiveError('BAD_ARGUMENT', 'the options must be an object of options', {
    remedy: 'Pass, for example, { registry }.',
  });
}

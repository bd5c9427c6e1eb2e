import { parseNumber } from '../../archive/literals.js';
import { refuse } from '../../errors/error.js';
import { printNumber } from '../../xml/decimal.js';
import { type Builtin, intrinsic } from './builtin.js';

const sourceOf = (pattern: RegExp): string => intrinsic(RegExp, 'source', pattern);
const flagsOf = (pattern: RegExp): string => intrinsic(RegExp, 'flags', pattern);

export const regexpBuiltin: Builtin<RegExp> = {
  tag: 'regexp',
  name: 'RegExp',
  type: RegExp,
  holds: 'text',
  describe(pattern) {
    const { lastIndex } = pattern;
    const text = sourceOf(pattern);
    if (typeof lastIndex !== 'number')
      refuse('UNSUPPORTED_VALUE', "a RegExp's lastIndex is no number", 'Set it to 0.');
    const attributes = {
      flags: flagsOf(pattern) || undefined,
      lastIndex: lastIndex === 0 ? undefined : printNumber(lastIndex),
    };
    return { attributes, text };
  },
  argumentsFor: (saved) => [saved.text(), saved.attribute('flags') ?? ''],
  needsArguments: true,
  finish(pattern, saved) {
    pattern.lastIndex = parseNumber(saved.attribute('lastIndex') ?? '0');
  },
  copy(target, source) {
    const isSame = sourceOf(target) === sourceOf(source) && flagsOf(target) === flagsOf(source);
    if (!isSame) RegExp.prototype.compile.call(target, sourceOf(source), flagsOf(source));
    target.lastIndex = source.lastIndex;
  },
  clone: (pattern) =>
    Object.assign(new RegExp(sourceOf(pattern), flagsOf(pattern)), { lastIndex: pattern.lastIndex }),
};

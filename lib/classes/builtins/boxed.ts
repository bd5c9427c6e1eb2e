import { refuse } from '../../errors/error.js';
import type { Builtin, Constructor } from './builtin.js';

function boxedBuiltin(type: { name: string; prototype: { valueOf(): unknown } }): Builtin {
  const unbox = (box: object): unknown => type.prototype.valueOf.call(box);
  return {
    tag: 'boxed',
    name: type.name,
    variant: type.name,
    type: type as unknown as Constructor,
    holds: 'part',
    describe: (box) => ({ part: unbox(box) }),
    keys: (box) => Object.keys(box).slice(type === String ? (unbox(box) as string).length : 0),
    argumentsFor(saved) {
      const primitive = saved.part();
      if (typeof primitive === type.name.toLowerCase()) return [primitive];
      return refuse(
        'WRONG_TYPE',
        `a boxed ${type.name} cannot hold a value of type ${typeof primitive}`,
        'Make its `type` and its value agree.',
      );
    },
    needsArguments: true,
    construct: ([primitive]) => Object(primitive),
  };
}

export const boxedBuiltins: Builtin[] = [Boolean, Number, String, BigInt, Symbol].map(boxedBuiltin);

import type { Builtin, Constructor } from './builtin.js';

const HIDDEN_FIELDS = ['stack', 'message', 'cause', 'errors', 'name'];

function errorBuiltin(type: Constructor): Builtin {
  return {
    tag: 'error',
    name: type.name,
    variant: type.name,
    type,
    hiddenFields: HIDDEN_FIELDS,
    describe: () => ({}),
    argumentsFor: () => (type === AggregateError ? [[]] : []),
    needsArguments: true,
    // Construction gave it a stack of its own, which the saved error may not have had.
    finish(error) {
      for (const name of HIDDEN_FIELDS) {
        if (!Object.prototype.propertyIsEnumerable.call(error, name)) Reflect.deleteProperty(error, name);
      }
    },
  };
}

export const errorBuiltins: Builtin[] = [
  Error,
  EvalError,
  RangeError,
  ReferenceError,
  SyntaxError,
  TypeError,
  URIError,
  AggregateError,
].map(errorBuiltin);

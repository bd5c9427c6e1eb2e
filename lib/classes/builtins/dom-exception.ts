import type { Class } from '../hooks.js';
import { defineField } from '../properties.js';
import type { Fields, ValueDelegate } from '../spec.js';

const HIDDEN_FIELDS = ['stack', 'cause'];
const MISSING = Symbol('missing');

/** A DOMException keeps its name and message out of reach, and takes them only through its constructor. */
export function domExceptionDelegate(type: Class): ValueDelegate<DOMException> {
  return {
    name: 'DOMException',
    write(error, out) {
      out.writeField('name', error.name);
      out.writeField('message', error.message);
      const properties = Object.entries(error);
      for (const name of HIDDEN_FIELDS) {
        if (Object.getOwnPropertyDescriptor(error, name)?.enumerable === false)
          out.writeField(name, Reflect.get(error, name));
      }
      if (properties.length > 0) out.writeField('properties', Object.fromEntries(properties));
    },
    create: (input) =>
      new (type as typeof DOMException)(input.readField('message', ''), input.readField('name', 'Error')),
    fill(error, input) {
      for (const name of HIDDEN_FIELDS) {
        const value = input.readField<unknown>(name, MISSING);
        if (value === MISSING) Reflect.deleteProperty(error, name);
        else defineField(error, name, value, false);
      }
      for (const [name, value] of Object.entries(input.readField<Fields>('properties', {})))
        defineField(error, name, value);
    },
  };
}

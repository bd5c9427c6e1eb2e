import { Registry } from '../../lib/index.js';

export class Choice extends Array {
  selected = 0;
}
export class Unit {
  constructor(readonly symbol: string) {}
}
export class Label {
  constructor(readonly text: string) {}
}

/** Some of the Java metadata is kept only for registered classes and delegates. */
export const registry = new Registry()
  .register(Choice, { name: 'f.Choice' })
  .delegate(Unit, {
    name: 'f.Unit',
    write: ({ symbol }, out) => out.writeField('symbol', symbol),
    create: (input) => new Unit(input.readField('symbol')),
  })
  .delegate(Label, { name: 'f.Label', toText: ({ text }) => text, fromText: (text) => new Label(text) });

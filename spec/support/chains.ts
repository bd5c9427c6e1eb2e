import assert from 'node:assert/strict';
import { Registry } from '../../lib/index.js';

class Link {
  next = null;
}

/** Its read hook counts on the rest of the chain being complete. */
class Counted {
  next = null;
  length = 1;
  writeXml(out) {
    out.writeObject(this.next);
  }
  readXml(input) {
    this.next = input.readObject();
    this.length = 1 + (this.next?.length ?? 0);
  }
}

class TwoWay {
  previous = null;
  next = null;
  readXml(input) {
    input.defaultRead();
  }
}

class Frozen {
  constructor(next) {
    this.next = next;
    this.length = 1 + (next?.length ?? 0);
    Object.freeze(this);
  }
}
class Made extends Frozen {}
class Delegated extends Link {}

export const chainRegistry = new Registry()
  .registerAll({ Link, Counted, TwoWay })
  .register(Frozen, { constructorFields: ['next'] })
  .register(Made, { create: ({ next }) => new Made(next) })
  .delegate(Delegated, {
    write(link, out) {
      out.writeObject(link.next);
      out.writeObject(link.previous);
    },
    create: (input) => Object.assign(new Delegated(), { next: input.readObject() }),
    fill(link, input) {
      link.previous = input.readObject();
    },
  });

const chain = (link) => (length: number) => Array.from({ length }).reduce((next) => link(next), null);
const twoWay = (type) => (next) => {
  const link = Object.assign(new type(), { next, previous: null });
  if (next) next.previous = link;
  return link;
};

export const CHAINS = {
  'plain links': chain((next) => Object.assign(new Link(), { next })),
  'links with hooks': chain((next) =>
    Object.assign(new Counted(), { next, length: 1 + (next?.length ?? 0) }),
  ),
  'two-way links with hooks': chain(twoWay(TwoWay)),
  'two-way links with a delegate': chain(twoWay(Delegated)),
  'constructed links': chain((next) => new Frozen(next)),
  'links from a factory': chain((next) => new Made(next)),
  'links through maps': chain((next) => ({ via: new Map([[0, new Set([[next]])]]) })),
};

/** Counts a chain's links, and checks what each knows of its neighbours. */
export function lengthOf(head): number {
  let length = 0;
  for (let link = head; link; link = link.via ? [...link.via.get(0)][0][0] : link.next) {
    if (link.next && 'previous' in link) assert.equal(link.next.previous, link);
    length++;
  }
  assert.equal(head.length ?? length, length);
  return length;
}

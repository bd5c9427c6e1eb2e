import assert from 'node:assert/strict';
import { test } from 'uvu';
import { fails } from '../../../support/failure.js';
import { box, boxOf } from '../support.js';

const mapped = boxOf<string>({ element: 'v', namespace: 'urn:a', prefix: 'a', type: 'string' });

function recorder() {
  const events: unknown[][] = [];
  const names = ['startElement', 'characters', 'comment', 'processingInstruction', 'endElement'];
  const handler = Object.fromEntries(
    names.map((name) => [name, (...values: unknown[]) => events.push([name, ...values])]),
  );
  return { events, handler };
}

test('a new document is sent as events, with its values unescaped', () => {
  const { events, handler } = recorder();
  mapped.writeEvents(box('<&'), handler, { indent: 0 });
  assert.deepEqual(events, [
    ['startElement', 'box', { 'xmlns:a': 'urn:a' }],
    ['startElement', 'a:v', {}],
    ['characters', '<&'],
    ['endElement', 'a:v'],
    ['endElement', 'box'],
  ]);
});

test('a document that was read is sent with all that is not mapped', () => {
  const source = '<?xml version="1.0"?><?p q?><box k="&o;"><!--c--><v xmlns="urn:a">1</v><w>&o;</w></box>';
  const { events, handler } = recorder();
  mapped.writeEvents(Object.assign(mapped.read(source, { entities: { o: 'ø' } }), { value: '2' }), handler);
  assert.deepEqual(events, [
    ['processingInstruction', 'p', 'q'],
    ['startElement', 'box', { k: 'ø' }],
    ['comment', 'c'],
    ['startElement', 'v', { xmlns: 'urn:a' }],
    ['characters', '2'],
    ['endElement', 'v'],
    ['startElement', 'w', {}],
    ['characters', 'ø'],
    ['endElement', 'w'],
    ['endElement', 'box'],
  ]);
});

test("nothing is sent if a value is refused, and a handler's failure is the cause", () => {
  const { events, handler } = recorder();
  fails(() => mapped.writeEvents(box('\0'), handler), 'UNSUPPORTED_VALUE');
  assert.deepEqual(events, []);
  const cause = new Error('full');
  const endElement = () => {
    throw cause;
  };
  assert.equal(fails(() => mapped.writeEvents(box('a'), { endElement }), 'HOOK_FAILED').cause, cause);
  fails(() => mapped.writeEvents(box('a'), null as never), 'BAD_ARGUMENT');
});

test.run();

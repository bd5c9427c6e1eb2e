// What `stringify` and `parse` keep between calls. It takes full collections, and a heap that nothing else is using.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'uvu';

/** Runs a program in a process of its own, and returns what it prints. */
function run(program: string) {
  const prelude = `
    import { parse, Registry, stringify } from ${JSON.stringify(new URL('../lib/index.ts', import.meta.url))};
    const collect = async () => {
      await new Promise((resolve) => setTimeout(resolve));
      // The engine itself keeps the subject of the latest regular expression.
      /./.test('.');
      for (let count = 0; count < 4; count++) gc();
      return process.memoryUsage().heapUsed / 2 ** 20;
    };`;
  const flags = ['--expose-gc', '--import', 'tsx', '--input-type=module', '--eval'];
  return JSON.parse(execFileSync(process.execPath, [...flags, prelude + program], { encoding: 'utf8' }));
}

test("no value, option, class or registry of the user's is kept alive", () => {
  const alive = run(`
    const kept = new Registry();
    function work(registry) {
      class Note { text = 'a'; tags = []; }
      registry.register(Note, { replace: true });
      const [value, context, external] = [[new Note(), new Note(), { a: new Map() }], {}, {}];
      const options = { registry, context, externals: { external } };
      const copy = parse(stringify([value, external], options), options);
      const all = { value, note: value[0], context, external, options, copy, copiedNote: copy[0][0] };
      return Object.entries(registry === kept ? all : { ...all, registry, Note })
        .map(([name, object]) => [name, new WeakRef(object)]);
    }
    const references = [...work(kept), ...work(new Registry())];
    const control = ['kept', new WeakRef(kept)];
    await collect();
    console.log(JSON.stringify([control, ...references].filter(([, one]) => one.deref()).map(([name]) => name)));
    kept.rename('a', 'b');`);
  assert.deepEqual(alive, ['kept']);
});

test('neither new names without end nor a large text make the heap grow', () => {
  const { names, text } = run(`
    class Bag {}
    const options = { registry: new Registry().register(Bag) };
    const trip = (value) => void parse(stringify(value, options), options);
    const withNewNames = (from, to) => {
      for (let call = from; call < to; call++) {
        const entries = Array.from({ length: 500 }, (_, at) => ['a rather long name ' + call + '.' + at, at]);
        trip([Object.fromEntries(entries), Object.assign(new Bag(), Object.fromEntries(entries))]);
      }
    };
    withNewNames(0, 40);
    const start = await collect();
    withNewNames(40, 340);
    const afterNames = await collect();
    trip({ 'a name that is new, and long enough to be a slice': 'x'.repeat(3e7) });
    console.log(JSON.stringify({ names: afterNames - start, text: (await collect()) - afterNames }));`);
  assert.ok(names < 6, `150,000 names left ${names} MB`);
  assert.ok(text < 6, `a text of 30 MB left ${text} MB`);
});

test.run();

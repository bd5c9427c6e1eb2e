import type { ObjectInput, ObjectOutput } from '../../classes/hooks.js';
import { Registry } from '../../classes/registry.js';
import { refuse } from '../../errors/error.js';
import { Cas, View } from './model/cas.js';
import { reachableFrom } from './model/reachable-records.js';
import { TypeSystem } from './model/type-system.js';

/** Lets archives that use `registry` hold a CAS. The default registry, and any given to readXmi, need no call. */
export function registerXmi(registry: Registry): Registry {
  if (!(registry instanceof Registry))
    refuse('BAD_ARGUMENT', 'expected a Registry', 'Pass the registry itself.');
  if (registry.entryOf(View.prototype)) return registry;
  // These tell `verify` what the delegates rebuild in another way.
  registry.register(TypeSystem, { name: 'xmi.TypeSystem', transient: ['#features'] });
  registry.register(Cas, { name: 'xmi.Cas', transient: ['schema'] });
  return registry
    .register(View, { name: 'xmi.View', create: 'blank' })
    .delegate(TypeSystem, {
      name: 'xmi.TypeSystem',
      write: ({ types }, out) => out.writeField('types', types),
      create: (input) => new TypeSystem(input.readField('types')),
    })
    .delegate(Cas, { name: 'xmi.Cas', write: writeCas, create: (input) => emptyCas(input, registry), fill });
}

function writeCas(cas: Cas, out: ObjectOutput): void {
  out.writeField('typeSystem', cas.typeSystem);
  out.writeField('views', cas.views);
  out.writeField('detached', cas.detached);
  // The history may still know records that the user has removed, and those must not get into the archive.
  const roots = [...cas.views.flatMap(({ sofa, members }) => [sofa, ...members]), ...cas.detached];
  out.writeField('ledger', cas.schema.history.stateFor(reachableFrom(cas.schema, roots)));
}

function emptyCas(input: ObjectInput, registry: Registry): Cas {
  return new Cas(input.readField<TypeSystem>('typeSystem'), { registry });
}

function fill(cas: Cas, input: ObjectInput): void {
  const [views, detached, history] = ['views', 'detached', 'ledger'].map((name) => input.readField(name));
  if (!Array.isArray(views) || !(detached instanceof Set) || !cas.schema.history.restore(history)) {
    const remedy = 'In an archived CAS, edit only the records and the sets that hold them.';
    refuse('BAD_STRUCTURE', 'its content is not that of a CAS', remedy);
  }
  Object.assign(cas, { views, detached });
}

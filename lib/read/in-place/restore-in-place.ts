import { annotations } from '../../classes/annotations.js';
import { equalByStructure } from '../../classes/equal.js';
import type { ClassPlan } from '../../classes/plan.js';
import { isAssignable } from '../../classes/properties.js';
import { leftovers } from '../../classes/unknown.js';
import { XmlArchiveError } from '../../errors/error.js';
import type { Body } from '../elements/body.js';
import type { ReadWalk } from '../walk.js';

type Properties = Record<string, unknown>;

/**
 * Gives a live object the state of one that was just made, so that it can be filled in that one's place.
 * Transient properties stay, unless its read hooks fill them. If the read fails, the object is put back as it was.
 */
export function restoreInPlace(walk: ReadWalk, live: object, fresh: object, body: Body): object {
  const { registry } = walk.settings;
  const plan = registry.planOf(live);
  const { builtin, sections, transient } = plan;
  const saved = registry.planOf(fresh);
  const isSameClass =
    sections.length > 0 ? plan === saved : builtin === saved.builtin && saved.sections.length === 0;
  if (!isSameClass) throw notInPlace(`the archive holds a ${saved.name}, and the object is a ${plan.name}`);
  const isPlain = sections.length === 0 && (builtin.tag === 'object' || builtin.tag === 'array');
  if (isPlain && Object.isFrozen(live)) throw notInPlace('the object is frozen');
  walk.attempt.undo.push(snapshot(live, plan));

  if (builtin.holds === 'part') restorePart(walk, live, fresh, plan);
  else builtin.copy?.(live, fresh);
  for (const name of builtin.hiddenFields ?? []) Reflect.deleteProperty(live, name);

  const savedNames = new Set(
    [body, ...body.superclasses].flatMap(({ fields }) => fields.map(({ field }) => field)),
  );
  for (const key of plan.keysOf(live)) {
    if (!transient.has(key) && !Object.hasOwn(fresh, key) && !Reflect.deleteProperty(live, key)) {
      if (!savedNames.has(key)) throw notInPlace('the object is frozen or sealed');
    }
  }
  // A setter need not accept its own initial value, so it is given one only for want of a saved one.
  const accessors = plan.getters.filter((name) => !savedNames.has(name));
  for (const key of [...plan.keysOf(fresh), ...accessors]) {
    const stays = transient.has(key) && !plan.extendedByReadHooks.has(key);
    if (!stays && isAssignable(live, key)) (live as Properties)[key] = (fresh as Properties)[key];
  }
  leftovers.delete(live);
  annotations.delete(live);
  return live;
}

function notInPlace(problem: string): XmlArchiveError {
  return new XmlArchiveError('WRONG_TYPE', `${problem}, so it cannot be restored in place`, {
    remedy: 'Use readObject, which makes a new one.',
  });
}

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** A view keeps its buffer, and takes the saved bytes. A box cannot change. */
function restorePart(walk: ReadWalk, live: object, fresh: object, plan: ClassPlan): void {
  if (ArrayBuffer.isView(live) && ArrayBuffer.isView(fresh) && live.byteLength === fresh.byteLength) {
    const before = bytesOf(live).slice();
    walk.attempt.undo.push(() => bytesOf(live).set(before));
    bytesOf(live).set(bytesOf(fresh));
    return;
  }
  const partOf = (object: object): unknown => plan.builtin.describe(object, walk.settings.limits).part;
  if (!equalByStructure(partOf(live), partOf(fresh), walk.settings.registry)) {
    throw notInPlace(`a ${plan.name} cannot take other contents of this kind`);
  }
}

/** Returns what puts back an object's own properties, saved accessors and contents. */
function snapshot(live: object, plan: ClassPlan): () => void {
  const { builtin } = plan;
  const contents = builtin.clone?.(live);
  const ownKeys = (): Array<string | symbol> =>
    builtin.keys ? [...builtin.keys(live), ...Object.getOwnPropertySymbols(live)] : Reflect.ownKeys(live);
  const descriptors = ownKeys().map(
    (key) => [key, Object.getOwnPropertyDescriptor(live, key) ?? {}] as const,
  );
  const accessors = [
    ...plan.keysOf(live).filter((key) => Object.getOwnPropertyDescriptor(live, key)?.set),
    ...plan.getters,
  ];
  const values = accessors.map((name) => [name, (live as Properties)[name]] as const);
  const [kept, annotation] = [leftovers.get(live), annotations.get(live)];

  return () => {
    for (const [name, value] of values) {
      try {
        Reflect.set(live, name, value);
      } catch {
        // A setter that refuses its former value must not keep the rest from being put back.
      }
    }
    if (contents && !Object.isFrozen(live)) builtin.copy?.(live, contents);
    for (const key of ownKeys()) Reflect.deleteProperty(live, key);
    for (const [key, descriptor] of descriptors) Reflect.defineProperty(live, key, descriptor);
    if (kept) leftovers.set(live, kept);
    else leftovers.delete(live);
    if (annotation !== undefined) annotations.set(live, annotation);
  };
}

import { rehearseOn } from '../../classes/checks/rehearsal.js';
import { isContainer, isObject, valuesWithin } from '../../classes/containers.js';
import type { ObjectInput } from '../../classes/hooks.js';
import { createInstance } from '../../classes/instances/create-instance.js';
import type { Fields, ValueDelegate } from '../../classes/spec.js';
import { XmlArchiveError } from '../../errors/error.js';
import { printPath } from '../../errors/path.js';
import type { ClassWriter } from '../class-writer.js';
import type { Construction, Definition } from '../write-state.js';

// An object that is built from saved values cannot be one of those values itself. Where the graph has such a cycle,
// the constructors are tried on the live values, to see which of the values they really need.

/** The object that is written for a value. */
type Resolve = (value: unknown) => unknown;

/** Throws if some of these objects need each other before any of them can exist. */
export function assertCyclesClose(
  definitions: readonly Definition[],
  resolve: Resolve,
  context: unknown,
): void {
  const builtFromObjects = definitions.filter(isBuiltFromObjects);
  const needs = new Map<unknown, unknown[]>(builtFromObjects.map((one) => [one.value, offeredValues(one)]));
  const edges = (node: unknown): unknown[] =>
    (needs.get(node) ?? valuesWithin(node as object))
      .map(resolve)
      .filter((to) => needs.has(to) || isContainer(to));
  const amongCycles = (candidates: readonly Definition[]): Definition[] => {
    const cyclic = nodesOnCycles(
      candidates.map(({ value }) => value),
      edges,
    );
    return candidates.filter(({ value }) => cyclic.has(value));
  };

  const suspects = amongCycles(builtFromObjects);
  rehearseOn(suspects.flatMap(offeredValues), () => {
    for (const suspect of suspects) needs.set(suspect.value, neededValues(suspect, context));
  });
  const [culprit] = amongCycles(suspects);
  if (!culprit) return;
  const { label, form } = culprit.classWriter;
  const problem = `a ${label?.name} is built from values that lead back to it`;
  const remedy =
    form === 'delegate'
      ? "Read the value that closes the cycle in the delegate's `fill`."
      : 'Keep the field that closes the cycle out of the constructor or factory, so that it is assigned afterwards.';
  throw new XmlArchiveError('UNCLOSABLE_CYCLE', problem, {
    action: 'write',
    path: printPath(culprit),
    remedy,
  });
}

/** One that is built from primitives alone lies on no cycle. */
export function isBuiltFromObjects({ classWriter, construction = [] }: Definition): boolean {
  return construction.some(({ field, value }) => isObject(value) && isOffered(classWriter, field));
}

/** The values that its constructor, factory or delegate could ask for. */
function offeredValues({ classWriter, construction = [] }: Definition): unknown[] {
  return construction.filter(({ field }) => isOffered(classWriter, field)).map(({ value }) => value);
}

function isOffered({ form, plan: { creation } }: ClassWriter, field: string | undefined): boolean {
  if (form === 'delegate') return true;
  return field !== undefined && (creation.by !== 'constructor' || creation.fields.includes(field));
}

/** The values that construction takes, less the containers that may still be filled afterwards. */
function neededValues(definition: Definition, context: unknown): unknown[] {
  const { classWriter, construction = [] } = definition;
  const used = new Set<Construction[number]>();
  let rebuilt: object;
  try {
    rebuilt = buildOnTrial(definition, used, context);
  } catch {
    const delegate = classWriter.plan.delegate?.delegate;
    return delegate && 'fill' in delegate ? [] : offeredValues(definition);
  }
  const kept = new Set([
    ...Object.values(rebuilt),
    ...classWriter.plan.getters.map((name) => Reflect.get(rebuilt, name)),
  ]);
  const isAssignedAgain = (field: string | undefined): boolean =>
    classWriter.form === 'sections' &&
    Object.getOwnPropertyDescriptor(rebuilt, field ?? '')?.writable === true;
  return construction
    .filter(
      (item) =>
        used.has(item) && !(isContainer(item.value) && (kept.has(item.value) || isAssignedAgain(item.field))),
    )
    .map(({ value }) => value);
}

/** Builds the object as the reader will, and notes in `used` which values that takes. */
function buildOnTrial(
  { classWriter, construction = [] }: Definition,
  used: Set<Construction[number]>,
  context: unknown,
): object {
  const { plan } = classWriter;
  const use = (item: Construction[number] | undefined, fallback?: unknown): unknown => {
    if (item) used.add(item);
    return item ? item.value : fallback;
  };

  if (plan.delegate) {
    const delegate = plan.delegate.delegate as ValueDelegate<object>;
    const next = (): Construction[number] | undefined => construction.find((item) => !used.has(item));
    const named = (name: string) => construction.find(({ field }) => field === name);
    const members = {
      context,
      suid: plan.delegate.suid,
      readField: (name: string, fallback?: unknown) => use(named(name), fallback),
      hasNext: () => next() !== undefined,
    };
    const input = new Proxy(members, {
      get: (_, name) => (name in members ? Reflect.get(members, name) : () => use(next())),
    });
    return delegate.create(input as unknown as ObjectInput);
  }
  const fields: Fields = {};
  for (const item of construction) {
    const descriptor = { get: () => use(item), enumerable: true, configurable: true };
    if (item.field !== undefined) Object.defineProperty(fields, item.field, descriptor);
  }
  return createInstance(plan, fields);
}

/** Tarjan's strongly connected components, without recursion. */
export function nodesOnCycles(starts: readonly unknown[], edges: (node: unknown) => unknown[]): Set<unknown> {
  const cyclic = new Set<unknown>();
  /** Each node's place in `open` while it is there, and then infinity. */
  const order = new Map<unknown, number>();
  const open: unknown[] = [];
  const frames: Array<{ node: unknown; place: number; lowest: number; targets: unknown[] }> = [];
  const enter = (node: unknown): void => {
    order.set(node, open.length);
    frames.push({ node, place: open.length, lowest: open.length, targets: edges(node) });
    open.push(node);
  };

  for (const start of starts) {
    if (!order.has(start)) enter(start);
    for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
      if (frame.targets.length > 0) {
        const target = frame.targets.pop();
        if (target === frame.node) cyclic.add(target);
        if (order.has(target)) frame.lowest = Math.min(frame.lowest, order.get(target) as number);
        else enter(target);
        continue;
      }
      frames.pop();
      const caller = frames.at(-1);
      if (caller) caller.lowest = Math.min(caller.lowest, frame.lowest);
      if (frame.lowest < frame.place) continue;
      const component = open.splice(frame.place);
      for (const node of component) {
        order.set(node, Number.POSITIVE_INFINITY);
        if (component.length > 1) cyclic.add(node);
      }
    }
  }
  return cyclic;
}

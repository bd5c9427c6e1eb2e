import { categoryOf } from '../../archive/vocabulary.js';
import type { Builtin } from '../../classes/builtins/builtin.js';
import { builtinOfTag } from '../../classes/builtins/index.js';
import type { ClassPlan } from '../../classes/plan.js';
import { badStructure, quote, refuse } from '../../errors/error.js';
import { mentionAt } from '../elements/body.js';
import { readByDelegate, readByHook } from '../hooks/read-custom-form.js';
import type { Definition, ReadTask } from '../progress/definition-state.js';
import { readUnknown } from '../unknown/unknown-classes.js';
import { type SavedClass, unknownClass } from '../versions/catalog.js';
import { LEFT_OUT, type ReadWalk } from '../walk.js';
import { readInstance } from './read-instance.js';
import { readPlain } from './read-plain.js';

/** Begins to read an object's element, in the form that it was saved in. Returns what is left to do, if anything. */
export function readDefinition(walk: ReadWalk, definition: Definition): ReadTask | undefined {
  const { archive } = walk;
  const { node } = definition;
  const kind = archive.kindOf(node);
  if (categoryOf(kind) !== 'object') return readIdentifiedLiteral(walk, definition);
  const name = archive.classOf(node);
  const form = archive.tree.attribute(node, 'form');
  if (archive.tree.attribute(node, 'objectREF') !== undefined || (form !== undefined && name === undefined)) {
    throw badDefinition(form ? 'it has a `form` but no class' : 'it has both an objectID and an objectREF');
  }
  if (name === undefined) return readPlain(walk, definition, builtinAt(walk, node, kind));

  const saved = walk.catalog.classNamed(name);
  if (!isKnown(walk, definition, name, saved)) return readUnknown(walk, definition, name, kind);
  const { delegate } = saved;
  if (delegate && (form === 'delegate' || (form === 'text' && 'toText' in delegate.delegate))) {
    return readByDelegate(walk, definition, name, delegate, form);
  }
  const plan = planFor(saved, form, kind);
  const task = form
    ? readByHook(walk, definition, name, plan, form)
    : readInstance(walk, definition, name, plan);
  return (plan.hooks.afterXmlRead ?? plan.hooks.readResolve)
    ? withClosingHooks(walk, definition, plan, task)
    : task;
}

function* withClosingHooks(
  walk: ReadWalk,
  definition: Definition,
  plan: ClassPlan,
  task: ReadTask,
): ReadTask {
  yield* task;
  if (plan.hooks.readResolve) {
    walk.attempt.builder.beforeHook(definition.value);
    resolve(definition, plan);
  }
  walk.attempt.awaitingAfterRead.push(definition);
}

/** A literal has an ID where it replaces a shared object: one that failed to write under `onError`, or was edited. */
function readIdentifiedLiteral(walk: ReadWalk, definition: Definition): undefined {
  const { archive } = walk;
  const { node, owner, step } = definition;
  if (!archive.isValue(archive.kindOf(node))) throw archive.misplaced(node);
  const value = walk.peek(mentionAt(archive, node), owner, step);
  walk.publish(definition, value === LEFT_OUT ? undefined : value);
}

const badDefinition = (problem: string): Error => badStructure(problem, 'Correct its attributes.');

function builtinAt({ archive }: ReadWalk, node: unknown, tag: string): Builtin {
  const variant = archive.tree.attribute(node, 'type');
  // On a tag that has no variants, `type` is some hook's own attribute.
  const builtin = builtinOfTag(tag, variant) ?? (tag === 'arrayBuffer' ? undefined : builtinOfTag(tag));
  if (builtin) return builtin;
  throw badDefinition(
    variant === undefined ? `<${tag}> needs a \`type\`` : `there is no <${tag}> of type ${quote(variant)}`,
  );
}

/** Within an unknown field, a newer version of a known class counts as unknown, so that it is kept and not refused. */
function isKnown(
  walk: ReadWalk,
  { node }: Definition,
  name: string,
  { plan, delegate }: SavedClass,
): boolean {
  if (!plan && !delegate) {
    if (walk.keepsUnknown) return false;
    throw unknownClass(name);
  }
  if (!walk.attempt.isReadingLeftovers) return true;
  return (walk.catalog.suidAt(node, name) ?? 0) <= (delegate?.suid ?? plan?.ownSection?.suid ?? 1);
}

const FORM_MISMATCH_MESSAGES: Readonly<Record<string, string>> = {
  text: 'as one string, and has neither unmarshal nor a delegate with fromText',
  external: 'by writeXmlExternal, and has no readXmlExternal',
  delegate: 'by a delegate, and has none',
};

/** Throws unless today's class can read the form that it was saved in. */
function planFor({ plan, currentName }: SavedClass, form: string | undefined, tag: string): ClassPlan {
  if (form !== undefined && !Object.hasOwn(FORM_MISMATCH_MESSAGES, form))
    throw badDefinition(`there is no form ${quote(form)}`);
  const hook = form === 'text' ? plan?.hooks.unmarshal : form === 'external' && plan?.hooks.readXmlExternal;
  // A class saved as <object> may now extend a built-in such as Map, which then starts empty. That does not work for
  // a base that is made from a text or a part, such as a Date or a typed array.
  const fitsBase =
    tag === plan?.builtin.tag || (tag === 'object' && !['text', 'part'].includes(plan?.builtin.holds ?? ''));
  if (plan && (form === undefined ? fitsBase : hook)) return plan;

  const how = plan
    ? `as <${tag}>, and now extends ${plan.builtin.name}`
    : 'by its fields, and now has only a delegate';
  const problem = `${currentName} was saved ${form === undefined ? how : FORM_MISMATCH_MESSAGES[form]}`;
  refuse('WRONG_FORMAT', problem, 'Keep a class or delegate that reads the former way, under that name.');
}

function resolve(definition: Definition, { hooks, name }: ClassPlan): void {
  const resolved = hooks.readResolve?.(definition.value as object);
  if (resolved === definition.value) return;
  if (definition.isHandedOut || definition.target) {
    const [code, problem] = definition.target
      ? (['WRONG_TYPE', 'cannot be restored in place'] as const)
      : (['UNCLOSABLE_CYCLE', 'is already held by values inside it'] as const);
    const remedy = 'Return `this` from readResolve, and do the work in afterXmlRead.';
    refuse(code, `${name}.readResolve gave another object for one that ${problem}`, remedy);
  }
  definition.value = resolved;
}

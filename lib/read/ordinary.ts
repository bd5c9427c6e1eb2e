import type { Kind } from '../archive/archive.js';
import { parseLiteral } from '../archive/literals.js';
import type { ClassPlan } from '../classes/plan.js';
import { isBlank } from '../xml/characters.js';
import { type FieldMention, mentionAt } from './elements/body.js';
import { Definition } from './progress/definitions.js';
import type { Task } from './progress/scheduler.js';
import { postponeField, restoreField } from './steps/read-fields.js';
import type { SavedClass } from './versions/catalog.js';
import type { ReadWalk } from './walk.js';

const MAX_FIELDS = 64;
const MAX_SEQUENCES = 2048;
const NOT_AT_HAND = Symbol('not at hand');

/** Field names that have come in this order before, and proved distinct and plain. */
class Sequence {
  readonly names: readonly string[];
  readonly longer = new Map<string, Sequence>();
  /** The one that followed last time, and most likely will again. */
  latest: Sequence | undefined;
  readonly lastName: string | undefined;

  constructor(names: readonly string[]) {
    this.names = names;
    this.lastName = names.at(-1);
  }
}

/**
 * A shortcut for most objects: those that hold just fields, at today's versions, and whose class runs no code on
 * them. Their sections need not be told apart. At anything else it hands over to the full way, errors included,
 * which assigns the same fields again.
 */
export class OrdinaryClass {
  readonly #walk: ReadWalk;
  /** Absent for plain objects. */
  readonly #plan: ClassPlan | undefined;
  readonly #sectionNames: readonly string[];
  readonly #start = new Sequence([]);
  #sequences = 0;
  #isExtensible: boolean | undefined;

  static of(walk: ReadWalk, { plan, suid }: SavedClass): OrdinaryClass | null {
    if (plan?.builtin.tag !== 'object' || plan.isBuiltFromFields) return null;
    const isCurrent = plan.sections.every((section) => {
      const saved = section === plan.ownSection ? suid : walk.catalog.suidOfEmpty(section.name);
      return (saved ?? section.suid) === section.suid;
    });
    return isCurrent && !plan.hasReadHook && !plan.hooks.readResolve ? new OrdinaryClass(walk, plan) : null;
  }

  constructor(walk: ReadWalk, plan?: ClassPlan) {
    this.#walk = walk;
    this.#plan = plan;
    this.#sectionNames = plan?.sections.slice(0, -1).map(({ name }) => name) ?? [];
  }

  /** Whether a new instance can take any field. The first speaks for all. */
  hasRoomIn(instance: object): boolean {
    this.#isExtensible ??= Object.isExtensible(instance);
    return this.#isExtensible;
  }

  /** Fills an object that exists by now. */
  *fill(definition: Definition, fullWay: (walk: ReadWalk, definition: Definition) => Task): Task {
    const walk = this.#walk;
    const { archive } = walk;
    const { tree } = archive;
    const target = definition.value as Record<string, unknown>;
    let sequence = isBlank(tree.text(definition.node)) ? this.#start : undefined;
    let section: unknown;
    for (let node = tree.firstChild(definition.node); node !== undefined && sequence; ) {
      const field = tree.attribute(node, 'field');
      if (field === undefined) {
        if (section !== undefined || !this.#isCurrentSection(node)) return yield* fullWay(walk, definition);
        section = node;
        node = tree.firstChild(section);
      } else {
        sequence = sequence.latest?.lastName === field ? sequence.latest : this.#extend(sequence, field);
        if (sequence && !this.#assignIfAtHand(target, field, node)) {
          const mention = mentionAt(archive, node) as FieldMention;
          if (mention.field !== field || mention.isCustom || !archive.isValue(mention.kind as Kind))
            sequence = undefined;
          let value = sequence && walk.peek(mention, definition, field);
          if (value instanceof Definition) {
            yield value;
            value = walk.take(value);
          }
          if (value instanceof Definition) postponeField(walk, definition, mention, value, this.#plan);
          else if (sequence) restoreField(walk, definition, target, mention, value, this.#plan);
        }
        node = tree.nextSibling(node);
      }
      if (node === undefined && section !== undefined) {
        node = tree.nextSibling(section);
        section = undefined;
      }
    }
    if (!sequence) yield* fullWay(walk, definition);
  }

  #isCurrentSection(node: unknown): boolean {
    const { archive } = this.#walk;
    const { tree } = archive;
    const isBare =
      tree.attributeCount(node) === 1 && isBlank(tree.text(node)) && archive.kindOf(node) === 'superclass';
    return isBare && this.#sectionNames.includes(tree.attribute(node, 'name') as string);
  }

  #extend(sequence: Sequence, name: string): Sequence | undefined {
    const { names, longer } = sequence;
    if (!longer.has(name)) {
      const hasRoom = names.length < MAX_FIELDS && this.#sequences < MAX_SEQUENCES;
      if (!hasRoom || names.includes(name) || !this.#isPlainField(name)) return undefined;
      longer.set(name, new Sequence([...names, name]));
      this.#sequences++;
    }
    sequence.latest = longer.get(name);
    return sequence.latest;
  }

  #isPlainField(name: string): boolean {
    if (!this.#plan) return !(name in Object.prototype);
    const { transient, guarded, fieldAliases } = this.#plan;
    return (
      !transient.has(name) &&
      !guarded.has(name) &&
      !fieldAliases.has(name) &&
      this.#plan.ownerOf(name) !== undefined
    );
  }

  #assignIfAtHand(target: Record<string, unknown>, field: string, node: unknown): boolean {
    try {
      const value = this.#valueAtHand(node);
      if (value !== NOT_AT_HAND) target[field] = value;
      return value !== NOT_AT_HAND;
    } catch {
      // The usual way meets the same failure, and knows what to do about it.
      return false;
    }
  }

  /** The value of a common literal, or of a reference to a complete object, that has no further attribute. */
  #valueAtHand(node: unknown): unknown {
    const { archive, definitions, attempt } = this.#walk;
    const { tree } = archive;
    const count = tree.attributeCount(node);
    if (count > 2 || tree.firstChild(node) !== undefined || tree.namespace(node) !== archive.namespace)
      return NOT_AT_HAND;
    const tag = tree.localName(node);
    if (count === 1) {
      const isCommon = tag === 'number' || tag === 'string' || tag === 'boolean' || tag === 'null';
      return isCommon ? parseLiteral(tag, tree.text(node)) : NOT_AT_HAND;
    }
    const id =
      tag === 'object' && !attempt.hasLeftovers && tree.text(node) === ''
        ? tree.attribute(node, 'objectREF')
        : undefined;
    return (id === undefined ? undefined : definitions.objectAtHand(id)) ?? NOT_AT_HAND;
  }
}

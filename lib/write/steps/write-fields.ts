import { isReadable } from '../../archive/vocabulary.js';
import type { Builtin } from '../../classes/builtins/builtin.js';
import { isPlatformKey } from '../../classes/builtins/index.js';
import { refuseLoneHook, refuseUnclearFields } from '../../classes/checks/refusals.js';
import { isAssignable } from '../../classes/properties.js';
import type { Section } from '../../classes/section.js';
import { type Leftovers, leftovers } from '../../classes/unknown.js';
import { quote, refuse, XmlArchiveError } from '../../errors/error.js';
import { HookOutput } from '../hooks/hook-output.js';
import type { ClassLabel } from '../markup/emitter.js';
import { fieldSlot, ITEM, type Slot } from '../markup/slot.js';
import { writeKeptParts } from '../unknown/write-unknown.js';
import type { Task, WriteWalk } from '../walk.js';
import type { Definition } from '../write-state.js';
import { END_OF_SECTION, type Shape, type ShapeStep } from './shapes.js';
import { annotated, attributesOf, contentsOf, isDenseArray, writeContents } from './write-contents.js';

const NO_KEYS: readonly string[] = [];

/** Writes an object by its properties. Returns what is left to do, which for most is nothing. */
export function writeSections(walk: WriteWalk, definition: Definition, slot: Slot): Task | undefined {
  const { value, classWriter, id } = definition;
  const { sections, builtin } = classWriter.plan;
  try {
    const isDense = builtin.tag === 'array' && isDenseArray(value);
    const shape = shapeOf(walk, definition, isDense);
    const contents = builtin.tag === 'object' ? undefined : contentsOf(walk, definition);
    const kept = sections.length > 0 ? leftovers.get(value) : undefined;
    const isBare = sections.length === 0 && shape.keys.length === 0;
    // Text cannot stand beside elements, so where there may be any, it gets one of its own.
    const text = isBare ? contents?.text : undefined;
    walk.emitter.openDefinition(
      builtin.tag,
      slot,
      id,
      classWriter.label,
      annotated(value, attributesOf(classWriter, contents)),
      text,
    );

    if (isBare && isDense) return writeSteps(walk, definition, value as unknown[], writeItem);
    const hasOnlyFields = (!contents || text !== undefined) && !kept && !classWriter.runsHooks;
    if (hasOnlyFields && shape.steps) return writeSteps(walk, definition, shape.steps, writeShapeStep);
    return writeInFull(
      walk,
      definition,
      shape,
      kept,
      contents && text === undefined ? writeContents(walk, definition, contents, isDense) : [],
    );
  } catch (error) {
    throw walk.reporter.locate(error, definition);
  }
}

type StepWriter<T> = (walk: WriteWalk, definition: Definition, step: T, index: number) => Task | undefined;

const writeItem: StepWriter<unknown> = (walk, definition, item, index) =>
  walk.write(item, ITEM, definition, index);

const writeShapeStep: StepWriter<ShapeStep> = (walk, definition, step) => {
  if (typeof step === 'object') return walk.writeProperty(definition, step);
  if (step === END_OF_SECTION) walk.emitter.close();
  else walk.emitter.openSection(definition.classWriter.sectionLabels[step] as ClassLabel);
  return undefined;
};

/** Writes each step and closes the element. It makes a generator, which is costly, only if it has to pause. */
function writeSteps<T>(
  walk: WriteWalk,
  definition: Definition,
  steps: readonly T[],
  write: StepWriter<T>,
): Task | undefined {
  const { length } = steps;
  for (let index = 0; index < length; index++) {
    const task = write(walk, definition, steps[index] as T, index);
    if (task || walk.shouldPause) return resumeSteps(walk, definition, steps, write, index, task);
  }
  walk.emitter.close();
  return undefined;
}

function* resumeSteps<T>(
  walk: WriteWalk,
  definition: Definition,
  steps: readonly T[],
  write: StepWriter<T>,
  current: number,
  rest: Task | undefined,
): Task {
  for (let index = current, { length } = steps; index < length; index++) {
    const task = index === current ? rest : write(walk, definition, steps[index] as T, index);
    if (task) yield* task;
    if (walk.shouldPause) yield;
  }
  walk.emitter.close();
}

/** Its superclass sections, a built-in's contents, then its own section. */
function* writeInFull(
  walk: WriteWalk,
  definition: Definition,
  shape: Shape,
  kept: Leftovers | undefined,
  contents: Task | [],
): Task {
  const { emitter } = walk;
  const { plan, sectionLabels } = definition.classWriter;
  try {
    if (kept) yield* writeKeptParts(walk, definition, kept.sections);
    const own = shape.fields.length - 1;
    for (let index = 0; index <= own; index++) {
      if (index < own) emitter.openSection(sectionLabels[index] as ClassLabel);
      else yield* contents;
      if (plan.sections[index]?.writeXml) runHook(walk, definition, index, kept);
      else yield* writeFields(walk, definition, shape, index, kept);
      emitter.close();
    }
  } catch (error) {
    throw walk.reporter.locate(error, definition);
  }
}

function shapeOf(walk: WriteWalk, { value, classWriter }: Definition, isDense: boolean): Shape {
  const { plan } = classWriter;
  const shape = classWriter.shapes.of(value, isDense ? NO_KEYS : plan.keysOf(value));
  if (plan.sections.length === 0) assertNoSymbolKeys(value, plan.builtin);
  else if (shape.hasReadOnlyField || !Object.isExtensible(value)) {
    classWriter.shapes.assertFillable(value, shape, walk.settings.registry);
  }
  return shape;
}

function assertNoSymbolKeys(value: object, builtin: Builtin): void {
  for (const key of Object.getOwnPropertySymbols(value)) {
    if (Object.prototype.propertyIsEnumerable.call(value, key) && !isPlatformKey(builtin, key)) {
      refuse(
        'UNSUPPORTED_VALUE',
        `it has the symbol key ${key.toString()}`,
        'Use a string key, or make the property not enumerable.',
      );
    }
    const tag = key === Symbol.toStringTag ? Reflect.get(value, key) : undefined;
    if (typeof tag === 'string' && Reflect.get(globalThis, tag) === value) {
      refuse('UNSUPPORTED_VALUE', `${tag} belongs to the platform`, 'Name it with registry.constant.');
    }
  }
}

/** One section's default data. The class's own section also takes what belongs to none. */
function* writeFields(
  walk: WriteWalk,
  definition: Definition,
  shape: Shape,
  index: number,
  kept?: Leftovers,
): Task {
  const { plan } = definition.classWriter;
  const section = plan.sections[index] as Section;
  for (const slot of shape.fields[index] ?? []) {
    yield* walk.writeProperty(definition, slot) ?? [];
    if (walk.shouldPause) yield;
  }
  for (const slot of shape.absent) {
    if ((plan.ownerOf(slot.field) ?? plan.ownSection) === section) walk.emitter.literal('absent', slot, '');
  }
  if (kept) yield* writeLeftovers(walk, definition, section, kept);
  if (section === plan.ownSection) reportUnowned(walk, definition, shape);
}

function* writeLeftovers(walk: WriteWalk, definition: Definition, section: Section, kept: Leftovers): Task {
  const { sections, ownSection } = definition.classWriter.plan;
  for (const { section: savedIn, name, value } of kept.fields) {
    const home = sections.find((candidate) => candidate.name === savedIn) ?? ownSection;
    if (home === section && !Object.hasOwn(definition.value, name)) {
      yield* walk.write(value, fieldSlot(name), definition, name) ?? [];
    }
  }
}

function reportUnowned(walk: WriteWalk, definition: Definition, { unowned }: Shape): void {
  const { name } = definition.classWriter.plan;
  const { reporter, settings } = walk;
  for (const field of unowned) {
    if (settings.filter?.(Reflect.get(definition.value, field), field, definition.value) === false) continue;
    const error = new XmlArchiveError(
      'UNOWNED_FIELD',
      `no class of ${name} lists the property ${quote(field)}`,
      {
        remedy: `Add it to the \`fields\` of ${name}, or to its \`transient\`.`,
      },
    );
    reporter.report(reporter.locate(error, definition, field));
  }
}

function runHook(walk: WriteWalk, definition: Definition, index: number, kept: Leftovers | undefined): void {
  const { value, classWriter } = definition;
  const { sections, ownSection } = classWriter.plan;
  const section = sections[index] as Section;
  // The hook may change the object before it calls the default.
  const currentShape = (): Shape => shapeOf(walk, definition, false);
  const output = new HookOutput(walk, definition, () =>
    writeFields(walk, definition, currentShape(), index, kept),
  );
  output.run((out) => section.writeXml?.(value, out));

  if (!output.hasWrittenDefault) {
    if (kept) walk.complete(() => writeLeftovers(walk, definition, section, kept));
    if (section === ownSection) reportUnowned(walk, definition, currentShape());
  }
  if (!isReadable(walk.settings.layout)) return;
  if (!output.hasWrittenDefault && section.spec.fields === undefined) {
    const other = sections.find((candidate) => candidate !== section && candidate.spec.fields === undefined);
    if (other) refuseUnclearFields(other, section);
  }
  const { creation } = classWriter.plan;
  const isSkipped = (field: string): boolean =>
    classWriter.plan.ownerOf(field) === section && !isAssignable(value, field);
  const skipped =
    creation.by === 'constructor' && !output.hasWrittenDefault ? creation.fields.find(isSkipped) : undefined;
  if (skipped !== undefined) {
    const problem = `${section.name}.writeXml skips the default data, from which its constructor takes ${quote(skipped)}`;
    refuse('STATE_LOSS', problem, 'Call out.defaultWrite().');
  }
  const needsReadHook =
    output.hasWrittenValues || (!output.hasWrittenDefault && currentShape().fields[index]?.length);
  if (needsReadHook && !section.readXml) refuseLoneHook(section.name, 'writeXml', 'readXml');
}

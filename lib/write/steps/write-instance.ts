import { isReadable } from '../../archive/vocabulary.js';
import type { Contents } from '../../classes/builtins/builtin.js';
import { refuseLoneHook, refuseUnclearFields } from '../../classes/checks/refusals.js';
import { assertFillable, isSurelyFillable } from '../../classes/checks/trials.js';
import { isAssignable } from '../../classes/properties.js';
import type { Section } from '../../classes/section.js';
import { type Leftovers, leftovers } from '../../classes/unknown.js';
import { quote, refuse, XmlArchiveError } from '../../errors/error.js';
import { HookOutput } from '../hooks/hook-output.js';
import type { ClassLabel } from '../markup/emitter.js';
import { fieldSlot, type Slot } from '../markup/slot.js';
import { writeKeptParts } from '../unknown/write-unknown.js';
import type { Task, WriteWalk } from '../walk.js';
import type { Definition } from '../write-state.js';
import { END_OF_SECTION, type Shape, type ShapeStep } from './shapes.js';
import { annotated, attributesOf, contentsOf, writeContents } from './write-contents.js';
import { advance, closeAfter, type StepWriter, writeSteps } from './write-steps.js';

/** Writes an instance by its properties. Returns what is left to do, which for most is nothing. */
export function writeInstance(
  walk: WriteWalk,
  definition: Definition,
  slot: Slot,
  shape = checkedShape(walk, definition),
): Task | undefined {
  const { value, classWriter, id } = definition;
  const { builtin } = classWriter.plan;
  const contents = builtin.tag === 'object' ? undefined : contentsOf(walk, definition);
  const kept = leftovers.get(value);
  const attributes = annotated(value, contents && attributesOf(builtin, contents));
  walk.emitter.openDefinition(builtin.tag, slot, id, classWriter.label, attributes);
  if (shape.steps && !contents && !kept && !classWriter.runsHooks)
    return closeAfter(walk, writeSteps(walk, definition, shape.steps, writeShapeStep));
  return advance(walk, definition, writeSections(walk, definition, shape, kept, contents));
}

/** An instance's shape. This also gives the warnings about it. */
export function checkedShape(walk: WriteWalk, definition: Definition): Shape {
  const { value, classWriter } = definition;
  const { lossCheck, plan } = classWriter;
  const shape = shapeOf(walk, definition);
  if (lossCheck && !(shape.isLossless && plan.builtin.tag === 'object' && hasKeyCount(value, shape.keyCount)))
    shape.isLossless = lossCheck.run(walk.reporter, value, definition);
  return shape;
}

/** Hidden names and symbols count. Asking for the two apart takes a third of the time of `Reflect.ownKeys`. */
const hasKeyCount = (value: object, count: number): boolean =>
  Object.getOwnPropertyNames(value).length + Object.getOwnPropertySymbols(value).length === count;

const writeShapeStep: StepWriter<ShapeStep> = (walk, definition, step) => {
  if (typeof step === 'object') return walk.writeProperty(definition, step);
  if (step === END_OF_SECTION) walk.emitter.close();
  else walk.emitter.openSection(definition.classWriter.sectionLabels[step] as ClassLabel);
  return undefined;
};

/** Its superclass sections, a built-in's contents, then its own section. */
function* writeSections(
  walk: WriteWalk,
  definition: Definition,
  shape: Shape,
  kept: Leftovers | undefined,
  contents: Contents | undefined,
): Task {
  const { emitter } = walk;
  const { plan, sectionLabels } = definition.classWriter;
  if (kept) yield* writeKeptParts(walk, definition, kept.sections);
  const own = shape.fields.length - 1;
  for (let index = 0; index <= own; index++) {
    if (index < own) emitter.openSection(sectionLabels[index] as ClassLabel);
    else if (contents) yield* writeContents(walk, definition, contents) ?? [];
    if (plan.sections[index]?.writeXml) runHook(walk, definition, index, kept);
    else yield* writeFields(walk, definition, shape, index, kept);
    emitter.close();
  }
}

function shapeOf(walk: WriteWalk, { value, classWriter }: Definition): Shape {
  const shape = classWriter.shapes.of(value, classWriter.call);
  if ((shape.hasReadOnlyField || !Object.isExtensible(value)) && isReadable(walk.settings.layout)) {
    shape.isSurelyFillable ??= isSurelyFillable(classWriter.plan, shape.names);
    if (!shape.isSurelyFillable) assertFillable(classWriter.plan, value, shape.names, walk.settings.registry);
  }
  return shape;
}

/**
 * Writes one section's fields, as `out.defaultWrite()` does. The class's own section also gets the absent and kept
 * fields that belong to no section, and reports an error for each property that no class lists.
 */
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
    const problem = `no class of ${name} lists the property ${quote(field)}`;
    const remedy = `Add it to the \`fields\` of ${name}, or to its \`transient\`.`;
    reporter.reportAt(new XmlArchiveError('UNOWNED_FIELD', problem, { remedy }), definition, field);
  }
}

function runHook(walk: WriteWalk, definition: Definition, index: number, kept: Leftovers | undefined): void {
  const { value, classWriter } = definition;
  const { sections, ownSection } = classWriter.plan;
  const section = sections[index] as Section;
  // The hook may change the object before it calls the default.
  const currentShape = (): Shape => shapeOf(walk, definition);
  const output = new HookOutput(walk, definition, () =>
    writeFields(walk, definition, currentShape(), index, kept),
  );
  output.run((out) => section.writeXml?.(value, out));

  if (!output.hasWrittenDefault) {
    if (kept) walk.complete(() => writeLeftovers(walk, definition, section, kept));
    if (section === ownSection) reportUnowned(walk, definition, currentShape());
  }
  if (!isReadable(walk.settings.layout)) return;

  // What the hook has written, or skipped, must be readable.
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

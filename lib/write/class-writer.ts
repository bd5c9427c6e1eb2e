import { type Form, isReadable } from '../archive/vocabulary.js';
import { LossCheck } from '../classes/checks/losses.js';
import { assertRestorable, opaqueReason, unregisteredClass } from '../classes/checks/refusals.js';
import type { ClassPlan } from '../classes/plan.js';
import { UnknownObject } from '../classes/unknown.js';
import { quote, refuse } from '../errors/error.js';
import type { ClassLabel, Emitter } from './markup/emitter.js';
import type { WriteSettings } from './options.js';
import { Shapes } from './steps/shapes.js';

let calls = 0;

const BLOB_REMEDY =
  'Save `await blob.arrayBuffer()` in its place, or see "A Blob or a File" in docs/recipes.md.';

/** How one walk writes the objects that share a prototype. */
export class ClassWriter {
  readonly plan: ClassPlan;
  readonly form: Form | 'sections' | 'unknown';
  /** Absent for plain objects and built-ins. */
  readonly label: ClassLabel | undefined;
  readonly sectionLabels: readonly ClassLabel[];
  readonly shapes: Shapes;
  readonly hasNullPrototype: boolean;
  /** Whether users' code runs while its element is open, and may fail half-way. */
  readonly runsHooks: boolean;
  /** Whether the reader must have some of its values before it can make the object. */
  readonly isBuiltFromValues: boolean;
  /** Whether its objects are written by their properties, with no hook and no check of their values. */
  readonly isOrdinary: boolean;
  readonly isArray: boolean;
  /** Absent where there is nothing to warn of. */
  readonly lossCheck: LossCheck | undefined;
  /** How many of its objects this walk has written. */
  count = 0;
  /** Tells this call's shapes from those that an earlier one left. */
  readonly call = ++calls;
  /** The `epoch` of the write in which its versions were last entered in the table. */
  declaredInEpoch = -1;
  readonly #settings: WriteSettings;
  #isAccepted = false;

  constructor(prototype: object | null, settings: WriteSettings, emitter: Emitter) {
    const plan = settings.registry.planFor(prototype ?? Object.prototype);
    const { delegate, hooks, sections } = plan;
    this.#settings = settings;
    this.plan = plan;
    this.hasNullPrototype =
      prototype === null || (plan.prototype !== prototype && !('toString' in prototype));
    this.form = formOf(plan);
    this.label = delegate || sections.length > 0 ? emitter.label(delegate?.name ?? plan.name) : undefined;
    this.sectionLabels = sections.map(({ name }) => emitter.label(name));
    this.shapes = Shapes.for(plan, isReadable(settings.layout));
    this.lossCheck = isReadable(settings.layout) && this.form !== 'unknown' ? LossCheck.for(plan) : undefined;
    this.runsHooks =
      this.form !== 'sections' ||
      hooks.afterXmlWrite !== undefined ||
      sections.some(({ writeXml }) => writeXml);
    this.isBuiltFromValues =
      isReadable(settings.layout) &&
      (this.form === 'delegate' || (this.form === 'sections' && plan.isBuiltFromFields));
    this.isOrdinary = !(
      this.runsHooks ||
      this.isBuiltFromValues ||
      hooks.writeReplace ||
      hooks.beforeXmlWrite
    );
    this.isArray = plan.builtin.tag === 'array';
  }

  /** Throws if the class rules its objects out. */
  assertWritable(value: object): void {
    if (!this.#isAccepted && !this.plan.delegate && this.form !== 'unknown') this.#assertClassWritable();
    this.#isAccepted = true;
    if (this.plan.builtin.tag === 'object' && this.form === 'sections' && Array.isArray(value)) {
      refuse('UNSUPPORTED_VALUE', 'it is an array that has lost its prototype', 'Copy it with Array.from.');
    }
  }

  #assertClassWritable(): void {
    const { plan } = this;
    const { layout, registry } = this.#settings;
    if (plan.sections.length === 0) return;
    const reason = opaqueReason(plan);
    const isBlob = plan.classes.some(({ name }) => name === 'Blob');
    if (reason) refuse('UNSUPPORTED_VALUE', reason, isBlob ? BLOB_REMEDY : '');
    if (!plan.isRegistered && (!layout.ignoreSerializable || plan.name === '')) throw unregisteredClass(plan);
    if (!isReadable(layout)) return;
    if (!plan.isRegistered && (registry.classNamed(plan.name) ?? registry.delegateNamed(plan.name))) {
      const problem = `it would be read as the other class that is registered as ${quote(plan.name)}`;
      refuse('UNREGISTERED_CLASS', problem, 'Register it under a name of its own.');
    }
    assertRestorable(plan);
  }

  /** The rows that its objects need in the SUID table. */
  get versions(): ReadonlyArray<{ readonly name: string; readonly suid: number }> {
    const { delegate, sections } = this.plan;
    return this.form === 'unknown' ? [] : delegate ? [delegate] : sections;
  }
}

function formOf({ prototype, delegate, hooks }: ClassPlan): ClassWriter['form'] {
  if (prototype === UnknownObject.prototype) return 'unknown';
  if (delegate) return 'toText' in delegate.delegate ? 'text' : 'delegate';
  if (hooks.marshal) return 'text';
  return hooks.writeXmlExternal ? 'external' : 'sections';
}

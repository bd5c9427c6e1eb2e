import { type Form, isReadable } from '../archive/vocabulary.js';
import { LossCheck } from '../classes/checks/loss-check.js';
import type { ClassPlan } from '../classes/plan.js';
import { UnknownObject } from '../classes/unknown.js';
import type { ClassLabel, Emitter } from './markup/emitter.js';
import { QUICK_TAGS, type QuickTag } from './markup/slot.js';
import type { WriteSettings } from './options.js';
import { Shapes } from './steps/shapes.js';

let calls = 0;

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
  /** Its objects' tag, if the quick writer can print them: they run no hook, and their names need no escape. */
  readonly quickTag: QuickTag | undefined;
  readonly endTag: string;
  readonly isArray: boolean;
  /** Absent where there is nothing to warn of. */
  readonly lossCheck: LossCheck | undefined;
  /** Tells this call's shapes from those that an earlier one left. */
  readonly call = ++calls;
  /** The `WriteState.epoch` at which its versions were entered in the SUID table. A rollback may take them out. */
  declaredInEpoch = -1;
  /** Whether its class has passed the checks that are the same for all instances. */
  isAccepted = false;

  constructor(prototype: object | null, settings: WriteSettings, emitter: Emitter) {
    const plan = settings.registry.planFor(prototype ?? Object.prototype);
    const { delegate, hooks, sections } = plan;
    const mustLoad = isReadable(settings.layout);
    this.plan = plan;
    this.hasNullPrototype =
      prototype === null || (plan.prototype !== prototype && !('toString' in prototype));
    this.form = formOf(plan);
    this.label = delegate || sections.length > 0 ? emitter.label(delegate?.name ?? plan.name) : undefined;
    this.sectionLabels = sections.map(({ name }) => emitter.label(name));
    this.shapes = Shapes.for(plan, mustLoad);
    this.lossCheck = this.form === 'unknown' ? undefined : LossCheck.for(plan, mustLoad);
    this.runsHooks =
      this.form !== 'sections' ||
      hooks.afterXmlWrite !== undefined ||
      sections.some(({ writeXml }) => writeXml);
    this.isBuiltFromValues =
      mustLoad && (this.form === 'delegate' || (this.form === 'sections' && plan.isBuiltFromFields));
    const hasEarlyHook = Boolean(hooks.writeReplace ?? hooks.beforeXmlWrite);
    const { tag } = plan.builtin;
    const isSpeltPlainly = this.label
      ? tag === 'object' && this.sectionLabels.every((label) => !label.needsEscape && !label.tag)
      : !this.hasNullPrototype;
    const isOrdinary = isSpeltPlainly && !this.runsHooks && !hasEarlyHook;
    this.quickTag = isOrdinary ? QUICK_TAGS.find((quick) => quick === tag) : undefined;
    this.endTag = `</${tag}>`;
    this.isArray = plan.builtin.tag === 'array';
  }
}

function formOf({ prototype, delegate, hooks }: ClassPlan): ClassWriter['form'] {
  if (prototype === UnknownObject.prototype) return 'unknown';
  if (delegate) return 'toText' in delegate.delegate ? 'text' : 'delegate';
  if (hooks.marshal) return 'text';
  return hooks.writeXmlExternal ? 'external' : 'sections';
}

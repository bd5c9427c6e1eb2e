import type { Path, Step } from '../../../errors/path.js';
import type { LoggedStatement, Typed } from '../read/statement-log.js';
import { BeanElement } from './bean-element.js';

const NO_VALUES: Typed[] = [];

/** An open element. It gathers arguments until something needs its value, and is then evaluated, once. */
export class OpenElement implements Path {
  readonly element: BeanElement;
  readonly owner: OpenElement | undefined;
  values: Typed[] = NO_VALUES;
  state: 'gathering' | 'evaluated' | 'failed' = 'gathering';
  /** Absent for a statement whose result nothing uses. */
  result: Typed | undefined;
  /** It made its result, and so has to complete it. */
  isDefinition = false;
  /** A statement inside it has been met that acts on its result. */
  isActedOn = false;
  /** We have evaluated it, but XMLDecoder waits until a statement inside has its own arguments, or until the end tag. */
  isPutOff = false;
  /** What evaluating it logged. */
  statement: LoggedStatement | undefined;
  /** The node of the next child to read. */
  next: unknown;
  /** An open element with the same ID, which this one hides. */
  hidden: OpenElement | undefined;
  /** How many of its children are arguments, once that has had to be counted. */
  argumentCount: number | undefined;
  #child: OpenElement | undefined;

  constructor(element: BeanElement, owner: OpenElement | undefined) {
    this.element = element;
    this.owner = owner;
    this.next = element.tree.firstChild(element.node);
  }

  /** Opens a child. All children share one object in turn, since one for each would be most of our garbage. */
  childAt(node: unknown): OpenElement {
    if (this.#child) this.#child.#moveTo(node);
    else this.#child = new OpenElement(new BeanElement(this.element.tree, node), this);
    return this.#child;
  }

  #moveTo(node: unknown): void {
    this.element.moveTo(node);
    this.values = NO_VALUES;
    this.state = 'gathering';
    this.result = this.hidden = this.argumentCount = undefined;
    this.isDefinition = this.isActedOn = this.isPutOff = false;
    this.next = this.element.tree.firstChild(node);
  }

  take(value: Typed): void {
    // Most elements have one argument or none, and a list that is pushed to makes room for many.
    if (this.values === NO_VALUES) this.values = [value];
    else this.values.push(value);
  }

  /** Its path as it is now. The steps of an open element change as the reading goes on. */
  get path(): Path | undefined {
    const steps: Step[] = [];
    for (let at: Path | undefined = this; at; at = at.owner) steps.push(at.step);
    return steps.reduceRight<Path | undefined>((owner, step) => ({ owner, step }), undefined);
  }

  /** Worked out only when it is asked for. */
  get step(): Step {
    const { element, owner, values } = this;
    const { property, field, index, method, className } = element;
    if (property !== undefined) return property;
    if (field !== undefined && className === undefined) return field;
    if (index !== undefined) return Number(index);
    const target = owner?.result?.value;
    const key = values[0]?.value;
    if (Array.isArray(target) && (method === 'add' || !owner?.owner)) return target.length;
    if (method === 'getField' && typeof key === 'string') return key;
    if (target instanceof Map && method !== undefined) return { entry: target.size, part: 'values', key };
    return owner?.element.tag === 'array' ? owner.values.length : undefined;
  }
}

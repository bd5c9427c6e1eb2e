import type { Path, Step } from '../../format/path.js';
import type { Typed } from '../java/data.js';
import type { XmlElement } from '../java/elements.js';

/** An open element. It gathers arguments until something needs its value, and is then evaluated, once. */
export class Frame implements Path {
  readonly element: XmlElement;
  readonly owner: Frame | undefined;
  readonly id: string | undefined;
  readonly values: Typed[] = [];
  state: 'gathering' | 'evaluated' | 'failed' = 'gathering';
  /** Absent for a statement whose result nothing uses. */
  result: Typed | undefined;
  /** It made its result, and so has to complete it. */
  isDefinition = false;
  /** The index of the next child to read. */
  next = 0;

  constructor(element: XmlElement, owner: Frame | undefined) {
    this.element = element;
    this.owner = owner;
    this.id = element.attribute('id');
  }

  /** Worked out only when something fails. */
  get step(): Step {
    const { element, owner, values } = this;
    const name =
      element.tag === 'method' ? undefined : (element.attribute('property') ?? element.attribute('name'));
    const index = element.attribute('index');
    if (name !== undefined || index !== undefined) return name ?? Number(index);
    const target = owner?.result?.value;
    const method = element.attribute('method');
    const key = values[0]?.value;
    if (Array.isArray(target) && (method === 'add' || !owner?.owner)) return target.length;
    if (method === 'getField' && typeof key === 'string') return key;
    if (target instanceof Map && method !== undefined) return { entry: target.size, part: 'values', key };
    return owner?.element.tag === 'array' ? owner.values.length : undefined;
  }
}

import { quote } from '../../errors.js';
import { badStructure, type XmlElement } from '../java/elements.js';
import type { Use } from '../java/statements.js';
import { PRIMITIVES } from '../java/types.js';

// What can be told about XMLDecoder's elements by looking at them.

export const DECODER = 'java.beans.XMLDecoder';
export const OWNER = 'owner';

const CALL_ATTRIBUTES = ['class', 'idref', 'field', 'index', 'property', 'method'];
/** The attributes of each tag, beside `id`. */
const ATTRIBUTES = new Map<string, readonly string[]>([
  ...[...Object.keys(PRIMITIVES), 'string', 'class', 'null', 'true', 'false'].map(
    (tag) => [tag, []] as [string, []],
  ),
  ['char', ['code']],
  ['java', ['version', 'class']],
  ['object', CALL_ATTRIBUTES],
  ['void', CALL_ATTRIBUTES],
  ['array', ['class', 'length']],
  ['var', ['idref']],
  ['new', ['class']],
  ['method', ['class', 'name']],
  ['field', ['class', 'name']],
  ['property', ['name', 'index']],
]);

export function isKnownTag(tag: string): boolean {
  return ATTRIBUTES.has(tag);
}

/** Whether its value is its text. */
export function holdsText({ tag }: XmlElement): boolean {
  return tag === 'string' || tag === 'class' || Object.hasOwn(PRIMITIVES, tag);
}

export function assertWellMade(element: XmlElement): void {
  const { tag, attributes } = element;
  const allowed = ATTRIBUTES.get(tag);
  if (!allowed) throw badStructure(`XMLDecoder has no element <${tag}>`, 'Correct its name, or remove it.');
  for (const { name } of attributes) {
    if (name === 'id' || allowed.includes(name)) continue;
    throw badStructure(
      `<${tag}> has no attribute ${quote(name)}`,
      `Use any of: ${['id', ...allowed].join(', ')}.`,
    );
  }
  if (!holdsText(element)) element.assertNoText();
}

/** Whether it acts on the value of the element around it. */
export function needsTarget(element: XmlElement): boolean {
  const { tag } = element;
  if (tag !== 'void' && tag !== 'object' && tag !== 'method' && tag !== 'field') return tag === 'property';
  if (element.attribute('class') !== undefined) return false;
  return element.attribute('idref') === undefined || element.attribute('field') !== undefined;
}

/** Whether it hands its value to the element around it. */
export function isArgument(element: XmlElement): boolean {
  const { tag } = element;
  if (tag === 'object' || tag === 'array') return true;
  if (tag === 'void' || tag === 'property' || tag === 'java' || element.attribute('id') !== undefined)
    return false;
  if (tag !== 'method' && tag !== 'field') return true;
  // Once its target is made, that takes no more arguments; so a method of it must be one that returns nothing.
  return (
    element.attribute('class') !== undefined && (tag === 'method' || !element.children.some(isPlainArgument))
  );
}

function isPlainArgument({ tag }: XmlElement): boolean {
  return tag !== 'void' && tag !== 'property';
}

/** The kinds of container that take each call. */
const TAKERS = new Map<string, readonly Use[]>([
  ['slot', ['array', 'list', 'map']],
  ['add/1', ['list']],
  ['clear/0', ['list', 'map']],
  ['get/1', ['map']],
  ['put/2', ['map']],
  ['remove/1', ['map', 'list']],
]);

/** What the statements inside a getter show its result to be. The file does not name its class. */
export function kindShownBy(getter: XmlElement): Use {
  let kinds: readonly Use[] | undefined;
  for (const child of getter.children) {
    if (isArgument(child)) continue;
    const isSlot = /^\d{1,7}$/.test(child.attribute('index') ?? '') && child.attribute('name') === undefined;
    const method = child.attribute(child.tag === 'method' ? 'name' : 'method');
    const takers =
      TAKERS.get(isSlot ? 'slot' : `${method}/${child.children.filter(isArgument).length}`) ?? [];
    kinds = kinds?.filter((kind) => takers.includes(kind)) ?? takers;
  }
  return kinds?.[0];
}

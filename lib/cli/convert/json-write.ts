import { isObject } from '../../classes/containers.js';
import type { Path } from '../../errors/path.js';
import { filledIndexes } from '../../formats/java/model/item-types.js';
import { isPlain } from '../../formats/java/model/java-object.js';
import { toBase64 } from '../../xml/base64.js';
import { isReference } from './json-read.js';
import type { Losses } from './losses.js';
import { rewrite } from './replace-values.js';

/** Deeper levels are not indented further, or a long chain would grow with the square of its length. */
const MAX_INDENTED_DEPTH = 32;

/**
 * Plain data, which it changes, as JSON. A shared object has an `$id`, and its other mentions are `{ "$ref": id }`.
 * With `isSpelt`, the data came from Java or XMI through `spellJava`. It all comes back, so nothing is told as lost.
 */
export function writeJson(root: unknown, indent: string, losses: Losses, isSpelt = false): string {
  if (isSpelt) return print(toTree(root, undefined), indent);
  const simple = rewrite(root, (value, path) => {
    const [kind, form, replacement] = nearestInJson(value) ?? [];
    if (kind === undefined) return value;
    losses.note(`${kind} is written as ${form}`, path);
    return replacement;
  });
  return print(toTree(simple, losses), indent);
}

/** What JSON lacks: what it is, what it becomes, and the value that stands for it. */
function nearestInJson(value: unknown): [kind: string, form: string, replacement: unknown] | undefined {
  if (value === undefined) return ['undefined', 'null', null];
  if (typeof value === 'symbol') return ['a symbol', 'its name', value.description];
  if (typeof value === 'bigint') return ['a bigint', 'a number', value];
  if (typeof value === 'number' && !Number.isFinite(value))
    return ['NaN or an infinity', 'a string', `${value}`];
  if (!isObject(value)) return undefined;
  if (isPlain(value)) return nearestObject(value);
  if (Array.isArray(value)) return nearestArray(value);

  const kind = `an instance of ${Object.prototype.toString.call(value).slice(8, -1)}`;
  const withProperties = (content: unknown): unknown => {
    const properties = ArrayBuffer.isView(value) || value instanceof String ? [] : Object.entries(value);
    return properties.length === 0 ? content : { $value: content, ...Object.fromEntries(properties) };
  };
  if (value instanceof Error) {
    const { name, message, stack, cause, errors } = value as AggregateError;
    const parts = Object.entries({ name, message, stack, cause, errors }).filter(
      ([, part]) => part !== undefined,
    );
    return [kind, 'an object', { ...Object.fromEntries(parts), ...(value as object) }];
  }
  const [form, content] = contentOf(value);
  return [kind, form, withProperties(content)];
}

function contentOf(value: object): [form: string, content: unknown] {
  if (value instanceof Date) return ['an ISO string', value.toJSON()];
  if (value instanceof Map) {
    const hasNames = [...value.keys()].every((key) => typeof key === 'string');
    return hasNames ? ['an object', Object.fromEntries(value)] : ['an array of pairs', [...value]];
  }
  if (value instanceof ArrayBuffer || value instanceof SharedArrayBuffer)
    return ['Base64', toBase64(new Uint8Array(value))];
  if (value instanceof DataView || Buffer.isBuffer(value))
    return ['Base64', toBase64(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))];
  if (value instanceof Set || ArrayBuffer.isView(value))
    return ['an array', [...(value as Iterable<unknown>)]];
  const primitive = value.valueOf();
  if (isObject(primitive)) return ['a string', `${value}`];
  return ['a primitive', nearestInJson(primitive)?.[2] ?? primitive];
}

function nearestObject(object: Record<string, unknown>): ReturnType<typeof nearestInJson> {
  if (isReference(object) || (Array.isArray(object.$items) && object.$java === undefined))
    return ['an object with its own `$ref` or `$items`', 'what reads as a reference or an array', object];
  return typeof object.$class === 'string' ? ['a class', 'a property, `$class`', object] : undefined;
}

function nearestArray(array: unknown[]): ReturnType<typeof nearestInJson> {
  const filled = filledIndexes(array).length;
  if (filled < array.length)
    return ['an array with holes', 'an object of indexes', { ...array, length: array.length }];
  const properties = Object.entries(array).slice(filled);
  if (properties.length === 0) return undefined;
  return [
    'an array with properties',
    'an object with `$items`',
    { ...Object.fromEntries(properties), $items: [...array] },
  ];
}

interface Branch {
  readonly isArray: boolean;
  readonly path: Path;
  readonly members: Array<readonly [key: string, value: JsonNode]>;
  id?: number;
}

/** A string is JSON already. */
type JsonNode = Branch | string;

/** Breadth first, so that each object is spelled out at its shallowest mention. */
function toTree(root: unknown, losses: Losses | undefined): JsonNode {
  const branches = new Map<object, Branch>();
  let ids = 0;
  const mention = (value: unknown, path: Path): JsonNode => {
    if (typeof value === 'bigint') return `${value}`;
    // With all its digits, it would be read back as a bigint.
    if (!losses && Number.isInteger(value) && !Number.isSafeInteger(value))
      return (value as number).toExponential();
    if (!isObject(value)) return Object.is(value, -0) ? '-0' : JSON.stringify(value);
    const known = branches.get(value);
    if (known) {
      losses?.note('a reference to a shared object, or a cycle, is written as `$ref`', path);
      known.id ??= ++ids;
      return `{ "$ref": ${known.id} }`;
    }
    const branch = { isArray: Array.isArray(value), path, members: [] };
    branches.set(value, branch);
    return branch;
  };
  const tree = mention(root, { owner: undefined, step: undefined });
  for (const [value, { isArray, path, members }] of branches) {
    for (const [key, member] of Object.entries(value))
      members.push([key, mention(member, { owner: path, step: isArray ? Number(key) : key })]);
  }
  return tree;
}

function print(root: JsonNode, indent: string): string {
  const margin = (depth: number): string =>
    indent && `\n${indent.repeat(Math.min(depth, MAX_INDENTED_DEPTH))}`;
  const pending: Array<readonly [JsonNode, depth: number]> = [[root, 0]];
  let text = '';
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [tree, depth] = next;
    if (typeof tree === 'string') {
      text += tree;
      continue;
    }
    const { isArray, members } = withId(tree);
    text += isArray ? '[' : '{';
    pending.push([(members.length > 0 ? margin(depth) : '') + (isArray ? ']' : '}'), depth]);
    for (const [index, [key, value]] of [...members.entries()].reverse()) {
      const label = isArray ? '' : `${JSON.stringify(key)}:${indent && ' '}`;
      pending.push([value, depth + 1], [(index > 0 ? ',' : '') + margin(depth + 1) + label, depth]);
    }
  }
  return text;
}

function withId({ id, ...branch }: Branch): Branch {
  if (id === undefined) return branch;
  // A key of the user's that looks like ours gets one more `$`.
  const members: Branch['members'] = branch.isArray
    ? [['$items', branch]]
    : branch.members.map(([key, value]) => [key.replace(/^\$+id$/, '$$$&'), value]);
  return { ...branch, isArray: false, members: [['$id', `${id}`], ...members] };
}

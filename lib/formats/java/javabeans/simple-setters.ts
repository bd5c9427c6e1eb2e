import { isBlank } from '../../../xml/characters.js';
import type { Tree } from '../../../xml/tree.js';
import { isPrimitive, parsePrimitive } from '../../java-primitives.js';
import { STRING } from '../model/type-table.js';
import type { Typed } from '../read/statement-log.js';

// Most statements set a property to a literal or a reference. These functions recognise that case quickly.
// They give `undefined` for anything else, which the evaluator then reads or refuses.

function soleAttribute(tree: Tree<unknown>, node: unknown, name: string): string | undefined {
  const value = tree.attribute(node, name);
  if (!value || tree.attributeCount(node) > 1) return undefined;
  const text = tree.text(node);
  return text === '' || isBlank(text) ? value : undefined;
}

/** The property that `node` sets to its one child, which has none. */
export function plainlySetProperty(tree: Tree<unknown>, node: unknown): string | undefined {
  const child = tree.localName(node) === 'void' ? tree.firstChild(node) : undefined;
  if (child === undefined || (tree.nextSibling(child) ?? tree.firstChild(child)) !== undefined)
    return undefined;
  return soleAttribute(tree, node, 'property');
}

export function plainReference(tree: Tree<unknown>, node: unknown): string | undefined {
  return tree.localName(node) === 'object' ? soleAttribute(tree, node, 'idref') : undefined;
}

export function plainLiteral(tree: Tree<unknown>, node: unknown): Typed | undefined {
  const tag = tree.localName(node);
  if (tag === 'object' || tree.attributeCount(node) > 0) return undefined;
  if (tag === 'string') return { value: tree.text(node), type: STRING };
  return isPrimitive(tag) ? { value: parsePrimitive(tag, tree.text(node), true), type: tag } : undefined;
}

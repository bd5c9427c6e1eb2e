import type { Builtin } from '../../classes/builtins/builtin.js';
import { type Body, type FieldMention, scanBody } from '../elements/body.js';
import type { Definition, ReadTask } from '../progress/definition-state.js';
import type { ReadWalk } from '../walk.js';
import { begin } from './construct.js';
import { makeBuiltin, readContents, readPart } from './read-contents.js';
import { readFields } from './read-fields.js';

/** Reads a plain object, or a built-in that has no class of its own. */
export function readPlain(walk: ReadWalk, definition: Definition, builtin: Builtin): ReadTask | undefined {
  const { archive } = walk;
  const { tag, holds } = builtin;
  const body = scanBody(archive, definition.node, undefined, builtin);
  if (holds === 'part') return readAroundPart(walk, definition, builtin, body);
  definition.isCollection = holds === 'items' || holds === 'entries';
  const isDictionary = tag === 'object' && archive.tree.attribute(body.node, 'prototype') === 'null';
  const empty = tag === 'array' ? [] : tag === 'object' ? {} : makeBuiltin(walk, builtin, body);
  publish(walk, definition, isDictionary ? Object.create(null) : empty, body);

  const contents = readContents(walk, definition, builtin, body);
  const areData = tag === 'object' && !definition.target;
  const fields =
    body.fields.length > 0 ? readFields(walk, definition, body.fields, undefined, areData) : undefined;
  return contents && fields ? inTurn(contents, fields) : (contents ?? fields);
}

function* readAroundPart(walk: ReadWalk, definition: Definition, builtin: Builtin, body: Body): ReadTask {
  publish(walk, definition, makeBuiltin(walk, builtin, body, yield* readPart(walk, definition, body)), body);
  yield* readFields(walk, definition, body.fields);
}

function publish(walk: ReadWalk, definition: Definition, fresh: object, { fields, contents }: Body): void {
  const hidden = fresh instanceof Error ? (contents as FieldMention[]) : undefined;
  begin(walk, definition, undefined, fresh, {
    fields: hidden ? [...hidden, ...fields] : fields,
    hasContents: true,
  });
}

function* inTurn(first: ReadTask, second: ReadTask): ReadTask {
  yield* first;
  yield* second;
}

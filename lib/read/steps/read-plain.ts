import type { Builtin } from '../../classes/builtins/builtin.js';
import { objectBuiltin } from '../../classes/builtins/index.js';
import { type Body, scanBody } from '../elements/body.js';
import { restoreInPlace } from '../in-place/restore-in-place.js';
import type { Definition } from '../progress/definitions.js';
import type { Task } from '../progress/scheduler.js';
import type { ReadWalk } from '../walk.js';
import { makeBuiltin, readContents, readPart } from './read-contents.js';
import { restoreFields } from './read-fields.js';

/** Reads a plain object, or a built-in that has no class of its own. */
export function readPlain(walk: ReadWalk, definition: Definition, builtin: Builtin): Task | undefined {
  const { archive } = walk;
  const { node } = definition;
  if (builtin.tag === 'object' && !definition.target) {
    walk.publish(definition, emptyObject(walk, node));
    return walk.plainObjects.fill(definition, readFields);
  }
  const body = scanBody(archive, node, undefined, builtin);
  const { tag, holds } = builtin;
  if (holds === 'part') return readAroundPart(walk, definition, builtin, body);
  definition.isCollection = holds === 'items' || holds === 'entries';
  const fresh =
    tag === 'object' ? emptyObject(walk, node) : tag === 'array' ? [] : makeBuiltin(walk, builtin, body);
  publish(walk, definition, fresh, body);

  const contents = readContents(walk, definition, builtin, body);
  const fields = body.fields.length > 0 ? restoreFields(walk, definition, body.fields) : undefined;
  return contents && fields ? inTurn(contents, fields) : (contents ?? fields);
}

function emptyObject({ archive }: ReadWalk, node: unknown): object {
  return archive.tree.attribute(node, 'prototype') === 'null' ? Object.create(null) : {};
}

function readFields(walk: ReadWalk, definition: Definition): Task {
  return restoreFields(
    walk,
    definition,
    scanBody(walk.archive, definition.node, undefined, objectBuiltin).fields,
  );
}

function* readAroundPart(walk: ReadWalk, definition: Definition, builtin: Builtin, body: Body): Task {
  publish(walk, definition, makeBuiltin(walk, builtin, body, yield* readPart(walk, definition, body)), body);
  yield* restoreFields(walk, definition, body.fields);
}

function publish(walk: ReadWalk, definition: Definition, fresh: object, body: Body): void {
  walk.publish(definition, definition.target ? restoreInPlace(walk, definition.target, fresh, body) : fresh);
}

function* inTurn(first: Task, second: Task): Task {
  yield* first;
  yield* second;
}

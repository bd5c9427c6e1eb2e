import type { Builtin } from '../classes/builtins/builtin.js';
import { scanBody } from './body.js';
import { makeBuiltin, readContents, readPart } from './contents.js';
import type { Definition } from './definitions.js';
import { restoreFields } from './fields.js';
import { restoreInPlace } from './in-place.js';
import type { Task } from './scheduler.js';
import type { ReadWalk } from './walk.js';

/** Reads a plain object, or a built-in that has no class of its own. */
export function* readPlain(walk: ReadWalk, definition: Definition, builtin: Builtin): Task {
  const { archive } = walk;
  const { node } = definition;
  const body = scanBody(archive, node, undefined, builtin);
  definition.isCollection = builtin.holds === 'items' || builtin.holds === 'entries';

  let fresh: object;
  if (builtin.tag === 'object') {
    fresh = archive.tree.attribute(node, 'prototype') === 'null' ? Object.create(null) : {};
  } else {
    const part = builtin.holds === 'part' ? yield* readPart(walk, definition, body) : undefined;
    fresh = makeBuiltin(walk, builtin, body, part);
  }
  walk.publish(definition, definition.target ? restoreInPlace(walk, definition.target, fresh, body) : fresh);

  if (body.contents.length > 0 || builtin.tag === 'array')
    yield* readContents(walk, definition, builtin, body);
  if (body.fields.length > 0) yield* restoreFields(walk, definition, body.fields);
}

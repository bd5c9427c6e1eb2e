import { isObject } from '../../classes/containers.js';
import { refuse, unlessRefused } from '../../errors/error.js';
import type { NodeState } from './node-state.js';

export interface PreferenceChange {
  readonly node: PreferenceNode;
  readonly key: string;
  /** What `get` now gives: after a removal, the default or `undefined`. */
  readonly value: unknown;
}

type Listener = (change: PreferenceChange) => void;

const nodes = new WeakMap<NodeState, PreferenceNode>();

/** A named node in a tree of preferences, with values by key. */
export class PreferenceNode {
  /** The last part of `path`. */
  readonly name: string;
  /** From the root, such as `ui/window`; empty for the root itself. */
  readonly path: string;
  readonly #state: NodeState;
  readonly #listeners = new Set<Listener>();

  /** @internal */
  constructor(state: NodeState) {
    this.name = state.name;
    this.path = state.path;
    this.#state = state;
    nodes.set(state, this);
  }

  /** The node at a path below this one; with a leading `/`, below the root. It need not exist yet. */
  node(path: string): PreferenceNode {
    let state = this.#state;
    // A file may give a node a name with a slash in it, and `children` lists that too.
    if (state.children.has(checked('path', path))) return nodeOf(state.child(path));
    while (path.startsWith('/') && state.parent) state = state.parent;
    for (const name of path.split('/')) if (name !== '') state = state.child(name);
    return nodeOf(state);
  }

  /** The user's value, or else the default, or else `fallback`. Java's untyped text takes the type of `fallback`. */
  get<T = unknown>(key: string): T | undefined;
  // Were the result `T` itself, a fallback of `false` would give it the type `false`, and not `boolean`.
  get<T, Result extends T = T>(key: string, fallback: T): Result;
  get(key: string, fallback?: unknown): unknown {
    const setting = this.#state.settings.get(checked('key', key));
    return setting ? setting.get(fallback) : fallback;
  }

  /** Stores any archivable value. An object is held, not copied: each save writes it as it is then. */
  put(key: string, value: unknown): void {
    const setting = this.#state.setting(checked('key', key));
    // An object may have been changed in place, so it always counts as a change.
    const isSame = !isObject(value) && setting.exists && unlessRefused(() => Object.is(setting.get(), value));
    setting.put(value);
    if (!isSame) PreferenceNode.announce([[this.#state, key]]);
  }

  /** Removes the user's value, so that the default shows again. */
  remove(key: string): void {
    const setting = this.#state.settings.get(checked('key', key));
    if (!setting?.isUsers) return;
    setting.remove();
    PreferenceNode.announce([[this.#state, key]]);
  }

  /** Removes the user's values from this node and all below it, and with them the nodes. */
  removeNode(): void {
    const removed: Array<[NodeState, string]> = [];
    for (const state of this.#state.descend()) {
      state.isRemoved = true;
      for (const [key, setting] of state.settings) {
        if (!setting.isUsers) continue;
        setting.remove();
        removed.push([state, key]);
      }
    }
    PreferenceNode.announce(removed);
  }

  /** The keys that have a value, defaults included. */
  keys(): string[] {
    return existing(this.#state.settings);
  }

  /** The names of the nodes directly below this one, defaults included. */
  children(): string[] {
    return existing(this.#state.children);
  }

  /** Tells `listener` of each change at or below this node. Returns a function that stops this. */
  onChange(listener: (change: PreferenceChange) => void): () => void {
    checked('listener', listener, 'function');
    // Wrapped, so that one function can listen twice and be stopped once.
    const subscription: Listener = (change) => listener(change);
    this.#listeners.add(subscription);
    return () => void this.#listeners.delete(subscription);
  }

  /** @internal Every listener is told, even if one throws. The first error is then thrown on. */
  static announce(changes: ReadonlyArray<readonly [NodeState, key: string]>): void {
    const errors: unknown[] = [];
    for (const [state, key] of changes) {
      const listeners: Listener[] = [];
      for (let at: NodeState | undefined = state; at; at = at.parent)
        listeners.push(...nodeOf(at).#listeners);
      if (listeners.length === 0) continue;
      const node = nodeOf(state);
      const change = { node, key, value: unlessRefused(() => node.get(key)) };
      for (const listener of listeners) {
        try {
          listener(change);
        } catch (error) {
          errors.push(error);
        }
      }
    }
    if (errors.length > 0) throw errors[0];
  }
}

function nodeOf(state: NodeState): PreferenceNode {
  return nodes.get(state) ?? new PreferenceNode(state);
}

function existing(named: ReadonlyMap<string, { readonly exists: boolean }>): string[] {
  return [...named].filter(([, { exists }]) => exists).map(([name]) => name);
}

function checked<T>(name: string, argument: T, type = 'string'): T {
  if (typeof argument !== type) refuse('BAD_ARGUMENT', `the ${name} must be a ${type}`, `Pass a ${type}.`);
  return argument;
}

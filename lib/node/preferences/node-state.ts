import { refuse } from '../../errors/error.js';
import type { KeyChange, NodeEdits } from './document-edits.js';
import { FileNode, MAX_NODE_DEPTH, type PreferencesDocument } from './preferences-document.js';
import { type SaveContext, Setting, type StoreContext } from './setting.js';
import { StoredEntry } from './stored-entry.js';

const NO_NODE = new FileNode();

/** The state of one node: its defaults, what the user's file has, and the program's changes. */
export class NodeState {
  readonly name: string;
  readonly parent: NodeState | undefined;
  readonly path: string;
  readonly settings = new Map<string, Setting>();
  readonly children = new Map<string, NodeState>();
  isRemoved = false;
  readonly #store: StoreContext;
  readonly #depth: number;
  #isInDefaults = false;
  #isSaved = false;

  constructor(store: StoreContext, name = '', parent?: NodeState) {
    this.name = name;
    this.parent = parent;
    this.path = parent ? parent.#pathTo(name) : '';
    this.#store = store;
    this.#depth = parent ? parent.#depth + 1 : 0;
    if (this.#depth <= MAX_NODE_DEPTH) return;
    const problem = `nodes cannot nest more than ${MAX_NODE_DEPTH} deep`;
    refuse('LIMIT_EXCEEDED', problem, 'Store a deep structure as one value.');
  }

  /** Asking for a node does not create it. */
  get exists(): boolean {
    if (this.#isInDefaults || (this.#isSaved && !this.isRemoved)) return true;
    return [...this.settings.values(), ...this.children.values()].some(({ exists }) => exists);
  }

  child(name: string): NodeState {
    const child = this.children.get(name) ?? new NodeState(this.#store, name, this);
    this.children.set(name, child);
    return child;
  }

  setting(key: string): Setting {
    const setting = this.settings.get(key) ?? new Setting(key, this.#pathTo(key), this.#store);
    this.settings.set(key, setting);
    return setting;
  }

  /** This node and all below it. */
  descend(): NodeState[] {
    return [this, ...[...this.children.values()].flatMap((child) => child.descend())];
  }

  /** Lays a file of defaults over those that came before it. */
  takeDefaults(document: PreferencesDocument, node: FileNode): void {
    this.#isInDefaults = true;
    for (const key of node.entries.keys())
      this.setting(key).defaultEntry = this.#entryIn(document, node, key);
    for (const [name, child] of node.children) this.child(name).takeDefaults(document, child);
  }

  /** Throws if any value at or below `node` is damaged. */
  check(document: PreferencesDocument, node: FileNode): void {
    for (const key of node.entries.keys()) this.#entryIn(document, node, key)?.check();
    for (const [name, child] of node.children) this.child(name).check(document, child);
  }

  /** The edits that a save must make here and below. */
  plan(save: SaveContext): NodeEdits {
    const entries = new Map<string, KeyChange>();
    for (const [key, setting] of this.settings) {
      const change = setting.plan(save);
      if (change) entries.set(key, change);
    }
    const children = new Map<string, NodeEdits>();
    for (const [name, child] of this.children) {
      const edits = child.plan(save);
      if (edits.isRemoved || edits.entries.size + edits.children.size > 0) children.set(name, edits);
    }
    return { entries, children, isRemoved: this.isRemoved };
  }

  /** Notes that a save has begun, and will make these edits. */
  send(edits: NodeEdits | undefined): void {
    for (const [key, setting] of this.settings) setting.send(edits?.entries.get(key));
    for (const [name, child] of this.children) child.send(edits?.children.get(name));
  }

  /** Takes in the user's file as it is after `edits`. Returns the keys that other processes have changed. */
  receive(document: PreferencesDocument, node: FileNode, edits?: NodeEdits): Array<[NodeState, key: string]> {
    this.#isSaved = node !== NO_NODE && document.format.isJavas;
    if (edits?.isRemoved) this.isRemoved = false;
    for (const key of node.entries.keys()) this.setting(key);
    for (const name of node.children.keys()) this.child(name);

    const changed: Array<[NodeState, string]> = [];
    for (const [key, setting] of this.settings) {
      if (setting.receive(this.#entryIn(document, node, key), edits?.entries.get(key)))
        changed.push([this, key]);
    }
    const below = [...this.children].flatMap(([name, child]) =>
      child.receive(document, node.children.get(name) ?? NO_NODE, edits?.children.get(name)),
    );
    return [...changed, ...below];
  }

  #entryIn(document: PreferencesDocument, node: FileNode, key: string): StoredEntry | undefined {
    const element = node.entries.get(key)?.at(-1);
    return element && new StoredEntry(document, element, this.#pathTo(key), this.#store.options);
  }

  #pathTo(name: string): string {
    return this.parent ? `${this.path}/${name}` : name;
  }
}

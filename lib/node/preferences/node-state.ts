import { XmlArchiveError } from '../../errors/error.js';
import type { Markup } from '../../xml/printer.js';
import type { NodeEdits } from './document-edits.js';
import { Entry } from './entry.js';
import { FileNode, MAX_NODE_DEPTH, type PreferencesDocument } from './preferences-document.js';
import { type Change, Setting, type StoreSettings } from './setting.js';

const NO_NODE = new FileNode();

/** What one save has planned. */
export interface Plan {
  /** For every setting, whether or not it has changed. */
  readonly changes: Map<Setting, Change | undefined>;
  readonly removed: Set<Branch>;
}

/** The state of one node, through all layers. */
export class Branch {
  readonly name: string;
  readonly parent: Branch | undefined;
  readonly path: string;
  readonly settings = new Map<string, Setting>();
  readonly children = new Map<string, Branch>();
  isRemoved = false;
  readonly #store: StoreSettings;
  readonly #depth: number;
  #isPreset = false;
  #isSaved = false;

  constructor(store: StoreSettings, name = '', parent?: Branch) {
    this.name = name;
    this.parent = parent;
    this.path = parent ? parent.#pathTo(name) : '';
    this.#store = store;
    this.#depth = parent ? parent.#depth + 1 : 0;
    if (this.#depth <= MAX_NODE_DEPTH) return;
    throw new XmlArchiveError('LIMIT_EXCEEDED', `nodes cannot nest more than ${MAX_NODE_DEPTH} deep`, {
      remedy: 'Store a deep structure as one value.',
    });
  }

  /** Asking for a node does not create it. */
  get exists(): boolean {
    if (this.#isPreset || (this.#isSaved && !this.isRemoved)) return true;
    return [...this.settings.values(), ...this.children.values()].some(({ exists }) => exists);
  }

  child(name: string): Branch {
    const child = this.children.get(name) ?? new Branch(this.#store, name, this);
    this.children.set(name, child);
    return child;
  }

  setting(key: string): Setting {
    const setting = this.settings.get(key) ?? new Setting(key, this.#pathTo(key), this.#store);
    this.settings.set(key, setting);
    return setting;
  }

  /** This branch and all below it. */
  descend(): Branch[] {
    return [this, ...[...this.children.values()].flatMap((child) => child.descend())];
  }

  /** Lays a file of defaults over those that came before it. */
  takeDefaults(document: PreferencesDocument, node: FileNode): void {
    this.#isPreset = true;
    for (const key of node.entries.keys()) this.setting(key).preset = this.#entryIn(document, node, key);
    for (const [name, child] of node.children) this.child(name).takeDefaults(document, child);
  }

  /** Throws if any value at or below `node` is damaged. */
  check(document: PreferencesDocument, node: FileNode): void {
    for (const key of node.entries.keys()) this.#entryIn(document, node, key)?.check();
    for (const [name, child] of node.children) this.child(name).check(document, child);
  }

  /** The edits that a save must make here and below, which are also entered in `plan`. */
  plan(plan: Plan): NodeEdits {
    const entries = new Map<string, Markup | undefined>();
    for (const [key, setting] of this.settings) {
      const change = setting.plan();
      plan.changes.set(setting, change);
      if (change) entries.set(key, change.markup);
    }
    const children = new Map<string, NodeEdits>();
    for (const [name, child] of this.children) {
      const edits = child.plan(plan);
      if (edits.isRemoved || edits.entries.size + edits.children.size > 0) children.set(name, edits);
    }
    if (this.isRemoved) plan.removed.add(this);
    return { entries, children, isRemoved: this.isRemoved };
  }

  /** Learns what the user's file has after `plan`. Returns the keys that it changes. */
  receive(document: PreferencesDocument, node: FileNode, plan?: Plan): Array<[Branch, key: string]> {
    this.#isSaved = node !== NO_NODE && document.format !== 'domarchive';
    if (plan?.removed.has(this)) this.isRemoved = false;
    for (const key of node.entries.keys()) this.setting(key);
    for (const name of node.children.keys()) this.child(name);

    const changed: Array<[Branch, string]> = [];
    for (const [key, setting] of this.settings) {
      if (setting.receive(this.#entryIn(document, node, key), plan?.changes.get(setting)))
        changed.push([this, key]);
    }
    const below = [...this.children].flatMap(([name, child]) =>
      child.receive(document, node.children.get(name) ?? NO_NODE, plan),
    );
    return [...changed, ...below];
  }

  #entryIn(document: PreferencesDocument, node: FileNode, key: string): Entry | undefined {
    const element = node.entries.get(key)?.at(-1);
    return element && new Entry(document, element, this.#pathTo(key), this.#store.options);
  }

  #pathTo(name: string): string {
    return this.parent ? `${this.path}/${name}` : name;
  }
}

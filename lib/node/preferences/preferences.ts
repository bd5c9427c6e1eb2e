import { dirname } from 'node:path';
import { XmlArchiveError } from '../../errors/error.js';
import { hookFailure } from '../../errors/user-code.js';
import { isCompressedName, pack, readContent } from '../files/file-content.js';
import { absoluteOf, type FilePath, nameOf, readablePathOf, targetOf } from '../files/file-paths.js';
import { enqueue, queueEmptied } from '../files/file-queue.js';
import { runSteps } from '../files/file-steps.js';
import { withLock } from '../files/lock.js';
import { createFolder, replaceFile } from '../files/replace-file.js';
import { ignoring, withFileErrors } from '../files/system-errors.js';
import { watchFile } from '../files/watch-file.js';
import { applyEdits, type NodeEdits } from './document-edits.js';
import { HeldWarnings } from './key-errors.js';
import { NodeState, type SavePlan } from './node-state.js';
import { PreferenceNode } from './preference-node.js';
import { FILE_FORMATS, PreferencesDocument } from './preferences-document.js';
import {
  type PreferencesFormat,
  type PreferencesOptions,
  resolvePreferencesOptions,
  type ValueOptions,
} from './preferences-options.js';
import type { StoreContext } from './setting.js';

/** Opens a file of preferences, over any `defaults`. A missing file is empty, and a damaged one is an error. */
export async function openPreferences(
  path: FilePath,
  options: PreferencesOptions = {},
): Promise<Preferences> {
  const resolved = resolvePreferencesOptions(options);
  const { values, format, defaults } = resolved;
  const file = new PreferencesFile(path, values);
  const layers = defaults.map((layer) => new PreferencesFile(layer, values));
  const document = (await file.open()) ?? file.empty(format);
  const store = { format: document.format, options: resolved, watchers: 0 };
  const root = new NodeState(store);
  for (const layer of layers) {
    const shipped = await layer.open();
    if (!shipped) continue;
    root.check(shipped, shipped.root);
    root.takeDefaults(shipped, shipped.root);
  }
  root.check(document, document.root);
  root.receive(document, document.root);
  return new Preferences(store, root, file, document);
}

/** The root node of a file of preferences. */
export class Preferences extends PreferenceNode {
  /** The format in which the file came, and is saved. */
  readonly format: PreferencesFormat;
  readonly #store: StoreContext;
  readonly #root: NodeState;
  readonly #file: PreferencesFile;
  /** As it was last read or written. */
  #document: PreferencesDocument;

  /** @internal */
  constructor(store: StoreContext, root: NodeState, file: PreferencesFile, document: PreferencesDocument) {
    super(root);
    this.format = document.format.name;
    this.#store = store;
    this.#root = root;
    this.#file = file;
    this.#document = document;
  }

  /** Saves what has changed by this call into the file as it now is, and takes in other processes' changes. */
  async save(): Promise<void> {
    const changedByOthers = await withFileErrors(this.#file.source, 'write', () => {
      const plan: SavePlan = {
        changes: new Map(),
        removed: new Set(),
        owners: new Map(),
        warnings: new HeldWarnings(),
        file: this.#document.top,
      };
      const edits = this.#root.plan(plan);
      plan.warnings.tell(this.#store.options, this.#file.source);
      const target = targetOf(this.#file.path);
      for (const [setting, change] of plan.changes) setting.send(change);
      return enqueue(target, async () => {
        this.#document = await this.#merge(target, edits);
        return this.#root.receive(this.#document, this.#document.root, plan);
      });
    });
    PreferenceNode.announce(changedByOthers);
  }

  /**
   * Takes in other processes' saves as they happen, and tells the listeners. Returns a function that stops this.
   * Until that is called, the process stays alive.
   */
  watch(): () => void {
    let isWatching = true;
    this.#store.watchers++;
    const stopWatching = watchFile(this.#file.path, () => void this.#refresh(() => isWatching));
    return () => {
      if (isWatching) this.#store.watchers--;
      isWatching = false;
      stopWatching();
    };
  }

  /** Nobody awaits this, so a damaged file or a listener's error becomes a warning. The values then stay as they are. */
  async #refresh(isWanted: () => boolean): Promise<void> {
    const { source, path } = this.#file;
    try {
      const changedByOthers = await withFileErrors(source, 'read', () => {
        const target = targetOf(path);
        return enqueue(target, async () => {
          const document = await this.#reread(target);
          if (!document || !isWanted()) return [];
          this.#document = document;
          return this.#root.receive(document, document.root);
        });
      });
      PreferenceNode.announce(changedByOthers);
    } catch (error) {
      if (!isWanted()) return;
      const warnings = new HeldWarnings();
      warnings.add(
        error instanceof XmlArchiveError ? error : (hookFailure('a listener', error) as XmlArchiveError),
      );
      warnings.tell(this.#store.options, source);
    }
  }

  async #merge(target: string, edits: NodeEdits): Promise<PreferencesDocument> {
    // With nothing to write there is no need for the lock, nor for the right to write.
    const untouched = edits.entries.size + edits.children.size === 0 ? await this.#reread(target) : undefined;
    if (untouched) return untouched;

    await createFolder(dirname(target));
    return withLock(target, async (assertHeld) => {
      // A file that has vanished is made again, with all that it had.
      const current = (await this.#reread(target)) ?? this.#document;
      const { source, options } = this.#file;
      const content = { ...current.content, bytes: applyEdits(current, edits) };
      const merged = new PreferencesDocument(source, content, options.limits);
      const bytes = await runSteps(pack(content, options.limits));
      await assertHeld();
      await runSteps(replaceFile(target, bytes, { mode: this.#store.options.mode }));
      return merged;
    });
  }

  async #reread(target: string): Promise<PreferencesDocument | undefined> {
    const document = await this.#file.read(target, this.#document);
    if (!document || document === this.#document) return document;
    if (document.format.name !== this.format) {
      const problem = `the file was opened in the format '${this.format}', and is now in '${document.format.name}'`;
      throw new XmlArchiveError('WRONG_FORMAT', problem, { remedy: 'Open it again.' });
    }
    this.#root.check(document, document.root);
    return document;
  }
}

/** @internal One file of a store: the user's, or one of defaults. */
class PreferencesFile {
  /** As the user named it. */
  readonly source: string;
  /** Absolute, since the working directory may change. */
  readonly path: string;
  readonly options: ValueOptions;

  constructor(path: FilePath, options: ValueOptions) {
    this.source = nameOf(path);
    this.path = absoluteOf(this.source);
    this.options = options;
  }

  open(): Promise<PreferencesDocument | undefined> {
    return withFileErrors(this.source, 'read', async () => {
      await queueEmptied(targetOf(this.path));
      return this.read(readablePathOf(this.path));
    });
  }

  /** `undefined` where there is no file; `known` itself where the file still has its bytes. */
  async read(path: string, known?: PreferencesDocument): Promise<PreferencesDocument | undefined> {
    const { limits } = this.options;
    const content = await runSteps(readContent(path, limits)).catch(ignoring('ENOENT'));
    if (content && known && Buffer.compare(content.bytes, known.content.bytes) === 0) return known;
    return content && new PreferencesDocument(this.source, content, limits);
  }

  empty(format: PreferencesFormat): PreferencesDocument {
    const content = {
      bytes: PreferencesDocument.emptyBytes(FILE_FORMATS[format]),
      isCompressed: isCompressedName(this.source),
    };
    return new PreferencesDocument(this.source, content, undefined);
  }
}

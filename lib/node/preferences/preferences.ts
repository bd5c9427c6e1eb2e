import { dirname } from 'node:path';
import { refuse, XmlArchiveError } from '../../errors/error.js';
import { hookFailure } from '../../errors/user-code.js';
import type { Limits } from '../../xml/limits.js';
import { pack, readContent } from '../files/file-content.js';
import { absoluteOf, type FilePath, nameOf, targetOf } from '../files/file-paths.js';
import { enqueue } from '../files/file-queue.js';
import { runSteps } from '../files/file-steps.js';
import { withLock } from '../files/lock.js';
import { createFolder, replaceFile } from '../files/replace-file.js';
import { ignoring, withFileErrors, withFileErrorsSync } from '../files/system-errors.js';
import { watchFile } from '../files/watch-file.js';
import { applyEdits, type NodeEdits } from './document-edits.js';
import { holdingWarnings } from './key-errors.js';
import { NodeState } from './node-state.js';
import { PreferenceNode } from './preference-node.js';
import { PreferencesDocument } from './preferences-document.js';
import {
  type PreferencesFormat,
  type PreferencesOptions,
  resolvePreferencesOptions,
} from './preferences-options.js';
import type { StoreContext } from './setting.js';

/** @internal One file of a store: the user's, or one of defaults. */
interface PreferencesFile {
  /** As the user named it. */
  readonly source: string;
  /** Absolute, since the working directory may change. */
  readonly path: string;
}

/** Opens a file of preferences, over any `defaults`. A missing file is empty, and a damaged one is an error. */
export async function openPreferences(
  path: FilePath,
  options: PreferencesOptions = {},
): Promise<Preferences> {
  const resolved = resolvePreferencesOptions(options);
  const { values, format, defaults } = resolved;
  const file = fileAt(path);
  const layers = defaults.map(fileAt);
  const document =
    (await openDocument(file, values.limits)) ?? PreferencesDocument.empty(file.source, format);
  const store = { format: document.format, options: resolved, watchers: 0 };
  const root = new NodeState(store);
  for (const layer of layers) {
    const shipped = await openDocument(layer, values.limits);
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

  /** Merges the changes made so far into the file, and takes in other processes' changes. */
  async save(): Promise<void> {
    const { source } = this.#file;
    const edits = withFileErrorsSync(source, 'write', () =>
      holdingWarnings(this.#store.options, source, (options) =>
        this.#root.plan({ file: this.#document.top, options, owners: new Map() }),
      ),
    );
    this.#root.send(edits);
    await this.#takeIn((target) => this.#merge(target, edits), edits);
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
    try {
      await this.#takeIn((target) => this.#reread(target).then((read) => (isWanted() ? read : undefined)));
    } catch (error) {
      const warning = error instanceof XmlArchiveError ? error : hookFailure('a listener', error);
      if (!isWanted()) return;
      holdingWarnings(this.#store.options, this.#file.source, ({ onWarning }) =>
        onWarning(warning as XmlArchiveError),
      );
    }
  }

  /** After all earlier work on the file, takes in the document that `fetch` gives, and tells the listeners. */
  async #takeIn(fetch: (target: string) => Promise<PreferencesDocument | undefined>, edits?: NodeEdits) {
    const changedByOthers = await withFileErrors(this.#file.source, edits ? 'write' : 'read', () => {
      const target = targetOf(this.#file.path);
      return enqueue(target, async () => {
        const document = await fetch(target);
        if (!document) return [];
        this.#document = document;
        return this.#root.receive(document, document.root, edits);
      });
    });
    PreferenceNode.announce(changedByOthers);
  }

  async #merge(target: string, edits: NodeEdits): Promise<PreferencesDocument> {
    // With nothing to write there is no need for the lock, nor for the right to write.
    const untouched = edits.entries.size + edits.children.size === 0 ? await this.#reread(target) : undefined;
    if (untouched) return untouched;

    await createFolder(dirname(target));
    return withLock(target, async (assertHeld) => {
      // A file that has vanished is made again, with all that it had.
      const current = (await this.#reread(target)) ?? this.#document;
      const { values, mode } = this.#store.options;
      const content = { ...current.content, bytes: applyEdits(current, edits) };
      const merged = new PreferencesDocument(this.#file.source, content, values.limits);
      const bytes = await runSteps(pack(content, values.limits));
      await assertHeld();
      await runSteps(replaceFile(target, bytes, { mode }));
      return merged;
    });
  }

  /** `undefined` where there is no file. */
  async #reread(target: string): Promise<PreferencesDocument | undefined> {
    const { limits } = this.#store.options.values;
    const content = await readIfPresent(target, limits);
    if (!content) return undefined;
    if (Buffer.compare(content.bytes, this.#document.content.bytes) === 0) return this.#document;
    const document = new PreferencesDocument(this.#file.source, content, limits);
    if (document.format.name !== this.format) {
      const problem = `the file was opened in the format '${this.format}', and is now in '${document.format.name}'`;
      refuse('WRONG_FORMAT', problem, 'Open it again.');
    }
    this.#root.check(document, document.root);
    return document;
  }
}

function fileAt(path: FilePath): PreferencesFile {
  const source = nameOf(path);
  return { source, path: absoluteOf(source) };
}

/** `undefined` where there is no file. */
function openDocument({ source, path }: PreferencesFile, limits: Limits | undefined) {
  return withFileErrors(source, 'read', async () => {
    const content = await enqueue(targetOf(path), () => readIfPresent(path, limits));
    return content && new PreferencesDocument(source, content, limits);
  });
}

function readIfPresent(path: string, limits: Limits | undefined) {
  return runSteps(readContent(path, limits)).catch(ignoring('ENOENT'));
}

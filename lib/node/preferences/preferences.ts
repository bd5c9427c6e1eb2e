import { dirname } from 'node:path';
import { XmlArchiveError } from '../../errors/error.js';
import { isCompressedName, pack, readContent } from '../files/file-content.js';
import { absoluteOf, type FilePath, nameOf, readablePathOf, targetOf } from '../files/file-paths.js';
import { enqueue, queueEmptied } from '../files/file-queue.js';
import { runSteps } from '../files/file-steps.js';
import { withLock } from '../files/lock.js';
import { createFolder, replaceFile } from '../files/replace-file.js';
import { ignoring, withFileErrors } from '../files/system-errors.js';
import { applyEdits, type NodeEdits } from './document-edits.js';
import { NodeState, type SavePlan } from './node-state.js';
import { PreferenceNode } from './preference-node.js';
import { FILE_FORMATS, PreferencesDocument } from './preferences-document.js';
import {
  type PreferencesFormat,
  type PreferencesOptions,
  resolvePreferencesOptions,
  type ValueOptions,
} from './preferences-options.js';

/** Opens a file of preferences, over any `defaults`. A missing file is empty, and a damaged one is an error. */
export async function openPreferences(
  path: FilePath,
  options: PreferencesOptions = {},
): Promise<Preferences> {
  const { values, format, defaults } = resolvePreferencesOptions(options);
  const file = new PreferencesFile(path, values);
  const layers = defaults.map((layer) => new PreferencesFile(layer, values));
  const document = (await file.open()) ?? file.empty(format);
  const root = new NodeState({ format: document.format, options: values });
  for (const layer of layers) {
    const shipped = await layer.open();
    if (!shipped) continue;
    root.check(shipped, shipped.root);
    root.takeDefaults(shipped, shipped.root);
  }
  root.check(document, document.root);
  root.receive(document, document.root);
  return new Preferences(root, file, document);
}

/** The root node of a file of preferences. */
export class Preferences extends PreferenceNode {
  /** The format in which the file came, and is saved. */
  readonly format: PreferencesFormat;
  readonly #root: NodeState;
  readonly #file: PreferencesFile;
  /** As it was last read or written. */
  #document: PreferencesDocument;

  /** @internal */
  constructor(root: NodeState, file: PreferencesFile, document: PreferencesDocument) {
    super(root);
    this.format = document.format.name;
    this.#root = root;
    this.#file = file;
    this.#document = document;
  }

  /** Saves what has changed by this call into the file as it now is, and takes in other processes' changes. */
  async save(): Promise<void> {
    const changedByOthers = await withFileErrors(this.#file.source, 'write', () => {
      const plan: SavePlan = { changes: new Map(), removed: new Set() };
      const edits = this.#root.plan(plan);
      const target = targetOf(this.#file.path);
      for (const [setting, change] of plan.changes) setting.send(change);
      return enqueue(target, async () => {
        this.#document = await this.#merge(target, edits);
        return this.#root.receive(this.#document, this.#document.root, plan);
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
      const { source, options } = this.#file;
      const content = { ...current.content, bytes: applyEdits(current, edits) };
      const merged = new PreferencesDocument(source, content, options.limits);
      const bytes = await runSteps(pack(content, options.limits));
      await assertHeld();
      await runSteps(replaceFile(target, bytes));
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

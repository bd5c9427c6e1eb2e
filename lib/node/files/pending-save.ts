import { enqueue } from './file-queue.js';
import { type FileSteps, optionalStep, runSteps, runStepsSync, step } from './file-steps.js';

/** Writes one state to a file. `rename` is the last step, which makes it the file's content. */
export type WriteSteps = (rename: (temporary: string) => FileSteps<void>) => FileSteps<void>;

/** The saves that have been called and have not ended, by file, in call order. */
const pendingSaves = new Map<string, Set<PendingSave>>();

/** One save of one file. A blocking save cannot wait for those before it, so it overtakes them. */
export class PendingSave {
  readonly #target: string;
  /** Of the archive. A page or a picture may hold several. */
  readonly #name: string | undefined;
  readonly #write: WriteSteps;
  /** Whether a blocking save has written this state or a later one. This save must then write nothing. */
  #isOvertaken = false;
  /** Its temporary file, while another thread is renaming that. It is too late to stop that thread. */
  #renaming: string | undefined;

  constructor(target: string, name: string | undefined, write: WriteSteps) {
    this.#target = target;
    this.#name = name;
    this.#write = write;
  }

  /** Completes the pending saves of a file, without waiting for the queue. */
  static flush(target: string): void {
    const saves = [...(pendingSaves.get(target) ?? [])];
    // Saves under one name replace each other, so the last that can be written is enough.
    if (saves.every((save) => save.#name === (saves[0] as PendingSave).#name))
      saves.findLast((save) => save.#tryNow());
    else for (const save of saves) save.#tryNow();
  }

  /** Writes the file after all earlier work on it. */
  run(): Promise<void> {
    const saves = pendingSaves.get(this.#target) ?? new Set();
    pendingSaves.set(this.#target, saves.add(this));
    return enqueue(this.#target, async () => {
      try {
        if (!this.#isOvertaken)
          await runSteps(this.#write((temporary) => this.#renameUnlessOvertaken(temporary)));
      } finally {
        saves.delete(this);
        if (saves.size === 0) pendingSaves.delete(this.#target);
      }
    });
  }

  /** Writes the file now. An earlier save under another name is written first, since a host keeps both archives. */
  runSync(): void {
    const earlier = [...(pendingSaves.get(this.#target) ?? [])];
    if (earlier.some((save) => save.#name !== this.#name)) PendingSave.flush(this.#target);
    this.#writeNow();
  }

  #writeNow(): void {
    runStepsSync(this.#write((temporary) => this.#overtake(temporary)));
  }

  #tryNow(): boolean {
    try {
      if (!this.#isOvertaken) this.#writeNow();
      return true;
    } catch {
      // This save tries again in its turn, and its own promise tells of the failure.
      return false;
    }
  }

  *#renameUnlessOvertaken(temporary: string): FileSteps<void> {
    try {
      // The test and the start of the rename are one step, so that no blocking save comes between them.
      yield* step((io) => {
        if (this.#isOvertaken) return io.unlink(temporary);
        this.#renaming = temporary;
        return io.rename(temporary, this.#target);
      });
    } catch (error) {
      if (!this.#isOvertaken) throw error;
      yield* optionalStep((io) => io.unlink(temporary));
    } finally {
      this.#renaming = undefined;
    }
  }

  *#overtake(temporary: string): FileSteps<void> {
    const saves = [...(pendingSaves.get(this.#target) ?? [])];
    const earlier = saves.includes(this) ? saves.slice(0, saves.indexOf(this) + 1) : saves;
    for (const save of earlier) {
      const underWay = save.#renaming;
      if (underWay === undefined) continue;
      // Only one of two renames of a file can succeed. After this one, the other cannot land on top of ours.
      yield* optionalStep((io) => io.rename(underWay, this.#target), ['ENOENT']);
      save.#isOvertaken = true;
    }
    yield* step((io) => io.rename(temporary, this.#target));
    for (const save of earlier) save.#isOvertaken = true;
  }
}

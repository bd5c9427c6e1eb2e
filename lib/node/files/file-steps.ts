import * as fs from 'node:fs';
import * as promises from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { gunzip, gunzipSync, gzip, gzipSync, type ZlibOptions } from 'node:zlib';
import { systemCode } from './system-errors.js';

// Reading and replacing a file are each written once, as a generator, so that `save` and `saveSync` cannot
// come to differ. Where async code has `await call()`, such a generator has `yield* step((io) => call())`.

type Result<T> = T | Promise<T>;

/** The part of Node's FileHandle that we use. */
export interface OpenFile {
  read(buffer: Uint8Array): Result<{ bytesRead: number }>;
  writeFile(bytes: Uint8Array): Result<void>;
  chown(uid: number, gid: number): Result<void>;
  chmod(mode: number): Result<void>;
  sync(): Result<void>;
  close(): Result<void>;
}

/** The calls that come in a blocking and an asynchronous form. */
interface SystemCalls {
  open(path: string, flags: string, mode?: number): Result<OpenFile>;
  stat(path: string): Result<fs.Stats>;
  access(path: string, mode: number): Result<void>;
  readdir(path: string): Result<string[]>;
  rename(from: string, to: string): Result<void>;
  unlink(path: string): Result<void>;
  gzip(bytes: Uint8Array): Result<Uint8Array>;
  gunzip(bytes: Uint8Array, options: ZlibOptions): Result<Uint8Array>;
  sleep(milliseconds: number): unknown;
}

type SystemCall<T> = (io: SystemCalls) => Result<T>;
export type FileSteps<T> = Generator<SystemCall<unknown>, T, unknown>;

export function* step<T>(call: SystemCall<T>): FileSteps<T> {
  return (yield call) as T;
}

/** A step that gives `undefined` where the system refuses it with one of `codes`; by default, with any. */
export function* optionalStep<T>(call: SystemCall<T>, codes?: readonly string[]): FileSteps<T | undefined> {
  try {
    return yield* step(call);
  } catch (error) {
    if (codes && !codes.includes(systemCode(error) ?? '')) throw error;
    return undefined;
  }
}

export async function runSteps<T>(steps: FileSteps<T>): Promise<T> {
  let next = steps.next();
  while (!next.done) {
    const call = next.value;
    next = await (async () => call(asynchronousCalls()))().then(
      (result) => steps.next(result),
      (error) => steps.throw(error),
    );
  }
  return next.value;
}

export function runStepsSync<T>(steps: FileSteps<T>): T {
  let next = steps.next();
  while (!next.done) {
    let result: unknown;
    try {
      result = next.value(BLOCKING_CALLS);
    } catch (error) {
      next = steps.throw(error);
      continue;
    }
    next = steps.next(result);
  }
  return next.value;
}

function asynchronousCalls(): SystemCalls {
  return { ...promises, gzip: promisify(gzip), gunzip: promisify(gunzip), sleep: setTimeout };
}

const BLOCKING_CALLS: SystemCalls = {
  open(path, flags, mode) {
    const file = fs.openSync(path, flags, mode);
    return {
      read: (buffer) => ({ bytesRead: fs.readSync(file, buffer) }),
      writeFile: (bytes) => fs.writeFileSync(file, bytes),
      chown: (uid, gid) => fs.fchownSync(file, uid, gid),
      chmod: (permissions) => fs.fchmodSync(file, permissions),
      sync: () => fs.fsyncSync(file),
      close: () => fs.closeSync(file),
    };
  },
  stat: (path) => fs.statSync(path),
  access: (path, mode) => fs.accessSync(path, mode),
  readdir: (path) => fs.readdirSync(path),
  rename: (from, to) => fs.renameSync(from, to),
  unlink: (path) => fs.unlinkSync(path),
  gzip: gzipSync,
  gunzip: gunzipSync,
  sleep: (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds),
};

import { createHash, randomBytes } from 'node:crypto';
import { readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { systemCode } from './system-errors.js';

// A killed process leaves its temporary files and locks behind. Their names hold a token that says which
// process made them, so that another process can tell that they are abandoned, and remove them.

const TOKEN = /^([\da-f]{8})-([1-9]\d*)-[\da-f]{8}$/;

let machine: string | undefined;

/** A name that nobody else has, and that says which process made it. */
export function newToken(): string {
  return `${thisMachine()}-${process.pid}-${randomBytes(4).toString('hex')}`;
}

export function isToken(name: string): boolean {
  return TOKEN.test(name);
}

/** Whether the process that made a token is known to have ended. */
export function isAbandoned(token: string): boolean {
  const [, origin, pid] = TOKEN.exec(token) ?? [];
  if (origin !== thisMachine()) return false;
  try {
    // Signal 0 only asks whether the process exists.
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return systemCode(error) === 'ESRCH';
  }
}

function thisMachine(): string {
  machine ??= createHash('sha256').update(`${hostname()} ${pidNamespace()}`).digest('hex').slice(0, 8);
  return machine;
}

/** Containers may share a host name and a folder, and yet not see each other's processes. */
function pidNamespace(): string {
  try {
    return readlinkSync('/proc/self/ns/pid');
  } catch {
    return '';
  }
}

import { createHash, randomBytes } from 'node:crypto';
import { readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { systemCode } from './system-errors.js';

// A killed process cannot tidy up. So its temporary files and locks carry its name, and others can.

const CLAIM = /^([\da-f]{8})-([1-9]\d*)-[\da-f]{8}$/;

let machine: string | undefined;

/** A name that nobody else has, and that says which process made it. */
export function newClaim(): string {
  return `${thisMachine()}-${process.pid}-${randomBytes(4).toString('hex')}`;
}

export function isClaim(name: string): boolean {
  return CLAIM.test(name);
}

/** Whether the process that made a claim is known to have ended. */
export function isAbandoned(claim: string): boolean {
  const [, origin, pid] = CLAIM.exec(claim) ?? [];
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

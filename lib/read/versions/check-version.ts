import type { Section } from '../../classes/section.js';
import { XmlArchiveError } from '../../errors/error.js';
import type { ReadWalk } from '../walk.js';

/** Throws unless what was saved at one version can be read at another. */
export function assertVersion(
  walk: ReadWalk,
  name: string,
  [saved, current]: readonly [number, number],
  canReadOlder: boolean,
  remedyForOlder: string,
): void {
  if (saved === current || !walk.settings.suidCheck || (saved < current && canReadOlder)) return;
  throw mismatch(
    name,
    saved,
    current,
    saved < current ? remedyForOlder : 'Read it with the newer program that wrote it.',
  );
}

function mismatch(
  name: string,
  saved: number,
  current: number,
  remedy: string,
  detail = '',
): XmlArchiveError {
  const problem = `${name} was saved at version ${saved}, and the class is at version ${current}${detail}`;
  return new XmlArchiveError('VERSION_MISMATCH', problem, { remedy });
}

/** Throws unless a section can be read. Returns whether it must be migrated first. */
export function checkSectionVersion(walk: ReadWalk, section: Section, saved: number): boolean {
  const { name, suid, spec, readXml } = section;
  if (saved === suid) return false;
  if (spec.suid === 'computed' && walk.settings.suidCheck) {
    throw mismatch(
      name,
      saved,
      suid,
      'Its name or `fields` have changed. Restore them, or pass `suidCheck: false`.',
    );
  }
  const { migrations } = spec;
  const remedy = `Give ${name} \`migrations\` from version ${saved} on, or a readXml that looks at input.suid.`;
  assertVersion(walk, name, [saved, suid], Boolean(migrations ?? readXml), remedy);
  if (!migrations || saved > suid) return false;
  for (let from = saved; from < suid && walk.settings.suidCheck; from++) {
    if (migrations[from]) continue;
    const detail = `, with no migration from version ${from} to ${from + 1}`;
    throw mismatch(name, saved, suid, `Add the step ${from} to its \`migrations\`.`, detail);
  }
  return true;
}

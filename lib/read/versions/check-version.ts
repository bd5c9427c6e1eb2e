import type { Section } from '../../classes/section.js';
import { refuse } from '../../errors/error.js';

export const ONE_STRING = 'One string carries no version that its reader could see. Restore the `suid`.';

/** Throws unless the two versions are the same, or the saved one is older and there is no `remedyForOlder`. */
export function assertVersion(name: string, saved: number, current: number, remedyForOlder?: string): void {
  const remedy = saved > current ? 'Read it with the newer program that wrote it.' : remedyForOlder;
  if (saved !== current && remedy) refuseVersion(name, saved, current, remedy);
}

function refuseVersion(name: string, saved: number, current: number, remedy: string, detail = ''): never {
  const problem = `${name} was saved at version ${saved}, and the class is at version ${current}${detail}`;
  refuse('VERSION_MISMATCH', problem, remedy);
}

/** Throws unless a section's migrations, or else its `readXml`, can take what was saved at this version. */
export function assertSectionVersion({ name, suid, spec, readXml }: Section, saved: number): void {
  if (saved === suid) return;
  if (spec.suid === 'computed') {
    refuseVersion(
      name,
      saved,
      suid,
      'Its name or `fields` have changed. Restore them, or pass `suidCheck: false`.',
    );
  }
  const { migrations } = spec;
  const remedy = `Give ${name} \`migrations\` from version ${saved} on, or a readXml that looks at input.suid.`;
  assertVersion(name, saved, suid, (migrations ?? readXml) ? undefined : remedy);
  for (let from = saved; migrations && from < suid; from++) {
    if (migrations[from]) continue;
    const detail = `, with no migration from version ${from} to ${from + 1}`;
    refuseVersion(name, saved, suid, `Add the step ${from} to its \`migrations\`.`, detail);
  }
}

import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run, temporaryFolder } from './external.js';

let installed: string | undefined;

/** A project outside the checkout that has installed the packed tarball, and nothing else. Made once. */
export function installedPackage(): string {
  installed ??= install();
  return installed;
}

function install(): string {
  const packed = temporaryFolder();
  run('npm', ['pack', '--pack-destination', packed], {
    cwd: fileURLToPath(new URL('../..', import.meta.url)),
  });
  const tarballs = readdirSync(packed).map((name) => join(packed, name));
  const project = temporaryFolder();
  writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...tarballs], { cwd: project });
  return project;
}

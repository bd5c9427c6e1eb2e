import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, temporaryFolder } from './external.js';
import { ROOT } from './pages.js';

let tarball: string | undefined;
let installed: string | undefined;

/** A project outside the checkout that has installed the packed tarball, and nothing else. Made once. */
export function installedPackage(): string {
  installed ??= install();
  return installed;
}

/** The path of the package's tarball. Made once. */
export function packedTarball(): string {
  if (tarball) return tarball;
  const folder = temporaryFolder();
  run('npm', ['pack', '--pack-destination', folder], { cwd: ROOT });
  tarball = join(folder, readdirSync(folder)[0]);
  return tarball;
}

function install(): string {
  const project = temporaryFolder();
  writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', packedTarball()], { cwd: project });
  return project;
}

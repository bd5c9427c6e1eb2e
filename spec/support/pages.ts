import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));

/** The manual's pages, as paths from the project's root. */
export const PAGES = [
  'README.md',
  ...readdirSync(`${ROOT}docs`).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

export const textOf = (page: string): string => readFileSync(ROOT + page, 'utf8');

/** The source file of each of the package's entry points, by the name that users import. */
export const ENTRY_POINTS: Record<string, string> = Object.fromEntries(
  Object.entries(JSON.parse(textOf('tsconfig.json')).compilerOptions.paths).map(([name, [file]]) => [
    name,
    file,
  ]),
);

/** The fenced blocks whose info string is exactly one of these. */
export function blocksOf(page: string, ...languages: string[]): string[] {
  const blocks = [...textOf(page).matchAll(/^```(.*)\n([\s\S]*?)^```$/gm)];
  return blocks.filter(([, language]) => languages.includes(language)).map(([, , code]) => code);
}

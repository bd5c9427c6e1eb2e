import type { Command, Option } from './command.js';

export const COMMON_OPTIONS: Readonly<Record<string, Option>> = {
  limit: { value: 'NAME=N', help: 'set the limit size, depth, entityGrowth or length' },
  help: { help: 'show this help' },
};

export function generalHelp(commands: ReadonlyMap<string, Command>): string {
  return [
    'Usage: domarchive COMMAND [OPTIONS]',
    'Works on XML object archives, bare or inside a host document, without their classes.',
    table(
      'Commands',
      [...commands].map(([name, { operands, summary }]) => [`${name} ${operands}`, summary]),
    ),
    table('Options', [
      ['--help', "show this help; after a command, that command's options"],
      ['--version', 'show the version'],
    ]),
    examples([...commands.values()].flatMap((command) => command.examples.slice(0, 1))),
    'A file may be compressed with gzip, and - is standard input.\nExit codes: 0 for success, 1 for bad input, 2 for bad usage.',
  ].join('\n\n');
}

export function commandHelp(name: string, command: Command): string {
  const options = Object.entries({ ...command.options, ...COMMON_OPTIONS });
  return [
    `Usage: domarchive ${name} ${command.operands} [OPTIONS]`,
    `${command.summary.charAt(0).toUpperCase()}${command.summary.slice(1)}.`,
    table(
      'Options',
      options.map(([option, { value, help }]) => [`--${option} ${value ?? ''}`, help]),
    ),
    examples(command.examples),
  ].join('\n\n');
}

function table(title: string, rows: ReadonlyArray<readonly [string, string]>): string {
  const width = Math.max(...rows.map(([term]) => term.length));
  return [`${title}:`, ...rows.map(([term, text]) => `  ${term.padEnd(width)}  ${text}`)].join('\n');
}

function examples(lines: readonly string[]): string {
  return ['Examples:', ...lines.map((line) => `  domarchive ${line}`)].join('\n');
}

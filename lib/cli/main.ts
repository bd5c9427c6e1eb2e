import { createRequire } from 'node:module';
import { parseArgs } from 'node:util';
import { messageOf, XmlArchiveError } from '../errors/error.js';
import { type Limits, resolveLimits } from '../xml/limits.js';
import { badValue, type Command, type Invocation, Options, type Terminal, UsageError } from './command.js';
import { check } from './commands/check.js';
import { convert } from './commands/convert.js';
import { embed } from './commands/embed.js';
import { extract } from './commands/extract.js';
import { format } from './commands/format.js';
import { graph } from './commands/graph.js';
import { query } from './commands/query.js';
import { COMMON_OPTIONS, commandHelp, generalHelp } from './help.js';
import { describe } from './messages.js';

const COMMANDS = new Map(Object.entries({ check, query, format, embed, extract, convert, graph }));
const COMMAND_NAMES = [...COMMANDS.keys()].join(', ');
const [SUCCESS, BAD_INPUT, BAD_USAGE] = [0, 1, 2];

/** Runs a command line, and returns its exit code. */
export async function main(words: readonly string[], terminal: Terminal): Promise<number> {
  let exitCode = SUCCESS;
  const fail = (error?: XmlArchiveError): void => {
    exitCode = BAD_INPUT;
    if (error) terminal.tell(describe(error));
  };
  const [name = '', ...rest] = words[0] === 'help' ? [...words.slice(1, 2), '--help'] : words;
  const command = COMMANDS.get(name);
  try {
    if (name === '') {
      terminal.tell(generalHelp(COMMANDS));
      return BAD_USAGE;
    }
    if (name === '--version' || name === '-v') terminal.print(`${version()}\n`);
    else if (name === '--help' || name === '-h') terminal.print(`${generalHelp(COMMANDS)}\n`);
    else if (command) await run(name, command, rest, { terminal, fail });
    else throw new UsageError(`${JSON.stringify(name)} is not one of the commands: ${COMMAND_NAMES}`);
  } catch (error) {
    const mistake = mistakeOfUsage(error);
    if (mistake !== undefined) {
      terminal.tell(`domarchive: ${mistake}.\nSee: domarchive ${command ? `${name} ` : ''}--help`);
      return BAD_USAGE;
    }
    // Anything else is a fault of ours, and its stack trace is wanted.
    if (!(error instanceof XmlArchiveError)) throw error;
    fail(error);
  }
  return exitCode;
}

/** An XPath that cannot be evaluated is bad usage, and its error has a `cause`. One that selects amiss is bad input. */
function mistakeOfUsage(error: unknown): string | undefined {
  if (error instanceof UsageError) return error.message;
  const isBadExpression = error instanceof XmlArchiveError && error.code === 'BAD_XPATH' && 'cause' in error;
  return isBadExpression ? error.problem : undefined;
}

async function run(
  name: string,
  command: Command,
  words: string[],
  context: Pick<Invocation, 'terminal' | 'fail'>,
) {
  const { values, positionals } = parseWords(command, words);
  const options = new Options(values);
  if (options.has('help')) return context.terminal.print(`${commandHelp(name, command)}\n`);

  const wanted = command.operands.split(' ');
  const missing = wanted[positionals.length];
  const extra = command.operands.endsWith('...') ? undefined : positionals[wanted.length];
  if (missing)
    throw new UsageError(`${name} needs ${command.operands}, and ${missing.replace('...', '')} is missing`);
  if (extra !== undefined)
    throw new UsageError(`${name} takes ${command.operands}, so ${JSON.stringify(extra)} is one too many`);
  if (positionals.includes('')) throw new UsageError('an argument is empty');
  if (positionals.indexOf('-') !== positionals.lastIndexOf('-'))
    throw new UsageError('standard input can be read only once');
  const operands = positionals as [string, ...string[]];
  await command.run({ ...context, operands, options, limits: limitsOf(options) });
}

function parseWords(command: Command, args: string[]) {
  const options = Object.entries({ ...command.options, ...COMMON_OPTIONS }).map(([name, { value }]) => [
    name,
    value ? { type: 'string', multiple: true } : { type: 'boolean', ...(name === 'help' && { short: 'h' }) },
  ]);
  try {
    return parseArgs({ args, options: Object.fromEntries(options), allowPositionals: true });
  } catch (error) {
    const [sentence = ''] = messageOf(error).split(/\.\s/);
    throw new UsageError(sentence.charAt(0).toLowerCase() + sentence.slice(1));
  }
}

function limitsOf(options: Options): Required<Limits> {
  const limits = { ...resolveLimits(undefined) };
  for (const [name, value] of options.pairs('limit')) {
    if (!Object.hasOwn(limits, name) || value === '' || !(Number(value) >= 0))
      throw badValue('limit', `a number for one of ${Object.keys(limits).join(', ')}`, `${name}=${value}`);
    limits[name as keyof Limits] = Number(value);
  }
  return limits;
}

function version(): string {
  return createRequire(import.meta.url)('domarchive/package.json').version;
}

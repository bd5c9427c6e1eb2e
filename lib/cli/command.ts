import type { XmlArchiveError } from '../errors/error.js';
import type { Limits } from '../xml/limits.js';

/** The three standard streams. */
export interface Terminal {
  input(): AsyncIterable<Uint8Array>;
  /** For results. */
  print(result: string | Uint8Array): void;
  /** For one line about the work. */
  tell(message: string): void;
}

export interface Option {
  /** What its value is called in the help; absent for a switch. */
  readonly value?: string;
  readonly help: string;
}

export interface Command {
  /** Such as `FILE XPATH`. A last one that ends in `...` may be repeated. */
  readonly operands: string;
  readonly summary: string;
  readonly options: Readonly<Record<string, Option>>;
  readonly examples: readonly string[];
  run(call: Invocation): Promise<void>;
}

/** One run of a command. */
export interface Invocation {
  readonly operands: readonly [string, ...string[]];
  readonly options: Options;
  readonly limits: Required<Limits>;
  readonly terminal: Terminal;
  /** Makes the exit code 1, and lets the work go on. An error that is given is told. */
  fail(error?: XmlArchiveError): void;
}

/** A mistake in the command line itself. */
export class UsageError extends Error {}

export const NAME: Option = { value: 'NAME', help: 'the archive of that name, in a host that has several' };
export const INDENT: Option = { value: 'N', help: 'spaces for each level, or "tab" (default: 2)' };

/** The options that were given. Where one is repeated and only one value is wanted, the last counts. */
export class Options {
  readonly #given: Readonly<Record<string, unknown>>;

  constructor(given: Readonly<Record<string, unknown>>) {
    this.#given = given;
  }

  has(name: string): boolean {
    return this.#given[name] !== undefined;
  }

  all(name: string): string[] {
    return (this.#given[name] as string[] | undefined) ?? [];
  }

  text(name: string): string | undefined {
    return this.all(name).at(-1);
  }

  count(name: string): number | undefined {
    const text = this.text(name);
    if (text !== undefined && !/^\d+$/.test(text)) throw badValue(name, 'a whole number', text);
    return text === undefined ? undefined : Number(text);
  }

  choice<T extends string>(name: string, choices: readonly T[]): T | undefined {
    const text = this.text(name);
    const choice = choices.find((each) => each === text?.toLowerCase());
    if (text !== undefined && !choice) throw badValue(name, `one of ${choices.join(', ')}`, text);
    return choice;
  }

  /** The values of an option that is given as `name=value`, any number of times. */
  pairs(name: string): Array<[string, string]> {
    return this.all(name).map((text) => {
      const at = text.indexOf('=');
      if (at < 1) throw badValue(name, 'name=value', text);
      return [text.slice(0, at), text.slice(at + 1)];
    });
  }

  indent(): string {
    if (this.text('indent') === 'tab') return '\t';
    const spaces = this.count('indent') ?? 2;
    if (spaces > 16) throw badValue('indent', 'at most 16', `${spaces}`);
    return ' '.repeat(spaces);
  }
}

export function badValue(option: string, expected: string, found: string): UsageError {
  return new UsageError(`--${option} takes ${expected}, not ${JSON.stringify(found)}`);
}

#!/usr/bin/env node
import type { Terminal } from './command.js';
import { main } from './main.js';

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader that has seen enough, such as `head`, is no failure.
  if (error.code === 'EPIPE') return;
  process.stderr.write(`domarchive: cannot write the output: ${error.message}\n`);
  process.exit(1);
});
process.stderr.on('error', () => {});

const terminal: Terminal = {
  input: () => process.stdin,
  print: (result) => void process.stdout.write(result),
  tell: (message) => void process.stderr.write(`${message}\n`),
};
void main(process.argv.slice(2), terminal).then((exitCode) => {
  process.exitCode = exitCode;
});

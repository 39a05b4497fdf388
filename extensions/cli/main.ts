#!/usr/bin/env node
import { run } from './run.js';

type Write = (text: string, done: () => void) => unknown;

function print(write: Write, text: string | undefined): Promise<void> {
  return new Promise((resolve) => write(text === undefined ? '' : `${text}\n`, resolve));
}

// Whatever the application prints while it loads goes to standard error, so that the result can be piped.
const writeResult = process.stdout.write.bind(process.stdout);
const writeError = process.stderr.write.bind(process.stderr);
process.stdout.write = writeError;
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may leave early.
  if (error.code !== 'EPIPE') throw error;
});

const { status, stdout, stderr } = await run(process.argv.slice(2));
await print(writeResult, stdout);
await print(writeError, stderr);
// The module may have opened a pool or started a timer, which would keep the process alive.
process.exit(status);

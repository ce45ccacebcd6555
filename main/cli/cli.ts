#!/usr/bin/env node
import { CommanderError } from 'commander';
import { errorCode, toFailure } from '../../app/runtime/errors.ts';
import { cleanUpAfterThreads } from '../../app/runtime/files/temporary.ts';
import { program } from './program.ts';
import { terminal } from './terminal.ts';

// A reader such as `head` may close the pipe before all is printed.
process.stdout.on('error', (error) => {
  if (errorCode(error) !== 'EPIPE') throw error;
});

cleanUpAfterThreads();

try {
  await program.parseAsync(process.argv, { from: 'node' });
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2; // It has printed its own message.
  } else {
    const { name, message, stack } = toFailure(error);
    const debug = process.argv.includes('--debug');
    terminal.say(name === 'Fault' && !debug ? `${message} (--debug shows where.)` : message);
    if (debug && stack) terminal.say(stack);
    process.exitCode = name === 'UsageError' ? 2 : 1;
  }
}

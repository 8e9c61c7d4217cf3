#!/usr/bin/env node
import { CommanderError } from 'commander';
import { explanationOf, InputError, isExplained, ReasonNeeded, systemCodeOf } from '../src/errors.js';
import { buildProgram } from './program.js';
import { EXIT, reportError } from './terminal/exit.js';

// A closed pipe, as with `| head`, is no failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (systemCodeOf(error) !== 'EPIPE') throw error;
  });
}

try {
  await buildProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.complete : EXIT.wrongInput;
  else {
    const flag = error instanceof ReasonNeeded ? ' Use --reason "TEXT".' : '';
    reportError(isExplained(error) ? explanationOf(error) + flag : String((error as Error).stack ?? error));
    process.exitCode = error instanceof InputError ? EXIT.wrongInput : EXIT.failed;
  }
}

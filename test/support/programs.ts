import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function pathOf(program) {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, program))
    .find((path) => existsSync(path));
}

/** Outside CI, a test whose program is missing skips and says so. In CI nothing skips. */
export function skipWithout(program, found = pathOf(program)) {
  if (found) return false;
  if (process.env.CI) throw new Error(`${program} is not installed, and in CI nothing is skipped.`);
  process.stderr.write(`Skipping the tests that need ${program}, which is not installed.\n`);
  return true;
}

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/cli.js';
import { skipWithout } from '../support/programs.js';

export const VALIDATOR = '.ci/programs/node_modules/.bin/ooxml-validator';
export const WINDOWS_NODE = '.ci/programs/windows-node/node.exe';

/** For a program that .ci/install-programs provides. */
export function skipUnlessInstalled(program) {
  return skipWithout(`${program} (from .ci/install-programs)`, existsSync(join(ROOT, program)));
}

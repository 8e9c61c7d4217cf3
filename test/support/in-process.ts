import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadConfiguration, runClose } from '../../src/index.js';
import { readCsv } from './cli.js';

export const ON_ONE_THREAD = { local: true, workers: 1 };

export function withFiles(result) {
  const path = (name) => join(result.directory, name);
  const text = (name) => readFileSync(path(name), 'utf8');
  return { ...result, path, text, csv: (name) => readCsv(path(name)), summary: JSON.parse(text('summary.json')) };
}

/** Closes a period of a folder that has close.yaml, without starting the command line. */
export async function closeIn(folder, period, { config = 'close.yaml', ...options } = {}) {
  const configuration = await loadConfiguration(join(folder, config));
  const out = join(folder, 'reports');
  return withFiles(await runClose({ configuration, period, out, ...ON_ONE_THREAD, ...options }));
}

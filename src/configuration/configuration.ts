import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import * as z from 'zod';
import type { Assumptions } from '../basis/assumptions.js';
import { withExtendedBases } from '../basis/extends.js';
import { resolveAssumptions } from '../basis/resolve-assumptions.js';
import { type InputFile, type Locate, locateFrom } from '../basis/tables/bundled.js';
import { TableCache } from '../basis/tables/table-cache.js';
import { InputError, systemCodeOf, unreadable } from '../errors.js';
import { decodeText } from '../files/text/encoding.js';
import { YamlFile } from '../files/yaml/yaml-file.js';
import { RULES } from '../rules.js';
import { configuredReserves, missingAccounts } from './ledger.js';
import { loadRates } from './rates/load-rates.js';
import { configurationSchema, type Settings } from './schema.js';

/** A configuration file, validated, with its tables loaded and its paths made absolute. */
export interface Configuration {
  readonly path: string;
  readonly bytes: Buffer;
  readonly settings: Settings;
  readonly assumptions: Assumptions;
  readonly tableFiles: readonly InputFile[];
  readonly locate: Locate;
}

/** An empty cell of these columns has a meaning, which a word would take if its blank were only deleted. */
function warnOfEmptyMeanings(file: YamlFile, { portfolio: { values = {} } }: Settings): void {
  for (const column of ['status', 'previous_status', 'frequency', 'currency', 'exit_reason'] as const) {
    for (const word of Object.keys(values[column] ?? {})) {
      const keys = ['portfolio', 'values', column, word];
      if (file.isLeftEmpty(keys))
        file.warn(
          keys,
          `has no meaning, so it is read as an empty cell. Give its meaning, or write '' if that is right.`,
        );
    }
  }
}

export async function loadConfiguration(
  path: string,
  locate: Locate = locateFrom(dirname(resolve(path))),
  rules: number = RULES,
): Promise<Configuration> {
  const bytes = readConfigurationFile(path);
  const folder = dirname(resolve(path));
  const file = new YamlFile(path, decodeText(bytes));
  file.refuseBlanks();
  const settings = file.parse(z.preprocess(withExtendedBases, configurationSchema));
  warnOfEmptyMeanings(file, settings);
  const cache = new TableCache(locate, rules);
  const assumptions = await resolveAssumptions(settings, file, cache, await loadRates(settings, cache, file));
  if (settings.ifrs17 !== undefined) {
    const { closeSettings } = await import('./ifrs17-settings.js');
    settings.ifrs17 = closeSettings(file, assumptions, settings.claims !== undefined);
  }
  // Accounts for IFRS 17 alone ask for no statutory journal.
  if (Object.keys(settings.ledger ?? {}).join() === 'ifrs17') settings.ledger = undefined;
  const reserves = configuredReserves(assumptions, settings.claims?.ibnr);
  for (const fault of settings.ledger ? missingAccounts(settings.ledger, reserves) : [])
    file.complain(['ledger'], fault);
  file.stopIfWrong();
  for (const source of [settings.portfolio, ...(settings.claims ? [settings.claims] : [])]) {
    source.file &&= resolve(folder, source.file);
    source.control &&= resolve(folder, source.control);
  }
  if (settings.parallel_run?.file) settings.parallel_run.file = resolve(folder, settings.parallel_run.file);
  settings.out &&= resolve(folder, settings.out);
  return { path: resolve(path), bytes, settings, assumptions, tableFiles: cache.files, locate };
}

export function readConfigurationFile(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    const { message } = unreadable('configuration', path, error);
    const advice =
      systemCodeOf(error) === 'ENOENT' ? ' Name one with --config, or write one with "reserves init".' : '';
    throw new InputError(message + advice);
  }
}

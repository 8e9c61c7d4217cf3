import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError, systemCodeOf, unreadable } from '../errors.js';
import { decodeText } from '../portfolio/text/encoding.js';
import type { Assumptions } from './assumptions.js';
import { resolveAssumptions } from './resolve-assumptions.js';
import { configurationSchema, type Settings } from './schema.js';
import { type InputFile, type Locate, locateFrom } from './tables/bundled.js';
import { TableShelf } from './tables/table-shelf.js';
import { YamlFile } from './yaml-file.js';

/** A configuration file, validated, with its tables loaded and its paths made absolute. */
export interface Configuration {
  readonly path: string;
  readonly bytes: Buffer;
  readonly settings: Settings;
  readonly assumptions: Assumptions;
  readonly tableFiles: readonly InputFile[];
  readonly locate: Locate;
}

export async function loadConfiguration(
  path: string,
  locate: Locate = locateFrom(dirname(resolve(path))),
): Promise<Configuration> {
  const bytes = readConfigurationFile(path);
  const folder = dirname(resolve(path));
  const file = new YamlFile(path, decodeText(bytes));
  const settings = file.parse(configurationSchema);
  const shelf = new TableShelf(locate);
  const assumptions = await resolveAssumptions(settings, file, shelf);
  settings.portfolio.file &&= resolve(folder, settings.portfolio.file);
  settings.out &&= resolve(folder, settings.out);
  return { path: resolve(path), bytes, settings, assumptions, tableFiles: shelf.files, locate };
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

import { existsSync } from 'node:fs';
import type { MortalityTable } from '../../actuarial/mortality-table.js';
import { InputError } from '../../errors.js';
import { suggestion } from '../../files/suggestion.js';
import { RULES } from '../../rules.js';
import { LAST_DURATION, type OneTable, type TableFile, type TableReference } from '../table-schema.js';
import { BUNDLED_TABLES, bundledTable, type InputFile, isBundled, type LoadedTable, type Locate } from './bundled.js';

/** `rates.xlsx#Men` is short for that file and that sheet. */
export function fileAndSheet(written: string, stated: string | undefined): { file: string; sheet?: string } {
  const [, file = written, sheet = stated] = /^(.*\.xls[xm])#(.+)$/i.exec(written) ?? [];
  if (stated !== undefined && sheet !== stated)
    throw new InputError(`${written} names a sheet, and sheet names another.`);
  return { file, sheet };
}

function settingsOf(table: OneTable): TableFile {
  const stated: TableFile = typeof table === 'string' ? { file: table } : table;
  return { ...stated, ...fileAndSheet(stated.file, stated.sheet) };
}

function inWords(settings: object): string {
  return Object.entries(settings)
    .filter(([, value]) => value)
    .map(([key, value]) => `${key}: ${typeof value === 'object' ? `{ ${inWords(value)} }` : value}`)
    .join(', ');
}

/** The settings are part of the name, since one file read in two ways is two tables. */
function nameOf(table: OneTable): string {
  if (typeof table === 'string') return table;
  const { file, sheet, ...rest } = table;
  return `${file}${sheet ? `#${sheet}` : ''}${inWords(rest) && ` (${inWords(rest)})`}`;
}

/** The table's name, or those of the men's and the women's. */
export function namesOf(reference: TableReference): string[] {
  return typeof reference === 'object' && 'male' in reference
    ? [reference.male, reference.female].map(nameOf)
    : [nameOf(reference)];
}

/** Loads each table that a configuration names, once, and remembers the files it came from. */
export class TableCache {
  readonly files: InputFile[] = [];
  readonly warnings: string[] = [];
  private readonly loaded = new Map<string, LoadedTable>();

  constructor(
    readonly locate: Locate,
    readonly rules: number = RULES,
  ) {}

  async get(reference: TableReference): Promise<MortalityTable> {
    if (typeof reference === 'string' || 'file' in reference) return (await this.load(reference)).table;
    const male = await this.get(reference.male);
    const female = await this.get(reference.female);
    const name = `${male.name} (male), ${female.name} (female)`;
    const [M, F] = [male.doubts?.M, female.doubts?.F];
    if (male.ageBasis && female.ageBasis && male.ageBasis !== female.ageBasis)
      this.warn(
        `Tables ${name}: the first is by ${male.ageBasis} and the second by ${female.ageBasis}, but a basis has one age_basis.`,
      );
    return {
      name,
      title: `${male.title} for men; ${female.title} for women`,
      ageBasis: male.ageBasis ?? female.ageBasis,
      male: male.male,
      female: female.female,
      doubts: M || F ? { ...(M && { M }), ...(F && { F }) } : undefined,
    };
  }

  /** One table, with how its file was read. */
  async load(table: OneTable): Promise<LoadedTable> {
    const name = nameOf(table);
    const loaded =
      this.loaded.get(name) ??
      (isBundled(name) ? bundledTable(name, this.locate) : await this.fromFile(name, settingsOf(table)));
    for (const file of loaded.files) this.keep(file);
    for (const warning of loaded.reading?.warnings ?? []) this.warn(warning);
    this.loaded.set(name, loaded);
    return loaded;
  }

  keep(file: InputFile): void {
    if (!this.files.some((kept) => kept.reference === file.reference)) this.files.push(file);
  }

  warn(warning: string): void {
    if (!this.warnings.includes(warning)) this.warnings.push(warning);
  }

  private async fromFile(name: string, settings: TableFile): Promise<LoadedTable> {
    const { file } = settings;
    if (isBundled(file)) throw new InputError(`${file} is a bundled table, which takes no settings.`);
    const path = this.locate(file);
    if (!existsSync(path)) {
      const bundled = suggestion(file, Object.keys(BUNDLED_TABLES));
      throw new InputError(`"${file}" is not a bundled table, and there is no file ${path}. ${bundled}`);
    }
    const ultimate =
      settings.ultimate && settings.ultimate !== LAST_DURATION ? await this.get(settings.ultimate) : undefined;
    return (await import('./table-file.js')).tableFromFile({ path, name, settings, rules: this.rules, ultimate });
  }
}

import { existsSync } from 'node:fs';
import type { MortalityTable } from '../../actuarial/mortality-table.js';
import { InputError } from '../../errors.js';
import { suggestion } from '../../files/suggestion.js';
import { RULES } from '../../rules.js';
import { BUNDLED_TABLES, bundledTable, type InputFile, isBundled, type Locate } from './bundled.js';

export type TableReference = string | { readonly male: string; readonly female: string };

/** Loads each table that a configuration names, once, and remembers the files it came from. */
export class TableCache {
  readonly files: InputFile[] = [];
  readonly warnings: string[] = [];
  private readonly loaded = new Map<string, MortalityTable>();

  constructor(
    private readonly locate: Locate,
    readonly rules: number = RULES,
  ) {}

  async get(reference: TableReference): Promise<MortalityTable> {
    if (typeof reference === 'string') return this.named(reference);
    const male = await this.named(reference.male);
    const female = await this.named(reference.female);
    return {
      name: `${male.name} (male), ${female.name} (female)`,
      title: `${male.title} for men; ${female.title} for women`,
      ageBasis: male.ageBasis ?? female.ageBasis,
      male: male.male,
      female: female.female,
    };
  }

  private async named(name: string): Promise<MortalityTable> {
    const known = this.loaded.get(name);
    if (known) return known;
    const [, file = name, sheet] = /^(.*\.xls[xm])#(.+)$/i.exec(name) ?? [];
    const path = isBundled(name) ? '' : this.locate(file);
    if (!isBundled(name) && !existsSync(path)) {
      const bundled = suggestion(name, Object.keys(BUNDLED_TABLES));
      throw new InputError(`"${name}" is not a bundled table, and there is no file ${path}. ${bundled}`);
    }
    const { table, files } = isBundled(name)
      ? bundledTable(name, this.locate)
      : await (await import('./table-file.js')).tableFromFile(path, file, name, sheet);
    for (const file of files) {
      if (!this.files.some((kept) => kept.reference === file.reference)) this.files.push(file);
    }
    this.loaded.set(name, table);
    return table;
  }
}

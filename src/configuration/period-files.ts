import { basename } from 'node:path';
import type { InputFile, Locate } from '../basis/tables/bundled.js';
import type { FigureKind, PeriodFigures } from '../basis/tables/period-figures.js';
import { fileAndSheet } from '../basis/tables/table-cache.js';
import { forPeriod, type Period } from '../calendar/period.js';
import { InputError } from '../errors.js';
import type { Configuration } from './configuration.js';
import type { FigureFile } from './schema.js';

/** Reads the files that wait for the period to be known, and lists them with the tables, to be archived. */
export class PeriodFiles {
  readonly tableFiles: InputFile[];
  private readonly locate: Locate;

  constructor({ tableFiles, locate }: Pick<Configuration, 'tableFiles' | 'locate'>) {
    this.tableFiles = [...tableFiles];
    this.locate = locate;
  }

  async read(
    what: string,
    name: string,
    statedSheet: string | undefined,
    mostBytes?: number,
  ): Promise<{ bytes: Buffer; path: string; sheet?: string }> {
    const { readSmallFile } = await import('../basis/tables/rate-file.js');
    const { file: reference, sheet } = fileAndSheet(name, statedSheet);
    const path = this.locate(reference);
    const known = this.tableFiles.find((file) => file.reference === reference);
    if (!known && !path)
      throw new InputError(`The ${what} ${reference} was not archived with the run. Rerun it with --config.`);
    const bytes = known?.bytes ?? readSmallFile(what, path, mostBytes);
    if (!known) this.tableFiles.push({ name: basename(reference), bytes, reference });
    return { bytes, path, sheet };
  }

  /** A period's figures, and the name of their file as the configuration has it for that period. */
  async figures(setting: FigureFile, kind: FigureKind, period: Period): Promise<PeriodFigures & { file: string }> {
    const { figuresFromFile } = await import('../basis/tables/period-figures.js');
    const stated: Exclude<FigureFile, string> = typeof setting === 'string' ? { file: setting } : setting;
    const file = forPeriod(stated.file, period);
    const read = await this.read(`${kind.setting} file`, file, stated.sheet);
    const source = { ...read, decimalMark: stated.decimal_mark, period, ofOnePeriod: file !== stated.file };
    return { file, ...(await figuresFromFile(source, kind)) };
  }
}

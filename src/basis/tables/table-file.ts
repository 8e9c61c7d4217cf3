import { basename } from 'node:path';
import { lastAge, type MortalityTable, type Rates } from '../../actuarial/mortality-table.js';
import { InputError } from '../../errors.js';
import { refuseOversized, textOf } from '../../files/grid.js';
import { isWorkbook } from '../../files/workbook/signature.js';
import { isCorrected } from '../../rules.js';
import type { TableFile, TableSettings } from '../table-schema.js';
import type { LoadedTable } from './bundled.js';
import { firstRulesTable } from './first-rules.js';
import { plainTable } from './plain-table.js';
import { findTableHeader } from './rate-columns.js';
import { readSmallFile, refusedAs, type Sheet, sheetsOf } from './rate-file.js';
import { type FileRates, listed, type Reading } from './reading.js';
import { isSoaExport, readSoaExport, readXtbml } from './soa-formats.js';
import { fromSoa } from './soa-table.js';
import { meaningsOf } from './table-headings.js';
import { senseWarnings, swappedSexesWarning } from './table-sense.js';
import { sexInTitles } from './table-words.js';

export interface TableSource {
  readonly path: string;
  readonly name: string;
  readonly settings: TableFile;
  readonly rules: number;
  /** The table that the setting `ultimate` names. */
  readonly ultimate?: MortalityTable;
}

/** 2 for a sheet with ages and rates, 1 for one with any figures under headings. */
function promiseOf({ grid }: Sheet): number {
  if (isSoaExport(grid)) return 2;
  const header = findTableHeader(grid);
  if (!header) return 0;
  const meanings = meaningsOf(header.columns.filter(({ isKey }) => !isKey));
  const hasRates = meanings.some(({ kind, duration }) => (kind ? kind !== 'other' : duration !== undefined));
  return hasRates && !header.guessed ? 2 : 1;
}

function tableSheet(sheets: readonly Sheet[], file: string): Sheet {
  if (sheets.length === 1) return sheets[0];
  const promises = sheets.map(promiseOf);
  const best = sheets.filter((_, at) => promises[at] === Math.max(...promises));
  if (best.length === 1 || Math.max(...promises) === 0) return best[0];
  const names = best.map(({ name = '' }) => name);
  throw new InputError(`The sheets ${listed(names)} each hold a table. Name one, as in ${file}#${names[0]}.`);
}

async function parse(bytes: Buffer, { path, settings, ultimate }: TableSource, reading: Reading): Promise<FileRates> {
  const text = isWorkbook(bytes, 'It') ? undefined : textOf(bytes);
  if (text !== undefined && settings.sheet) throw new InputError('It is not a workbook, so it has no sheet.');
  if (text && /^\s*</.test(text)) return fromSoa(readXtbml(text), settings, reading);
  const { name, grid } = tableSheet(await sheetsOf(bytes, path, settings.sheet), settings.file);
  reading.sheet = name;
  refuseOversized(grid);
  if (isSoaExport(grid)) return fromSoa(readSoaExport(grid), settings, reading);
  const header = findTableHeader(grid);
  if (!header) throw new InputError('It has no column headed age, x, usia or umur with rates beside it.');

  return plainTable(header, settings, reading, ultimate);
}

function checkSense({ male, female }: FileRates, settings: TableSettings, reading: Reading): void {
  const idle = (['select_by', 'ultimate_by', 'ultimate'] as const).find(
    (key) => settings[key] && !male.select && !female.select,
  );
  if (idle) throw new InputError(`It has no select rates, so it has no use for the setting ${idle}.`);
  for (const rates of new Set([male, female])) reading.warnings.push(...senseWarnings(rates, settings));
  if (!settings.columns?.male) reading.warnings.push(...swappedSexesWarning(male, female));
}

const PEOPLE = { M: 'men', F: 'women' } as const;

/** One set of rates that is said to be one sex's is in doubt for the other. */
function doubtsOf(
  rates: FileRates,
  { name, settings, ultimate }: TableSource,
  reading: Reading,
): MortalityTable['doubts'] {
  const { labels } = rates;
  reading.sexes ??= labels ? 'one set of rates for both' : 'men and women from their own rows';
  if (settings.unisex || (settings.columns?.both && !rates.sex)) return undefined;
  const sex = labels && (rates.sex ?? sexInTitles([...labels, reading.sheet ?? '', basename(settings.file)]));
  if (!sex) return ultimate?.doubts;
  reading.sexes = `${PEOPLE[sex]}'s rates for both`;
  const other = sex === 'M' ? 'F' : 'M';
  return {
    ...ultimate?.doubts,
    [other]: `The table ${name} has rates for ${PEOPLE[sex]} only: give ${PEOPLE[other]} their own, or set unisex: true if these are meant for both`,
  };
}

function agesOf(rates: Rates): string {
  const { select } = rates;
  const atIssue =
    select && `, and select from issue ages ${select.firstAge} to ${select.firstAge + select.rows.length - 1}`;
  return `${rates.firstAge} to ${lastAge(rates)}${atIssue ?? ''}`;
}

export async function tableFromFile(source: TableSource): Promise<LoadedTable> {
  const { path, name, settings } = source;
  const bytes = readSmallFile('table', path);
  const files = [{ name: basename(settings.file), bytes, reference: settings.file }];
  const tableOf = ({ title, ageBasis, male, female }: FileRates): MortalityTable => ({
    name,
    title: title ? `${title.trim()} (${name})` : name,
    ageBasis,
    male,
    female,
  });
  return refusedAs(`${name} cannot be used as a mortality table.`, async () => {
    if (!isCorrected(source.rules, 'table_reading'))
      return { table: tableOf(await firstRulesTable(bytes, path, settings.sheet)), files };
    const reading: Reading = { warnings: [] };
    const rates = await parse(bytes, source, reading);
    checkSense(rates, settings, reading);
    const doubts = doubtsOf(rates, source, reading);
    reading.layout ??= 'by attained age, with no select rates';
    reading.ages = [...new Set([rates.male, rates.female].map(agesOf))].join(' for men; ');
    const warnings = [...new Set(reading.warnings)].map((warning) => `Table ${name}: ${warning}`);
    return { table: { ...tableOf(rates), doubts }, files, reading: { ...reading, warnings } };
  });
}

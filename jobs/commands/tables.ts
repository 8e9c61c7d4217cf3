import type * as z from 'zod';
import { lastAge, type MortalityTable, type Rates } from '../../src/actuarial/mortality-table.js';
import { curveSettings, interestRate, tableFile } from '../../src/basis/table-schema.js';
import { BUNDLED_TABLES, bundledTable, locateFrom } from '../../src/basis/tables/bundled.js';
import { commutationRows } from '../../src/basis/tables/commutation-rows.js';
import { curveFromFile } from '../../src/basis/tables/curve-file.js';
import { readSmallFile } from '../../src/basis/tables/rate-file.js';
import { listed, type Reading } from '../../src/basis/tables/reading.js';
import { fileAndSheet, TableCache } from '../../src/basis/tables/table-cache.js';
import { parsePeriod } from '../../src/calendar/period.js';
import { InputError } from '../../src/errors.js';
import { RULES } from '../../src/rules.js';
import { print, printJson, table } from '../terminal/print.js';

interface TablesFlags {
  readonly interest?: string;
  readonly json?: boolean;
  readonly curve?: boolean;
  readonly period?: string;
  /** The rest are a file's settings, as in a basis. */
  readonly [setting: string]: string | string[] | boolean | undefined;
}

function listTables(json?: boolean): void {
  const list = Object.keys(BUNDLED_TABLES).map((name) => {
    const { title, ageBasis, male } = bundledTable(name).table;
    return { name, title, age_basis: ageBasis ?? 'last_birthday', first_age: male.firstAge, last_age: lastAge(male) };
  });
  const rows = list.map((each) => [each.name, `${each.first_age}–${each.last_age}`, each.age_basis, each.title]);
  if (json) printJson(list);
  else print(...table([['Name', 'Ages', 'Age basis', 'Title'], ...rows], 4));
}

function rateLines(label: string, rates: Rates, interest: number | undefined): string[] {
  const rows = commutationRows(rates, interest);
  const figures = rows.map(({ age, q, ...columns }) => [
    String(age),
    q.toFixed(8),
    ...Object.values(columns).map((value) => value.toFixed(5)),
  ]);
  const lines = ['', label, ...table([Object.keys(rows[0]), ...figures], 0)];
  if (!rates.select) return lines;
  const { firstAge, rows: byAge } = rates.select;
  const years = Array.from({ length: Math.max(...byAge.map((row) => row.length)) }, (_, year) => String(year + 1));
  const select = byAge.map((row, at) => [String(firstAge + at), ...row.map((rate) => String(rate ?? ''))]);
  return [
    ...lines,
    '',
    `${label}: select rates by issue age and policy year`,
    ...table([['age', ...years], ...select], 0),
  ];
}

/** It follows the rates, so that they keep their place in the output. */
function readingLines(reading: Reading | undefined): string[] {
  if (!reading) return [];
  const { warnings, ...facts } = reading;
  const rows = Object.entries(facts)
    .filter(([, value]) => value?.length)
    .map(([key, value]) => [`  ${key.replaceAll('_', ' ')}:`, listed([value].flat())]);
  return ['', 'How the file was read', ...table(rows, 2), ...warnings.map((warning) => `Warning: ${warning}`)];
}

function showTable(mortality: MortalityTable, reading?: Reading, interest?: number, json?: boolean): void {
  const { name, title, ageBasis, male, female } = mortality;
  if (json) {
    const of = (rates: Rates): object => ({
      rows: commutationRows(rates, interest),
      select: rates.select?.rows.map((q, at) => ({ issue_age: (rates.select?.firstAge ?? 0) + at, q })),
    });
    printJson({
      name,
      title,
      age_basis: ageBasis ?? 'last_birthday',
      interest,
      male: of(male),
      female: of(female),
      reading,
    });
    return;
  }
  const rates =
    JSON.stringify(male) === JSON.stringify(female)
      ? rateLines('Both sexes', male, interest)
      : [...rateLines('Male', male, interest), ...rateLines('Female', female, interest)];
  print(title, ...rates, ...readingLines(reading));
}

/** `--select-by x` is `select_by: x`, and `--columns male=LK` is `columns: { male: LK }`. */
function settingsFrom<Settings>(flags: object, schema: z.ZodType<Settings>): Settings {
  const pair = (text: string): string[] => /^([^=]*)=?(.*)$/s.exec(text)?.slice(1) ?? [];
  const written = Object.entries(flags).map(([flag, value]) => [
    flag.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`),
    Array.isArray(value) ? Object.fromEntries(value.map(pair)) : String(value),
  ]);
  const result = schema.safeParse(Object.fromEntries(written));
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const [key, ...within] = [...issue.path, ...('keys' in issue ? issue.keys.slice(0, 1) : [])].map(String);
  throw new InputError(`${[`--${key.replaceAll('_', '-')}`, ...within].join(' ')}: ${issue.message}`);
}

async function showCurve(name: string, flags: object, period?: string, json?: boolean): Promise<void> {
  const stated = settingsFrom(flags, curveSettings);
  const { file: path, sheet } = fileAndSheet(name, stated.sheet);
  const valuationDate = period ? parsePeriod(period).valuationDate : undefined;
  const bytes = readSmallFile('curve', path);
  const { curve, reading } = await curveFromFile({
    bytes,
    path,
    name,
    settings: { ...stated, sheet },
    rules: RULES,
    valuationDate,
  });
  const rows = curve.map(([years, spot]) => [years.toFixed(4), spot.toFixed(8)]);
  if (json) printJson({ name, rows: curve.map(([years, spot]) => ({ years, spot })), reading });
  else print(name, '', ...table([['years', 'spot'], ...rows], 0), ...readingLines(reading));
}

export async function tables(name: string | undefined, flags: TablesFlags): Promise<void> {
  const { interest: rate, json, curve, period, ...settings } = flags;
  const interest = interestRate.optional().safeParse(rate);
  if (!interest.success) throw new InputError(`--interest: ${interest.error.issues[0].message}`);
  if (name === undefined) return listTables(json);
  if (curve) return showCurve(name, settings, period, json);
  const cache = new TableCache(locateFrom('.'));
  const { table, reading } = await cache.load(settingsFrom({ ...settings, file: name }, tableFile));
  const doubts = Object.values(table.doubts ?? {}).map((doubt) => `${doubt}.`);
  showTable(table, reading && { ...reading, warnings: [...cache.warnings, ...doubts] }, interest.data, json);
}

import { needsOf } from '../../basis/approaches.js';
import { type Assumptions, type Basis, usesPremium } from '../../basis/assumptions.js';
import { lacksDay } from '../../files/forms/dates.js';
import type { Column } from '../columns.js';
import { DAY_ADVICE } from '../fields/date-field.js';
import { type Layout, type ReadingSettings, supplies } from '../layout.js';
import type { FirstRows } from './first-rows.js';
import { MissingSetting } from './missing-setting.js';

const SHOWN = 40;

export function headingsInWords(headers: readonly string[]): string {
  const shown = headers.slice(0, SHOWN).map((heading) => `"${heading.slice(0, SHOWN)}"`);
  return `Its headings are: ${shown.join(', ')}.`;
}

export function basesInUse({ bases, products }: Assumptions): Basis[] {
  return bases.filter(({ name }) => products.some(({ basis }) => basis.some(({ use }) => use === name)));
}

const STAND_INS: Partial<Record<Column, Column[]>> = {
  issue_date: ['issue_year', 'months_in_force'],
  gross_premium: ['modal_premium'],
};

/** The required columns, each with its alternatives, that neither the file nor the defaults supply. */
export function missingColumns(
  present: readonly Column[],
  settings: ReadingSettings,
  used: readonly Basis[] = [],
): Column[][] {
  const lifeless = used.length > 0 && used.every(({ method }) => !needsOf(method).usesTable);
  const needed: Column[][] = [['product'], ['issue_date'], ['sum_assured']];
  if (!settings.number_rows) needed.unshift(['policy_id']);
  if (!lifeless) needed.push(['sex'], ['issue_age', 'birth_date']);
  if (used.length > 0 && used.every(usesPremium)) needed.push(['gross_premium']);
  if (used.some((basis) => basis.cash_value_floor)) needed.push(['cash_value']);
  const supplied = (column: Column): boolean => present.includes(column) || Boolean(settings.defaults?.[column]);
  return needed.filter((choices) => ![...choices, ...(STAND_INS[choices[0]] ?? [])].some(supplied));
}

const FURTHER_ADVICE: Record<string, string> = {
  policy_id: 'If the policies have no id, set portfolio.number_rows to true; such a run has no movement analysis.',
  issue_date: 'The columns issue_year and issue_month, or months_in_force, can stand for the issue date.',
  gross_premium: 'A column that holds one instalment is modal_premium.',
};

export function refuseMissingColumns(
  headers: readonly string[],
  columns: Layout['columns'],
  settings: ReadingSettings,
  assumptions: Assumptions,
): void {
  const absent = missingColumns(Object.keys(columns) as Column[], settings, basesInUse(assumptions));
  const missing = absent.map((choices) => choices.join(' or '));
  if (!assumptions.currency && !supplies({ ...settings, columns }, 'currency')) missing.push('currency');
  if (missing.length === 0) return;
  const sentences = [
    `The portfolio has no column for ${missing.join(', ')}.`,
    headingsInWords(headers),
    'Name the right one under portfolio.columns, or give every row one value under portfolio.defaults.',
    ...missing.flatMap((name) => FURTHER_ADVICE[name] ?? []),
  ];
  throw new MissingSetting(
    sentences.join(' '),
    'defaults',
    absent.map(([column]) => column),
  );
}

/** An issue date needs its month and its day, and neither is guessed. Returns the warnings. */
export function checkIssueDay(
  headers: readonly string[],
  columns: Layout['columns'],
  rows: FirstRows,
  settings: ReadingSettings,
): string[] {
  const has = (column: Column): boolean => supplies({ ...settings, columns }, column);
  const named = (column: Column): string => `"${headers[columns[column] ?? -1] ?? column}"`;
  const byMonth = !has('issue_date') && has('issue_year');
  if (byMonth && !has('issue_month')) {
    const advice =
      'Name its column under portfolio.columns.issue_month, or give one under portfolio.defaults.issue_month.';
    throw new MissingSetting(
      `${named('issue_year')} gives the year of issue, but the month and day are missing. ${advice} ${DAY_ADVICE}`,
      'defaults',
      ['issue_month'],
    );
  }
  if (settings.day_of_month || (byMonth && has('issue_day'))) return [];
  if (byMonth) {
    throw new MissingSetting(
      `${named('issue_year')} and ${named('issue_month')} give the month of issue, but the day is missing. ${DAY_ADVICE}`,
      'day_of_month',
    );
  }
  if (!has('issue_date')) {
    return [
      `${named('months_in_force')} gives the month of issue, but the day is missing, so the month's last is taken. ${DAY_ADVICE}`,
    ];
  }
  const dates = settings.values?.issue_date ? [] : rows.filled(columns.issue_date);
  if (dates.length > 0 && dates.every(lacksDay))
    throw new MissingSetting(
      `${named('issue_date')} gives a month, as in "${dates[0]}", but the day is missing. ${DAY_ADVICE}`,
      'day_of_month',
    );
  return [];
}

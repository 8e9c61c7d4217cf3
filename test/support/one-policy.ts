import { join } from 'node:path';
import { parsePeriod } from '../../src/calendar/period.js';
import { checkPortfolio } from '../../src/close/check-portfolio.js';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { withCurves } from '../../src/configuration/curves.js';
import { valuePolicy } from '../../src/valuation/value-policy.js';
import { workspace } from './cli.js';

export const GROSS = { method: 'gross_premium', table: 'tmi-2019', interest: 0.05, floor: 'none' };
export const NET = { method: 'net_level', table: 'tmi-2019', interest: 0.05, fractional: 'udd' };

export const ROW = {
  product: 'P',
  issue_date: '2020-03-15',
  sex: 'M',
  issue_age: 40,
  sum_assured: 100_000_000,
  term: 20,
  frequency: 12,
  gross_premium: 4_800_000,
};

/** A folder with these settings, in rupiah, and these files. */
export const folderOf = (settings, files = {}) =>
  workspace({ 'close.yaml': JSON.stringify({ currency: 'IDR', ...settings }, null, 1), ...files });

export const configured = (settings, files = {}) => loadConfiguration(join(folderOf(settings, files), 'close.yaml'));

/** Values rows of one product P on one basis b, at the end of 2025. Amounts come back as numbers. */
export async function valuing(product, basis = GROSS, files = {}, { bases = {}, ...more } = {}) {
  const settings = { bases: { b: basis, ...bases }, products: { P: { basis: 'b', ...product } }, ...more };
  const { assumptions } = await withCurves(await configured(settings, files), parsePeriod('2025-12'));
  return (row = {}) => {
    const result = Object.entries(valuePolicy(assumptions, { ...ROW, ...row }, '2025-12-31'));
    return Object.fromEntries(result.map(([key, value]) => [key, typeof value === 'object' ? Number(value) : value]));
  };
}

/** What `check` finds in these rows, at the end of 2025. */
export async function checked(settings, files, rows) {
  const folder = folderOf(settings, {
    ...files,
    'book.csv': csvOf(rows.map((row, at) => ({ policy_id: at, ...ROW, ...row }))),
  });
  const configuration = await loadConfiguration(join(folder, 'close.yaml'));
  return checkPortfolio(configuration, { period: '2025-12', portfolio: join(folder, 'book.csv') });
}

/** Rows of objects as CSV. */
export function csvOf(rows) {
  const headings = [...new Set(rows.flatMap(Object.keys))];
  return `${[headings, ...rows.map((row) => headings.map((heading) => row[heading] ?? ''))].join('\n')}\n`;
}

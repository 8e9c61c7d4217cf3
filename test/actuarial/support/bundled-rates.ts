import type { Rates } from '../../../src/actuarial/mortality-table.js';
import { csvRows } from './csv-rows.js';

export const TABLE_NAMES = [
  'tmi-2019',
  'tmi-2011',
  'tmi-1999',
  'cso-1958',
  'cso-1980',
  'cso-2001',
  'cso-2001-select',
  'cso-2017',
  'cso-2017-select',
  'sult',
];

const cache = new Map<string, Rates>();

/** Reads tables/ without the product's loader. */
export function bundledRates(name: string, sex = 'M'): Rates {
  const rates = cache.get(name + sex) ?? read(name, sex === 'M' ? 'male' : 'female');
  cache.set(name + sex, rates);
  return rates;
}

function read(name: string, column: string): Rates {
  const stated = (file: string) => csvRows(`tables/${file}.csv`).filter((row) => row[column]);
  const byAge = stated(name.replace('-select', ''));
  const rates = { firstAge: Number(byAge[0].age), ultimate: byAge.map((row) => Number(row[column])) };
  if (!name.endsWith('-select')) return rates;
  const rows: number[][] = [];
  for (const row of stated(name)) {
    rows[Number(row.issue_age)] ??= [];
    rows[Number(row.issue_age)][Number(row.policy_year) - 1] = Number(row[column]);
  }
  return { ...rates, select: { firstAge: 0, rows } };
}

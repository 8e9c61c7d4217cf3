import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect } from 'vitest';
import { close, workspace } from './cli.js';

// A policy here is its portfolio row, with the `name` of its product and the settings of its `product` and `basis`.
// The command line and the plain calculations both start from that one object.

export const LAST_AGE = 100;
export const rateAt = (age, sex = 'M') =>
  age >= LAST_AGE ? 1 : Number(((sex === 'M' ? 0.002 : 0.0015) * 1.08 ** (age - 30)).toFixed(6));

/** Years and spot rates. A basis uses them with `interest: ON_CURVE`. */
export const SPOT_RATES = [
  [1, 0.03],
  [4, 0.05],
  [10, 0.065],
];
export const ON_CURVE = { curve: 'curve.csv' };

const ages = Array.from({ length: LAST_AGE - 19 }, (_, at) => 20 + at);
const FILES = {
  'config/table.csv': ['age,male,female', ...ages.map((age) => [age, rateAt(age), rateAt(age, 'F')])].join('\n'),
  'config/curve.csv': ['term,spot', ...SPOT_RATES].join('\n'),
};

async function closeIn(cwd, period, policies, configured) {
  const byName = (settings) => Object.fromEntries(configured.map((policy) => [policy.name, settings(policy)]));
  const config = {
    currency: 'IDR',
    bases: byName(({ basis }) => (basis.method === 'unearned_premium' ? basis : { table: 'table.csv', ...basis })),
    products: byName(({ name, product }) => ({ ...product, basis: name })),
  };
  const rows = policies.map(({ name, product, basis, ...row }) => ({ policy_id: name, product: name, ...row }));
  writeFileSync(join(cwd, 'config/close.yaml'), JSON.stringify(config, null, 2));
  writeFileSync(join(cwd, 'book.csv'), Papa.unparse(rows, { columns: [...new Set(rows.flatMap(Object.keys))] }));
  const run = await close(['--local', '--workers', 1, '--portfolio', 'book.csv'], { cwd, period });
  return { ...run, summary: JSON.parse(run.text('summary.json')) };
}

export const closePolicies = (policies) => closeIn(workspace(FILES), '2025-12', policies, policies);

/** Closes two periods in one folder, and returns the second run. */
export async function closeTwice(before, after, [first, second] = ['2024', '2025']) {
  const cwd = workspace(FILES);
  await closeIn(cwd, first, before, before);
  return closeIn(cwd, second, after, [...before, ...after]);
}

export const ofProduct = (lines, name) => lines.find(({ product }) => product === name);

export const total = (items, amountOf) => items.reduce((sum, item) => sum + amountOf(item), 0);

/** Every amount is within so many minor units of the expected one, which is 0 where none is given. */
export function expectAmounts(found, expected, { units = 1, label = '' } = {}) {
  const wrong = Object.keys({ ...found, ...expected })
    .map((key) => ({ key, found: Number(found[key]), expected: expected[key] ?? 0 }))
    .filter((each) => !(Math.abs(each.found - each.expected) <= units / 100));
  expect(wrong, label).toEqual([]);
}

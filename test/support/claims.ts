import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkPortfolio, loadConfiguration } from '../../src/index.js';
import { closeIn } from './in-process.js';
import { csvOf, folderOf, NET, ROW } from './one-policy.js';

/** A made-up triangle. Its figures were worked in exact fractions by a separate script, from Mack's formulas of 1993. */
export const OWN = {
  origins: [2021, 2022, 2023, 2024, 2025],
  amounts: [[1200, 2050, 2410, 2560, 2600], [1350, 2380, 2700, 2915], [980, 1910, 2290], [1510, 2490], [1420]],
  factors: [1.751984127, 1.167192429, 1.071428571, 1.015625],
  reserves: ['0.00', '45.55', '201.91', '672.56', '1739.79'],
  errors: ['0.00', '20.00', '40.32', '108.38', '258.88'],
  reserve: '2659.80',
  standard_error: '303.38',
  margins: { '75%': '193.49', '99.5%': '882.02' },
};
export const INCREMENTS = OWN.amounts.map((row) => row.map((amount, j) => amount - (row[j - 1] ?? 0)));

/** Paid claims whose triangle by years, at the end of 2025, is OWN. */
export const OWN_CLAIMS = INCREMENTS.flatMap((row, i) =>
  row.map((amount, j) => ({
    claim_id: `C${i}${j}`,
    product: 'CARE',
    incurred_date: `${2021 + i}-0${i + 1}-15`,
    reported_date: `${2021 + i + j}-12-${j === 0 ? 31 : 13}`,
    amount,
    paid_date: `${2021 + i + j}-12-31`,
  })),
);
export const BY_YEARS = { method: 'chain_ladder', grain: 'year', periods: 5 };

export const SETTINGS = {
  portfolio: { file: 'book.csv' },
  report: { run_off: false },
  bases: { net: NET, unearned: { method: 'unearned_premium' } },
  products: {
    P: { benefit: 'endowment', basis: 'net' },
    CARE: { benefit: 'health', basis: 'unearned', renewable: true },
  },
};
export const CARE_POLICY = {
  ...ROW,
  policy_id: 'H1',
  product: 'CARE',
  term: 1,
  frequency: 1,
  gross_premium: 3_650_000,
};
export const CLAIM = {
  claim_id: 'A',
  product: 'CARE',
  incurred_date: '2025-11-20',
  reported_date: '2025-12-14',
  amount: 1000,
  paid_date: '',
};

const asFile = (rows) => (Array.isArray(rows) ? csvOf(rows) : rows);

/** A folder with a small book and this register: rows, or a file's content. */
export function claimsFolder(register, claims = {}, settings = {}, files = {}) {
  const all = { ...SETTINGS, claims: { file: 'claims.csv', ibnr: { method: 'none' }, ...claims }, ...settings };
  return folderOf(all, { 'book.csv': csvOf([CARE_POLICY]), 'claims.csv': asFile(register), ...files });
}

export const replaceRegister = (folder, register) => writeFileSync(join(folder, 'claims.csv'), asFile(register));
export const closeClaims = (...inputs) => closeIn(claimsFolder(...inputs), '2025-12');

export async function checkClaims(...inputs) {
  return checkPortfolio(await loadConfiguration(join(claimsFolder(...inputs), 'close.yaml')), { period: '2025-12' });
}

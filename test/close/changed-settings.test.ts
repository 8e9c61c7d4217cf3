import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compareRuns } from '../../src/record/compare.js';
import { serveConsole } from '../support/console.js';
import { closeIn } from '../support/in-process.js';
import { readWorkbook, rowsOf } from '../support/libreoffice.js';
import { csvOf, folderOf, GROSS, ROW } from '../support/one-policy.js';

// Two closes, between which the configuration changes in the ways that it does in a real company.

const BASIS = { ...GROSS, fund_growth: 0.05, floor: 'zero' };
const SETTINGS = {
  bases: { b: BASIS, usd: { ...BASIS, interest: 0.04 } },
  products: {
    P: { benefit: 'term', basis: [{ when: { currency: 'USD' }, use: 'usd' }, { use: 'b' }] },
    LINK: { benefit: 'unit_linked', death_benefit: 'sum_plus_fund', basis: 'b' },
    RIDER: { benefit: 'accident', claim_rates: 0.002, line: 'unit_linked', basis: 'b' },
  },
  portfolio: { file: '{period}.csv' },
  fund_prices: 'prices.csv',
  reporting_currency: 'IDR',
  exchange_rates: 'rates.csv',
  packs: ['ojk'],
};
const ROWS = [
  { policy_id: 'dollar', currency: 'USD', sum_assured: 100_000, gross_premium: 120 },
  { policy_id: 'sen', cash_value: '20000.00' },
  { policy_id: 'link', coverage: 'RIDER', product: 'RIDER', gross_premium: 12_000 },
  { policy_id: 'link', coverage: 'BASE', product: 'LINK', units: 10_000, fund: 'Equity' },
].map((row) => ({ ...ROW, currency: 'IDR', ...row }));

async function twoCloses(change, files = {}, options = {}) {
  const folder = folderOf(SETTINGS, {
    '2025-11.csv': csvOf(ROWS),
    '2025-12.csv': csvOf(ROWS.map((row) => ({ ...row, smoker: 'Y' }))),
    'prices.csv': 'period,fund,price\n2025-11,Equity,2000.5\n2025-12,Equity,2010.5\n',
    'rates.csv': 'period,currency,rate\n2025-11,USD,16000\n2025-12,USD,16100\n',
    ...files,
  });
  const opening = await closeIn(folder, '2025-11');
  writeFileSync(join(folder, 'close.yaml'), JSON.stringify({ currency: 'IDR', ...SETTINGS, ...change }));
  return { folder, opening, closing: await closeIn(folder, '2025-12', options) };
}

test('fewer decimals lose no opening policy; compare has the company; the PAYDI sheet has all of its line', async () => {
  const { folder, opening, closing } = await twoCloses({ decimals: { IDR: 0 } });
  expect(closing.warnings).toEqual([]);
  for (const { policies } of closing.summary.movement)
    expect([policies.opening, policies.appeared, policies.residual].map(Number)).toEqual([1, 0, 0]);

  const [before, after] = [opening, closing].map(({ reporting }) => Number(reporting.total.reserve));
  const { company } = await compareRuns(join(folder, 'reports'), opening.run_id, closing.run_id);
  expect(Number(company.change)).toBeCloseTo(after - before, 2);
  const site = await serveConsole({ cwd: folder, env: { RESERVES_CONFIG: 'close.yaml' } });
  const token = await site.addToken('actuary', 'viewer');
  const page = await (await site.ask(token, 'GET', `/compare?before=${opening.run_id}&after=${closing.run_id}`)).text();
  const totals = [...page.matchAll(/<tr class="total">.*?<div>(.*?)</g)].map(([, label]) => label);
  expect(totals).toEqual(['Total', 'Total', 'Whole company']);

  const sheet = rowsOf(await readWorkbook(closing.path('ojk-pack.xlsx')), 'PAYDI');
  const onLine = closing.csv('policies.csv').filter(({ policy_id }) => policy_id === 'link');
  expect(sheet.find((row) => row.includes('Jumlah IDR')).at(-1)).toBe(
    Number(onLine[0].reserve) + Number(onLine[1].reserve),
  );
});

test('a new key and a fall in a price are warned of, and the old system needs no key', async () => {
  const { closing } = await twoCloses(
    { bases: { ...SETTINGS.bases, b: { ...BASIS, mortality_multiplier: 'm.csv' } }, parallel_run: { file: 'old.csv' } },
    {
      'm.csv': 'smoker,factor\nY,1.3\n*,1\n',
      'prices.csv': 'period,fund,price\n2025-11,Equity,2000.5\n2025-12,Equity,200.05\n',
      'old.csv': 'policy_id,reserve\ndollar,1\nsen,1\nlink,1\n',
    },
  );
  expect(closing.warnings).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/Opening policies of LINK, P, RIDER cannot be valued on today's bases \(4 rows\)/),
      expect.stringMatching(/price of the fund equity is 200.05, a change of -90/),
    ]),
  );
  const linked = closing.csv('parallel-run.csv').filter(({ policy_id }) => policy_id === 'link');
  expect(linked.map(({ product, outcome }) => [product, outcome])).toEqual([
    ['RIDER', 'with_policy'],
    ['LINK', 'outside'],
  ]);
});

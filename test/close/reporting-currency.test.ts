import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { checkPortfolio, loadConfiguration, rerunClose } from '../../src/index.js';
import { Money, sumOf } from '../../src/money/money.js';
import { pruneRuns } from '../../src/record/prune.js';
import { convertMovement } from '../../src/valuation/reporting/convert-movement.js';
import { verifyRun } from '../../src/verify/verify-run.js';
import { workspace } from '../support/cli.js';
import { closeIn, ON_ONE_THREAD, withFiles } from '../support/in-process.js';
import { readWorkbook, rowsOf } from '../support/libreoffice.js';

const PLAIN = `currency: IDR
decimals: { JPY: 0 }
portfolio: { file: "{period}.csv" }
bases:
  net: { table: tmi-2019, interest: 7%, method: net_level, adequacy_test: gross }
  gross: { table: tmi-2019, interest: 3%, method: gross_premium }
products:
  LIFE: { benefit: whole_life, basis: net }
  ENDOW: { benefit: endowment, basis: gross }
sensitivities: { Lower: { interest_shift: -1% } }
group_by: sex
packs: [ojk]
`;
const CONFIG = `${PLAIN}reporting_currency: IDR\nexchange_rates: rates-{period}.csv\n`;
const HEADER = 'policy_id,product,issue_date,sex,issue_age,sum_assured,term,gross_premium,ceded_share,currency,status';
const STAYING = [
  '1,LIFE,2010-03-15,M,35,100000000,,900000,0.3,IDR,',
  '2,LIFE,2012-07-01,F,41,25003,,311,0.3,USD,',
  '3,ENDOW,2015-02-11,M,30,50007,20,2011,0,USD,',
  '4,ENDOW,2018-09-20,F,28,200000000,15,11000000,0,IDR,',
  '5,ENDOW,2016-05-05,F,45,3000001,15,170000,0.5,JPY,',
  '6,LIFE,2001-01-01,M,30,1000,,10,0,EUR,lapsed',
  '7,UNKNOWN,2001-01-01,M,30,1000,,10,0,GBP,',
];
const book = (...rows) => [HEADER, ...STAYING, ...rows].join('\n');
const OPENING = { IDR: '1', JPY: '103.0301', SGD: '11919.34', USD: '16162.37' };
const CLOSING = { IDR: '1', JPY: '107.5917', SGD: '13068.57', USD: '16782.13' };
const ratesFile = (rates) => `currency,rate\n${Object.entries(rates).join('\n')}`;
const FILES = {
  'close.yaml': CONFIG,
  'plain.yaml': PLAIN,
  '2024-12.csv': book('8,LIFE,2011-01-01,M,50,70000,,1500,0,SGD,'),
  '2025-12.csv': book(
    '8,LIFE,2011-01-01,M,50,70000,,1500,0,SGD,surrendered',
    '9,ENDOW,2025-04-01,M,33,9000,10,800,0,USD,',
  ),
  'rates-2024-12.csv': ratesFile(OPENING),
  'rates-2025-12.csv': ratesFile(CLOSING),
};

/** Σ amount × rate over the currencies, each rounded once. */
const inRupiah = (byCurrency, amountOf, rates = CLOSING) =>
  sumOf(
    Object.entries(byCurrency).map(([code, own]) => new Money(amountOf(own)).times(rates[code]).toDecimalPlaces(2)),
  ).toFixed(2);
const totalled = (lines, amountOf) => {
  const sums = {};
  for (const line of lines) sums[line.currency] = new Money(amountOf(line) ?? 0).plus(sums[line.currency] ?? 0);
  return sums;
};

const folder = workspace(FILES);
const out = join(folder, 'reports');
let plain: Awaited<ReturnType<typeof closeIn>>;
let run: typeof plain;

beforeAll(async () => {
  plain = await closeIn(folder, '2024', { config: 'plain.yaml' });
  run = await closeIn(folder, '2025');
});

test("every total is each currency's total times its rate, and the totals by currency stay as they were", () => {
  const { total, rates, sensitivities, adequacy } = run.reporting;
  expect(rates).toEqual(CLOSING);
  expect(Object.keys(run.totals)).toEqual(['IDR', 'JPY', 'USD']);
  expect(Object.keys(total)).toEqual(Object.keys(run.totals.USD));
  expect(total.policies).toBe(6);
  for (const measure of ['sum_assured', 'reserve', 'adequacy_reserve', 'ceded_reserve', 'net_reserve'])
    expect(total[measure]).toBe(
      inRupiah(
        totalled(run.csv('policies.csv'), (row) => row[measure]),
        String,
      ),
    );
  expect(sensitivities.Lower).toBe(inRupiah(run.sensitivities.Lower, String));
  expect(adequacy.map((line) => [line.policy_currency, line.shortfall])).toEqual(
    run.adequacy.map((line) => [line.currency, inRupiah({ [line.currency]: line.shortfall }, String)]),
  );
  expect(Number(adequacy[1].shortfall)).toBeGreaterThan(0);
});

test.each([
  ['reserves', (line) => line.reserve],
  ['reserves', (line) => line.valuation_premium],
  ['classes', (line) => line.reserve],
  ['groups', (line) => line.sum_assured],
  ['run_off', (line) => line.reserves[7]],
  ['cash_flows', (line) => line.years[2].premiums],
  ['cash_flows', (line) => line.years[4].present_value],
])('the converted %s add up to the converted totals', (table, amountOf) => {
  const converted = totalled(run.summary.reporting[table], amountOf);
  expect(Object.keys(converted)).toEqual(['IDR']);
  expect(converted.IDR.isZero()).toBe(false);
  expect(converted.IDR.toFixed(2)).toBe(inRupiah(totalled(run.summary[table], amountOf), String));
});

test("the company's duration is that of each currency, weighted by its present value in rupiah", () => {
  const weights = run.summary.cash_flows.map(({ currency, years, duration }) => {
    const value = sumOf(years.map((year) => year.present_value)).times(CLOSING[currency]);
    return { value, timed: value.times(duration) };
  });
  const expected = sumOf(weights.map(({ timed }) => timed)).div(sumOf(weights.map(({ value }) => value)));
  expect(run.summary.reporting.cash_flows[0].duration).toBeCloseTo(expected.toNumber(), 3);
});

test.each(['movement', 'sum_assured_movement'])('each line of the %s has its own formula, and they add up', (name) => {
  const { opening, exchange_differences, residual, closing, ...flows } = run.reporting[name];
  const changes = Object.fromEntries(
    Object.keys(CLOSING).map((code) => [code, new Money(CLOSING[code]).minus(OPENING[code])]),
  );
  expect(opening).toBe(inRupiah(run[name], (own) => own.opening, OPENING));
  expect(exchange_differences).toBe(inRupiah(run[name], (own) => own.opening, changes));
  expect(Object.keys(flows)).toHaveLength(Object.keys(run[name].USD).length - 3);
  for (const [line, amount] of Object.entries(flows))
    expect(amount, line).toBe(inRupiah(run[name], (own) => own[line]));
  expect(Math.abs(residual - Number(inRupiah(run[name], (own) => own.residual)))).toBeLessThan(0.2);
  expect(closing).toBe(inRupiah(run[name], (own) => own.closing));
  expect(sumOf([opening, ...Object.values(flows), exchange_differences, residual]).toFixed(2)).toBe(closing);
});

test('a line that only some products have is converted like any other', () => {
  const lines = (more) => ({ opening: '0.00', ...more, residual: '0.00', closing: '0.00' });
  const product = (currency, more) => {
    const [sum_assured, amount_in_force] = [lines({}), lines({})];
    return { currency, product: 'P', reserve: lines(more), new_business: {}, sum_assured, amount_in_force };
  };
  const movement = [product('IDR', {}), product('USD', { gain: '2.00', loss: '-2.00' })];
  const exchange = { currency: 'IDR', rates: { IDR: '1', USD: '100' } };
  const [{ reserve }] = convertMovement(movement, { opening: [], closing: [] }, exchange, 2);
  expect(Object.entries(reserve)).toEqual(
    Object.entries(lines({ gain: '200.00', loss: '-200.00', exchange_differences: '0.00' })),
  );
});

test('the report shows the rates and the total, the OJK pack is all in rupiah, and every control agrees', async () => {
  const [report, pack] = await Promise.all(
    ['reserve-report.xlsx', 'ojk-pack.xlsx'].map((name) => readWorkbook(run.path(name))),
  );
  const reserve = Number(run.reporting.total.reserve);
  const summary = rowsOf(report, 'Summary');
  expect(summary.find((row) => row[1] === 'USD').slice(4, 6)).toEqual([16782.13, 16162.37]);
  expect(summary.find((row) => row[0] === 'Total IDR')[3]).toBe(reserve);
  const exchange = rowsOf(report, 'Movement (IDR)').find((row) => row[1] === 'Exchange differences');
  expect(exchange[2]).toBe(Number(run.reporting.movement.exchange_differences));
  const totals = rowsOf(pack, 'Rincian Cadangan Premi').filter((row) => /^Jumlah [A-Z]{3}/.test(row[0]));
  expect(totals.map((row) => row.slice(5, 7))).toEqual([[reserve, Number(run.reporting.movement.opening)]]);
  for (const rows of [rowsOf(report, 'Controls'), rowsOf(report, 'Controls (IDR)'), rowsOf(pack, 'Kontrol')]) {
    const results = rows.filter((row) => row[0] === 'IDR').map((row) => row[5]);
    expect([...new Set(results)].join()).toMatch(/^(OK|SESUAI)$/);
  }
});

test('By product has each earlier reserve, and the trend has no figure for a run without rates', async () => {
  const report = await readWorkbook(run.path('reserve-report.xlsx'));
  const before = (sheet, currency) => rowsOf(report, sheet).find(([first]) => first === `Total ${currency}`)[8];
  for (const [currency, { reserve }] of Object.entries(plain.totals))
    expect(before('By product', currency), currency).toBe(Number(reserve));
  expect(before('By product (IDR)', 'IDR')).toBe(Number(inRupiah(plain.totals, (own) => own.reserve, OPENING)));
  expect(rowsOf(report, 'Summary').filter((row) => /^\d{4}-12$/.test(row[1]))).toEqual([
    ['IDR', '2024-12', null, 6, 'No exchange rates'],
    ['IDR', '2025-12', Number(inRupiah(run.totals, (own) => own.reserve)), 6, 'This run, INCOMPLETE'],
  ]);
});

test('without a reporting currency, an OJK pack with other currencies is still made, with a warning', () => {
  expect(plain.reporting).toBeUndefined();
  expect(plain.warnings.join()).toMatch(/OJK pack should be in rupiah.*JPY, SGD, USD unconverted/);
  expect(run.warnings.join()).not.toMatch(/unconverted/);
});

test('a missing rate is refused by a close and by check, and leaves no run', async () => {
  const cwd = workspace({ ...FILES, 'rates-2025-12.csv': ratesFile({ JPY: '107.5' }) });
  const message = /no exchange rate for USD in 2025-12. Add it to rates-2025-12.csv/;
  const seen = [];
  const observer = { info() {}, warn() {}, progress: (progress) => seen.push(progress) };
  await expect(closeIn(cwd, '2025', { observer })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
  expect([seen, readdirSync(join(cwd, 'reports/2025-12'))]).toEqual([[], []]);
  const configuration = await loadConfiguration(join(cwd, 'close.yaml'));
  await expect(checkPortfolio(configuration, { period: '2025', previous: 'none' })).rejects.toThrow(message);
});

test.each([
  ['rates-2025-12.csv', { ...CLOSING, SGD: '' }, /no exchange rate for SGD in 2025-12/],
  ['rates-2024-12.csv', { ...OPENING, USD: '' }, /no exchange rate for USD in 2024-12.*--previous none/],
  ['rates-2025-12.csv', { ...CLOSING, IDR: '0.00006' }, /its rates are not in IDR/],
  ['rates-2025-12.csv', { Dollar: '16782' }, /Row 2: "DOLLAR" is not a currency/],
])('the movement needs its rates too, and they must be in rupiah: %s, %j', async (name, rates, message) => {
  const configuration = await loadConfiguration(join(workspace({ ...FILES, [name]: ratesFile(rates) }), 'close.yaml'));
  await expect(checkPortfolio(configuration, { period: '2025', out })).rejects.toThrow(message);
});

test.each([
  [`${PLAIN}exchange_rates: rates.csv`, /exchange_rates.*needs reporting_currency/],
  [`${PLAIN}reporting_currency: USD`, /reporting_currency.*must be IDR, since the OJK pack is in rupiah/],
])('settings that contradict one another are refused', async (text, message) => {
  await expect(loadConfiguration(join(workspace({ 'close.yaml': text }), 'close.yaml'))).rejects.toThrow(message);
});

test('a rerun uses the archived rates, and the next close opens at the rates that this one used', async () => {
  rmSync(join(folder, 'rates-2024-12.csv'));
  writeFileSync(join(folder, 'rates-2025-12.csv'), ratesFile({ ...CLOSING, USD: '1' }));
  const again = withFiles(await rerunClose(run.run_id, { out, reason: 'Again', ...ON_ONE_THREAD }));
  expect(again.text('summary.json')).toBe(run.text('summary.json'));
  expect(again.reporting.opening_rates_from).toBe('file');

  writeFileSync(join(folder, '2026-12.csv'), FILES['2025-12.csv']);
  writeFileSync(join(folder, 'rates-2026-12.csv'), ratesFile({ ...CLOSING, USD: '16.78' }));
  const { reporting, warnings } = await closeIn(folder, '2026');
  expect([reporting.opening_rates_from, reporting.movement.opening]).toEqual([
    'previous_run',
    run.reporting.total.reserve,
  ]);
  expect(warnings.join()).toMatch(/1 USD is taken as IDR 16.78, which is far from any real rate/);
});

test('verify works the total out again, and pruning takes out the converted groups', async () => {
  expect((await verifyRun(out, run.run_id)).problems).toEqual([]);
  const manifest = run.text('manifest.json');
  writeFileSync(run.path('manifest.json'), manifest.replaceAll(run.reporting.total.reserve, '1.00'));
  expect((await verifyRun(out, run.run_id)).problems.join()).toMatch(/The reserve in IDR is 1.00, and recomputes as/);
  writeFileSync(run.path('manifest.json'), manifest);
  await pruneRuns(out, { runs: [run.run_id], by: 'Ani', reason: 'Old' });
  const { reporting } = JSON.parse(readFileSync(run.path('summary.json'), 'utf8'));
  expect([reporting.groups, reporting.reserves]).toEqual([[], run.summary.reporting.reserves]);
});

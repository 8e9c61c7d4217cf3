import ExcelJS from 'exceljs';
import { describe, expect, test } from 'vitest';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { SIMPLE_CONFIG } from '../support/books.js';
import { workspace } from '../support/cli.js';
import { checked, GROSS, valuing } from '../support/one-policy.js';

// Slips in a basis or an extract that would give a wrong reserve with no sign of it.

const settingsOf = (product, basis = {}, more = {}) => ({
  bases: { b: { ...GROSS, ...basis } },
  products: { P: { basis: 'b', ...product } },
  ...more,
});
const warningsOf = async (settings, files = {}, rows = [{}]) => (await checked(settings, files, rows)).warnings;
const TERM = { benefit: 'term' };

async function workbook(name, rows, merged) {
  const book = new ExcelJS.Workbook();
  const sheet = book.addWorksheet(name);
  sheet.addRows(rows);
  if (merged) sheet.mergeCells(merged);
  return Buffer.from(await book.xlsx.writeBuffer());
}

describe('a rate file', () => {
  test('may have a merged title, but no merged key', async () => {
    const rows = [['Lapses'], [], ['channel', 'policy_year', 'lapse'], ['bank', 1, 0.25], ['bank', '>=2', 0.2]];
    const reserve = async (lapse, files, row) => (await valuing(TERM, { ...GROSS, lapse }, files))(row).reserve;
    expect(await reserve('l.xlsx', { 'l.xlsx': await workbook('A', rows, 'A1:C2') }, { channel: 'bank' })).toBe(
      await reserve([0.25, 0.2]),
    );
    await expect(reserve('l.xlsx', { 'l.xlsx': await workbook('A', rows, 'A4:A5') })).rejects.toThrow(
      /A4:A5 are merged/,
    );
  });

  const illness = async (incidence, files) =>
    (await valuing({ benefit: 'critical_illness', incidence }, GROSS, files))().reserve;

  test.each(['tarif per Rp 1.000', 'tarif (o/oo)'])('headed %s is per mille', async (heading) => {
    expect(await illness('i.csv', { 'i.csv': `usia saat ini,${heading}\n0-99,0.5\n` })).toBe(await illness(0.0005));
  });

  test("is refused if only its sheet's name gives the unit", async () => {
    const files = {
      'i.xlsx': await workbook('CI per mille', [
        ['sex', 'rate'],
        ['M', 0.5],
      ]),
    };
    await expect(illness('i.xlsx', files)).rejects.toThrow(/may give the unit/);
  });

  test('with stated keys must say which of two columns has the figures', async () => {
    const files = { 'i.csv': 'age,standard,loaded\n0-99,0.001,0.002\n' };
    await expect(illness({ file: 'i.csv', keys: 'age' }, files)).rejects.toThrow(/Both standard and loaded/);
  });

  test('has its words checked, whatever another file names', async () => {
    const files = { 'l.csv': 'channel,lapse\ndirect,9%\n*,5%\n', 'm.csv': 'channel,factor\ndirekt,1.2\n*,1\n' };
    const settings = settingsOf(TERM, { lapse: 'l.csv', mortality_multiplier: 'm.csv' });
    expect(await warningsOf(settings, files, [{ channel: 'direct' }])).toEqual([
      expect.stringMatching(/m.csv names the channel "direkt"/),
    ]);
  });
});

test("a key's cell that cannot be read is the reject's value", async () => {
  const files = { 'l.csv': 'plafon,lapse\n<1000000,9%\n*,5%\n' };
  const { rejects } = await checked(settingsOf(TERM, { lapse: 'l.csv' }), files, [{ plafon: '750.000' }]);
  expect(rejects).toMatchObject([{ code: 'ambiguous_value', column: 'plafon', value: '750.000' }]);
});

describe('an amount in a rate file', () => {
  const upkeep = (text) =>
    valuing(TERM, { ...GROSS, expenses: { renewal: { per_policy: 'u.csv' } } }, { 'u.csv': text });

  test.each([
    ['currency;amount\nUSD;Rp 150.000,00\n', /Line 2 is for USD, but its amount is marked Rp/],
    ['currency,amount\nUSD,15\n*,150000\n', /Line 3 gives the same amount in every currency/],
    ['sex,amount\n*,USD 15\n', /marked USD, which would be taken as IDR/],
    ['sex,per_policy (USD)\n*,15\n', /marked USD, which would be taken as IDR/],
  ])('keeps its currency: %j', (text, message) => expect(upkeep(text)).rejects.toThrow(message));

  test('may name the currency that it is taken in', async () => {
    const plain = (await upkeep('sex,amount\n*,150000\n'))().reserve;
    for (const text of ['sex,biaya (Rp)\n*,150000\n', 'currency,amount\nIDR,Rp 150000\nUSD,$15\n'])
      expect((await upkeep(text))().reserve).toBe(plain);
  });

  test('keeps its currency as a retention too', () => {
    const product = { ...TERM, reinsurance: { retention: 'r.csv', rates: 0.002 } };
    return expect(valuing(product, GROSS, { 'r.csv': 'sex,retention\n*,USD 30000\n' })).rejects.toThrow(/marked USD/);
  });
});

test.each([
  [{ ...TERM, reinsurance: { retention: 0, rates: [0.45, 0.9] } }, {}, /reinsurance.rates is 5% a year or more/],
  [{ benefit: 'accident', claim_rates: 0.5 }, {}, /claim_rates is 5% a year or more/],
  [TERM, { lapse: 'percent.csv' }, /lapse \(percent.csv\) is read as per cent/],
  [TERM, { lapse: 'staying.csv' }, /takes "persistency" as the share that leaves/],
])('a figure that is more likely in another unit is warned of: %j %j', async (product, basis, message) => {
  const files = { 'percent.csv': 'policy_year,lapse (%)\n1,0.2\n*,0.05\n', 'staying.csv': 'sex,persistency\n*,95%\n' };
  expect(await warningsOf(settingsOf(product, basis), files)).toEqual([expect.stringMatching(message)]);
});

describe('a comma inside a number of a list', () => {
  const loaded = (list) => {
    const folder = workspace({
      'close.yaml': SIMPLE_CONFIG.replace(
        'bases:',
        `bases:\n  g: { method: gross_premium, table: sult, interest: 5%, ${list} }`,
      ),
    });
    return loadConfiguration(`${folder}/close.yaml`);
  };

  test.each([
    ['lapse: [10%, 5%, 0,5%]', '0,5%'],
    ['mortality_multiplier: [1,1]', '1,1'],
    ['expenses: { currency: IDR, renewal: { per_policy: [200,000,150,000] } }', '200,000'],
    ['lapse: [10%,5%,3%]', undefined],
    ['lapse: [0.1,0.05]', undefined],
    ['commission: [0,0, 10%]', undefined],
  ])('%s', async (list, doubted) => {
    const { warnings } = (await loaded(list)).assumptions;
    expect(warnings.map((warning) => /(\S+) in a list is read as/.exec(warning)?.[1])).toEqual(
      doubted ? [doubted] : [],
    );
  });

  test('is named beside the error that it causes', () =>
    expect(loaded('lapse: [7,5%, 5%]')).rejects.toThrow(/7,5% in a list is read as 7 and then 5%/));
});

describe('a unit fund', () => {
  const LINKED = { benefit: 'unit_linked', death_benefit: 'sum_plus_fund' };
  const settings = settingsOf(LINKED, { fund_growth: 0.05, floor: 'zero' }, { fund_prices: 'p.csv' });
  const files = { 'p.csv': 'period,fund,currency,price\n2025-12,Equity,IDR,1500.25\n2025-12,Global,USD,1.25\n' };
  const UNITS = { units: 10_000, fund: 'Equity' };

  test.each([
    [{ ...UNITS, fund: 'Global' }, 'wrong_currency'],
    [{ ...UNITS, fund_value: 0 }, 'missing_value'],
    [{ ...UNITS, fund_value: '-' }, 'missing_value'],
  ])('is rejected: %j', async (row, code) => {
    expect((await checked(settings, files, [row])).rejects).toMatchObject([{ code }]);
  });

  test.each([
    [{ ...UNITS, fund_value: 15_002_500 }, []],
    [{ ...UNITS, fund_value: 12_000_000 }, [/over 1% away from the row's units/]],
    [{ fund_value: 0 }, [/no fund after two years/]],
    [
      { fund_value: 1e7, topup_fund_value: 8e6 },
      [/"topup_fund_value" is ignored, but it seems to hold more of a unit fund/],
    ],
    [{ ...UNITS, units2: 5000, fund2: 'Bond' }, [/"units2" is ignored/]],
  ])('is valued: %j', async (row, messages) => {
    const { counts, warnings } = await checked(settings, files, [row]);
    expect([counts.valued, warnings]).toEqual([1, messages.map((message) => expect.stringMatching(message))]);
  });

  test.each([
    ['tanggal nab,fund,price\n2025-10-31,Equity,1500.25\n', /has no price/],
    ['period,fund,price,source\n2025-12,Equity,1500,25\n', /Row 2 has 25 under source/],
  ])('takes no price from %j', async (text, message) => {
    const byPeriod = { ...settings, fund_prices: '{period}.csv' };
    const reason = await checked(byPeriod, { '2025-12.csv': text }, [UNITS]).then(
      ({ rejects }) => rejects[0].reason,
      (error) => error.message,
    );
    expect(reason).toMatch(message);
  });
});

test('a rider in force after its base policy has left is warned of, and a rider that has left is not', async () => {
  const products = { P: { ...TERM, basis: 'b' }, CI: { benefit: 'critical_illness', incidence: 0.002, basis: 'b' } };
  const base = (policy_id, status) => ({ policy_id, coverage: 'BASE', status });
  const rider = (policy_id, status) => ({ policy_id, coverage: 'CI', product: 'CI', status });
  const rows = [
    ...[base('A1', 'in_force'), rider('A1', 'lapsed')],
    ...[rider('A2', 'lapsed'), base('A2', 'in_force')],
    ...[base('A3', 'lapsed'), rider('A3', 'lapsed'), base('B3', 'in_force')],
    ...[base('A4', 'died'), rider('A4', 'in_force')],
  ];
  expect(await warningsOf({ bases: { b: GROSS }, products }, {}, rows)).toEqual([
    expect.stringMatching(/first row has lapsed.*\(policy A4, row 10\)/),
  ]);
});

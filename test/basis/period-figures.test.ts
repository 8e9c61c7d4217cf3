import { expect, test } from 'vitest';
import { workbookOf } from '../support/xlsx.js';
import { configured } from './rate-files.js';

async function pricesIn(content, setting = 'prices.csv', name = 'prices.csv') {
  const files = { [name]: await content };
  return configured('table: sult, interest: 5%', files, { rest: `fund_prices: ${setting}` });
}

const HEAD = 'period,fund,price\n';

test.each([
  ['plain', `${HEAD}2025-11,Equity,1200\n2025-12, Equity ,1250.50\n2025-12,equity,1250.5\n2026-01,Equity,`],
  ['Indonesian', 'Harga unit\n\nPeriode;Nama dana;NAB\nNov-25;Equity;1.200\nDes-25;Equity;Rp 1.250,50'],
  ['first days, day first', `${HEAD}01/11/2025,Equity,1200\n01/12/2025,Equity,"1,250.50"`],
  ['first days, month first', `${HEAD}11/1/2025,Equity,1200\n12/1/2025,Equity,1250.5`],
  ['last working days', `${HEAD}28/11/2025,Equity,1200\n30/12/2025,Equity,1250.5`],
  ['a quarter', `${HEAD}2025-Q3,Equity,1200\n2025-Q4,Equity,1250.5`],
  [
    'a workbook',
    workbookOf({
      Notes: [['From the custodian']],
      Prices: [HEAD.trim().split(','), [new Date('2025-12-01'), 'Equity', 1250.5]],
    }),
  ],
])("only the period's prices are kept: %s", async (_, content) => {
  const { assumptions } = await pricesIn(content);
  const { file, period, prices } = assumptions.fundPrices;
  expect([file, period, prices]).toEqual(['prices.csv', '2025-12', { equity: '1250.5' }]);
});

test('a path that names the period needs no period column, and is listed to be archived', async () => {
  const { assumptions, tableFiles } = await pricesIn('fund,price\nBond,2', '"{period}.csv"', '2025-12.csv');
  expect(assumptions.fundPrices).toEqual({ file: '2025-12.csv', period: '2025-12', prices: { bond: '2' } });
  expect(tableFiles.at(-1).reference).toBe('2025-12.csv');
});

test.each([
  ['point', '16.25'],
  ['comma', '16250'],
])('decimal_mark: %s settles 16.250', async (mark, price) => {
  const { assumptions } = await pricesIn(`${HEAD}2025-12,A,16.250`, `{ file: prices.csv, decimal_mark: ${mark} }`);
  expect(assumptions.fundPrices.prices).toEqual({ a: price });
});

test.each([
  [`${HEAD}2025-12,A,16.250`, /Row 2: 16.250 could be 16.25 or 16250.*decimal_mark/],
  [`${HEAD}2025-12,A,1.5\n2025-12,B,"2,5"`, /"2,5" in row 3 and "1.5" in row 2 are written in different ways/],
  [`${HEAD}2025-12,A,16,250`, /Row 2 has more values than there are headings/],
  [`${HEAD}2025-12,A,1\n2025-12,a,2`, /Rows 2 and 3 give a two prices for 2025-12/],
  [`${HEAD}2025-12,A,0`, /Row 2: the price of A is 0/],
  [`${HEAD}2025-12,A,(5)`, /Row 2: the price of A is \(5\)/],
  [`${HEAD}2025-12,A,soon`, /Row 2: the price "soon" is not a number/],
  [`${HEAD}2025-12,,5`, /Row 2 has a price and no fund/],
  [`${HEAD}2025-12-15,A,5`, /Row 2: 2025-12-15 is not the end of a month/],
  [`${HEAD},A,5`, /Row 2: "" is not a period/],
  ['period,fund,nilai,price\n2025-12,A,100,5', /Row 2 is for 100 units/],
  ['fund,price\nA,5', /needs a column headed period/],
  ['period,fund\n2025-12,A', /needs columns headed period, fund and price/],
])('%j is refused, with the name of the file', async (content, message) => {
  const { message: said } = await pricesIn(content).catch((error) => error);
  expect(said).toMatch(/prices\.csv cannot be used as fund_prices/);
  expect(said).toMatch(message);
});

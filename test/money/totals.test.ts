import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sumOf } from '../../src/money/money.js';
import { Total } from '../../src/money/total.js';
import { TotalsTable } from '../../src/money/totals-table.js';
import { exactSum, minors, SEEDED } from './exact-amounts.js';

const RUNS = { ...SEEDED, numRuns: 300 };

test('a Total and sumOf equal decimal.js, also through JSON', () => {
  const check = (amounts: (number | bigint)[]) => {
    const total = new Total();
    for (const amount of amounts) total.add(amount);
    const expected = exactSum(amounts);
    expect(String(total.value)).toBe(expected);
    expect(String(JSON.parse(JSON.stringify(total)))).toBe(expected);
    expect(sumOf(amounts.map(String)).toFixed()).toBe(expected);
  };
  fc.assert(fc.property(fc.array(minors, { maxLength: 40, size: 'max' }), check), RUNS);
});

test('a rupiah total keeps its last cent beyond 2^53', () => {
  const total = new Total();
  for (let policy = 0; policy < 300_001; policy++) total.add(99_999_999_999);
  expect(total.value).toBe(300_001n * 99_999_999_999n);
});

test('a table of totals merged from chunks equals decimal.js, however they are cut and ordered', () => {
  const keys = [
    { name: 'A', year: 12 },
    { name: 'A1', year: 2 },
    { name: 'B', year: 12 },
  ];
  const entries = fc.array(fc.record({ key: fc.constantFrom(...keys), amount: minors, chunk: fc.nat(3) }), {
    maxLength: 40,
    size: 'max',
  });
  const check = (rows, order: number[]) => {
    const chunks = order.map(() => new TotalsTable(['name', 'year'], ['other', 'amount']));
    for (const { key, amount, chunk } of rows) chunks[chunk].line(key).amount.add(amount);
    const whole = new TotalsTable(['name', 'year'], ['other', 'amount']);
    for (const index of order) whole.merge(JSON.parse(JSON.stringify(chunks[index])));
    const expected = keys
      .map((key) => ({ key, amounts: rows.filter((row) => row.key === key).map((row) => row.amount) }))
      .filter(({ amounts }) => amounts.length > 0)
      .map(({ key, amounts }) => [key, '0', exactSum(amounts)]);
    expect(
      whole.sorted().map(({ key, totals }) => [key, String(totals.other.value), String(totals.amount.value)]),
    ).toEqual(expected);
  };
  fc.assert(fc.property(entries, fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }), check), RUNS);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Ledger } from '../../src/money/ledger.js';
import { sumOf } from '../../src/money/money.js';
import { Sums } from '../../src/money/sums.js';
import { exactSum, minors, SEEDED } from './exact-amounts.js';

const RUNS = { ...SEEDED, numRuns: 300 };

test('Sums and sumOf equal decimal.js, column by column and through JSON', () => {
  const check = (rows: (number | bigint)[][]) => {
    const sums = new Sums(2);
    for (const row of rows) for (const [column, amount] of row.entries()) sums.add(column, amount);
    const expected = [0, 1].map((column) => exactSum(rows.map((row) => row[column])));
    expect([sums.total(0), sums.total(1)].map(String)).toEqual(expected);
    expect(JSON.parse(JSON.stringify(sums)).map(String)).toEqual(expected);
    expect(sumOf(rows.map((row) => String(row[0]))).toFixed()).toBe(expected[0]);
  };
  fc.assert(fc.property(fc.array(fc.tuple(minors, minors), { maxLength: 40, size: 'max' }), check), RUNS);
});

test('a rupiah total keeps its last cent beyond 2^53', () => {
  const sums = new Sums(1);
  for (let policy = 0; policy < 300_001; policy++) sums.add(0, 99_999_999_999);
  expect(sums.total(0)).toBe(300_001n * 99_999_999_999n);
});

test('a Ledger merged from chunks equals decimal.js, however they are cut and ordered', () => {
  const keys = [
    ['A', 12],
    ['A1', 2],
    ['B', 12],
  ];
  const entries = fc.array(fc.record({ key: fc.constantFrom(...keys), amount: minors, chunk: fc.nat(3) }), {
    maxLength: 40,
    size: 'max',
  });
  const check = (rows, order: number[]) => {
    const chunks = order.map(() => new Ledger());
    for (const { key, amount, chunk } of rows) chunks[chunk].line(key, 2).add(1, amount);
    const whole = new Ledger();
    for (const index of order) whole.merge(JSON.parse(JSON.stringify(chunks[index])));
    const expected = keys
      .map((key) => ({ key, amounts: rows.filter((row) => row.key === key).map((row) => row.amount) }))
      .filter(({ amounts }) => amounts.length > 0)
      .map(({ key, amounts }) => [key, '0', exactSum(amounts)]);
    expect(whole.sorted().map(({ key, sums }) => [key, String(sums.total(0)), String(sums.total(1))])).toEqual(
      expected,
    );
  };
  fc.assert(fc.property(entries, fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }), check), RUNS);
});

import { expect, test } from 'vitest';
import { decimalsOf, withThousands } from '../../src/money/money.js';

test('a currency has two decimals unless configured', () => {
  expect(['JPY', 'IDR', 'constructor'].map((currency) => decimalsOf({ JPY: 0 }, currency))).toEqual([0, 2, 2]);
});

test.each([
  ['999.00', '999.00'],
  ['-1234567.8912', '-1,234,567.8912'],
  ['123456789012345678901', '123,456,789,012,345,678,901'],
])('%s reads as %s', (amount, expected) => expect(withThousands(amount)).toBe(expected));

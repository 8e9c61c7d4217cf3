import { expect, test } from 'vitest';
import { HEADER } from '../support/books.js';
import { read } from '../support/reading.js';
import { workbookOf } from '../support/xlsx.js';

const bookOf = (...sums) => [HEADER, ...sums.map((sum, id) => `P${id},TERM,2020-01-01,M,30,"${sum}",20,,`)].join('\n');
const sumsOf = ({ policies }) => policies.map((row) => row.sum_assured);

test.each([
  ['Rp 233,000.00', 'Rp 600.000'],
  ['Rp 233.000,00', 'IDR 600,000'],
])('after %s, an amount such as %s is rejected, and not read as 600', async (first, second) => {
  const result = await read(bookOf(first, second));
  expect(sumsOf(result)).toEqual(['233000.00']);
  expect(JSON.stringify(result.rejects)).toMatch(/three decimals, which IDR does not have/);
});

test('with no sign it is read by the form, with a warning', async () => {
  const result = await read(bookOf('233000.00', '600.000', '1600.125'));
  expect(sumsOf(result)).toEqual(['233000.00', '600.00', '1600.13']);
  expect(result.warnings).toEqual([expect.stringMatching(/is read as 600\..*\(policy P1, row 3\)/)]);
});

test.each([
  ['[$USD] #,##0.00', 'USD'],
  ['[$$-409]#,##0.00', '$'],
  ['_("US$"* #,##0_);[Red]\\(0\\)', 'US$'],
  ['#,##0\\ "€"', '€'],
  ['"Rp"#,##0', undefined],
  ['[$Rp-421]#,##0;[RED]0', undefined],
  ['[$-409]#,##0.00E+00', undefined],
])('a workbook whose format is %s warns of the currency %s', async (numFmt, sign) => {
  const rows = [HEADER.split(','), ...[1, 2].map((id) => [`P${id}`, 'TERM', '2020-01-01', 'M', 30, 5000, 20])];
  const result = await read(
    await workbookOf({ Data: rows }, (sheet) => Object.assign(sheet.getCell('F3'), { numFmt })),
  );
  expect(sumsOf(result)).toEqual(['5000.00', '5000.00']);
  const expected = `"sum_assured" is shown in ${sign} by its format, first in row 3, but every row is read in IDR`;
  expect(result.warnings.map((warning) => warning.split('. ')[0])).toEqual(sign ? [expected] : []);
});

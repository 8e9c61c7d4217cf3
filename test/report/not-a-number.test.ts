import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { asJson } from '../../src/files/disk.js';
import { CsvWriter } from '../../src/files/text/csv-writer.js';
import { Sheet } from '../../src/report/layout/sheet.js';
import { writeWorkbook } from '../../src/report/layout/write-workbook.js';
import { workspace } from '../support/cli.js';

function written(fill) {
  const sheet = new Sheet('Figures');
  sheet.add({ value: 1 });
  fill(sheet);
  return writeWorkbook([sheet], join(workspace(), 'figures.xlsx'), '');
}

describe.each([Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY])('%d is refused', (value) => {
  test('in a cell, as the result of a formula, and within a formula', async () => {
    for (const cell of [{ value }, { value, formula: 'A1/0' }, { value: 0, formula: `${value}*A1` }])
      await expect(written((sheet) => sheet.add(cell))).rejects.toThrow('Figures!A2 is not a number');
  });

  test('in a chart', async () => {
    const chart = (sheet) => {
      const series = [{ name: 'Reserve', colour: '000000', ...sheet.range('A', 1, [value]) }];
      sheet.chart({ kind: 'lines', title: 'Reserve', categories: sheet.range('A', 1, ['1']), series });
    };
    await expect(written(chart)).rejects.toThrow('not a number');
  });

  test('in a CSV file and in JSON', () => {
    for (const decimals of [0, 2, 3]) expect(() => new CsvWriter().number(value, decimals)).toThrow(RangeError);
    expect(() => asJson({ totals: [{ reserve: value }] })).toThrow(`reserve is ${value}`);
  });
});

test("a formula may name a sheet, or hold a user's text, that spells NaN", async () => {
  await expect(
    written((sheet) => sheet.add({ value: 1, formula: `SUMIF('NaN'!A1:A1,"NaN",A1:A1)` })),
  ).resolves.toBeUndefined();
});

import { describe, expect, test } from 'vitest';
import { extract, readExtract } from '../support/extracts.js';
import { read } from '../support/reading.js';
import { workbookOf } from '../support/xlsx.js';

// What a file says of its amounts and rates, outside the cells themselves.

const sumsOf = ({ policies }) => policies.map((row) => `${row.currency} ${row.sum_assured}`);

describe('a heading that names a currency', () => {
  const reading = (heading, ...dollars) => {
    const row = (currency, sum) => ({ sum_assured: null, currency, [heading]: sum });
    const rows = [row('IDR', 5000000), ...dollars.map((sum) => row('USD', sum))];
    return readExtract(rows, `columns: { sum_assured: "${heading}" }`);
  };

  test.each(['UP (Rp)', 'Uang Pertanggungan (IDR)', 'SA_IDR'])('%s rejects a row in dollars', async (heading) => {
    const result = await reading(heading, 839100000, 'USD 50000');
    expect(sumsOf(result)).toEqual(['IDR 5000000.00', 'USD 50000.00']);
    expect(result.rejects).toMatchObject([
      { code: 'wrong_currency', count: 1, reason: expect.stringContaining('headed IDR, but the row is in USD') },
    ]);
  });

  test('one that names both takes each row in its own', async () =>
    expect(sumsOf(await reading('UP (Rp/USD)', 50000))).toEqual(['IDR 5000000.00', 'USD 50000.00']));

  test('it holds for a premium too, in a file with no currencies', async () => {
    const { rejects } = await readExtract([{ product: 'GROSS', 'Annual Premium (USD)': 300 }]);
    expect(rejects).toMatchObject([{ code: 'wrong_currency', column: 'gross_premium' }]);
  });
});

describe('thousands and millions', () => {
  const rows = extract({ sum_assured: 250 });

  test.each([
    'Total (dalam ribuan rupiah);;;;;250;',
    ';;;;;(dalam ribuan rupiah);',
    'Total;;;;;250;\nCatatan: angka dalam Rp juta\nJakarta, 5 Januari 2026',
    "Total (Rp '000);;;;;250;",
    'Amounts are in thousands',
  ])('below the data, %j needs amount_unit', async (below) => {
    await expect(readExtract(`${rows}\n${below}`)).rejects.toThrow(/not in whole units. Set portfolio.amount_unit/);
    expect(sumsOf(await readExtract(`${rows}\n${below}`, 'amount_unit: 1000'))).toEqual(['IDR 250000.00']);
  });

  test.each(['Terbilang: dua ratus lima puluh juta rupiah', '(dua ratus lima puluh juta rupiah)'])(
    'a total in words says nothing of the unit: %s',
    async (words) => {
      const book = `${extract({ sum_assured: 250000000 })}\nTotal;;;;;250000000;\n${words}`;
      expect(sumsOf(await readExtract(book))).toEqual(['IDR 250000000.00']);
    },
  );

  test.each([
    ['#,##0 "juta"', true],
    ['"Rp" 0.0 "jt"', true],
    ['#,##0,, "juta"', false],
    ['0.0,"rb"', false],
  ])('the format %s needs amount_unit: %s', async (numFmt, isNeeded) => {
    const [headings, cells] = rows.split('\n').map((line) => line.split(';'));
    const book = await workbookOf({ Data: [headings, cells.with(5, 250)] }, (sheet) =>
      Object.assign(sheet.getCell('F2'), { numFmt }),
    );
    if (isNeeded) await expect(read(book)).rejects.toThrow(/not in whole units/);
    else expect(sumsOf(await read(book))).toEqual(['IDR 250.00']);
    expect(sumsOf(await read(book, 'amount_unit: 1000000'))).toEqual(['IDR 250000000.00']);
  });

  test('one unit for two currencies is warned of', async () => {
    const ofUnit = async (...currencies) => {
      const { warnings } = await readExtract(
        currencies.map((currency) => ({ currency })),
        'amount_unit: 1000',
      );
      return warnings.filter((warning) => warning.includes('amount_unit'));
    };
    expect(await ofUnit('IDR', 'USD')).toEqual([expect.stringContaining('in IDR and USD alike')]);
    expect(await ofUnit('IDR', 'IDR')).toEqual([]);
  });
});

test('a monthly loan rate that would be 900% a year is rejected', async () => {
  const row = { product: 'LOAN', frequency: 'single', 'Bunga per Bulan': 0.75 };
  const { rejects } = await readExtract([row], 'columns: { loan_rate: Bunga per Bulan }');
  expect(rejects).toMatchObject([{ code: 'invalid_number', column: 'loan_rate' }]);
});

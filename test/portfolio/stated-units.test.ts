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

  test.each(['UP (US$)', 'UP (Dolar AS)'])('%s is refused for a book in rupiah', (heading) =>
    expect(
      readExtract([{ sum_assured: null, [heading]: 5000 }], `columns: { sum_assured: "${heading}" }`),
    ).rejects.toThrow(/headed USD/),
  );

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
    'Total;;;;;250;\nCatatan;:;UP dalam Rp 1 juta',
    'Catatan: UP = jutaan rupiah',
    'Catatan: nilai UP dikalikan 1.000',
  ])('below the data, %j needs amount_unit', async (below) => {
    await expect(readExtract(`${rows}\n${below}`)).rejects.toThrow(/not in whole units. Set portfolio.amount_unit/);
    expect(sumsOf(await readExtract(`${rows}\n${below}`, 'amount_unit: 1000'))).toEqual(['IDR 250000.00']);
  });

  test.each([
    'Terbilang:;dua ratus lima puluh juta rupiah',
    'Rupiah penuh, bukan dalam ribuan',
    '(dua ratus lima puluh juta rupiah)',
  ])('a total in words says nothing of the unit: %s', async (words) => {
    const book = `${extract({ sum_assured: 250000000 })}\nTotal;;;;;250000000;\n${words}`;
    expect(sumsOf(await readExtract(book))).toEqual(['IDR 250000000.00']);
  });

  test.each([
    ['#,##0 "juta"', true],
    ['"Rp" 0.0 "jt"', true],
    ['#,##0".000"', true],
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

  test.each(['(dalam Rp 1.000)', '(x Rp 1.000)', 'Satuan: x Rp 1.000,-', '(Rp. 000,-)', '(dalam Rp 1.000.000,-)'])(
    'the title %s needs amount_unit',
    (title) => expect(readExtract(`${title}\n${rows}`)).rejects.toThrow(/not in whole units/),
  );

  test.each(['250;juta', '250;juta rupiah', 'Rp 250 juta;'])(
    'a total of %s is checked in its own unit',
    async (sum) => {
      const total = `\nJumlah;;;;;${sum}`;
      const rejectsOf = async (...book) => (await readExtract(...book)).rejects.map(({ reason }) => reason);
      expect(await rejectsOf(rows + total)).toEqual([expect.stringContaining('set amount_unit to 1000000')]);
      expect(await rejectsOf(rows + total, 'amount_unit: 1000000')).toEqual([]);
      expect(await rejectsOf(extract({ sum_assured: 250000000 }) + total)).toEqual([]);
    },
  );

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

describe('one currency for all the amounts of a file with several', () => {
  const book = extract({ currency: 'IDR' }, { currency: 'USD' });
  const doubtsOf = ({ warnings }) => warnings.filter((warning) => warning.includes('equivalents')).length;

  test.each([
    ['(dalam Rupiah)', 1],
    ['Mata uang: IDR dan USD', 0],
  ])('the title %s gives %d warnings', async (title, count) =>
    expect(doubtsOf(await readExtract(`${title}\n${book}`))).toBe(count),
  );

  test.each([
    ['"Rp"#,##0', 1],
    ['[$USD] #,##0', 0],
    ['General', 0],
  ])('the format %s on the dollars gives %d warnings', async (numFmt, count) => {
    const rows = book.split('\n').map((line, at) => line.split(';').with(5, at > 0 ? 5000000 : 'sum_assured'));
    const workbook = await workbookOf({ Data: rows }, (sheet) => {
      sheet.getCell('F2').numFmt = '"Rp"#,##0';
      sheet.getCell('F3').numFmt = numFmt;
    });
    expect(doubtsOf(await read(workbook))).toBe(count);
  });
});

test('signatures side by side are skipped below a total, and named as such without one', async () => {
  const signatures =
    'Jakarta, 5 Januari 2026\nDibuat oleh;;;Diperiksa oleh;;;Disetujui oleh\nAndi Wijaya;;;Budi;;;Citra';
  const below = await readExtract(`${extract({})}\nTotal;;;;;100000000;\n${signatures}`);
  expect([below.counts.read, below.rejects, below.reading.total_row.agrees]).toEqual([1, [], true]);
  const alone = await readExtract(`${extract({})}\nDibuat oleh;;;Diperiksa oleh;;;Disetujui oleh`);
  expect(alone.rejects).toMatchObject([{ reason: expect.stringContaining('a note or a signature') }]);
  // A policy below a total is never taken for a note.
  const [, policy] = extract({ policy_id: 'B' }).split('\n');
  expect((await readExtract(`${extract({})}\nTotal;;;;;100000000;\n${policy}`)).counts.valued).toBe(2);
});

test('a monthly loan rate that would be 900% a year is rejected', async () => {
  const row = { product: 'LOAN', frequency: 'single', 'Bunga per Bulan': 0.75 };
  const { rejects } = await readExtract([row], 'columns: { loan_rate: Bunga per Bulan }');
  expect(rejects).toMatchObject([{ code: 'invalid_number', column: 'loan_rate' }]);
});

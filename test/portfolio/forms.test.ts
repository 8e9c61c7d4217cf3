import { beforeAll, describe, expect, test } from 'vitest';
import { read } from '../support/reading.js';

const CLEAN = {
  policy_id: '007',
  product: 'ENDOW',
  issue_date: '2009-10-18',
  sex: 'F',
  birth_date: '1974-03-25',
  sum_assured: '42000000',
  term: '20',
  premium_term: '18',
  frequency: 'monthly',
  status: 'in_force',
};
const book = (...rows) =>
  [
    Object.keys({ ...CLEAN, ...rows[0] }),
    ...rows.map((row, at) => Object.values({ ...CLEAN, policy_id: `00${7 + at}`, ...row })),
  ]
    .map((cells) => cells.join('|'))
    .join('\n');
const same = async (written, clean, settings = '') => {
  const [theirs, ours] = [await read(book(...written), settings), await read(book(...clean))];
  expect(theirs.counts).toEqual({ ...ours.counts, rejected: 0 });
  expect(theirs.text).toBe(ours.text);
};
let clean: string;
beforeAll(async () => {
  clean = (await read(book({}))).text;
});

test.each([
  ...[
    '42,000,000.00',
    'Rp 42.000.000,00',
    'Rp42.000.000,-',
    'IDR 42,000,000',
    '  42000000 ',
    '000042000000',
    '4.2E+07',
    '4,2E+07',
    '42\u00a0000\u00a0000',
  ].map((text) => ['sum_assured', text]),
  ...[
    '2009-10-18 00:00:00',
    '2009-10-18T23:30:00+07:00',
    '18-Oct-09',
    '18/10/2009',
    '10/18/2009',
    '18.10.09',
    '20091018',
    '18 Oktober 2009',
    'October 18, 2009',
    '40104',
  ].map((text) => ['issue_date', text]),
  ['birth_date', '25-Mar-74'],
  ['term', '20 tahun'],
  ['term', '20.0'],
  ['term', '2.00E+01'],
  ['product', ' endow '],
  ['policy_id', '="007"'],
  ...['Wanita', 'PEREMPUAN', 'female'].map((text) => ['sex', text]),
  ...['Bulanan', '12'].map((text) => ['frequency', text]),
  ...['Aktif', 'In Force', ''].map((text) => ['status', text]),
])('%s written as %j', async (column, text) => {
  expect((await read(book({ [column]: text }))).text).toBe(clean);
});

test.each([
  ['sex', { Pria: 'M', 'Laki-laki': 'M' }],
  ['frequency', { Tahunan: '1', Semesteran: '2', Triwulanan: '4', 'Half-yearly': '2' }],
  [
    'status',
    { Batal: 'lapsed', Tebus: 'surrendered', Meninggal: 'died', 'Bebas Premi': 'paid_up', 'Paid-Up': 'paid_up' },
  ],
  ['premium_term', { ' - ': '' }],
  ['sum_assured', { ' - ': '0' }],
])('words for %s', (column, words) =>
  same(...[Object.keys, Object.values].map((side) => side(words).map((word) => ({ [column]: word })))),
);

test('Sekaligus is a single premium', () =>
  same([{ frequency: 'Sekaligus', premium_term: '' }], [{ frequency: '1', premium_term: '1' }]));

test('a two-digit birth year is never in the future', () =>
  same([{ issue_date: '18-Oct-09', birth_date: '25-Mar-24' }], [{ birth_date: '1924-03-25' }]));

describe('ambiguity', () => {
  const far = (column, ambiguous, last) => [...new Array(30).fill({ [column]: ambiguous }), { [column]: last }];

  test.each([
    ['issue_date', '03/04/2010', '18/10/2009', '2010-04-03', '2009-10-18'],
    ['issue_date', '03/04/2010', '10/18/2009', '2010-03-04', '2009-10-18'],
    ['sum_assured', '250.000', '1.250.000', '250000', '1250000'],
    ['sum_assured', '250.000', '1250.5', '250', '1250.50'],
    ['sex', 'P', 'L', 'F', 'M'],
    ['sex', 'P', 'W', 'M', 'F'],
  ])('%s %s is settled by %s, many chunks later', (column, ambiguous, evidence, meant, evidenceMeant) =>
    same(far(column, ambiguous, evidence), far(column, meant, evidenceMeant)),
  );

  test.each([
    ['issue_date', '03/04/2010', /date_order/, 'date_order: month_first', '2010-03-04'],
    ['sum_assured', '250.000', /decimal_mark/, 'decimal_mark: comma', '250000'],
    ['sex', 'P', /portfolio\.values/, 'values: { sex: { P: M } }', 'M'],
  ])('%s %s alone stops the run and names the setting', async (column, text, message, setting, meant) => {
    await expect(read(book({ [column]: text }))).rejects.toThrow(message);
    await same([{ [column]: text }], [{ [column]: meant }], setting);
  });

  test('a column that mixes two forms stops; with the setting, the whyUnsuitable is rejected', async () => {
    const mixed = book({ issue_date: '18/10/2009' }, { issue_date: '10/18/2009' });
    await expect(read(mixed)).rejects.toThrow(/mixes two forms.*row 2.*row 3/);
    expect((await read(mixed, 'date_order: day_first')).rejects).toMatchObject([{ row: 3, code: 'invalid_date' }]);
  });
});

describe('headers', () => {
  const ROW = '007;ENDOW;2009-10-18;F;35;42000000;20;18;12';
  test.each([
    'Policy No;Plan Code;Issue Date;Gender;AGE_AT_ENTRY;Face Amount;POL_TERM_Y;Premium Term;Premium Mode',
    'No. Polis;Kode Produk;Tgl Masuk;Jenis Kelamin;Umur (Thn);Uang Pertanggungan;Masa Asuransi;Masa Pembayaran Premi;Cara Bayar',
    'NO POLIS;produk;Tanggal Masuk;L/P;Usia Masuk;UP;term;premium-term;frequency',
    '\u200bPOLICY\u00a0ID ; Product ;issueDate;SEX;Issue  Age;"Sum\nAssured";Term;PREMIUM_TERM;Frequency',
  ])('%s', async (header) => {
    expect((await read(`${header}\n${ROW}`)).text).toBe(clean);
  });

  test('columns, values and defaults supply the rest', async () => {
    const settings = `columns: { policy_id: Ref, sum_assured: Cover }, values: { sex: { 2: F }, product: { E20: ENDOW } },
      defaults: { term: 20, premium_term: 18, frequency: monthly }`;
    expect((await read('Ref,Plan,issue_date,sex,age,Cover\n007,E20,2009-10-18,2,35,42000000', settings)).text).toBe(
      clean,
    );
  });

  test('amounts in millions need amount_unit', async () => {
    const millions = book({ sum_assured: '42' }).replace('sum_assured', 'UP (juta)');
    await expect(read(millions)).rejects.toThrow(/amount_unit/);
    expect((await read(millions, 'amount_unit: 1000000')).text).toBe(clean);
  });

  test('two headings for one column are not chosen between', () =>
    expect(read(book({ Sex: 'M' }).replace('sex', 'SEX'))).rejects.toThrow(/could each be sex/));
});

test('a total row is checked and not valued; one that disagrees is rejected', async () => {
  const agreeing = await read(`${book({}, {})}\nJumlah|||||84.000.000||||\n`);
  expect([agreeing.counts.read, agreeing.reading.total_row.agrees]).toEqual([2, true]);
  const short = await read(`${book({})}\nTotal|||||84000000||||\n`);
  expect(short.rejects).toMatchObject([{ code: 'total_mismatch', row: 3 }]);
});

test('what is legal but suspect is valued, with a warning', async () => {
  const rows = [{}, {}, {}, {}, { sum_assured: '42000000000' }, { policy_id: '1.23E+15' }, { issue_age: '53' }];
  const { counts, warnings } = await read(book(...rows.map((row) => ({ issue_age: '', ...row }))));
  expect(counts.valued).toBe(7);
  expect(warnings).toEqual(
    [/Excel rounded.*row 7/, /contradicts the birth date.*row 8/, /outlying.*row 6/].map((words) =>
      expect.stringMatching(words),
    ),
  );
});

test('an amount marked with another currency is rejected', async () => {
  expect((await read(book({ sum_assured: '$42,000.00' }))).rejects).toMatchObject([{ code: 'wrong_currency' }]);
});

test('a subtotal among the rows is named as one, and so is its effect on the total', async () => {
  const [header, first, second] = book({}, { policy_id: 'B' }).split('\n');
  const rows = [header, first, 'Sub Total|||||42.000.000||||', second, 'Jumlah|||||84.000.000||||'];
  const { counts, rejects } = await read(rows.join('\n'));
  expect([counts.valued, rejects.map(({ reason }) => reason)]).toEqual([
    2,
    [expect.stringContaining('seems to be a subtotal'), expect.stringContaining('subtotals may have been counted')],
  ]);
});

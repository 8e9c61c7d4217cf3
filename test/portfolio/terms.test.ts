import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { findPolicy } from '../../src/explain/find-policy.js';
import { workspace } from '../support/cli.js';
import { EXTRACT_CONFIG, expectAs, extract, readExtract } from '../support/extracts.js';

const LOAN = { product: 'LOAN', issue_date: '2024-03-15', term: null, frequency: 'single' };
const LIFE = { product: 'LIFE', term: '' };
const months = (...terms) => terms.map((term_months) => ({ ...LOAN, term_months }));

describe('an end date in place of a term', () => {
  test.each([
    ['Maturity Date', '2035-03-15'],
    ['Tanggal Akhir', '14/03/2035'],
    ['Tgl. Berakhir', '15-Mar-35'],
    ['EXPIRY_DT', '20350314'],
    ['end_date', '49383'],
  ])('%s %s', (heading, date) => expectAs([{ term: null, [heading]: date }], [{}]));

  test('a broken month is rounded up, and cover still ends on its day', () =>
    expectAs(
      ['2027-03-25', '2025-12-20'].map((end_date) => ({ ...LOAN, end_date })),
      months(37, 21),
      { warnings: [/rounded up.*2 rows/] },
    ));

  test('its day and month are in the order of the issue dates', () =>
    expectAs(
      [
        { term: null, issue_date: '03/04/2015', end_date: '03/04/2035' },
        { ...LIFE, issue_date: '15/03/2015' },
      ],
      [{ issue_date: '2015-04-03' }, LIFE],
    ));

  test('one before the issue date is rejected', async () => {
    const { rejects } = await readExtract([{ term: null, end_date: '2014-01-01' }]);
    expect(rejects).toMatchObject([{ code: 'invalid_date', column: 'end_date' }]);
  });

  test('"Jatuh Tempo" may be a due date, so it is not taken for the end without a word', async () => {
    const rows = [{ term: null, 'Jatuh Tempo': '2026-03-15' }];
    expect((await readExtract(rows)).rejects[0].reason).toMatch(/columns\.end_date/);
    await expectAs([{ 'Jatuh Tempo': '2026-03-15' }], [{}]);
  });
});

describe('an end date beside a term', () => {
  test.each(['2035-03-14', '2035-03-31', '', '9999-12-31', '00/00/0000'])('%j changes nothing', (date) =>
    expectAs([{ 'Tanggal Akhir': date }], [{}]),
  );

  test('one that could be read two ways stops nothing', () =>
    expectAs([{ issue_date: '2015-04-03', end_date: '03/04/2035' }], [{ issue_date: '2015-04-03' }]));

  test('a contradiction is warned of, also where the term has ended, and the term is used', () =>
    expectAs([{ end_date: '2030-03-15' }, { term: 5, end_date: '2035-03-15' }], [{}, { term: 5 }], {
      warnings: [/"end_date" contradicts the term.*2 rows/],
    }));

  test('that of a policy that has left may be the day that it did', () =>
    expectAs([{ status: 'lapsed', end_date: '2019-01-01' }], [{ status: 'lapsed' }]));

  test.each(['2079-03-15', '9999-12-31', '31/12/2999'])('cover for life may end on paper on %s', (date) =>
    expectAs([{ ...LIFE, 'Maturity Date': date }], [LIFE]),
  );

  test.each([LIFE, { product: 'PENSION', term: '' }])('$product that ends young is warned of', (policy) =>
    expectAs([{ ...policy, 'End Date': '2020-06-01' }], [policy], { warnings: [/"End Date" ends a policy.*for life/] }),
  );

  test('two headings for it are not chosen between', async () => {
    await expectAs([{ 'Maturity Date': '2035-03-15', 'Expiry Date': '2035-03-14' }], [{}]);
    await expectAs([{ 'Maturity Date': '2035-03-15', 'Expiry Date': '2021-01-01' }], [{}], {
      warnings: [/"Expiry Date" is ignored.*columns\.end_date/],
    });
  });
});

describe('years or months', () => {
  const blankFirst = [...new Array(9).fill({ ...LOAN, Tenor: 48 }), { ...LOAN, Tenor: 36, 'Tgl Akhir': '2027-03-14' }];

  test('one end date, many chunks later, settles the column', () =>
    expectAs(blankFirst, months(...new Array(9).fill(48), 36)));

  test('a policy is explained in the unit that the other rows show', async () => {
    const folder = workspace({ 'close.yaml': EXTRACT_CONFIG, 'book.csv': extract(...blankFirst) });
    const options = { period: '2025-12', portfolio: join(folder, 'book.csv') };
    expect((await findPolicy(await loadConfiguration(join(folder, 'close.yaml')), 'A0', options)).policy.months).toBe(
      48,
    );
  });

  test('a column of both goes by each end date, and rejects a row that has none', async () => {
    const rows = [
      { ...LOAN, Tenor: 36, end_date: '2027-03-15' },
      { ...LOAN, Tenor: 5, end_date: '2029-03-15' },
    ];
    await expectAs(rows, months(36, 60), { warnings: [/both years and months/] });
    expect((await readExtract([...rows, { ...LOAN, Tenor: 24 }])).rejects).toMatchObject([
      { code: 'ambiguous_value', row: 4 },
    ]);
  });

  test('one wrong end date does not turn years into months', () =>
    expectAs([{ end_date: '2035-03-15' }, { end_date: '2035-03-15' }, { end_date: '2016-11-15' }], [{}, {}, {}], {
      warnings: [/contradicts the term.*A2/],
    }));

  test.each([
    ['Tenor', [12, 24, 36]],
    ['Masa Asuransi', [24, 10]],
    ['term', [36, 10]],
    ['Loan Term', [120]],
  ])('%s of %j with no end date is warned of', async (heading, terms) => {
    const rows = terms.map((term) => ({ ...LOAN, [heading]: term }));
    expect((await readExtract(rows)).warnings).toEqual([expect.stringMatching(/looks like months.*term_months/)]);
    await expectAs(rows, months(...terms), { settings: `columns: { term_months: ${heading} }` });
    expect((await readExtract(rows, `columns: { term: ${heading} }`)).warnings).toEqual([]);
  });

  test('an end date that says nothing does not vouch for years', async () => {
    const { warnings } = await readExtract([{ ...LOAN, Tenor: 36, end_date: '9999-12-31' }]);
    expect(warnings).toEqual([expect.stringMatching(/looks like months/)]);
  });

  test('a premium term beside a term in months may be in months too', async () => {
    const { warnings } = await readExtract([{ term: 240, 'Masa Bayar': 12, end_date: '2035-03-15' }]);
    expect(warnings).toEqual([expect.stringMatching(/"Masa Bayar".*columns\.premium_term_months/)]);
  });

  test('a mortgage of ordinary years is not', () =>
    expectAs(
      [5, 10, 15].map((Tenor) => ({ ...LOAN, Tenor })),
      months(60, 120, 180),
    ));

  test.each(['POL_TERM_M', 'Masa Pertanggungan (Bulan)', 'Loan Term (mths)', 'Jangka Waktu Kredit dalam bulan'])(
    '%s is in months',
    (heading) => expectAs([{ ...LOAN, [heading]: 36 }], months(36)),
  );

  test('weeks are refused', () =>
    expect(readExtract([{ ...LOAN, 'Tenor (minggu)': 50 }])).rejects.toThrow(/unit that is not known/));

  test('the months that a term has beyond its years are not lost in silence', async () => {
    const { warnings } = await readExtract([{ 'Masa Pertanggungan (Bulan)': 6 }]);
    expect(warnings).toEqual([expect.stringMatching(/\(Bulan\)" is ignored.*a term that differs/)]);
  });
});

describe('fillers under a probable heading', () => {
  test('a term of 99 on cover for life', () => expectAs([{ ...LIFE, term: null, 'Cover Period': 99 }], [LIFE]));
  test('a premium term of 99', () => expectAs([{ ...LIFE, PREM_PAYBL_Y: 99 }], [LIFE]));
  test('the term, as the premium term of a single premium', () =>
    expectAs([{ frequency: 'single', PREM_PAYBL_Y: 20 }], [{ frequency: 'single' }]));
  test('a premium term of 0 is warned of', async () => {
    await expectAs([{ PREM_PAYBL_Y: 0 }], [{}], { warnings: [/"PREM_PAYBL_Y" is 0/] });
    await expectAs([{ PREM_PAYBL_Y: 0 }], [{}], { settings: "values: { premium_term: { 0: '' } }" });
  });
});

describe('a term that has ended', () => {
  const ENDED = { term: 10 };
  const HEALTH = { product: 'HEALTH', term: 1, gross_premium: 1000 };

  test.each([
    ['says that it is in force', { ...ENDED, status: 'Aktif' }, [/says that it is in force.*term has ended/]],
    ['states no status', ENDED, []],
    ['is dated as maturing later', { ...ENDED, status: 'matured', status_date: '2026-01-05' }, []],
    ['ends on the valuation date', { ...ENDED, issue_date: '2015-12-31', status: 'in_force' }, []],
    ['is health cover that ended last month', { ...HEALTH, issue_date: '2024-11-20' }, []],
    ['is health cover that ended long ago', HEALTH, [/products\.HEALTH\.renewable/]],
  ])('on a row that %s', async (_, row, warnings) => {
    const result = await readExtract([row]);
    expect(result.summary.rows).toContainEqual(expect.objectContaining({ code: 'term_ended' }));
    expect(result.warnings).toEqual(warnings.map((words) => expect.stringMatching(words)));
  });
});

test('a survival benefit after the term is warned of, and one at its end is not', async () => {
  const { warnings } = await readExtract([15, 14].map((term) => ({ product: 'STAGED', term })));
  expect(warnings).toEqual([expect.stringMatching(/STAGED has a survival benefit after.*\(policy A1/)]);
});

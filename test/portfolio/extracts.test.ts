import { describe, expect, test } from 'vitest';
import { expectAs, extract, readExtract } from '../support/extracts.js';
import { read } from '../support/reading.js';
import { workbookOf } from '../support/xlsx.js';

describe('whole files', () => {
  const prophet = (lines) => `OUTPUT_FORMAT,mpf_term
NUMLINES,${lines}
VARIABLE_TYPES,T1,I,T8,I,I,I,I,I,I,I,N,N,I,I,N
!,SPCODE,POL_NUMBER,AGE_AT_ENTRY,SEX,ENTRY_YEAR,ENTRY_MONTH,DURATIONIF_M,POL_TERM_Y,PREM_PAYBL_Y,SUM_ASSURED,ANNUAL_PREM,PREM_FREQ,INIT_POLS_IF
*,1,"A0",35,0,2015,3,130,20,15,100000000,4000000,12,2.5
`;
  const settings = 'day_of_month: 15, defaults: { product: GROSS }, values: { sex: { 0: M, 1: F } }';
  const clean = [{ product: 'GROSS', premium_term: 15, gross_premium: 4000000, frequency: 12, policy_count: 2.5 }];

  test('a Prophet model point file', async () => {
    const { reading } = await expectAs(prophet(1), clean, { settings });
    expect(reading.ignored_headings).toEqual(['SPCODE', 'DURATIONIF_M']);
  });

  test('a single premium beside a yearly frequency is warned of', async () => {
    const { warnings } = await readExtract([{ ANNUAL_PREM: 0, SINGLE_PREM: 40000000, PREM_FREQ: 1 }]);
    expect(warnings).toEqual([expect.stringMatching(/"SINGLE_PREM" is ignored.*frequency single/)]);
  });

  test('one that has lost rows', () => expectAs(prophet(2), clean, { settings, warnings: [/NUMLINES counts 2/] }));

  test("lifelib's months in force, with business still to come", async () => {
    const file =
      'point_id,age_at_entry,sex,policy_term,sum_assured,duration_mth\nA0,35,M,20,100000000,129\nA1,35,M,20,100000000,-2';
    const product = 'defaults: { product: ENDOW }';
    const later = { issue_date: '2026-02-15' };
    await expectAs(file, [{}, later], { settings: `${product}, day_of_month: 15` });
    await expectAs(file, [{ issue_date: '2015-03-31' }, later], {
      settings: product,
      warnings: [/day is missing.*day_of_month/],
    });
  });

  test('a credit life bordereau', async () => {
    const file = `DAFTAR PESERTA ASURANSI JIWA KREDIT
No;No. Peserta;Nama Debitur;L/P;Tgl Lahir;Usia;Tgl Akad;Tgl Jatuh Tempo;JW;Plafond (Rp);Premi (Rp)
1;A0;Ani;P;17/08/1985;38;15/03/2024;15/03/2029;60;Rp 150.000.000;Rp 1.250.000
2;A1;Budi;L;20/01/1970;54;02/05/2024;01/05/2027;36;Rp 80.000.000;Rp 1.100.000
;Jumlah;;;;;;;;Rp 230.000.000;Rp 2.350.000`;
    const loan = { product: 'LOAN', term: null, frequency: 'single' };
    const loans = [
      { ...loan, issue_date: '2024-03-15', sex: 'F', issue_age: 38, term_months: 60, sum_assured: 150000000 },
      { ...loan, issue_date: '2024-05-02', issue_age: 54, term_months: 36, sum_assured: 80000000 },
    ];
    const { reading } = await expectAs(file, loans, { settings: 'defaults: { product: LOAN, frequency: single }' });
    expect(reading.total_row.agrees).toBe(true);
  });

  test('a sheet of claims does not rival the portfolio', async () => {
    const rows = extract({})
      .split('\n')
      .map((line) => line.split(';'));
    const claims = [['Cert No', 'Prod', 'Issued', 'Sex Code', 'Iss Age', 'Face'], rows[1].slice(0, 6)];
    expect((await read(await workbookOf({ Claims: claims, Data: rows }))).reading.sheet).toBe('Data');
  });
});

describe('a date without its day', () => {
  test.each(['Mar-15', 'Maret 2015', '03/2015', '2015-03', '201503', '2015M3'])('%s', async (issue_date) => {
    await expect(readExtract([{ issue_date }])).rejects.toThrow(/day is missing/);
    await expectAs([{ issue_date }], [{}], { settings: 'day_of_month: 15' });
  });

  test('one among whole dates costs its row', async () => {
    const { rejects } = await readExtract([{}, { issue_date: 'Mar-15' }]);
    expect(rejects).toMatchObject([{ row: 3, reason: expect.stringMatching(/day is missing.*day_of_month/) }]);
  });

  test('31 is the last day of any month, and a month may be a name', () =>
    expectAs([{ issue_date: null, 'Tahun Masuk': 2016, 'Bulan Masuk': 'Februari' }], [{ issue_date: '2016-02-29' }], {
      settings: 'day_of_month: 31',
    }));

  test('a year alone needs a month too', async () => {
    const rows = [{ issue_date: null, 'Issue Year': 2015 }];
    await expect(readExtract(rows)).rejects.toThrow(/month and day are missing.*defaults\.issue_month/);
    await expectAs(rows, [{}], { settings: 'day_of_month: 15, defaults: { issue_month: 3 }' });
  });

  test('a month of 13 and a year of 15 are rejected', async () => {
    const rows = [
      [2015, 13],
      [15, 3],
    ].map(([issue_year, issue_month]) => ({ issue_date: null, issue_year, issue_month }));
    expect((await readExtract(rows, 'day_of_month: 1')).rejects.map(({ column }) => column)).toEqual([
      'issue_month',
      'issue_year',
    ]);
  });

  test('beside a whole date, a year and month are not needed', () =>
    expectAs([{ ENTRY_YEAR: 2015, ENTRY_MONTH: 3 }], [{}]));
});

describe('ages', () => {
  const BORN = { issue_age: null, birth_date: '1980-01-20' };

  test.each(['35,4', '34.999999999999993', '35.4 tahun', '3.54E+01'])('%s is 35', (issue_age) =>
    expectAs([{ issue_age }], [{}]),
  );

  test('an "Age" that is the current one gives way to the birth date', () =>
    expectAs(
      [
        { ...BORN, issue_date: '2024-12-15', Age: 45 },
        { ...BORN, Age: 45 },
      ],
      [{ issue_date: '2024-12-15', issue_age: 44 }, {}],
    ));

  test('one such among ages at issue is only warned of', () =>
    expectAs(
      [35, 35, 45].map((Age) => ({ ...BORN, Age })),
      [{}, {}, { issue_age: 45 }],
      { warnings: [/contradicts the birth date/] },
    ));

  test('a probable age does not displace a birth date', () =>
    expectAs([{ ...BORN, 'Usia Peserta': 40 }], [{}], { warnings: [/the insured's age/] }));
});

describe('premiums', () => {
  const MONTHLY = { product: 'GROSS', frequency: 'monthly' };
  const YEARLY = [{ ...MONTHLY, gross_premium: 3600000 }];

  test.each([
    { 'Modal Premium': 300000 },
    { 'Premi Bulanan': 'Rp 300.000,00' },
    { 'Annual Premium': 3600000, Premi: 300000, Premium: 5 },
    { 'Annual Premium': 3600000, 'Modal Premium': 315000 },
    { gross_premium: '', modal_premium: 300000 },
    { Premi: 5, 'Instalment Premium': 300000 },
  ])('%j', (cells) => expectAs([{ ...MONTHLY, ...cells }], YEARLY));

  test.each([
    [{ Premium: 3600000 }, /"Premium".*does not say yearly/],
    [{ 'Gross Premium': 3600000 }, /does not say yearly/],
    [{ 'Annual Premium': 3600000, 'Modal Premium': 3600000 }, /"Modal Premium" are far from the yearly premium/],
  ])('%j is warned of', (cells, words) => expectAs([{ ...MONTHLY, ...cells }], YEARLY, { warnings: [words] }));

  test.each([
    ['Monthly Premium', /names one frequency/],
    ['Premi Sekaligus', /names one frequency/],
    ['Modal Premium', /with no frequency/],
  ])('%s with no frequency is warned of', async (heading, words) => {
    expect((await readExtract([{ product: 'GROSS', [heading]: 300000 }])).warnings).toEqual([
      expect.stringMatching(words),
    ]);
  });

  test('a heading that does not say yearly is enough for a yearly premium', () =>
    expectAs([{ product: 'GROSS', Premi: 3600000 }], [{ product: 'GROSS', gross_premium: 3600000 }]));

  test('0 is warned of only while premiums are due', async () => {
    const rows = [{ premium_term: 5 }, { status: 'paid_up' }, { frequency: 'single' }, { product: 'ENDOW' }, {}];
    const { warnings } = await readExtract(rows.map((row) => ({ product: 'GROSS', gross_premium: 0, ...row })));
    expect(warnings).toEqual([expect.stringMatching(/"gross_premium" is 0.*\(policy A4/)]);
  });

  test('a unit for the sum assured is not put on the premium in silence', async () => {
    const rows = [{ ...MONTHLY, sum_assured: null, 'UP (juta)': 100, 'Premi Tahunan': 3600000 }];
    expect((await readExtract(rows, 'amount_unit: 1000000')).warnings).toEqual([
      expect.stringMatching(/"Premi Tahunan" is multiplied by 1000000/),
    ]);
    await expectAs(rows, YEARLY, { settings: 'amount_unit: { sum_assured: 1000000 }' });
  });
});

test('a default product is not displaced by a probable heading', () =>
  expectAs([{ product: null, 'Plan Name': 'Dana Pasti' }], [{}], { settings: 'defaults: { product: ENDOW }' }));

test('a probable heading over other things is passed over', () =>
  expectAs([{ 'Policy State': 'NY', 'Exit Date': 'Lobby', 'Billing Mode': 'annual' }], [{}]));

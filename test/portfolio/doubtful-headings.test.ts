import { expect, test } from 'vitest';
import { EXTRACT_CONFIG, expectAs, extract, readExtract } from '../support/extracts.js';
import { read } from '../support/reading.js';
import { workbookOf } from '../support/xlsx.js';

// Headings that could be taken for something else. Each gives the right result, or the plain one with a warning.

const LOAN = { product: 'LOAN', frequency: 'single' };

test.each([
  [{ 'Premium Years': 10 }, { premium_term: 10 }],
  [{ PREM_YRS: 10 }, { premium_term: 10 }],
  [{ extra_mortality: null, 'EM (%)': 25 }, { extra_mortality: 0.25 }],
  [
    { ...LOAN, 'Bunga Kredit (%)': 18 },
    { ...LOAN, loan_rate: 0.18 },
  ],
  [{ ...LOAN, 'Bunga p.a.': '1.5%' }, { ...LOAN, loan_rate: 0.015 }, 'columns: { loan_rate: Bunga p.a. }'],
  [{ ...LOAN, 'UP Awal': 100000000 }, LOAN],
  [{ 'UP Awal': 200000000 }, {}],
  [{ ...LOAN, 'Bunga per bulan': '1.5%' }, { ...LOAN, loan_rate: 0.18 }, 'columns: { loan_rate: Bunga per bulan }'],
  [{ ...LOAN, 'Bunga/Bln': '1.5%' }, { ...LOAN, loan_rate: 0.18 }, 'columns: { loan_rate: Bunga/Bln }'],
  [{ ...LOAN, 'Bunga (% p.m.)': 0.75 }, { ...LOAN, loan_rate: 0.09 }, 'columns: { loan_rate: Bunga (% p.m.) }'],
  [{ ...LOAN, 'Bunga (%/bulan)': 0.75 }, { ...LOAN, loan_rate: 0.09 }, 'columns: { loan_rate: Bunga (%/bulan) }'],
  [
    { ...LOAN, 'Suku Bunga Pinjaman': '9%' },
    { ...LOAN, loan_rate: 0.09 },
  ],
  [
    { product: 'GROSS', frequency: 12, 'Premi per Cara Bayar': 400000 },
    { product: 'GROSS', frequency: 12, gross_premium: 4800000 },
  ],
  [{ 'Cara Bayar': '' }, { frequency: 'single' }, 'defaults: { frequency: single }'],
  [{ 'Tgl Lahir TT': '1979-12-01', 'Usia TT': 46, 'JK TT': 'L', 'UP Saat Ini': 100000000 }, {}],
  [{ 'Tgl Lahir TT 2': '1990-12-01', 'Tgl Lahir Pempol': '1950-12-01' }, {}],
  [{ ...LOAN, 'UP Saat Ini': 60000000 }, LOAN],
  [{ 'Premi Tunggal': 5000000 }, { frequency: 'single' }, 'defaults: { frequency: single }'],
  [
    { 'Exit Date': '2025-12-31' },
    { status: 'lapsed' },
    'columns: { exit_date: Exit Date }, defaults: { exit_reason: lapsed }',
  ],
  [{ PREMCESTRM: 10 }, { premium_term: 10 }],
  [{ term: null, 'Jk Waktu (bln)': 240 }, {}],
  [{ term: null, EXP_DATE: '2035-03-15' }, {}],
  [{ issue_date: null, ISS_YR: 2015, ISS_MTH: 3, 'Issue Day': 15 }, {}],
  [{ status: 'Active', 'Premium Type': 'Regular', 'Premium Status': 'Paying', Denomination: 'IDR' }, {}],
  [{ status: 'lapsed', status_date: '2026-01-10', 'Lapse Flag': 'Y' }, {}],
  [{ notes: 'agent terminated', 'Income Frequency': 'Monthly', 'Branch Closed': 'Y' }, {}],
  [{ 'Payment Mode': 6 }, { frequency: 6 }, 'columns: { frequency: Payment Mode }'],
  [
    { 'Payment Mode': 3 },
    { frequency: 4 },
    'values: { frequency: { 1: monthly, 3: quarterly, 6: semiannual, 12: annual } }',
  ],
  [{ 'Masa (Bln)': 240 }, {}],
  [{ 'Billing Mode': 'EFT' }, {}],
  [{ 'Term Unit': 'Y' }, {}],
  [{ Keterangan: 'Lunas' }, {}],
  [{ Batal: 'T' }, {}],
])('%j is read as %j', (theirs, clean, settings) => expectAs([theirs], [clean], { settings }));

test.each([
  [{ 'Premi Tunggal': 5000000 }, /"Premi Tunggal" names one frequency.*frequency: single/],
  [{ 'Jk. Waktu Bayar': 10 }, /seems to hold a premium term/],
  [{ 'Masa Byr': 10 }, /seems to hold a premium term/],
  [{ 'Tgl Lahir TT': '1989-12-01' }, /the insured's birth date/],
  [{ 'Tgl Lahir Ttg': '01-Dec-89' }, /the insured's birth date/],
  [{ 'Tgl Lahir TU': '1989-12-01' }, /the insured's birth date/],
  [{ 'UP Setelah Endorsemen': 50000000 }, /a sum assured that differs/],
  [{ 'Mortalita (%)': 150 }, /extra mortality/],
  [{ 'Usia TT': 25 }, /the insured's age/],
  [{ 'JK TT': 'Wanita' }, /the insured's sex/],
  [{ 'UP Saat Ini': 50000000 }, /a sum assured that differs/],
  [{ 'Current Sum Assured': '50,000,000.00' }, /a sum assured that differs/],
  [{ '% Reas': 0.1 }, /a reinsured share/],
  [{ 'Reasuransi (%)': 10 }, /a reinsured share/],
  [{ 'Cara Bayar': '' }, /"Cara Bayar" is blank, so the premium is taken as paid once a year/],
  [{ 'Premi (Thn)': 10 }, /seems to hold a premium term/],
  [{ PREM_Y: 10 }, /seems to hold a premium term/],
  [{ 'Payment Period': 1 }, /seems to hold a premium term/],
  [{ 'Premium Cease Age': 45 }, /ages at which premiums end.*Give the years of premiums/],
  [{ 'Premium Type': 'Single' }, /a mark for single premiums/],
  [{ SP_IND: 'Y' }, /a mark for single premiums/],
  [{ status: 'Aktif', 'Status Premi': 'Bebas Premi' }, /a status that differs/],
  [{ status: 'Active', 'Sub Status': 'Lapsed' }, /a status that differs/],
  [{ status: 'Active', 'Lapse Flag': 'Y' }, /a flag that contradicts/],
  [{ status: 'Active', 'Paid Up': 'Y' }, /a flag that contradicts/],
  [{ PUP_DATE: '2023-04-21' }, /made paid-up/],
  [{ 'Lapse Year': 2023 }, /years in which policies left/],
  [{ 'Date of Leaving': '2023-04-21' }, /dates on which policies left/],
  [{ STATCODE: 'SU' }, /statuses/],
  [{ State: 'LAP' }, /policies that have left/],
  [{ NO_POLS: 40 }, /number of policies/],
  [{ Denomination: 'USD' }, /another currency/],
  [{ 'Pay Option': '10 Pay' }, /a premium term that differs/],
  [{ 'Term Unit': 'M' }, /the unit of a term/],
  [{ Satuan: 'Bulan' }, /the unit of a term/],
  [{ Bulan: 6 }, /months of a term, beyond its years/],
  [{ 'Masa (Bln)': 6 }, /months of a term, beyond its years/],
  [{ extra_mortality: null, 'Table Rating': 'B' }, /seems to hold extra mortality/],
  [{ 'Bonus Terkumpul': 2500000 }, /bonuses that add to the benefits/],
  [{ 'Fund Value': 2500000 }, /seems to hold a unit fund/],
  [{ 'Limited Pay': 10 }, /a premium term that differs/],
  [{ status: 'Aktif', Keterangan: 'Meninggal' }, /a status that differs/],
  [{ Aktif: 'T' }, /not in force/],
  [{ Keterangan: 'Lunas dipercepat' }, /policies that have left/],
  [{ 'Tgl Klaim': '2024-05-20' }, /dates of claims/],
  [{ 'Exit Date': '2025-12-31' }, /only mark the end of a study/],
  [{ 'Tgl Lapse': '2021-02-15', 'Tanggal Pemulihan': '2021-05-15' }, /"Tgl Lapse" is ignored/],
  [{ 'Lapse Date': '2021-02-15', REINST_DATE: '2021-05-15' }, /"Lapse Date" is ignored/],
  [{ 'Lapse Date': '2021-02-15', 'Paid Through': '2026-03-15' }, /"Lapse Date" is ignored/],
])('%j is not read, and is warned of', (theirs, warning) => expectAs([theirs], [{}], { warnings: [warning] }));

test('a loan that is paid off is warned of', () =>
  expectAs([{ ...LOAN, Keterangan: 'Lunas' }], [LOAN], { warnings: [/policies that have left/] }));

test.each([3, '06'])('a frequency of %j may be the months between premiums', (code) =>
  expectAs([{ 'Billing Frequency': code }], [{ frequency: Number(code) }], { warnings: [/months between premiums/] }),
);

test('an instalment whose frequency is blank is warned of', () =>
  expectAs(
    [{ product: 'GROSS', frequency: '', modal_premium: 275000 }],
    [{ product: 'GROSS', gross_premium: 275000 }],
    {
      warnings: [/with no frequency it is taken as paid once a year/],
    },
  ));

test('a small number under a heading in per cent is warned of', () =>
  expectAs([{ 'EM (%)': 10 }], [{ extra_mortality: 10 }], { warnings: [/no % sign/] }));

test('so does a number below 1 under such a heading', () =>
  expectAs([{ 'EM (%)': 0.9 }], [{ extra_mortality: 0.9 }], { warnings: [/0\.9 is 90%/] }));

test.each([
  [0.9, 'General', { extra_mortality: 0.9 }, [/0\.9 is 90%/]],
  [25, 'General', { extra_mortality: 0.25 }, []],
  [0.9, '0%', { extra_mortality: 0.9 }, []],
  [1.5, '0.0%', { extra_mortality: 1.5 }, []],
  [12, '0%', undefined, []],
])("under such a heading, a workbook's %d in the format %s is read as %j", async (value, numFmt, clean, warnings) => {
  const [headings, cells] = extract({ 'EM (%)': '' })
    .split('\n')
    .map((line) => line.split(';'));
  const rows = [['Data polis'], headings, cells.with(-1, value)];
  const book = await workbookOf({ Data: rows }, (sheet) => Object.assign(sheet.getCell('H3'), { numFmt }));
  const result = await read(book, '', { config: EXTRACT_CONFIG });
  expect(result.warnings).toEqual(warnings.map((words) => expect.stringMatching(words)));
  if (clean) expect(result.text).toBe((await readExtract([clean])).text);
  else expect(JSON.stringify(result.rejects)).toMatch(/1200%.*must be from|must be from.*1200%/);
});

test.each(['UP Awal', 'Plafond'])('a larger %s beside the sum assured of a loan is warned of', (heading) =>
  expectAs([{ ...LOAN, [heading]: 150000000 }], [LOAN], { warnings: [/the amount at issue/] }),
);

test("a loan rate that may be a month's is warned of", () =>
  expectAs([{ ...LOAN, 'Suku Bunga Pinjaman': '1.5%' }], [{ ...LOAN, loan_rate: 0.015 }], { warnings: [/below 3%/] }));

test('a title that names another currency is warned of, until the currency is given', async () => {
  const titled = `Mata uang: USD\n${extract({})}`;
  await expectAs(titled, [{}], { warnings: [/"Mata uang: USD" names another currency/] });
  await expectAs(titled, [{ currency: 'USD' }], { settings: 'defaults: { currency: USD }' });
});

test('a sheet whose name gives the unit of its amounts is refused', async () => {
  const rows = extract({})
    .split('\n')
    .map((line) => line.split(';'));
  const bytes = await workbookOf({ 'Data (Rp ribu)': rows });
  await expect(read(bytes)).rejects.toThrow(/"Data \(Rp ribu\)".*amount_unit/);
});

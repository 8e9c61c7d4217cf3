import { expect, test } from 'vitest';
import { expectAs, readExtract } from '../support/extracts.js';

const LOAN = { product: 'LOAN', term: 15 };

test.each([
  ['Keterangan', '', 'Polis batal', 'status'],
  ['Col7', 'Normal', 'Surrendered', 'status'],
  ['Kondisi', 'Aktif', 'Bebas Premi', 'status'],
  ['POLSTS', 'Active', 'Dead', 'status'],
  ['Stat', '', 'L', 'status'],
  ['lapse_flag', '0', '1', 'status'],
  ['Died', 'N', 'Y', 'status'],
  ['PUPINDICATOR', '0', '1', 'status'],
  ['isActive', 'TRUE', 'FALSE', 'status'],
  ['IN_FORCE', '1', '0', 'status'],
  ['Tgl Stop Polis', '', '20/06/2021', 'exit_date'],
  ['cancelled_on', '2030-01-01', '2021-06-20', 'exit_date'],
  ['Cover Ceases', '2035-03-14', '2030-03-15', 'end_date'],
  ['Premium Cease Date', '2034-03-15', '2025-03-15', 'premium_term'],
  ['Yrs Prem', '20', '10', 'premium_term'],
  ['Weight', '1', '12.5', 'policy_count'],
  ['Jumlah Peserta', '1', '250', 'policy_count'],
  ['Billing', 'Tahunan', 'Bulanan', 'frequency'],
  ['PAYFREQ_CD', '1', 'Q', 'frequency'],
  ['Single Premium Flag', 'N', 'Y', 'gross_premium'],
  ['Premi Pokok', '0', 'Rp 2.500.000,-', 'gross_premium'],
  ['Currency of Policy', 'Rp', 'USD', 'currency'],
  ['MORT_LOADING', '0', '50', 'extra_mortality'],
  ['Reinsurer Share %', '0', '30', 'ceded_share'],
  ['Suku Bunga', '12', '9', 'loan_rate', LOAN],
])('%s is quiet at %j, and named for %j in the last row', async (heading, usual, other, column, policy = {}) => {
  const first = new Array(205).fill({ ...policy, [heading]: usual });
  const rows = [...first, { ...policy, [heading]: other }];
  const { warnings, reading } = await readExtract(rows, '', 1 << 16);
  expect(reading.ignored_headings).toEqual([heading]);
  expect(warnings).toHaveLength(1);
  for (const words of [
    `"${heading}" is ignored`,
    `portfolio.columns.${column}`,
    'portfolio.ignore',
    '(policy A205, row 207)',
  ])
    expect(warnings[0]).toContain(words);
  for (const settings of [`ignore: ['${heading}']`, `columns: { ${column}: none }`])
    expect((await readExtract(rows.slice(-1), settings)).warnings).toEqual([]);
});

test('the settings that a warning names mend it', () =>
  expectAs([{ Lapsed: 1 }, { Lapsed: 0 }], [{ status: 'lapsed' }, {}], {
    settings: 'columns: { status: Lapsed }, values: { status: { 1: lapsed, 0: in_force } }',
  }));

test('a default status hides no lapse', () =>
  expectAs([{ 'Policy State': 'Lapsed' }], [{}], {
    settings: 'defaults: { status: in_force }',
    warnings: [/"Policy State" is ignored/],
  }));

test('nor does any other default hide its column', () =>
  expectAs([{ sex: null, 'Gender Code': 'F' }], [{}], {
    settings: 'defaults: { sex: M }',
    warnings: [/"Gender Code" is ignored.*defaults\.sex/],
  }));

test('the ordinary columns of an extract get no warning', async () => {
  const others = {
    'Nama Tertanggung': 'Dewi Batal',
    Cabang: 'Jakarta',
    State: 'NY',
    'Marital Status': 'Single',
    'Status Perokok': 'Tidak',
    SMOKER_STAT: 'N',
    'UW Status': 'Standard',
    Civil: 'Single',
    'Jenis Manfaat': 'Meninggal Dunia',
    'Accidental Death': 'Y',
    'Surrender Charge': '1',
    'Death Benefit Option': '1',
    Height: '170',
    Weight: '70',
    'Policy Year': '11',
    'Attained Age': '45',
    'Remaining Term': '9',
    'Paid Through': '2026-03-15',
    'Next Due Date': '2026-03-15',
    'Last Premium Date': '2025-03-15',
    'Month End': '2025-12-31',
    'Premi Tahunan': '2500000',
    'Premi Pokok': '2000000',
    'Premium Years Paid': '11',
    'Payment Method': 'Transfer',
    'Interest Rate': '5',
    Remarks: 'Beneficiary changed after the death of her father',
    Gaji: 'Bulanan',
    SPCODE: '1',
  };
  const { reading } = await expectAs([others], [{}]);
  expect(reading.ignored_headings).toEqual(Object.keys(others).filter((heading) => heading !== 'Premi Tahunan'));
});

test('a row that is not valued is not looked at', () =>
  expectAs(
    [
      { term: 5, Keterangan: 'Matured' },
      { exit_date: '2026-02-01', Keterangan: 'Lapse' },
    ],
    [{ term: 5 }, {}],
  ));

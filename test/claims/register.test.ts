import { gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { Random } from '../../src/sample/random.js';
import {
  BY_YEARS,
  CARE_POLICY,
  CLAIM,
  checkClaims,
  claimsFolder,
  closeClaims,
  OWN,
  OWN_CLAIMS,
} from '../support/claims.js';
import { close, reserves } from '../support/cli.js';
import { csvOf, ROW } from '../support/one-policy.js';
import { INITDB, startPostgres } from '../support/postgres.js';
import { skipWithout } from '../support/programs.js';
import { workbookOf } from '../support/xlsx.js';

const END = '2025-12-31';
const total = (rows, amountOf) => rows.reduce((sum, row) => sum + amountOf(row), 0);
const cents = (amount) => Math.round(100 * amount);

describe('a seeded register', () => {
  const random = new Random('register');
  const day = (days) => new Date(Date.UTC(2021, 0, 1 + days)).toISOString().slice(0, 10);
  const rows = Array.from({ length: 12_000 }, (_, at) => {
    const incurred = random.between(0, 1860);
    const reported = incurred + Math.floor(random.wait(1 / 70));
    const settled = day(reported + Math.floor(random.wait(1 / 50)));
    const [amount, fate] = [random.between(1, 5e6) / 25, random.next()];
    return {
      claim_id: `K${at}`,
      product: random.pick(['P', 'CARE']),
      currency: random.pick(['IDR', 'IDR', 'USD']),
      incurred_date: day(incurred),
      reported_date: day(reported),
      amount,
      paid_amount: fate > 0.9 ? Math.floor(amount / 3) : '',
      paid_date: fate > 0.15 ? settled : '',
      declined_date: fate < 0.1 ? settled : '',
      ceded_share: random.pick(['', 0.25, 0.5]),
    };
  });
  const isDeclined = (row) => row.declined_date !== '' && row.declined_date <= END;
  const used = rows.filter((row) => row.reported_date <= END && !isDeclined(row));
  const unpaid = (row) =>
    cents(row.amount) -
    (row.paid_date && row.paid_date <= END ? cents(row.paid_amount === '' ? row.amount : row.paid_amount) : 0);
  const quarter = (date) => 4 * (date.slice(0, 4) - 2023) + Math.floor((date.slice(5, 7) - 1) / 3);

  test('agrees with plain sums, claim by claim and cell by cell', async () => {
    const run = await closeClaims(rows, { ibnr: { method: 'chain_ladder', grain: 'quarter', periods: 12 } });
    expect(run.claims.counts).toEqual({ read: 12_000, used: used.length, excluded: 12_000 - used.length, rejected: 0 });
    const excluded = run.csv('claims-excluded.csv').map(({ claim_id, code }) => [claim_id, code]);
    expect(excluded).toEqual(
      rows.flatMap((row) =>
        row.reported_date > END
          ? [[row.claim_id, 'not_yet_reported']]
          : isDeclined(row)
            ? [[row.claim_id, 'declined']]
            : [],
      ),
    );
    const listed = run.csv('outstanding-claims.csv').map(({ claim_id, outstanding }) => [claim_id, cents(outstanding)]);
    expect(listed).toEqual(used.filter(unpaid).map((row) => [row.claim_id, unpaid(row)]));

    const { outstanding, ibnr } = run.summary.claims;
    expect([outstanding.length, ibnr.length]).toEqual([4, 4]);
    for (const line of outstanding) {
      const own = used.filter(({ product, currency }) => product === line.product && currency === line.currency);
      expect([line.claims, cents(line.outstanding), cents(line.ceded)]).toEqual([
        own.filter(unpaid).length,
        total(own, unpaid),
        total(own, (row) => Math.round(unpaid(row) * row.ceded_share)),
      ]);
      const estimate = ibnr.find((each) => each.line === line.line && each.currency === line.currency);
      const cell = (i, j) =>
        total(own, (row) =>
          quarter(row.incurred_date) === i && quarter(row.reported_date) <= i + j ? cents(row.amount) : 0,
        );
      const triangle = Array.from({ length: 12 }, (_, i) => Array.from({ length: 12 - i }, (_, j) => cell(i, j)));
      expect(estimate.triangle.origins.map(({ amounts }) => amounts.map(cents))).toEqual(triangle);
      let [product, unreported] = [1, 0];
      for (let j = 10; j >= 0; j--) {
        const upper = triangle.slice(0, 11 - j);
        product *= total(upper, (row) => row[j + 1]) / total(upper, (row) => row[j]);
        unreported += triangle[11 - j][j] * (product - 1);
      }
      expect(Number(estimate.ibnr)).toBeCloseTo(unreported / 100, 1);
      const recent = own.filter((row) => quarter(row.incurred_date) >= 0);
      const ceded =
        total(recent, (row) => Math.round(cents(row.amount) * row.ceded_share)) /
        total(recent, (row) => cents(row.amount));
      expect(Number(estimate.ceded_ibnr)).toBeCloseTo((ceded * unreported) / 100, 1);
    }
    const usd = used.filter(({ currency }) => currency === 'USD');
    expect(cents(run.technical_reserves.USD.outstanding_claims)).toBe(total(usd, unpaid));
  });
});

describe('a register gives the same reserves', () => {
  const claims = OWN_CLAIMS.map((claim, at) => ({ ...claim, paid_date: at === 1 ? '' : claim.paid_date }));
  const dayFirst = (date) => date.split('-').reverse().join('/');
  const rupiah = (amount) => `Rp ${amount.toLocaleString('id')},00`;
  const indonesian = [
    'Register Klaim',
    'No. Klaim;Kode Produk;Tgl Kejadian;Tgl Lapor;Nilai Klaim (Rp);Tgl Bayar',
    ...claims.map((own) =>
      [
        own.claim_id,
        own.product,
        dayFirst(own.incurred_date),
        dayFirst(own.reported_date),
        rupiah(own.amount),
        dayFirst(own.paid_date),
      ].join(';'),
    ),
    'Total;;;;11.715,00;',
  ].join('\r\n');
  const typed = claims.map((own) =>
    Object.values(own).map((value) => (/^\d{4}-/.test(value) ? new Date(value) : value || null)),
  );
  const expectOwn = ({ technical_reserves, claims }) => {
    expect(technical_reserves.IDR).toMatchObject({ outstanding_claims: '850.00', ibnr: OWN.reserve });
    expect(claims.counts).toEqual({ read: 15, used: 15, excluded: 0, rejected: 0 });
  };

  test.each([
    ['in Indonesian, with a title and a total', indonesian],
    ['as UTF-16', Buffer.from(`\ufeff${indonesian}`, 'utf16le')],
    ['gzipped', gzipSync(csvOf(claims))],
    ['from a workbook', workbookOf({ Cover: [['Claims']], Klaim: [Object.keys(claims[0]), ...typed] })],
    [
      'in thousands, under its own headings and codes',
      csvOf(
        claims.map(({ product, amount, claim_id, ...rest }) => ({
          REF: claim_id,
          PLN: 'h',
          EST: amount / 1000,
          ...rest,
        })),
      ),
      {
        columns: { claim_id: 'REF', product: 'PLN', amount: 'EST' },
        values: { product: { h: 'CARE' } },
        amount_unit: 1000,
        decimal_mark: 'point',
      },
    ],
  ])('%s', async (_, content, reading = {}) => {
    const run = await closeClaims(await content, { ibnr: BY_YEARS, ...reading });
    expectOwn(run);
    expect(run.warnings).toEqual([]);
  });

  test.skipIf(skipWithout('PostgreSQL', INITDB ?? ''))('from PostgreSQL, whose snapshot is archived', async () => {
    const database = await startPostgres('hunter2');
    try {
      await database.client.query(
        'CREATE TABLE claims (claim_id text, product text, incurred_date date, reported_date date, amount numeric(18,3), paid_date date)',
      );
      const json = JSON.stringify(claims, (_, value) => (value === '' ? null : value));
      await database.client.query('INSERT INTO claims SELECT * FROM json_populate_recordset(null::claims, $1)', [json]);
      vi.stubEnv('CLAIMS_DB', database.url);
      const from = (query) =>
        closeClaims('', { file: undefined, postgres: { url_env: 'CLAIMS_DB', query }, ibnr: BY_YEARS });
      const run = await from('SELECT * FROM claims WHERE reported_date <= $1');
      expectOwn(run);
      expect(run.csv('inputs/claims/postgres.csv')).toHaveLength(15);
      await expect(from('SELECT * FROM klaim')).rejects.toThrow(
        /Cannot read the claims register from PostgreSQL.*klaim/,
      );
    } finally {
      vi.unstubAllEnvs();
      await database.stop();
    }
  });
});

test('what is dated after the valuation date has not happened', async () => {
  const rows = [
    { claim_id: 'paid later', paid_amount: 1000, paid_date: '2026-01-01', declined_date: '9999-12-31' },
    { claim_id: 'declined later', declined_date: '2026-01-01' },
    { claim_id: 'reported later', reported_date: '2026-01-01' },
    { claim_id: 'paid that day', paid_date: END },
    { claim_id: 'declined that day', declined_date: END, amount: 'n.k.' },
    { claim_id: '=part paid', paid_amount: 400, paid_date: END, ceded_share: '25%' },
  ];
  const run = await closeClaims(rows.map((row) => ({ ...CLAIM, ...row })));
  expect(
    run
      .csv('outstanding-claims.csv')
      .map(({ claim_id, paid, outstanding, ceded }) => [claim_id, paid, outstanding, ceded]),
  ).toEqual([
    ['paid later', '0.00', '1000.00', '0.00'],
    ['declined later', '0.00', '1000.00', '0.00'],
    ["'=part paid", '400.00', '600.00', '150.00'],
  ]);
  expect([run.claims.counts, run.warnings]).toEqual([{ read: 6, used: 4, excluded: 2, rejected: 0 }, []]);
});

test('a bad row is rejected with its reason, and the close is incomplete', async () => {
  const bad = [
    [{ claim_id: 'A' }, 'claim_id', 'duplicate_id'],
    [{ claim_id: '' }, 'claim_id', 'missing_value'],
    [{ product: 'X' }, 'product', 'unknown_product'],
    [{ currency: 'rupee' }, 'currency', 'unknown_value'],
    [{ incurred_date: '' }, 'incurred_date', 'missing_value'],
    [{ incurred_date: '1900-01-01' }, 'incurred_date', 'invalid_date'],
    [{ reported_date: '2025-02-30' }, 'reported_date', 'invalid_date'],
    [{ reported_date: '2025-11-19' }, 'reported_date', 'invalid_date'],
    [{ reported_date: '9999-12-31' }, 'reported_date', 'invalid_date'],
    [{ declined_date: '1900-01-01' }, 'declined_date', 'invalid_date'],
    [{ paid_date: '1900-01-01' }, 'paid_date', 'invalid_date'],
    [{ paid_date: '2205-12-20' }, 'paid_date', 'invalid_date'],
    [{ declined_date: '2052-12-20' }, 'declined_date', 'invalid_date'],
    [{ paid_date: '9999-12-31', paid_amount: 10 }, 'paid_date', 'invalid_date'],
    [{ amount: '' }, 'amount', 'missing_value'],
    [{ amount: -5 }, 'amount', 'negative_amount'],
    [{ amount: 'USD 5' }, 'amount', 'wrong_currency'],
    [{ paid_amount: 1001 }, 'paid_amount', 'invalid_number'],
    [{ ceded_share: 40 }, 'ceded_share', 'invalid_number'],
    [{ ceded_share: '0,4' }, '', 'wrong_field_count'],
  ];
  const cwd = claimsFolder([CLAIM, ...bad.map(([row], at) => ({ ...CLAIM, claim_id: `B${at}`, ...row }))]);
  const flags = ['--config', 'close.yaml'];
  const [run, check] = await Promise.all([
    close([...flags, '--local'], { cwd }),
    reserves(['check', '--period', '2025-12', ...flags], { cwd }),
  ]);
  expect([run.code, run.manifest.status, run.manifest.technical_reserves.IDR.outstanding_claims]).toEqual([
    3,
    'complete_with_rejects',
    '1000.00',
  ]);
  expect(run.csv('claims-rejects.csv').map(({ row, column, code }) => [Number(row), column, code])).toEqual(
    bad.map(([, column, code], at) => [at + 3, column, code]),
  );
  expect([check.code, check.stdout]).toEqual([
    3,
    expect.stringMatching(/21 claims read: 1 used, 0 excluded, 20 rejected.*1 × duplicate_id/s),
  ]);
  const approval = await reserves(['approve', run.manifest.run_id, '--by', 'someone else'], { cwd });
  expect([approval.code, approval.stderr]).toEqual([2, expect.stringContaining('has rejected rows (20)')]);
});

test('a total row that disagrees is rejected, and a register with no claims is none', async () => {
  const { claims } = await checkClaims(`${csvOf([CLAIM])}Total,,,,3000,\n`);
  expect(claims.rejects).toMatchObject([{ code: 'total_mismatch', row: 3, column: 'amount' }]);
  const empty = await closeClaims(`${Object.keys(CLAIM)}\n`, { ibnr: BY_YEARS });
  expect([empty.claims.counts.read, empty.technical_reserves.IDR.ibnr]).toEqual([0, '0.00']);
  expect(empty.warnings).toEqual([
    expect.stringContaining('no recent claims in the register, so they have no IBNR: health'),
  ]);
});

const { paid_date, ...UNPAID } = CLAIM;
const { amount, ...NO_AMOUNT } = CLAIM;

test.each([
  ['no column of payments', UNPAID, 'every claim is held as outstanding in full'],
  [
    'a column that may be reinsurance',
    { ...CLAIM, 'Porsi Reas': 0.5 },
    '"Porsi Reas" is not read, and may be the ceded_share. Name it under claims.columns',
  ],
  ['an approved amount', { ...CLAIM, 'Nilai Disetujui': 700 }, '"Nilai Disetujui" is not read, and may be the amount'],
  ['a declined status with no date', { ...CLAIM, 'Status Klaim': 'Ditolak' }, 'The status says declined'],
  ['a refusal in other words', { ...CLAIM, Status: 'Tidak Disetujui' }, 'The status says declined'],
  ['a date of cancellation', { ...CLAIM, 'Tgl Batal': END }, 'may be the declined_date'],
  ['its own remainder', { ...CLAIM, paid_amount: 0, 'Sisa Klaim': 0 }, 'all of amount that is not paid is held'],
  ['a status in a code', { ...CLAIM, Status: 'K7' }, 'A status is not understood'],
  [
    'decisions under another heading',
    { ...CLAIM, Keterangan: 'Ditolak' },
    '"Keterangan" is not read, and may be the claim_status',
  ],
  ['currencies under another heading', { ...CLAIM, MU: 'USD' }, '"MU" is not read, and may be the currency'],
  [
    'payments under another heading',
    { ...CLAIM, Realisasi: 400 },
    '"Realisasi" is not read, and may be the paid_amount',
  ],
  [
    'dates of payment under another heading',
    { ...UNPAID, paid_amount: 400, 'Tgl Cair': END },
    '"Tgl Cair" is not read, and may be the paid_date',
  ],
  ['a paid status with no date', { ...CLAIM, Status: 'Paid' }, 'The status says paid or closed'],
  ['an open status with a paid date', { ...CLAIM, Status: 'Belum dibayar', paid_date: END }, 'The status says open'],
  ['a payment with no date', { ...CLAIM, paid_amount: 10 }, 'has no paid_date, so it is taken as paid'],
  ['a paid date with nothing paid', { ...CLAIM, paid_amount: 0, paid_date: END }, 'a paid_amount of 0'],
  [
    'an old part payment',
    { ...CLAIM, incurred_date: '2024-01-01', reported_date: '2024-01-01', paid_amount: 10, paid_date: '2024-02-01' },
    'paid in part over a year ago',
  ],
  [
    'a declined claim that was paid',
    { ...CLAIM, declined_date: END, paid_date: END },
    'A declined claim has a payment',
  ],
  ['no estimate', { ...CLAIM, amount: 0 }, 'An unpaid claim has an amount of 0'],
])('a register with %s is warned of', async (_, row, warning) => {
  expect((await checkClaims([row])).warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([
  ['no amount', [NO_AMOUNT], /has no column for amount\. Name the heading under claims\.columns\.amount/],
  ['amounts in millions', [{ ...NO_AMOUNT, 'Amount (Rp juta)': 1 }], /not in whole units\. Set claims\.amount_unit/],
  [
    'a heading in another currency',
    [{ ...NO_AMOUNT, 'Amount (USD)': 1 }],
    /headed USD, but the configuration's currency is IDR/,
  ],
  [
    'dates that may be either way',
    [{ ...CLAIM, incurred_date: '03/04/2025', reported_date: '05/06/2025' }],
    /can be read two ways.*claims\.date_order/,
  ],
  ['a flag for paid', [{ ...UNPAID, Paid: 1 }], /"Paid" holds only 0 and 1/],
  ['nothing in it', '', /The claims register is empty/],
])('a register with %s is refused', async (_, rows, message) => {
  await expect(checkClaims(rows)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

test('a claim in dollars under a heading in rupiah is rejected', async () => {
  const rows = ['IDR', 'USD'].map((currency) => ({
    ...NO_AMOUNT,
    claim_id: currency,
    currency,
    'Nilai Klaim (Rp)': 9,
  }));
  expect((await checkClaims(rows)).claims.rejects).toMatchObject([{ code: 'wrong_currency', count: 1, row: 3 }]);
});

test('a death claim on a policy that is still in force is warned of, and no other claim is', async () => {
  const ids = ['D1', 'D 2', '-D3', 'MATURED', 'LIVES'];
  const book = [
    ...ids.map((policy_id) => ({ ...ROW, policy_id })),
    { ...ROW, policy_id: 'GONE', status: 'died' },
    CARE_POLICY,
  ];
  const rows = [
    ...['D1', 'D 2', 'GONE'].map((policy_id) => ({ policy_id, product: 'P' })),
    { policy_id: '-D3', product: 'P', claim_type: 'Meninggal dunia' },
    { policy_id: 'MATURED', product: 'P', claim_type: 'Tahapan' },
    { policy_id: 'LIVES', product: 'P', declined_date: END },
    { policy_id: 'H1' },
  ];
  const run = await closeClaims(
    rows.map((row, at) => ({ ...CLAIM, claim_id: at, ...row })),
    {},
    {},
    { 'book.csv': csvOf(book) },
  );
  expect(run.warnings).toEqual([expect.stringContaining('still shows in force: 3, such as D1, D 2, -D3.')]);
});

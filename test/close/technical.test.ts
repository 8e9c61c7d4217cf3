import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { listRuns, rerunClose } from '../../src/index.js';
import { compareRuns } from '../../src/record/compare.js';
import { findRun } from '../../src/record/runs.js';
import { withStoredRun } from '../../src/record/stored-run.js';
import { technicalRows } from '../../src/report/technical-rows.js';
import { recomputeClaims } from '../../src/verify/check-claims.js';
import { checkTechnical } from '../../src/verify/check-technical.js';
import { verifyRun } from '../../src/verify/verify-run.js';
import {
  BY_YEARS,
  CARE_POLICY,
  CLAIM,
  claimsFolder,
  OWN_CLAIMS,
  replaceRegister,
  SETTINGS,
} from '../support/claims.js';
import { reserves } from '../support/cli.js';
import { serveConsole } from '../support/console.js';
import { closeIn, ON_ONE_THREAD, withFiles } from '../support/in-process.js';
import { readWorkbook, rowsOf } from '../support/libreoffice.js';
import { configured, csvOf, folderOf, GROSS, NET, ROW } from '../support/one-policy.js';
import { workbookOf } from '../support/xlsx.js';

const ADJUSTMENTS = 'kind,line,currency,amount,reason\n';
const outOf = (folder) => join(folder, 'reports');
const withRisk = (unexpired_risk) => ({ ...SETTINGS.bases, unearned: { method: 'unearned_premium', unexpired_risk } });

// A yearly premium of 3,650,000 from 15 March has 74 days unearned at the end of December, and 105 in November.
describe('the whole technical reserve', () => {
  const settings = {
    bases: {
      ...withRisk({ claims_ratio: '85%', expense_ratio: '20%' }),
      gross: { ...GROSS, floor: 'zero', fund_growth: 0 },
    },
    products: {
      CARE: SETTINGS.products.CARE,
      LINK: { benefit: 'unit_linked', basis: 'gross' },
      SAFE: { benefit: 'unit_linked', basis: 'gross', maturity_guarantee: 0.01 },
    },
    adjustments: 'adjustments.csv',
    reporting_currency: 'IDR',
    exchange_rates: 'rates.csv',
    packs: ['ojk'],
  };
  const linked = (product, fund_value) => ({ ...ROW, policy_id: product, product, sum_assured: 0, fund_value });
  const files = {
    'book.csv': csvOf([{ ...CARE_POLICY, ceded_share: 0.25 }, linked('LINK', 5_000_000), linked('SAFE', 2_000_000)]),
    'adjustments.csv': `period,${ADJUSTMENTS.trim()},ceded\n${[
      '2024-12,catastrophe,,IDR,100,Set by the board,',
      '2025-11,catastrophe,,IDR,200,Set by the board,',
      '2025-12,catastrophe,,IDR,300,Set by the board,',
      '2025-12,data,Kesehatan,IDR,-40,=Two rows are doubled,-10',
    ].join('\n')}`,
    'rates.csv': 'period,currency,rate\n2025-11,USD,15000\n2025-12,USD,16000',
  };
  const register = [
    { ...CLAIM, ceded_share: 0.5 },
    { ...CLAIM, claim_id: 'U', currency: 'USD', reported_date: '2025-11-21', amount: 10 },
  ];
  const closing = (async () => {
    const folder = claimsFolder(register, { ibnr: { method: 'share_of_claims', share: 0.2 } }, settings, files);
    for (const period of ['2024-12', '2025-11']) await closeIn(folder, period);
    return closeIn(folder, '2025-12');
  })();

  test('is in the manifest by kind, and leaves the totals to the policies', async () => {
    const { technical_reserves, totals, reporting, path, run_id } = await closing;
    expect(totals.IDR.reserve).toBe('7740000.00');
    expect(technical_reserves.IDR).toEqual({
      policy_reserve: '7740000.00',
      unexpired_risk: '37000.00',
      outstanding_claims: '1000.00',
      ibnr: '200.00',
      claims_margin: '0.00',
      adjustments: '260.00',
      total: '7778460.00',
      ceded: '194840.00',
      net: '7583620.00',
    });
    expect(technical_reserves.USD).toMatchObject({ policy_reserve: '0.00', total: '12.00' });
    expect(reporting.technical_reserves).toMatchObject({
      outstanding_claims: '161000.00',
      ibnr: '32200.00',
      total: '7970460.00',
    });
    expect((await verifyRun(path('../..'), run_id)).problems).toEqual([]);
  });

  test('leads the Summary, beside the previous period at its own rates and the last year-end', async () => {
    const workbook = await readWorkbook((await closing).path('reserve-report.xlsx'));
    const rows = rowsOf(workbook, 'Summary');
    const first = rows.findIndex(([cell]) => cell === 'Currency');
    const dated = ['2025-11-30', '2024-12-31'].flatMap((date) => [`Gross at\n${date}`, `Net at\n${date}`]);
    expect(rows[first]).toEqual(['Currency', 'Kind', 'Gross', 'Ceded', 'Net', ...dated]);
    expect(rows.slice(first + 2, first + 9).map((row) => row.slice(1))).toEqual([
      ['Unit funds', 7e6, 0, 7e6, 7e6, 7e6, 7e6, 7e6],
      ['Unearned premium', 740_000, 185_000, 555_000, 1_050_000, 787_500, 740_000, 555_000],
      ['Unexpired risk', 37_000, 9250, 27_750, 52_500, 39_375, 37_000, 27_750],
      ['Outstanding claims', 161_000, 500, 160_500, 150_000, 150_000, 0, 0],
      ['IBNR', 32_200, 100, 32_100, 30_000, 30_000, 0, 0],
      ['Adjustment: data', -40, -10, -30, 0, 0, 0, 0],
      ['Adjustment: catastrophe', 300, 0, 300, 200, 200, 100, 100],
    ]);
    expect(rows.find((row) => row[1] === 'Health').slice(2, 4)).toEqual([970_200, 194_850]);
    expect(rowsOf(workbook, 'Technical reserves')).toContainEqual([
      'data, Health, IDR -40.00 (ceded -10.00): =Two rows are doubled',
    ]);
    for (const name of ['Controls', 'Controls (IDR)']) expect(rowsOf(workbook, name).flat()).not.toContain('DIFFERS');
  });

  test('leads the OJK pack, with only the funds that have no guarantee apart', async () => {
    const workbook = await readWorkbook((await closing).path('ojk-pack.xlsx'));
    expect(workbook.worksheets[0].name).toBe('Cadangan Teknis');
    const rows = rowsOf(workbook, 'Cadangan Teknis');
    const gross = (label) => rows.filter((row) => row[1] === label).map((row) => row[3]);
    expect(gross('Dana unit PAYDI')).toEqual([2e6, 5e6]);
    expect([gross('Selain dana PAYDI tanpa jaminan'), gross('Dana PAYDI tanpa jaminan')]).toEqual([[2_970_460], [5e6]]);
    expect(rowsOf(workbook, 'Kontrol').flat()).not.toContain('BERBEDA');
  });

  test("leads the console's page of the run", async () => {
    const { path, run_id } = await closing;
    const cwd = path('../../..');
    const site = await serveConsole({ cwd, env: { RESERVES_CONFIG: 'close.yaml' } });
    const page = await (await site.ask(await site.addToken('reader', 'viewer'), 'GET', `/runs/${run_id}`)).text();
    const words = page.replace(/<[^>]*>/g, ' ').replace(/\s+/g, ' ');
    expect(words).toContain('Unexpired risk 37,000.00 9,250.00 27,750.00 52,500.00 37,000.00');
    expect(words).toContain('7,970,460.00');
  });

  test('verify finds a figure of each kind that is wrong', async () => {
    const { path, run_id } = await closing;
    await withStoredRun(findRun(path('../..'), run_id), async (run) => {
      const { reserves } = await recomputeClaims(run);
      const { lines } = run.summary.technical_reserves;
      for (const spoiled of lines) {
        const changed = lines.map((line) =>
          line === spoiled ? { ...line, gross: String(Number(line.gross) + 0.02) } : line,
        );
        const problems = await checkTechnical(
          { ...run, summary: { ...run.summary, technical_reserves: { lines: changed } } },
          reserves,
        );
        expect(problems[0]).toContain(`The gross ${spoiled.kind} of`);
      }
      expect(new Set(lines.map(({ kind }) => kind)).size).toBe(7);
    });
  });

  test('a ceded share of a fund stands with the fund, and not in the premium reserve', async () => {
    const book = csvOf([{ ...linked('LINK', 5_000_000), ceded_share: 0.2 }]);
    const run = await closeIn(claimsFolder([CLAIM], {}, settings, { ...files, 'book.csv': book }), '2025-12');
    expect(run.summary.technical_reserves.lines.slice(0, 2)).toMatchObject([
      { kind: 'premium_reserve', gross: '0.00', ceded: '0.00' },
      { kind: 'unit_funds', gross: '5000000.00', ceded: '1000000.00' },
    ]);
    expect((await verifyRun(run.path('../..'), run.run_id)).problems).toEqual([]);
  });

  test('a claim in a currency with no rate stops the run', async () => {
    const folder = claimsFolder([{ ...CLAIM, currency: 'SGD' }], {}, settings, files);
    await expect(closeIn(folder, '2025-12')).rejects.toThrow('There is no exchange rate for SGD');
  });
});

test("a product that has changed its line is compared on today's", () => {
  const on = (line) => [{ currency: 'IDR', kind: 'premium_reserve', product: 'P', line, gross: '5', ceded: '0' }];
  const rows = technicalRows((english) => english, { lines: on('other'), previous: { lines: on('term') } }, 'line');
  expect(rows.map(({ labels, members }) => [labels, members.length])).toEqual([[['Other'], 2]]);
});

test('a run with none of it keeps its totals and its Summary', async () => {
  const run = await closeIn(folderOf(SETTINGS, { 'book.csv': csvOf([CARE_POLICY]) }), '2025-12');
  expect(run.technical_reserves.IDR).toMatchObject({ policy_reserve: '740000.00', total: run.totals.IDR.reserve });
  expect(run.outputs.map(({ name }) => name).filter((name) => /claim|journal/.test(name))).toEqual([]);
  expect(
    rowsOf(await readWorkbook(run.path('reserve-report.xlsx')), 'Summary')
      .flat()
      .join(),
  ).not.toMatch(/technical/i);
});

test('a premium that covers its claims and expenses has no unexpired risk, and only unearned premium takes the option', async () => {
  const bases = withRisk({ claims_ratio: 0.7, expense_ratio: 0.3 });
  const run = await closeIn(folderOf({ ...SETTINGS, bases }, { 'book.csv': csvOf([CARE_POLICY]) }), '2025-12');
  expect(run.technical_reserves.IDR.unexpired_risk).toBe('0.00');
  const misplaced = { ...SETTINGS, bases: { ...bases, net: { ...NET, unexpired_risk: { claims_ratio: 1 } } } };
  await expect(configured(misplaced)).rejects.toThrow(/unexpired_risk.*net_level does not use this option/);
});

describe('a file of adjustments', () => {
  const closeWith = async (content) =>
    closeIn(
      folderOf(
        { ...SETTINGS, adjustments: '{period}.csv' },
        { 'book.csv': csvOf([CARE_POLICY]), '2025-12.csv': await content },
      ),
      '2025-12',
    );

  test.each([
    [
      'in Indonesian',
      'Jenis;Lini Usaha;Mata Uang;Jumlah;Alasan\nbencana;Seumur Hidup;Rp;Rp 1.500.000,50;Gempa, 2025\n',
    ],
    [
      'as a workbook',
      workbookOf({
        A: [['Adjustments'], ['Reason', 'Amount', 'Line', 'Kind'], ['Why', 1_500_000.5, 'Whole life', 'x']],
      }),
    ],
  ])('is read %s, and archived', async (_, content) => {
    const run = await closeWith(content);
    expect(run.summary.technical_reserves.lines.at(-1)).toMatchObject({
      line: 'whole_life',
      currency: 'IDR',
      gross: '1500000.50',
    });
    expect(readFileSync(run.path('inputs/tables/2025-12.csv'))).toEqual(Buffer.from(await content));
  });

  test.each([
    ['x,term,IDR,5,', 'Row 2 has no reason'],
    [',term,IDR,5,why', 'Row 2 has no kind'],
    ['x,motor,IDR,5,why', 'Row 2 has the line "motor"'],
    ['x,term,IDR,,why', 'Row 2: the amount "" is not a number'],
    ['x,term,IDR,5.000,why', '5.000 could be 5 or 5000'],
    ['x,term,IDR,5,000,why', 'Row 2 has more values than there are headings'],
    ['x,term,IDR,5,000', 'Row 2 has no reason'],
    ['x,term,IDR,500.000,why\ny,term,IDR,10.50,why', '500.000 could be 500 or 500000'],
    ['x,term,IDR,5,why\nTotal,,IDR,5,Total', 'Row 3 is a total'],
    ['x,term,IDR,5,why\nTotal disability,,IDR,7,why\nJumlah cadangan,,IDR,12,all', 'Row 4 is a total'],
    ['x,term,IDR,$5,why', 'marked $, but is in IDR'],
  ])('with the row %s is refused', async (row, message) => {
    await expect(closeWith(ADJUSTMENTS + row)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(message),
    });
  });

  const HEADINGS = ADJUSTMENTS.trim().split(',');
  test.each([
    [
      'a sheet in millions',
      workbookOf({ 'Rp juta': [HEADINGS, ['x', 'term', 'IDR', 5, 'why']] }),
      'not in whole units',
    ],
    ['a month and its year', `period,${ADJUSTMENTS}2025-12,x,,,5,why\n2025,x,,,6,why`, 'both 2025-12 and 2025'],
  ])('with %s is refused', async (_, content, message) => {
    await expect(closeWith(content)).rejects.toThrow(message);
  });

  test.each([
    ['x,,,1000000,why,0.3', 'cedes 0.30 of 1000000.00. Give ceded as an amount'],
    ['x,,,1.23457E+11,why,', 'may have lost digits'],
  ])('with the row %s is warned of', async (row, warning) => {
    expect((await closeWith(`${HEADINGS},ceded\n${row}`)).warnings).toEqual([expect.stringContaining(warning)]);
  });

  test('must be there for the period, and one that is emptied is warned of', async () => {
    const folder = folderOf(
      { ...SETTINGS, adjustments: '{period}.csv' },
      { 'book.csv': csvOf([CARE_POLICY]), '2025-11.csv': `${ADJUSTMENTS}x,,,5,why` },
    );
    await closeIn(folder, '2025-11');
    await expect(closeIn(folder, '2025-12')).rejects.toThrow(/Cannot read the adjustments file .*2025-12.csv/);
    writeFileSync(join(folder, '2025-12.csv'), ADJUSTMENTS);
    expect((await closeIn(folder, '2025-12')).warnings).toContain(
      'The previous run held 5 of adjustments in IDR, and this run holds none.',
    );
  });
});

describe('the register in the record', () => {
  const early = Array.from({ length: 20 }, (_, at) => ({
    ...CLAIM,
    claim_id: at,
    reported_date: '2025-11-21',
    paid_date: at < 10 ? '2025-11-30' : '',
  }));
  const gates = { reserve_change: '50%' };
  const findingsAfter = async (register) => {
    const folder = claimsFolder(early, {}, { gates });
    await closeIn(folder, '2025-11');
    writeFileSync(join(folder, 'book.csv'), csvOf([{ ...CARE_POLICY, note: 'December' }]));
    replaceRegister(folder, register);
    return (await closeIn(folder, '2025-12')).review.map(({ code }) => code);
  };

  test.each([
    ['a new claim', [...early, CLAIM], []],
    ["last month's file", early, ['same_extract']],
    ['the paid claims left out', [...early.slice(10), CLAIM], ['row_change']],
    ['an outstanding claim gone', [...early.slice(0, -1), CLAIM], ['vanished']],
    ['a column gone', [...early, CLAIM].map(({ paid_date, ...rest }) => rest), ['columns_changed']],
    ['an amount in cents', [...early, { ...CLAIM, amount: 1e6 }], ['reserve_change']],
  ])('%s gives the findings %j', async (_, register, codes) => {
    expect(await findingsAfter(register)).toEqual(codes);
  });

  test('its control file is archived with it', async () => {
    const closeWith = (control) =>
      closeIn(claimsFolder(early, { control: 'c.csv' }, {}, { 'c.csv': control }), '2025-12');
    const agreed = await closeWith('rows,amount\n20,20000');
    expect([agreed.review, agreed.text('inputs/claims_control/c.csv')]).toEqual([[], 'rows,amount\n20,20000']);
    const [finding] = (await closeWith('rows,amount\n21,21000')).review;
    expect(finding.text).toContain('It counts 21 rows, and the claims register has 20. It gives an amount of 21000');
  });

  test('a changed register makes its run stale, a rerun takes the archive or a correction, and pruning removes it', async () => {
    const folder = claimsFolder(
      '',
      { file: 'claims-{period}.csv', ibnr: BY_YEARS },
      {},
      { 'claims-2025-12.csv': csvOf(OWN_CLAIMS) },
    );
    const [out, path] = [outOf(folder), join(folder, 'claims-2025-12.csv')];
    const first = await closeIn(folder, '2025-12');
    writeFileSync(
      path,
      csvOf([...OWN_CLAIMS, { ...CLAIM, claim_id: 'SECRET' }, { ...CLAIM, claim_id: 'B', amount: 'SECRET' }]),
    );
    const rerun = async (more) =>
      withFiles(await rerunClose(first.run_id, { out, reason: 'x', ...ON_ONE_THREAD, ...more }));
    const [same, corrected] = [await rerun(), await rerun({ claims: path })];
    expect(same.text('summary.json')).toBe(first.text('summary.json'));
    const stale = [{ code: 'claims_changed', claims: path }];
    expect(listRuns(out).map(({ stale_because }) => stale_because)).toMatchObject([[], stale, stale]);
    const { technical_reserves } = await compareRuns(out, first.run_id, corrected.run_id);
    expect(technical_reserves).toContainEqual({
      currency: 'IDR',
      product: 'outstanding_claims',
      before: '0.00',
      after: '1000.00',
      change: '1000.00',
    });

    const pruning = await reserves(['prune', corrected.run_id, '--reason', 'Old'], { cwd: folder });
    expect([pruning.code, pruning.stderr]).toEqual([0, '']);
    expect(corrected.text('manifest.json') + corrected.text('summary.json')).not.toContain('SECRET');
    for (const name of ['inputs/claims/claims-2025-12.csv', 'outstanding-claims.csv', 'claims-rejects.csv'])
      expect(() => corrected.text(name)).toThrow('ENOENT');
    expect((await verifyRun(out, corrected.run_id)).problems).toEqual([]);
  });
});

import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { checkPortfolio, listRuns, loadConfiguration, rerunClose } from '../../src/index.js';
import { approveRun } from '../../src/record/approve.js';
import { compareRuns } from '../../src/record/compare.js';
import { pruneRuns } from '../../src/record/prune.js';
import { verifyRun } from '../../src/verify/verify-run.js';
import { close, reserves } from '../support/cli.js';
import { patchedBuild } from '../support/faults.js';
import { closeIn, ON_ONE_THREAD, withFiles } from '../support/in-process.js';
import { csvOf, GROSS, NET } from '../support/one-policy.js';
import { asActual, closeExpected, company, inputPath, reconfigure, resultsOf, stateOf, writeBook } from './books.js';
import { across, expectLifeIdentities, expectPeriodIdentities } from './identities.js';

const CHEAP = { gross_premium: 60_000 };
const groupsOf = (run) => run.csv('policies.csv').map(({ ifrs17_group }) => ifrs17_group);
const doubtsOf = (run) =>
  run.warnings.filter((warning) => warning.startsWith('IFRS 17') && !warning.includes('NOT ACTUAL'));

/** Debits less credits, by account. */
function ledgerOf(...journals) {
  const accounts = {};
  for (const { account, debit, credit } of journals.flat())
    accounts[account] = (accounts[account] ?? 0) + Math.round(100 * debit) - Math.round(100 * credit);
  return Object.fromEntries(
    Object.entries(accounts).flatMap(([account, cents]) => (cents ? [[account, cents / 100]] : [])),
  );
}

describe('a book from its first policy to its end', () => {
  const basis = { ...GROSS, lapse: '8%', commission: ['30%', '2%'], expenses: { renewal: { per_policy: 40000 } } };
  const products = {
    P: { benefit: 'term', basis: 'b', reinsurance: { retention: 4e7, rates: '0.3%' } },
    E: { benefit: 'endowment', basis: 'b', surrender_values: ['20%', '70%'] },
    U: { benefit: 'unit_linked', basis: 'b', allocation: '90%', cost_of_insurance: '0.4%' },
    H: { benefit: 'health', basis: 'short' },
  };
  const portfolios = {
    life: { products: ['P', 'E'], oci: true },
    linked: { products: ['U'], model: 'vfa' },
    health: { products: ['H'], model: 'paa', claims_ratio: '110%' },
    treaty: { model: 'held', covers: 'life', recovery_share: '20%' },
  };
  const book = (period) => [
    { issue_date: '2021-02-10', term: 2 },
    { issue_date: '2021-08-31', term: 2, ...CHEAP },
    { issue_date: '2021-05-01', term: 2, ...(period > '2022-Q1' && { status: 'died', status_date: '2022-05-20' }) },
    { product: 'E', issue_date: '2021-03-15', term: 2, frequency: 1, gross_premium: 6e7 },
    {
      product: 'U',
      issue_date: '2021-06-15',
      term: 2,
      frequency: 'single',
      gross_premium: 5e7,
      fund_value: period < '2022' ? 4.6e7 : 4.9e7,
    },
    { product: 'H', issue_date: '2021-11-20', term: 1, frequency: 4 },
    { issue_date: '2022-01-05', term: 1 },
  ];
  const curves = { '2020-12': 5, '2021-06': 6, '2021-12': 4, '2022-03': 7, '2022-12': 3, '2023-12': 5 };
  const runs = {};
  beforeAll(async () => {
    const files = Object.fromEntries(
      Object.entries(curves).map(([month, rate]) => [`curves/${month}.csv`, `term,spot\n1,${rate}%\n5,${rate + 1}%\n`]),
    );
    const settings = { bases: { b: basis, short: { method: 'unearned_premium' } }, products, ledger: { ifrs17: {} } };
    runs.folder = company({ transition: undefined, portfolios, curve: 'curves/{period}.csv' }, settings, files);
    // Actual amounts are a tenth above the expected ones.
    const edit = (text) =>
      asActual(text).replace(/(actual,,\w+,,,)([\d.]+)/g, (_, row, amount) => row + (1.1 * amount).toFixed(2));
    for (const period of ['2021', '2022-Q1', '2022', '2023'])
      runs[period] = await closeExpected(runs.folder, period, book(period), edit);
  });
  const years = () => [2021, 2022, 2023].map((year) => runs[year]);

  test("every group keeps the identities, and its life's profit is its cash", () => {
    const all = years().map(resultsOf);
    const names = new Set(all.flatMap(Object.keys));
    expect(new Set([...names].map((name) => name.split('/')[0]))).toEqual(new Set(Object.keys(portfolios)));
    for (const { model, results } of [...all, resultsOf(runs['2022-Q1'])].flatMap(Object.values))
      expectPeriodIdentities(model, results, 1e-5);
    for (const name of names)
      expectLifeIdentities(
        all.flatMap((own) => own[name]?.results ?? []),
        1e-5,
      );
    expect(Object.keys(all[2])).not.toContain('health/2021/onerous');
  });

  test('each policy has its group, and the treaty recovers its share of the onerous one', () => {
    expect(groupsOf(runs[2021]).slice(0, 3)).toEqual([
      'life/2021/resilient',
      'life/2021/onerous',
      'life/2021/resilient',
    ]);
    const groups = resultsOf(runs[2021]);
    const [ours, held] = ['life', 'treaty'].map((name) => groups[`${name}/2021/onerous`].results);
    expect(ours.p107.loss).toBeGreaterThan(0);
    expect([held.p107.loss, held.closing.loss_component]).toEqual(
      [ours.p107.loss, ours.closing.loss_component].map((loss) => expect.closeTo(0.2 * loss, 6)),
    );
  });

  test('each tranche takes the curve of the month before, or the latest earlier one', () => {
    const { period } = stateOf(runs[2021]).groups['life/2021/onerous'];
    expect([period.tranches.map(({ month, curve }) => [month % 12, curve[0][1]]), period.curve[0][1]]).toEqual([
      [[7, 0.06]],
      0.04,
    ]);
    expect(doubtsOf(runs[2021])).toContain(
      'IFRS 17: There is no curve curves/2021-07.csv, so the contracts of 2021-08 lock in that of 2021-06.',
    );
  });

  test('the journals hold each balance to the cent, and in the end only profit against cash', () => {
    const posted = [];
    for (const run of years()) {
      posted.push(run.csv('ifrs17-journal.csv'));
      const ledger = ledgerOf(...posted);
      const totals = run.ifrs17.totals.IDR;
      const held = (prefix) =>
        across(['remaining_coverage', 'loss_component', 'incurred_claims'].map((name) => ledger[prefix + name] ?? 0));
      expect(Math.abs(-held('') - totals.liability)).toBeLessThan(0.035);
      expect(Math.abs(held('held.') - totals.reinsurance_asset)).toBeLessThan(0.015);
      expect(ledgerOf(run.csv('ifrs17-journal.csv')).revenue / -totals.revenue).toBeCloseTo(1, 7);
    }
    const { cash, oci = 0, ...others } = ledgerOf(...posted);
    expect(Object.keys(others).sort()).toEqual([
      'finance_expenses',
      'held.finance_expenses',
      'held.revenue',
      'held.service_expenses',
      'revenue',
      'service_expenses',
    ]);
    expect(
      Math.abs(cash - across(years().map((run) => Number(run.ifrs17.totals.IDR.profit)))) + Math.abs(oci),
    ).toBeLessThan(0.1);
    expect(runs[2021].outputs.map(({ name }) => name)).not.toContain('journal.csv');
  });

  test('verify agrees, and notices a wrong step or a lost flow', async () => {
    const out = join(runs.folder, 'reports');
    const { ok, problems, ifrs17_recomputed } = await verifyRun(out, runs['2022-Q1'].run_id, { all: true });
    expect([ok, problems, ifrs17_recomputed.against_policies]).toEqual([true, [], 6]);
    for (const [file, from, to, problem] of [
      [
        'actuarial/ifrs17/general-model.js',
        'margin.csm += csm_interest',
        'margin.csm += 0',
        /csm is .* and recomputes as/,
      ],
      [
        'actuarial/ifrs17/flows/projected-flows.js',
        'sign * row.surrenders',
        '0',
        /its policies' best estimates come to/,
      ],
    ]) {
      const { manifest } = await close(['--local', '--workers', 1, '--config', 'close.yaml'], {
        cwd: runs.folder,
        period: '2022-Q1',
        bin: patchedBuild(file, from, to),
      });
      expect((await verifyRun(out, manifest.run_id, { all: true })).problems.join()).toMatch(problem);
    }
  });
});

describe('month by month', () => {
  const OLD = [{}, { profitability: 'onerous' }];
  const months = {};
  const FRESH = { issue_date: '2026-01-20' };
  beforeAll(async () => {
    months.folder = company({}, { new_business_months: 2, ledger: { ifrs17: { revenue: 4000 } } });
    months.out = join(months.folder, 'reports');
    const opening = (text) => asActual(text).replace(/(remaining,opening,,)\w+,,,[\d.]+/, '$1csm,,,1000000');
    months.december = await closeExpected(months.folder, '2025-12', OLD, opening);
    const left = { issue_date: '2026-01-02', status: 'lapsed', status_date: '2026-01-25' };
    months.january = await closeExpected(months.folder, '2026-01', [{}, {}, FRESH, left], asActual);
    // The new policy's premium is now too low, but its class stays. Two more appear: one late, and one old.
    const later = [{}, {}, { ...FRESH, ...CHEAP }, left, { issue_date: '2025-12-10', ...CHEAP }, {}];
    months.february = await closeExpected(months.folder, '2026-02', later, asActual);
  });

  test('the transition takes the supplied CSM, and posts the balances against equity', () => {
    const { groups, totals, from } = months.december.ifrs17;
    expect([from, groups['life/2020/remaining'].closing.csm, totals.IDR.profit]).toEqual([
      '2025-12',
      '1000000.00',
      '0.00',
    ]);
    expect(ledgerOf(months.december.csv('ifrs17-journal.csv')).equity).toBeCloseTo(totals.IDR.liability, 1);
    expect(months.december.warnings.filter((warning) => warning.includes('IFRS'))).toEqual([]);
  });

  test('a class is remembered, and a late contract is tested as of its issue', () => {
    expect(groupsOf(months.february)).toEqual([
      'life/2020/remaining',
      'life/2020/onerous',
      'life/2026/resilient',
      'life/2025/onerous',
      'life/2020/remaining',
    ]);
    expect(doubtsOf(months.february)).toEqual([
      expect.stringMatching(/in no earlier close.*change in estimates.*policy A5/),
    ]);
    // Its premiums of December, January and February are all due in the month that recognises it.
    const [tranche] = stateOf(months.february).groups['life/2025/onerous'].period.tranches;
    expect([tranche.month % 12, tranche.late]).toEqual([1, true]);
    expect(
      across(tranche.expected.premium.flatMap(([month, , amount]) => (month === tranche.month ? amount : []))),
    ).toBeCloseTo(15_000, -2);
  });

  test('a policy that came and went is in its tranche, and not in the closing vector', () => {
    const { tranches, expected } = stateOf(months.january).groups['life/2026/resilient'].period;
    expect([tranches[0].expected.premium[0][2], expected.premium[0][2]]).toEqual([
      800_000,
      expect.closeTo(400_000, -3),
    ]);
  });

  test("the year to date runs from the year-end, and each month's journal adds up to it", () => {
    const { from, totals } = months.february.ifrs17;
    const [first, second] = [months.january, months.february].map((run) => run.csv('ifrs17-journal.csv'));
    expect([from, ledgerOf(first, second)[4000]]).toEqual(['2025-12', -totals.IDR.revenue]);
    expect(resultsOf(months.february)['life/2020/remaining'].results.opening.csm).toBe(1e6);
  });

  test("explain gives a group's steps from the run of record, and names the groups if it has no such one", async () => {
    const explain = (group) =>
      reserves(['explain', '--group', group, '--period', '2026-02', '--config', 'close.yaml'], { cwd: months.folder });
    const { stdout } = await explain('life/2020/remaining');
    const csmIn = (label) =>
      Number(
        new RegExp(`^${label}.* ([-\\d,.]+)( +0.00)?$`, 'm')
          .exec(stdout.replace(/ +0\.00$/gm, ''))[1]
          .replaceAll(',', ''),
      );
    const { csm } = months.february.ifrs17.groups['life/2020/remaining'].closing;
    expect(across(['Opening', '2\\.', '6\\.', '7\\.'].map(csmIn))).toBeCloseTo(csm, 1);
    expect(csmIn('Closing')).toBe(Number(csm));
    expect(await explain('life/1999/onerous')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('life/2020/onerous'),
    });
  });

  test('a corrected January makes February stale, and the corrections bring the ledger to the new figures', async () => {
    const { folder, out, january, february } = months;
    for (const { run_id } of [january, february]) await approveRun(out, run_id, 'Signing Actuary');
    const rerun = async (run, configuration) =>
      withFiles(await rerunClose(run.run_id, { out, reason: 'Mended', configuration, ...ON_ONE_THREAD }));
    const path = inputPath(folder, '2026-01');
    writeFileSync(path, `${readFileSync(path, 'utf8')}2026-01,life/2020/remaining,actual,,investment,,,50000,\n`);
    expect((await rerun(january)).ifrs17.groups).toEqual(january.ifrs17.groups);

    const corrected = await rerun(january, await loadConfiguration(join(folder, 'close.yaml')));
    await approveRun(out, corrected.run_id, 'Signing Actuary', 'A surrender was missing');
    expect(listRuns(out).find(({ run_id }) => run_id === february.run_id).stale_because).toMatchObject([
      { code: 'opening_changed' },
    ]);
    const again = await rerun(february);
    const change = (run) => resultsOf(run)['life/2020/remaining'].results.steps.csm_change;
    expect(change(again) - change(february)).toBeCloseTo(-50_000, 4);
    const [posted, fresh] = [
      [january, february],
      [corrected, again],
    ].map((own) => own.map((run) => run.csv('ifrs17-journal.csv')));
    expect(ledgerOf(...posted, ...[corrected, again].map((run) => run.csv('ifrs17-journal-correction.csv')))).toEqual(
      ledgerOf(...fresh),
    );

    const { ifrs17, assumptions } = await compareRuns(out, january.run_id, corrected.run_id);
    expect([ifrs17.csm.map(({ product }) => product), assumptions.map(({ setting }) => setting)]).toEqual([
      ['life/2020/remaining'],
      ['ifrs17 file inputs/2026-01.csv'],
    ]);
  });

  test('pruning removes the classes and keeps the balances', async () => {
    const { out, december } = months;
    await pruneRuns(out, { runs: [december.run_id], by: 'Operator', reason: 'Old' });
    expect(() => december.text('ifrs17-classes.bin')).toThrow(/ENOENT/);
    expect([stateOf(december).month % 12, (await verifyRun(out, december.run_id)).ok]).toEqual([11, true]);
  });
});

describe('the statutory close finishes, and says why IFRS 17 did not', () => {
  const opened = {};
  beforeAll(async () => {
    opened.folder = company();
    await closeExpected(opened.folder, '2025-12', [{}, {}]);
    opened.run = await closeExpected(opened.folder, '2026-01', [{}, {}]);
    opened.files = ['close.yaml', 'curve.csv', 'inputs/2026-01.csv', 'books/2026-01.csv']
      .map((name) => join(opened.folder, name))
      .map((path) => [path, readFileSync(path)]);
  });
  const setting = (change) => (folder) => reconfigure(folder, change);
  const inputs = (change) => (folder) =>
    writeFileSync(inputPath(folder, '2026-01'), change(readFileSync(inputPath(folder, '2026-01'), 'utf8')));
  const policies =
    (...rows) =>
    (folder) =>
      writeBook(folder, '2026-01', rows);

  test('expected amounts are said to be so, in the later closes too', async () => {
    inputs(asActual)(opened.folder);
    expect(opened.run.ifrs17.not_actual).toEqual(['2025-12', '2026-01']);
    expect((await closeIn(opened.folder, '2026-01')).warnings).toContainEqual(
      expect.stringMatching(/NOT ACTUAL.*for 2025-12\./),
    );
  });

  test.each([
    [
      'no input file',
      (folder) => rmSync(inputPath(folder, '2026-01')),
      /inputs\/2026-01.csv is missing.*--write-expected/,
    ],
    ['no curve', (folder) => rmSync(join(folder, 'curve.csv')), /The curve curve.csv is missing/],
    [
      'no actual cash',
      inputs((text) => text.replace(/,actual,,\w+/g, ',incurred,,past')),
      /no actual cash for 2026-01.*life\/2020\/remaining/,
    ],
    [
      "another month's file",
      inputs((text) => text.replaceAll('2026-01', '2025-11')),
      /Row 2 is for 2025-11, and the file for 2026-01/,
    ],
    [
      'vectors in the file too',
      inputs((text) => `${text}2026-01,life/2020/remaining,expected,,claims,2026-05,,1,\n`),
      /come from its policies/,
    ],
    ['a rejected policy', policies({}, { issue_age: 'old' }), /rejected \(1\).*as lapses/],
    ['an unknown class', policies({}, { profitability: 'good' }), /must be onerous, resilient, remaining.*policy A1/],
    [
      'a changed choice',
      setting(({ ifrs17 }) => Object.assign(ifrs17.portfolios.life, { oci: true })),
      /portfolios.life.oci was false, and is true/,
    ],
    [
      'a renamed portfolio',
      setting(({ ifrs17 }) => Object.assign(ifrs17, { portfolios: { term: { products: ['P'] } } })),
      /the portfolio life is gone/,
    ],
    [
      'numbered rows',
      setting(({ portfolio }) => Object.assign(portfolio, { number_rows: true })),
      /numbered in place of ids/,
    ],
    ['no opening run', () => ({ previous: 'none' }), /previous close is missing.*Close 2025-12 first/],
    [
      'a product in no portfolio',
      (folder) => {
        reconfigure(folder, ({ products }) => Object.assign(products, { Q: products.P }));
        writeBook(folder, '2026-01', [{}, { product: 'Q' }]);
      },
      /Q is in no portfolio/,
    ],
  ])('%s', async (_, spoil, cause) => {
    for (const [path, bytes] of opened.files) writeFileSync(path, bytes);
    const run = await closeIn(opened.folder, '2026-01', spoil(opened.folder) ?? {});
    expect(run.ifrs17).toEqual({ status: 'missing', cause: expect.stringMatching(cause) });
    expect([run.counts.valued > 0, run.review.at(-1).code]).toEqual([true, 'ifrs17_missing']);
    expect(run.outputs.filter(({ name }) => name.includes('ifrs17'))).toEqual([]);
  });

  test('the next month then exits with 4, check foresees it, and approving it needs a reason', async () => {
    for (const [path, bytes] of opened.files) writeFileSync(path, bytes);
    writeBook(opened.folder, '2026-02', [{}, {}, {}]);
    const { code, stdout } = await reserves(['run', '--period', '2026-02', '--local', '--config', 'close.yaml'], {
      cwd: opened.folder,
    });
    expect([code, stdout]).toEqual([4, expect.stringMatching(/IFRS 17 is MISSING.*of 2026-01 has no IFRS 17 part/)]);
    const out = join(opened.folder, 'reports');
    const { warnings } = await checkPortfolio(await loadConfiguration(join(opened.folder, 'close.yaml')), {
      period: '2026-02',
      out,
    });
    expect(warnings).toContainEqual(expect.stringMatching(/would be missing.*has no IFRS 17 part/));
    await expect(approveRun(out, listRuns(out)[0].run_id, 'Signing Actuary')).rejects.toThrow(
      /IFRS 17 part of this close is missing/,
    );
  });

  test.each([
    [{ transition: undefined }, /previous close is missing: a policy was in force at 2025-11-30/],
    [{ transition: { period: '2025', approach: 'fair_value' } }, /needs its class at transition/],
  ])('a first close with %j', (ifrs17, cause) =>
    expect(closeExpected(company(ifrs17), '2025-12', [{}])).rejects.toThrow(cause),
  );
});

test('a quarter adds up its months, and stops if one is missing', async () => {
  const folder = company();
  await closeExpected(folder, '2025', [{}]);
  writeBook(folder, '2026-03', [{}]);
  const write = (month) =>
    writeFileSync(inputPath(folder, month), `period,group,kind,type,amount\n${month},life,actual,premium,400000\n`);
  for (const month of ['2026-01', '2026-03']) write(month);
  expect((await closeIn(folder, '2026-Q1')).ifrs17.cause).toContain('no rows for 2026-02');
  write('2026-02');
  expect(resultsOf(await closeIn(folder, '2026-Q1'))['life/2020/remaining'].results.p100.premiums.coverage).toBe(
    1_200_000,
  );

  // A quarter's row takes the place of its months' rows of that type, and of no other.
  appendFileSync(inputPath(folder, '2026-02'), '2026-02,life,actual,claims,70000\n');
  appendFileSync(inputPath(folder, '2026-03'), '2026-Q1,life,actual,premium,1100000\n');
  const { p100 } = resultsOf(await closeIn(folder, '2026-Q1'))['life/2020/remaining'].results;
  expect([p100.premiums.coverage, p100.claims_paid.incurred_pv]).toEqual([1_100_000, -70_000]);
});

test('the claims reserves are the incurred claims, and their run-off is past service', async () => {
  const claim = {
    claim_id: 1,
    policy_id: 'gone',
    product: 'P',
    incurred_date: '2025-12-03',
    reported_date: '2025-12-10',
    amount: 9e6,
    paid_amount: '',
    paid_date: '',
  };
  const second = { ...claim, claim_id: 2, incurred_date: '2026-01-03', reported_date: '2026-01-10', amount: 4e6 };
  const files = {
    'claims/2025-12.csv': csvOf([claim]),
    'claims/2026-01.csv': csvOf([{ ...claim, amount: 8e6, paid_amount: 8e6, paid_date: '2026-01-15' }, second]),
  };
  const folder = company(
    { incurred_claims: 'register' },
    { claims: { file: 'claims/{period}.csv', ibnr: { method: 'none' } } },
    files,
  );
  const book = [{}, { issue_date: '2021-03-15' }];
  await closeExpected(folder, '2025-12', book);
  const paid = (text) => `${text.replace(/^.*,claims,.*\n/gm, '')}2026-01,life,actual,,claims,,,8000000,\n`;
  const run = await closeExpected(folder, '2026-01', book, paid);
  const { p100 } = JSON.parse(run.text('ifrs17.json')).portfolios[0].results;
  const column = ['opening', 'incurred', 'past_service', 'claims_paid', 'closing'].map(
    (line) => p100[line].incurred_pv,
  );
  expect(column).toEqual([9e6, 4e6, -1e6, -8e6, 4e6].map((amount) => expect.closeTo(amount, 4)));
  expect(run.ifrs17.shared).toEqual(['life']);
});

test.each([
  [{ portfolios: { life: { products: ['X'] } } }, {}, /portfolios.life.products: there is no product "X"/],
  [{}, { bases: { b: NET } }, /P needs a gross_premium basis/],
  [{ portfolios: { a: { products: ['P'] }, b: { products: ['P'] } } }, {}, /P is in the portfolio a already/],
  [{ portfolios: { life: { products: ['P'], model: 'paa' } } }, {}, /claims_ratio: is missing/],
  [
    { portfolios: { life: { products: ['P'], model: 'vfa', oci: true } } },
    {},
    /oci: goes only with model: general or held/,
  ],
  [{ portfolios: { treaty: { model: 'held', covers: 'lives' } } }, {}, /there is no portfolio "lives"/],
  [{ portfolios: { 'a/b': {} } }, {}, /has no slash/],
  [{ risk_adjustment: undefined }, {}, /risk_adjustment: is missing/],
  [{ risk_adjustment: { claims: 8 } }, {}, /Write 0.08 or 8%/],
  [{ incurred_claims: 'register' }, {}, /needs a claims section/],
  [{ transition: { period: '2025-06', approach: 'fair_value' } }, {}, /must be a year-end/],
  [{ intrim: 'period' }, {}, /line \d+: ifrs17.intrim: is not a known key.*interim/],
  [{}, { ledger: { ifrs17: { revenu: 1 } } }, /ledger.ifrs17.revenu: is not a known key/],
])('%j with %j is refused', (ifrs17, settings, message) =>
  expect(loadConfiguration(join(company(ifrs17, settings), 'close.yaml'))).rejects.toThrow(message),
);

test('a close without IFRS 17 loads none of its code, on any thread', async () => {
  const hook = `import { appendFileSync } from 'node:fs';
    export const load = (url, context, next) => (appendFileSync('loaded', url + '\\n'), next(url, context));`;
  const register = "require('node:module').register('./hook.mjs', require('node:url').pathToFileURL(__filename));";
  const cwd = company({}, {}, { 'hook.mjs': hook, 'register.cjs': register });
  writeBook(cwd, '2025-12', [{}]);
  const loaded = async () => {
    rmSync(join(cwd, 'loaded'), { force: true });
    const options = {
      cwd,
      bin: join(import.meta.dirname, '../../dist/jobs/reserves.js'),
      env: { NODE_OPTIONS: '--require ./register.cjs' },
    };
    await close(['--local', '--workers', 1, '--config', 'close.yaml'], options);
    return readFileSync(join(cwd, 'loaded'), 'utf8').split('\n');
  };
  expect((await loaded()).some((url) => url.includes('ifrs17'))).toBe(true);
  reconfigure(cwd, (settings) => Object.assign(settings, { ifrs17: undefined }));
  const without = await loaded();
  expect([
    without.some((url) => url.endsWith('task-thread.js')),
    without.filter((url) => url.includes('ifrs17')),
  ]).toEqual([true, []]);
});

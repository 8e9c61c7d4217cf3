import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { Money } from '../../src/index.js';
import { approveRun } from '../../src/record/approve.js';
import { findRun } from '../../src/record/runs.js';
import { listRuns } from '../../src/record/staleness.js';
import { withStoredRun } from '../../src/record/stored-run.js';
import { checkJournal } from '../../src/verify/check-journal.js';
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
import { closeIn } from '../support/in-process.js';
import { readWorkbook, rowsOf } from '../support/libreoffice.js';
import { csvOf, GROSS, ROW } from '../support/one-policy.js';

const accounts = (number) => ({
  reserve: `02${number}`,
  change: `5${number}`,
  ceded: `1${number}`,
  ceded_change: `6${number}`,
});
const LEDGER = {
  policy_reserve: { ...accounts(10), lines: { health: { reserve: '0211' } } },
  unexpired_risk: accounts(20),
  outstanding_claims: accounts(30),
  ibnr: accounts(40),
  claims_margin: accounts(45),
  adjustments: { ...accounts(50), kinds: { Catastrophe: { reserve: '=51' } } },
};
const sumOf = (amounts) => amounts.reduce((sum, amount) => sum.plus(amount), new Money(0));

/** Each account's debits less its credits, where that is not zero. */
function balances(rows) {
  const names = [...new Set(rows.map(({ currency, account }) => `${currency} ${account}`))];
  const all = names.map((name) => [
    name,
    sumOf(
      rows
        .filter(({ currency, account }) => `${currency} ${account}` === name)
        .flatMap(({ debit, credit }) => [debit, `-${credit}`]),
    ).toFixed(2),
  ]);
  return Object.fromEntries(all.filter(([, amount]) => Number(amount) !== 0));
}

describe('a year of monthly closes', () => {
  const MONTHS = Array.from({ length: 12 }, (_, at) => `2025-${String(at + 1).padStart(2, '0')}`);
  const book = [
    { ...CARE_POLICY, ceded_share: 0.3 },
    { ...ROW, policy_id: 'stays', ceded_share: 0.2 },
    { ...ROW, policy_id: 'dollars', currency: 'USD', sum_assured: 77_777, gross_premium: 3000 },
    { ...ROW, policy_id: 'new', issue_date: '2025-05-09' },
    { ...ROW, policy_id: 'dies', product: 'GONE', status: 'died', status_date: '2025-03-10' },
    { ...ROW, policy_id: 'lapses', status: 'lapsed', status_date: '2025-08-20' },
  ];
  const settings = {
    bases: {
      net: { ...GROSS, lapse: 0.1, interest: { curve: 'curve.csv' } },
      unearned: { method: 'unearned_premium', unexpired_risk: { claims_ratio: 0.913, expense_ratio: 0.2 } },
    },
    products: { ...SETTINGS.products, GONE: { benefit: 'term', basis: 'net' } },
    adjustments: 'adjustments.csv',
    ledger: LEDGER,
    reporting_currency: 'IDR',
    exchange_rates: 'rates.csv',
  };
  const files = {
    'book.csv': csvOf(book),
    'curve.csv': 'term,spot\n1,4%\n10,7%',
    'adjustments.csv':
      'period,kind,line,amount,reason\n2024-12,catastrophe,,100,a\n2025-06,data,term,33.33,b\n2025-12,catastrophe,,250,c',
    'rates.csv': `period,currency,rate\n${['2024-12', ...MONTHS].map((month, at) => `${month},USD,${16_000 + 37 * at}`).join('\n')}`,
  };
  const register = [...OWN_CLAIMS, CLAIM].map((claim) => ({ ...claim, ceded_share: 0.1 }));
  let [start, runs, annual] = [];
  beforeAll(async () => {
    const folder = claimsFolder(register, { ibnr: { ...BY_YEARS, confidence: 0.9 } }, settings, files);
    [start, runs] = [await closeIn(folder, '2024-12'), []];
    for (const month of MONTHS) runs.push(await closeIn(folder, month));
    annual = await closeIn(folder, '2025');
  }, 240_000);

  test('each journal balances for every product, and names its run', () => {
    for (const run of [start, ...runs]) {
      const rows = run.csv('journal.csv');
      const entry = run === start ? 'opening_balance' : 'change';
      expect(new Set(rows.map((row) => [row.run_id, row.date, row.entry].join()))).toEqual(
        new Set([[run.run_id, run.valuation_date, entry].join()]),
      );
      expect(balances(rows.map((row) => ({ ...row, account: [row.kind, row.line, row.product, row.side] })))).toEqual(
        {},
      );
    }
  });

  test("the twelve journals add up to the year's change in every account, exactly", () => {
    const posted = balances(runs.flatMap((run) => run.csv('journal.csv')));
    const fall = (currency, kind) =>
      new Money(start.technical_reserves[currency][kind]).minus(runs[11].technical_reserves[currency][kind]).toFixed(2);
    const inPolicies = (run, column, wanted) =>
      sumOf(
        run
          .csv('policies.csv')
          .filter(wanted)
          .map((row) => row[column]),
      );
    const policiesFall = (column, wanted) =>
      inPolicies(start, column, wanted).minus(inPolicies(runs[11], column, wanted));
    expect(posted).toMatchObject({
      'IDR 0210': policiesFall('reserve', (row) => row.currency === 'IDR' && row.product !== 'CARE').toFixed(2),
      'IDR 110': policiesFall('ceded_reserve', (row) => row.currency === 'IDR')
        .neg()
        .toFixed(2),
      'USD 0210': fall('USD', 'policy_reserve'),
      'IDR 0230': '-1000.00',
      'IDR 530': '1000.00',
      'IDR 130': '100.00',
      'IDR 630': '-100.00',
      'IDR 0240': fall('IDR', 'ibnr'),
      'IDR 0245': fall('IDR', 'claims_margin'),
      "IDR '=51": '-150.00',
    });
    // These end the year where they began it.
    for (const account of ['IDR 0211', 'IDR 0220', 'IDR 0250']) {
      expect(balances(runs.slice(0, 6).flatMap((run) => run.csv('journal.csv')))).toHaveProperty([account]);
      expect(posted).not.toHaveProperty([account]);
    }
    expect(posted).toEqual(balances(annual.csv('journal.csv')));
  });

  test("the year to date is the sum of its months, line by line, from the year-end's reserve", async () => {
    const { year_to_date: year, summary, path } = runs[11];
    expect([runs[0].year_to_date.movement, year.from]).toEqual([runs[0].movement, '2024-12-31']);
    const added = (lines, of) =>
      Object.fromEntries(Object.keys(lines).map((line) => [line, sumOf(runs.map((run) => of(run)?.[line] ?? 0))]));
    const asMoney = (lines) =>
      Object.fromEntries(Object.entries(lines).map(([line, amount]) => [line, new Money(amount)]));
    for (const part of ['movement', 'policy_movement', 'sum_assured_movement', 'change_of_basis']) {
      const ends =
        part === 'change_of_basis'
          ? {}
          : asMoney({ opening: runs[0][part].IDR.opening, closing: runs[11][part].IDR.closing });
      expect(asMoney(year[part].IDR)).toEqual({ ...added(year[part].IDR, (run) => run[part].IDR), ...ends });
    }
    expect(year.policy_movement.IDR).toMatchObject({
      opening: '4',
      new_business: '1',
      death: '-1',
      lapse: '-1',
      closing: '3',
    });
    const gone = (run) => run.experience.find(({ product }) => product === 'GONE');
    const { currency, product, ...experience } = gone(year);
    expect([experience.deaths, asMoney(experience)]).toEqual(['1.000000', added(experience, gone)]);
    const differences = sumOf(
      summary.reporting.year_to_date.movement.map(({ reserve }) => reserve.exchange_differences),
    );
    expect(differences).toEqual(sumOf(runs.map(({ reporting }) => reporting.movement.exchange_differences)));

    const rows = rowsOf(await readWorkbook(path('reserve-report.xlsx')), 'Movement');
    expect(rows.find(([cell]) => cell === 'Currency').slice(2)).toEqual(['This period', 'Year to date']);
    expect(rows.find((row) => row[1] === 'Released by death').slice(2)).toEqual([
      0,
      Number(runs[2].movement.IDR.released_by_death),
    ]);
  });

  test('verify finds a journal that does not fit the reserves', async () => {
    await withStoredRun(findRun(annual.path('../..'), annual.run_id), async (run) => {
      const technical_reserves = { ...run.summary.technical_reserves, previous: undefined };
      expect(await checkJournal(run)).toEqual([]);
      expect(await checkJournal({ ...run, summary: { ...run.summary, technical_reserves } })).toContain(
        'The journal does not move account 0240 in IDR by the change in its reserves.',
      );
    });
  });
});

describe('after an approval', () => {
  const claim = (amount, more = {}) => ({ ...CLAIM, reported_date: '2025-11-21', amount, ...more });
  const approve = (run) => approveRun(run.path('../..'), run.run_id, 'the actuary', 'Checked');

  test("a corrected run gives the entry from the approved run's figures to its own", async () => {
    const folder = claimsFolder([claim(1000)], {}, { ledger: LEDGER });
    const posted = [];
    const post = async (period, name) => {
      const run = await closeIn(folder, period);
      posted.push(...run.csv(name));
      await approve(run);
      return run;
    };
    await post('2025-10', 'journal.csv');
    await post('2025-11', 'journal.csv');
    const approved = await post('2025-12', 'journal.csv');
    expect([approved.journal.corrects, existsSync(approved.path('journal-correction.csv'))]).toEqual([
      undefined,
      false,
    ]);

    replaceRegister(folder, [claim(1200)]);
    const corrected = await post('2025-12', 'journal-correction.csv');
    const about = { run_id: corrected.run_id, entry: 'correction', from_run: approved.run_id, product: 'CARE' };
    expect(corrected.csv('journal-correction.csv')).toMatchObject([
      { ...about, account: '530', debit: '200.00', credit: '0.00' },
      { ...about, account: '0230', debit: '0.00', credit: '200.00' },
    ]);

    // November is corrected too, so December's change is smaller.
    await post('2025-11', 'journal-correction.csv');
    const again = await post('2025-12', 'journal-correction.csv');
    expect(again.warnings).toContainEqual(
      expect.stringContaining('once the ledger also has the entries between those two'),
    );
    expect(balances(posted)).toEqual({
      'IDR 0211': '-740000.00',
      'IDR 510': '740000.00',
      'IDR 0230': '-1200.00',
      'IDR 530': '1200.00',
    });
  });

  const heldFor = (runs) => balances(runs.flatMap(([run, name = 'journal.csv']) => run.csv(name)))['IDR 0230'];
  const CORRECTION = 'journal-correction.csv';
  async function approvedClose(folder, period, options) {
    const run = await closeIn(folder, period, options);
    await approve(run);
    return run;
  }

  test('a month that is closed late is not posted twice, and a later month warns until the year is rerun', async () => {
    const folder = claimsFolder([claim(1000)], {}, { ledger: LEDGER });
    const runs = [];
    for (const period of ['2025-10', '2025-12', '2025-11']) runs.push([await approvedClose(folder, period)]);
    runs.push([await approvedClose(folder, '2025-12'), CORRECTION]);
    expect(heldFor(runs)).toBe('-1000.00');

    const january = await closeIn(folder, '2026-01');
    replaceRegister(folder, [claim(1200)]);
    await approvedClose(folder, '2025-12');
    const { warnings, summary } = await closeIn(folder, '2026-02');
    expect(warnings).toContainEqual(expect.stringContaining(`rests on run ${runs[3][0].run_id} of 2025-12`));
    expect(summary.technical_reserves.year_end).toEqual(january.summary.technical_reserves.previous);
  });

  test('a month that is voided and closed again leaves the ledger right, though the next was rerun without it', async () => {
    const cwd = claimsFolder([claim(1000)], {}, { ledger: LEDGER });
    const runs = [];
    for (const period of ['2025-10', '2025-11', '2025-12']) runs.push([await approvedClose(cwd, period)]);
    await reserves(['void', runs[1][0].run_id, '--reason', 'Wrong'], { cwd });
    replaceRegister(cwd, [claim(1200)]);
    runs.push([await approvedClose(cwd, '2025-12'), CORRECTION]);
    expect(heldFor(runs)).toBe('-1200.00');
    for (const period of ['2025-11', '2025-12']) runs.push([await approvedClose(cwd, period), CORRECTION]);
    expect(heldFor(runs)).toBe('-1200.00');
  });

  test('runs that were approved without a ledger are corrected once', async () => {
    const folder = claimsFolder([claim(1000)], {}, { ledger: LEDGER });
    writeFileSync(
      join(folder, 'old.yaml'),
      JSON.stringify({ currency: 'IDR', ...SETTINGS, claims: { file: 'claims.csv' } }),
    );
    for (const period of ['2025-11', '2025-12']) await approvedClose(folder, period, { config: 'old.yaml' });
    replaceRegister(folder, [claim(1200)]);
    const runs = [];
    for (const period of ['2025-11', '2025-12']) runs.push([await approvedClose(folder, period), CORRECTION]);
    expect(heldFor(runs)).toBe('-200.00');
  });

  test('a voided run is still corrected, and a correction that another has overtaken is stale', async () => {
    const cwd = claimsFolder([claim(1000)], {}, { ledger: LEDGER });
    const first = await approvedClose(cwd, '2025-12');
    expect((await reserves(['void', first.run_id, '--reason', 'Wrong'], { cwd })).code).toBe(0);
    replaceRegister(cwd, [claim(1200)]);
    const [second, third] = [await closeIn(cwd, '2025-12'), await closeIn(cwd, '2025-12')];
    expect(heldFor([[first], [second, CORRECTION]])).toBe('-1200.00');
    await approve(second);
    expect(listRuns(first.path('../..')).map(({ stale_because }) => stale_because[0]?.code)).toEqual([
      'approval_changed',
      undefined,
      undefined,
    ]);
    const { stdout } = await reserves(['approve', third.run_id, '--by', 'the chief', '--reason', 'Later'], { cwd });
    expect(stdout).toContain(`Approved despite this: Run ${second.run_id} has been approved since`);
  });

  test("check wants the accounts of the opening run's reserves, as a run does", async () => {
    const cwd = claimsFolder([claim(1000)], {}, { ledger: LEDGER });
    await closeIn(cwd, '2025-11');
    const ledger = { policy_reserve: LEDGER.policy_reserve };
    writeFileSync(join(cwd, 'new.yaml'), JSON.stringify({ currency: 'IDR', ...SETTINGS, ledger }));
    const { code, stderr } = await reserves(['check', '--period', '2025-12', '--config', 'new.yaml'], { cwd });
    expect([code, stderr]).toEqual([2, expect.stringContaining('outstanding_claims has no reserve')]);
  });

  test('a corrected account takes the approved journal out of the wrong one', async () => {
    const folder = claimsFolder([claim(1000, { paid_date: '2025-12-05' })], {}, { ledger: LEDGER });
    await closeIn(folder, '2025-11');
    await approve(await closeIn(folder, '2025-12'));
    const ledger = { ...LEDGER, outstanding_claims: { ...accounts(30), reserve: '0239' } };
    writeFileSync(
      join(folder, 'new.yaml'),
      JSON.stringify({ currency: 'IDR', ...SETTINGS, claims: { file: 'claims.csv' }, ledger }),
    );
    const run = await closeIn(folder, '2025-12', { config: 'new.yaml' });
    expect(balances(run.csv('journal-correction.csv'))).toEqual({ 'IDR 0239': '1000.00', 'IDR 0230': '-1000.00' });
    expect(run.warnings).toContainEqual(expect.stringContaining('outstanding_claims from 0230 to 0239'));
  });
});

const own = { reserve: 1, change: 2 };
const WHOLE = { policy_reserve: own, outstanding_claims: own };

test.each([
  [
    'a line of the configuration',
    { ledger: { ...WHOLE, policy_reserve: { change: 2, lines: { health: own } } } },
    {},
    'premium_reserve has no reserve account, for endowment',
  ],
  [
    'the claims',
    { ledger: { policy_reserve: own } },
    {},
    'outstanding_claims has no reserve and no change account, for endowment, health',
  ],
  [
    "the portfolio's ceded share",
    { ledger: WHOLE },
    { 'book.csv': csvOf([{ ...CARE_POLICY, ceded_share: 0.1 }]) },
    'unearned_premium has no ceded and no ceded_change account',
  ],
  [
    'a ceded claim',
    { ledger: WHOLE },
    { 'claims.csv': csvOf([{ ...CLAIM, ceded_share: 0.1 }]) },
    'outstanding_claims has no ceded and no ceded_change account, for health',
  ],
  [
    'an adjustment',
    { ledger: WHOLE, adjustments: 'a.csv' },
    { 'a.csv': 'kind,line,amount,reason\nflood,,5,why' },
    'adjustments has no reserve and no change account, for "flood"',
  ],
])('no account for %s stops the run before any policy is valued', async (_, settings, files, message) => {
  const folder = claimsFolder([CLAIM], {}, settings, files);
  const stages = [];
  const observer = { info() {}, warn() {}, progress: ({ stage }) => stages.push(stage) };
  await expect(closeIn(folder, '2025-12', { observer })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
  const period = join(folder, 'reports/2025-12');
  expect([stages, existsSync(period) ? readdirSync(period) : []]).toEqual([[], []]);
});

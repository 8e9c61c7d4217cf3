import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { findInRun } from '../../src/explain/find-in-run.js';
import { workingOf } from '../../src/explain/working.js';
import { compareRuns, correctionsInWords } from '../../src/record/compare.js';
import { listRuns } from '../../src/record/staleness.js';
import { CORRECTIONS } from '../../src/rules.js';
import { verifyRun } from '../../src/verify/verify-run.js';
import { close, ROOT, readCsv, reserves, withRun, workspace } from '../support/cli.js';
import { readWorkbook, rowsOf } from '../support/libreoffice.js';
import { unpacked } from '../support/stored-folder.js';

// rules-1.zip holds output folders that commit 27f966d wrote, one run in each, from inputs that it valued wrongly.
// It is never regenerated. The right figures are those of test/fixtures/cases.

let root = '';
beforeAll(async () => {
  root = await unpacked('rules-1.zip');
});

const stored = (name) => ({ out: join(root, name), ...listRuns(join(root, name)).at(-1) });
const command = (name, ...args) => reserves([...args, '--out', join(root, name)]);
const rerun = async (name) =>
  withRun(await command(name, 'rerun', stored(name).run_id, '--reason', 'Upgrade', '--local', '--json'));
const codesOf = ({ corrections }) => corrections.map(({ code }) => code);

/** Closes January on December's archived inputs, so that nothing has changed but the rules. */
function nextMonth(name, config = join(stored(name).directory, 'inputs/close.yaml')) {
  const { out, run_id, directory } = stored(name);
  const portfolio = join(directory, 'inputs/portfolio/portfolio.csv');
  const flags = ['--config', config, '--portfolio', portfolio, '--previous', run_id, '--out', out, '--local'];
  return close(flags, { period: '2026-01' });
}

const IN_VALUATION = ['lapse_by_month', 'cash_value_kept', 'product_floor', 'deficiency_with_floor'];

test.each([
  ['valuation', [...IN_VALUATION, 'adequacy_net_of_deferred']],
  ['tables', ['table_reading']],
  ['portfolio', ['portfolio_reading']],
  ['workbook', ['portfolio_reading']],
  ['damaged', ['portfolio_reading']],
  ['refused', ['table_reading']],
])('%s: the run verifies under its own rules, and names the corrections that apply', async (name, codes) => {
  const { out, run_id, counts } = stored(name);
  const verified = await verifyRun(out, run_id, { all: true });
  expect(verified).toMatchObject({ ok: true, problems: [], recomputed: counts.valued });
  expect(codesOf(verified)).toEqual(codes);
});

test.each(['valuation', 'tables', 'portfolio', 'workbook'])(
  '%s: explain gives the reserves that it reported',
  async (name) => {
    const { out, run_id, directory } = stored(name);
    for (const { policy_id, reserve } of readCsv(join(directory, 'policies.csv')))
      expect(workingOf(await findInRun(out, run_id, policy_id)).reserve, policy_id).toBe(reserve);
  },
);

test('verify says so in words, and exits with 0', async () => {
  const { code, stdout } = await command('valuation', 'verify', stored('valuation').run_id);
  expect(code).toBe(0);
  expect(stdout).toMatch(/is verified.*later corrections apply.*lapse_by_month: A policy lapses only/s);
});

describe('a rerun is made under the rules of today', () => {
  test('and compare puts the whole change down to the corrections', async () => {
    const { out, run_id } = stored('valuation');
    const { manifest, csv } = await rerun('valuation');
    expect(manifest.rules).toBe(2);
    const reserves = csv('policies.csv').map((row) => row.reserve);
    expect([reserves[0], reserves[1], reserves[4]]).toEqual(['161358361.79', '37044346.27', '54086.62']);
    expect(await verifyRun(out, manifest.run_id)).toMatchObject({ ok: true, corrections: [] });

    const { stdout } = await command('valuation', 'compare', run_id, manifest.run_id);
    expect(stdout).toMatch(/assumptions are the same.\nThe whole change is a correction.*\n {2}lapse_by_month/);
    expect(codesOf(await compareRuns(out, manifest.run_id, run_id))).toEqual(expect.arrayContaining(IN_VALUATION));
  });

  test('but not where a setting has changed too, and it shows the net reserve and the shortfall', async () => {
    const { out, run_id, directory } = stored('valuation');
    const config = readFileSync(join(directory, 'inputs/close.yaml'), 'utf8');
    const cwd = workspace({
      'close.yaml': config.replace('portfolio.csv', 'portfolio.csv, defaults: { ceded_share: 25% }'),
    });
    const flags = ['--config', join(cwd, 'close.yaml'), '--reason', 'Treaty', '--local', '--json'];
    const { manifest } = withRun(await command('valuation', 'rerun', run_id, ...flags));
    const compared = await compareRuns(out, run_id, manifest.run_id);
    expect(compared.assumptions).toEqual([{ setting: 'portfolio.defaults.ceded_share', before: '', after: '25%' }]);
    expect(correctionsInWords(compared)).toMatch(/^Part of the change may be/);
    expect(compared.net_reserves).toContainEqual(
      expect.objectContaining({ product: 'FLOOR', before: '0.00', after: '45000000.00' }),
    );
    expect(compared.shortfalls).toMatchObject([{ product: 'TESTED', after: manifest.adequacy[0].shortfall }]);
  });

  test('a table that is read anew is no changed assumption', async () => {
    const { out, run_id } = stored('tables');
    const { manifest, csv } = await rerun('tables');
    const [select, sexes, curve] = csv('policies.csv');
    expect([select.net_premium, sexes.net_premium, curve.reserve]).toEqual(['12964.00', '6000.00', '538142.90']);
    const compared = await compareRuns(out, run_id, manifest.run_id);
    expect([compared.assumptions, codesOf(compared)]).toEqual([[], ['table_reading']]);
  });
});

describe('the movement from such a run', () => {
  test('gives the amount of the correction, which is all of its change of basis', async () => {
    const run = await nextMonth('valuation');
    const { restatement, movement, warnings } = run.manifest;
    const line = (product) => restatement.products.find((each) => each.product === product);
    expect(codesOf(restatement)).toEqual(IN_VALUATION);
    expect(line('CASH')).toMatchObject({ reported: '11827415.80', restated: '37044346.27', change: '25216930.47' });
    expect(line('FLOOR')).toMatchObject({ reported: '0.00', change: '60000000.00', change_before_floors: '0.00' });
    expect(line('DEFICIENT')).toMatchObject({ reported: '63561.71', restated: '54086.62' });
    expect(line('TESTED').change).toBe('0.00');
    const total = (key) => restatement.products.reduce((sum, each) => sum + Number(each[key]), 0);
    expect(Number(movement.IDR.change_of_basis)).toBeCloseTo(total('change_before_floors'), 1);
    const steps = Object.entries(run.manifest.change_of_basis.IDR).filter(([, amount]) => amount !== '0.00');
    expect(steps).toEqual([['corrected_rules', movement.IDR.change_of_basis]]);
    expect(movement.IDR.alterations).toBe('0.00');
    const amount = total('change').toLocaleString('en', { minimumFractionDigits: 2 });
    expect(warnings).toContainEqual(expect.stringContaining(`they change its reserve by IDR ${amount}`));

    const rows = rowsOf(await readWorkbook(run.path('reserve-report.xlsx')), 'Corrections');
    expect(rows.find((row) => row[1] === 'CASH').slice(2)).toEqual([
      11_827_415.8, 37_044_346.27, 25_216_930.47, 25_216_930.47, 0, 25_216_930.47,
    ]);
  });

  test('shows a table that is now read rightly as a corrected rule, and not as new mortality', async () => {
    const [inputs, cwd] = [join(stored('tables').directory, 'inputs'), workspace()];
    cpSync(join(inputs, 'tables'), cwd, { recursive: true });
    cpSync(join(inputs, 'close.yaml'), join(cwd, 'close.yaml'));
    const { change_of_basis } = (await nextMonth('tables', join(cwd, 'close.yaml'))).manifest;
    expect(change_of_basis.IDR).toMatchObject({ interest: '0.00', mortality: '0.00', other: '0.00' });
    expect(change_of_basis.IDR.corrected_rules).not.toBe('0.00');
  });

  test('gives none for a reading that the configuration keeps as it was', async () => {
    const config = readFileSync(join(stored('portfolio').directory, 'inputs/close.yaml'), 'utf8');
    const cwd = workspace({ 'close.yaml': config.replace('portfolio.csv', 'portfolio.csv, ignore: [Tanggal Akhir]') });
    const { manifest } = await nextMonth('portfolio', join(cwd, 'close.yaml'));
    expect([manifest.restatement, manifest.movement.IDR.alterations]).toEqual([undefined, '0.00']);
  });

  test('gives it for a portfolio that was misread', async () => {
    const { restatement } = (await nextMonth('portfolio')).manifest;
    expect(restatement.products).toMatchObject([
      { reported: stored('portfolio').totals.IDR.reserve, restated: '1467.52' },
    ]);
  });
});

test('a table that is refused today stops a rerun with advice, and leaves the movement with a warning', async () => {
  const { code, stderr } = await rerun('refused');
  expect([code, stderr]).toEqual([2, expect.stringMatching(/ultimate_by.*begun under earlier rules.*--config/s)]);
  const inputs = join(stored('refused').directory, 'inputs');
  const config = readFileSync(join(inputs, 'close.yaml'), 'utf8').replace(
    't.xml',
    '{ file: t.xml, ultimate_by: issue_age }',
  );
  const cwd = workspace({ 'close.yaml': config, 't.xml': readFileSync(join(inputs, 'tables/t.xml')) });
  const { manifest } = await nextMonth('refused', join(cwd, 'close.yaml'));
  expect(manifest.movement.IDR.opening).toBe('45259.00');
  expect(manifest.warnings).toContainEqual(
    expect.stringMatching(/table_reading.*their part of the movement is not known/),
  );
});

test('a run that was interrupted under the first rules is finished wholly under the new ones', async () => {
  const { out, run_id, directory } = stored('unfinished');
  const begun = readFileSync(join(directory, 'work/policies.part'), 'utf8');
  expect([begun.split('\n').length > 20, begun.includes('161358361.79')]).toEqual([true, false]);
  const run = withRun(await command('unfinished', 'resume', run_id, '--local', '--json'));
  expect(new Set(run.csv('policies.csv').map((row) => row.reserve))).toEqual(new Set(['161358361.79']));
  expect([run.manifest.rules, JSON.parse(run.text('run.json')).rules, run.manifest.counts.valued]).toEqual([
    2, 2, 1500,
  ]);
  expect(await verifyRun(out, run_id)).toMatchObject({ ok: true, corrections: [] });
});

test('a run of later rules than these is not judged by them', async () => {
  const out = join(await unpacked('rules-1.zip'), 'unfinished');
  const [{ run_id, directory }] = listRuns(out);
  const path = join(directory, 'run.json');
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), rules: 99 }));
  const { code, stderr } = await reserves(['resume', run_id, '--out', out, '--local']);
  expect([code, stderr]).toEqual([2, expect.stringContaining('by a later release')]);
});

test('the manual lists every correction', () => {
  const listed = readFileSync(join(ROOT, 'docs/upgrading.md'), 'utf8').matchAll(/^\| `(\w+_\w+)` \|/gm);
  expect([...listed].map(([, code]) => code)).toEqual(Object.keys(CORRECTIONS));
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { figuresOfRun, yearUpTo } from '../../src/record/earlier-runs.js';
import { activeTokens } from '../../src/record/tokens.js';
import { close, reserves, withRun, workspace } from '../support/cli.js';
import { listRuns } from '../support/faults.js';
import { unpacked } from '../support/stored-folder.js';

// An output folder as format 1 wrote it: two runs of config/whole-book.yaml, an approval and a token. It is never
// regenerated. A later format adds a fixture of its own.

test('a folder of format 1 opens whole: listed, verified, rerun, explained and carried forward', async () => {
  const out = await unpacked('format-1.zip');
  const [latest, approved] = await listRuns(out);
  expect([latest, approved]).toMatchObject([
    { period: '2025-12', status: 'complete' },
    { period: '2024-12', approved_by: 'actuary' },
  ]);
  expect(activeTokens(out)).toMatchObject([{ name: 'auditor', role: 'viewer' }]);
  const command = (...args) => reserves([...args, '--out', out, '--json']);
  expect(JSON.parse((await command('verify', latest.run_id, '--all')).stdout)).toMatchObject({
    ok: true,
    recomputed: 13,
  });
  expect((await command('explain', 'D-001', '--period', '2025', '--run', latest.run_id)).code).toBe(0);

  const again = withRun(await command('rerun', latest.run_id, '--reason', 'Upgrade', '--local'));
  expect(again.manifest).toMatchObject({ counts: latest.counts, previous_run: { run_id: approved.run_id } });
  // Only the products that lapse for nothing are corrected by later rules.
  const { products } = JSON.parse((await command('compare', latest.run_id, again.manifest.run_id)).stdout);
  expect(products.flatMap(({ product, change }) => (Number(change) === 0 ? [] : product))).toEqual([
    'PENSION',
    'TERM-ROP',
  ]);
  const inputs = join(latest.directory, 'inputs');
  const cwd = workspace({
    'close.yaml': readFileSync(join(inputs, 'close.yaml')),
    'spot-curve.csv': readFileSync(join(inputs, 'tables/spot-curve.csv')),
  });
  const flags = [
    '--config',
    'close.yaml',
    '--portfolio',
    join(inputs, 'portfolio/whole-book.csv'),
    '--previous',
    latest.run_id,
    '--out',
    out,
    '--local',
  ];
  expect((await close(flags, { cwd, period: '2026-01' })).manifest.movement.IDR.opening).toBe(
    latest.totals.IDR.reserve,
  );
});

test('a run of format 1 gives its technical reserves, and its movement to the year to date', async () => {
  const out = await unpacked('format-1.zip');
  const run = await figuresOfRun(out, (await listRuns(out))[0].run_id);
  const added = (amounts) => amounts.reduce((sum, amount) => sum + Math.round(100 * amount), 0) / 100;
  const inRupiah = (lines) => lines.filter(({ currency }) => currency === 'IDR');
  expect(added(inRupiah(run.technical).map(({ gross }) => gross))).toBe(Number(run.manifest.totals.IDR.reserve));
  const { from, experience_from, movement } = await yearUpTo(out, run, '2025', (summary) => summary);
  expect([from, experience_from, added(inRupiah(movement).map((own) => own.change_of_basis.not_split))]).toEqual([
    '2024-12-31',
    undefined,
    Number(run.manifest.movement.IDR.change_of_basis),
  ]);
});

// three-kinds.zip was also made by the first release: November, December, the quarter and the year were closed and
// approved in turn, each of the last two superseding the one before. October was closed, approved and deleted.
test('each kind of close in a folder of format 1 has its approval, and a deleted run is missed', async () => {
  const out = await unpacked('three-kinds.zip');
  const runs = await listRuns(out);
  expect(runs.map((run) => [run.period, run.period_kind, run.approved_by, run.missing, run.stale])).toEqual([
    ['2025-12', 'annual', 'Chief actuary', false, false],
    ['2025-12', 'quarterly', 'Actuary', false, false],
    ['2025-12', 'monthly', 'Actuary', false, false],
    ['2025-11', 'monthly', 'Actuary', false, false],
    ['2025-10', undefined, 'Actuary', true, false],
  ]);
  const command = async (...args) => JSON.parse((await reserves([...args, '--out', out, '--json'])).stdout);
  const november = runs[3];
  const again = await command('rerun', november.run_id, '--reason', 'Upgrade', '--local');
  expect(again.review).toMatchObject([
    { code: 'no_previous_run', text: expect.stringContaining('2025-10 is missing') },
  ]);
  expect(await command('compare', november.run_id, again.run_id)).toMatchObject({
    same_release: false,
    totals: [{ currency: 'IDR', before: november.totals.IDR.reserve, change: '0.00' }],
  });
  expect(await command('approve', again.run_id, '--by', 'Actuary', '--reason', 'Upgrade')).toMatchObject({
    details: { supersedes: november.run_id },
    stale_runs: [runs[2].run_id],
  });
});

// decisions.zip holds the later additions to format 1, and is never regenerated either.
test('a folder with a control file, a pruned run, a void run and an acknowledged break opens whole', async () => {
  const out = await unpacked('decisions.zip');
  const [held, lost, pruned] = await listRuns(out);
  expect([held, lost, pruned]).toMatchObject([
    { voided: true, review: [{ code: 'control_mismatch' }] },
    { approval_ended: 'lost' },
    { pruned: true, approved_by: 'Actuary' },
  ]);
  for (const { run_id } of [held, pruned]) {
    const { ok, notes } = JSON.parse((await reserves(['verify', run_id, '--out', out, '--json'])).stdout);
    expect([ok, notes.at(-1)]).toEqual([true, expect.stringContaining('Restored from a backup')]);
  }
});

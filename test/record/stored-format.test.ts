import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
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

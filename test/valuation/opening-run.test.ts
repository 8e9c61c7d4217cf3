import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { HEADER, SIMPLE_CONFIG } from '../support/books.js';
import { close, reserves, workspace } from '../support/cli.js';
import { listRuns } from '../support/faults.js';

const ROW = '1,LIFE,2020-01-01,M,30,1000000,,,';

function folderWith(config = SIMPLE_CONFIG) {
  const cwd = workspace({ 'config/close.yaml': config });
  const closeOf = async (period, ...rows) => {
    writeFileSync(join(cwd, 'book.csv'), [HEADER, ...rows].join('\n'));
    return (await close(['--local', '--workers', 1, '--by', 'Ayu', '--portfolio', 'book.csv'], { cwd, period }))
      .manifest;
  };
  return { cwd, closeOf };
}

test('a row that the opening run rejected as a repeat is no opening policy', async () => {
  const { closeOf } = folderWith();
  expect((await closeOf('2025-11', ROW, ROW.replace('1000000', '5000000'))).counts.rejected).toBe(1);
  const { movement, policy_movement } = await closeOf('2025-12', ROW);
  expect(movement.IDR).toMatchObject({ change_of_basis: '0.00', alterations: '0.00' });
  expect(policy_movement.IDR).toMatchObject({ opening: '1', residual: '0', closing: '1' });
});

test('a product that has left the configuration is released on its old basis and table', async () => {
  const earlier = SIMPLE_CONFIG.replace(
    'products:',
    '  old: { table: tmi-2011, interest: 3%, method: fpt }\nproducts:\n  OLD: { benefit: whole_life, basis: old }',
  );
  const { cwd, closeOf } = folderWith(earlier);
  const { totals } = await closeOf('2025-11', ROW.replace('LIFE', 'OLD'));
  writeFileSync(join(cwd, 'config/close.yaml'), SIMPLE_CONFIG);
  const { movement } = await closeOf('2025-12', ROW.replace('1,', '2,'));
  expect(movement.IDR).toMatchObject({ change_of_basis: '0.00', vanished: `-${totals.IDR.reserve}`, residual: '0.00' });
});

test("a period opens from the approved run, not a later one, and each period's approval is its own", async () => {
  const { cwd, closeOf } = folderWith();
  const approve = async ({ run_id }) =>
    expect(await reserves(['approve', run_id, '--by', 'Budi'], { cwd })).toMatchObject({ code: 0 });
  const november = await closeOf('2025-11', ROW);
  await approve(november);
  await closeOf('2025-11', ROW);
  const december = await closeOf('2025-12', ROW);
  expect(december.previous_run.run_id).toBe(november.run_id);
  await approve(december);
  const approved = (await listRuns(join(cwd, 'reports'))).filter((run) => run.approved);
  expect(approved.map(({ run_id }) => run_id)).toEqual([december.run_id, november.run_id]);
});

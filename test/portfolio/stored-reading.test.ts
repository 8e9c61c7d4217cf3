import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { describe, expect, test } from 'vitest';
import { findInRun } from '../../src/explain/find-in-run.js';
import { compareRuns } from '../../src/record/compare.js';
import { readingDifferences } from '../../src/record/reading-differences.js';
import { findFinishedRun } from '../../src/record/runs.js';
import { listRuns } from '../../src/record/staleness.js';
import { withStoredRun } from '../../src/record/stored-run.js';
import { verifyRun } from '../../src/verify/verify-run.js';
import { close, fixture, reserves, workspace } from '../support/cli.js';
import { EXTRACT_CONFIG, extract } from '../support/extracts.js';

const differences = (out, run) => withStoredRun(findFinishedRun(out, run), readingDifferences);

// first-reading.zip is an output folder that the first rules wrote, and is never regenerated. Its run of 2025-11 took a
// tenor of months as years, ignored a termination date and a premium term, and rejected an age of 40.5. Its run of
// 2025-06 ignored only an end date that agrees with the term.
describe('a run of the first rules', async () => {
  const zip = await JSZip.loadAsync(readFileSync(fixture('first-reading.zip')));
  const out = workspace(
    Object.fromEntries(
      await Promise.all(zip.file(/./).map(async (file) => [file.name, await file.async('nodebuffer')])),
    ),
  );
  const [misread, sound] = listRuns(out).map(({ run_id }) => run_id);

  test('is verified and explained as it was read', async () => {
    expect(await verifyRun(out, misread, { all: true })).toMatchObject({ ok: true, recomputed: 3 });
    const { policy, exclusion } = await findInRun(out, misread, 'left');
    expect([policy.months, policy.premiumMonths, exclusion]).toEqual([12 * 36, 0, undefined]);
    await expect(findInRun(out, misread, 'fraction')).rejects.toThrow(/must be a whole number/);
  });

  test('says how it would be read today', async () => {
    expect(await differences(out, misread)).toEqual([
      '"PREM_PAYBL_Y" is read as premium_term.',
      '"termination.date" is read as exit_date.',
      '"Tenor" is read in months.',
    ]);
    expect(await differences(out, sound)).toEqual([]);
  });

  test('opens the next movement', async () => {
    const inputs = join(findFinishedRun(out, misread).directory, 'inputs');
    const flags = ['--config', join(inputs, 'close.yaml'), '--portfolio', join(inputs, 'portfolio/book.csv')];
    const { manifest } = await close([...flags, '--out', out, '--local', '--workers', 1]);
    expect(manifest.policy_movement.IDR).toMatchObject({ opening: '3', closing: '3', residual: '0' });
    expect(await verifyRun(out, manifest.run_id, { all: true })).toMatchObject({ ok: true, recomputed: 3 });
    expect((await findInRun(out, manifest.run_id, 'loan')).policy.months).toBe(36);
  });
});

test('a run of numbered rows names its ignored columns, and is on neither side of a movement', async () => {
  const cwd = workspace({
    'numbered.yaml': `${EXTRACT_CONFIG}portfolio: { file: book.csv, number_rows: true }`,
    'ids.yaml': `${EXTRACT_CONFIG}portfolio: { file: book.csv }`,
    'book.csv': extract({ Cabang: 'Medan' }),
  });
  const flags = (name) => ['--config', `${name}.yaml`, '--local', '--workers', 1];
  const { stdout } = await reserves(['run', '--period', '2025-10', ...flags('numbered')], { cwd });
  expect(stdout).toMatch(/^Ignored columns: policy_id, Cabang\.\nThe rows are numbered.*no movement analysis/m);
  expect(stdout).not.toContain('Warning');
  for (const [period, name, whose] of [
    ['2025-11', 'ids', 'run '],
    ['2025-12', 'numbered', 'this portfolio'],
  ]) {
    const { manifest } = await close(flags(name), { cwd, period });
    expect(manifest.movement).toBeUndefined();
    expect(manifest.warnings).toEqual([expect.stringContaining(`no movement analysis, because the rows of ${whose}`)]);
  }
  const [{ run_id }, withIds, numbered] = listRuns(join(cwd, 'reports'));
  const compared = (other) => compareRuns(join(cwd, 'reports'), other.run_id, run_id);
  expect(await compared(withIds)).toMatchObject({ policies_matched: false, largest_changes: [] });
  expect(await compared(numbered)).toMatchObject({ policies_matched: true, policies: { changed: 1 } });
  expect((await verifyRun(join(cwd, 'reports'), run_id)).ok).toBe(true);
  expect((await findInRun(join(cwd, 'reports'), run_id, '2')).row).toBe(2);
});

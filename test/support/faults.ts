import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT, reserves, until, withRun, workspace } from './cli.js';

/** A copy of the built product, unbundled, with one piece of its code replaced. It passes for the same build. */
export function patchedBuild(file, from, to) {
  const copy = workspace();
  for (const name of ['dist', 'package.json']) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  for (const name of ['node_modules', 'tables']) symlinkSync(join(ROOT, name), join(copy, name));
  const path = join(copy, 'dist/src', file);
  const code = readFileSync(path, 'utf8');
  expect(code).toContain(from);
  writeFileSync(
    path,
    code.replace(from, () => to),
  );
  return join(copy, 'dist/jobs/reserves.js');
}

export const beforeEachChunk = (code) =>
  patchedBuild(
    'close/workers/tasks.js',
    'const bytes = asBuffer(parts[0]);',
    `${code}; const bytes = asBuffer(parts[0]);`,
  );

/** Its workers dwell on each chunk and say so, which gives a fault time to land. */
export const slowBuild = (milliseconds) =>
  beforeEachChunk(
    `process._rawDebug('in a chunk'); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${milliseconds})`,
  );

export const listRuns = async (out) => JSON.parse((await reserves(['runs', '--out', out, '--json'])).stdout);

export function folderIn(out) {
  const period = join(out, '2025-12');
  const [name] = existsSync(period) ? readdirSync(period) : [];
  return name && join(period, name);
}

/** Waits until a checkpoint covers this many rows. */
export const checkpointed = (out, rows = 1) =>
  until(() => {
    const state = join(folderIn(out) ?? out, 'state.json');
    return existsSync(state) && JSON.parse(readFileSync(state, 'utf8')).progress?.rows >= rows;
  }, 'a checkpoint');

export const outputsOf = (run) =>
  ['policies.csv', 'rejects.csv', 'excluded.csv', 'summary.json'].map((name) => run.text(name));

/** The run is listed as unfinished, has no report, and is completed by resume with the undisturbed run's bytes. */
export async function expectResumable(out, status, undisturbed, flags = ['--local']) {
  const [listed, ...others] = await listRuns(out);
  expect([listed.status, listed.totals, others]).toEqual([status, {}, []]);
  expect(
    readdirSync(listed.directory, { recursive: true }).filter((name) => /\.xlsx$|manifest\.json$/.test(name)),
  ).toEqual([]);
  const resumed = withRun(await reserves(['resume', listed.run_id, '--out', out, '--json', ...flags]));
  expect(outputsOf(resumed)).toEqual(outputsOf(undisturbed));
  expect(resumed.manifest).toMatchObject({ run_id: listed.run_id, totals: undisturbed.manifest.totals });
  return resumed;
}

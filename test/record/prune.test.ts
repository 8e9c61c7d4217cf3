import {
  cpSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { checkFiles } from '../../src/record/check-files.js';
import { pruneRuns } from '../../src/record/prune.js';
import { recordFaults } from '../../src/record/record-faults.js';
import { listRuns } from '../../src/record/staleness.js';
import { bookOf, HEADER, SIMPLE_CONFIG } from '../support/books.js';
import { close, reserves, workspace } from '../support/cli.js';

// Each of these is in the portfolio, and in at least one other file of a run.
const PERSONAL = /POL-7731|Siti|1985-04-17|SECRETPLAN/;
const BOOK = bookOf(
  ['POL-7731,LIFE,2020-01-01,F,1985-04-17,1000000,,,1,Siti', 'POL-7732,SECRETPLAN,2020-01-01,F,1985-04-17,5,,,1,Siti'],
  `${HEADER.replace('issue_age', 'birth_date')},insured`,
);

let cwd = '';
let [old, latest] = [{}, {}];
beforeAll(async () => {
  cwd = workspace({ 'config/close.yaml': `${SIMPLE_CONFIG}group_by: [insured]`, 'book.csv': BOOK });
  const closeOf = async (period) =>
    (await close(['--local', '--by', 'Ayu', '--portfolio', 'book.csv'], { cwd, period })).manifest;
  [old, latest] = [await closeOf('2024-12'), await closeOf('2025-01')];
  await reserves(['approve', old.run_id, '--by', 'Budi', '--reason', 'Small'], { cwd });
});

function folder() {
  const out = workspace();
  cpSync(join(cwd, 'reports'), out, { recursive: true, preserveTimestamps: true });
  const command = async (...args) => {
    const result = await reserves([...args, '--out', out, '--json']);
    return { ...result, json: result.stdout && JSON.parse(result.stdout) };
  };
  return { out, command, directory: join(out, '2024-12', old.run_id) };
}

const filesIn = (root) => readdirSync(root, { recursive: true }).filter((name) => statSync(join(root, name)).isFile());
const personalFiles = (root) => filesIn(root).filter((name) => PERSONAL.test(readFileSync(join(root, name), 'latin1')));

test('pruning leaves no personal data, and keeps the totals, the hashes and the approval', async () => {
  const { out, command, directory } = folder();
  expect(personalFiles(directory)).toEqual(expect.arrayContaining(['manifest.json', 'summary.json', 'policies.csv']));
  const prune = (...flags) => command('prune', '--before', '2026', '--reason', 'Retention', ...flags);
  const dry = await prune('--dry-run');
  expect(listRuns(out).map(({ pruned }) => pruned)).toEqual([false, false]);
  const { code, json } = await prune();
  expect([code, json, json.map(({ outcome }) => outcome)]).toEqual([0, dry.json, ['pruned', 'kept']]);

  expect(filesIn(directory).sort()).toEqual([
    'inputs/close.yaml',
    'inputs/tables/tmi-2019.csv',
    'manifest.json',
    'run.json',
    'summary.json',
  ]);
  expect(personalFiles(out).filter((name) => !name.startsWith('2025-01'))).toEqual([]);
  const { totals, inputs, outputs } = old;
  expect(JSON.parse(readFileSync(join(directory, 'manifest.json')))).toMatchObject({ totals, inputs, outputs });
  expect(listRuns(out)[1]).toMatchObject({ pruned: true, missing: false, approved_by: 'Budi', totals });
  expect((await command('verify', old.run_id)).json).toMatchObject({ ok: true, pruned: true, recomputed: 0 });
  expect((await command('compare', old.run_id, latest.run_id)).json).toMatchObject({
    policies_matched: false,
    totals: [{ currency: 'IDR', before: totals.IDR.reserve, after: latest.totals.IDR.reserve }],
  });
  expect(await command('rerun', old.run_id, '--reason', 'Again')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('pruned'),
  });

  const manifest = join(directory, 'manifest.json');
  writeFileSync(manifest, readFileSync(manifest, 'utf8').replace(totals.IDR.reserve, '1.00'));
  expect((await command('verify', old.run_id)).json.problems).toEqual(['manifest.json has been altered.']);
});

test('an archived run is whole again once it is copied back', async () => {
  const { out, command, directory } = folder();
  const to = workspace();
  const archive = (target) => command('archive', '--before', '2025', '--to', target, '--reason', 'Old');
  expect(await archive(join(out, 'old'))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('must be outside'),
  });
  expect((await archive(to)).json).toMatchObject([{ run_id: old.run_id, outcome: 'archived' }]);
  expect([personalFiles(directory), listRuns(out)[1].archived_to]).toEqual([[], join(to, '2024-12', old.run_id)]);
  cpSync(to, out, { recursive: true });
  expect((await command('verify', old.run_id, '--all')).json).toMatchObject({ ok: true, recomputed: 1 });
});

const archiveTo = (out, to) => pruneRuns(out, { runs: [old.run_id], to, by: 'Ayu', reason: 'Old' });

test.each([
  ['is a link to the output folder', (out, to) => symlinkSync(out, to)],
  [
    'is where the period has been moved to, behind a link',
    (out, to) => {
      mkdirSync(to);
      renameSync(join(out, '2024-12'), join(to, '2024-12'));
      symlinkSync(join(to, '2024-12'), join(out, '2024-12'));
    },
  ],
  [
    "shares the run's inputs through a link",
    (out, to) => {
      mkdirSync(join(to, '2024-12', old.run_id), { recursive: true });
      symlinkSync(join(out, '2024-12', old.run_id, 'inputs'), join(to, '2024-12', old.run_id, 'inputs'));
    },
  ],
])('an archive that %s is refused, and the run stays whole', async (_, prepare) => {
  const [{ out }, to] = [folder(), join(workspace(), 'archive')];
  prepare(out, to);
  await expect(archiveTo(out, to)).rejects.toThrow('must be outside');
  await expect(archiveTo(out, '')).rejects.toThrow('--to is empty');
  expect([listRuns(out)[1].pruned, await checkFiles(out, listRuns(out)[1])]).toEqual([false, []]);
});

test.each([linkSync, symlinkSync])('an archive that holds links to the files gets real copies', async (link) => {
  const [{ out, directory }, to] = [folder(), workspace()];
  const copy = join(to, '2024-12', old.run_id);
  const before = filesIn(directory).map((name) => [name, readFileSync(join(directory, name))]);
  for (const [name] of before) {
    mkdirSync(dirname(join(copy, name)), { recursive: true });
    link(join(directory, name), join(copy, name));
  }
  expect(await archiveTo(out, to)).toMatchObject([{ outcome: 'archived' }]);
  expect(before.filter(([name, bytes]) => !readFileSync(join(copy, name)).equals(bytes))).toEqual([]);
});

test('copies that no run wrote are named, and are left alone', async () => {
  const { out, directory } = folder();
  const copies = [join(out, '2024-12.bak'), `${directory} - Copy`, join(directory, 'signed.xlsx')];
  for (const copy of copies) cpSync(join(directory, 'policies.csv'), copy);
  const [done, ...left] = await pruneRuns(out, { before: '2025-01', by: 'Ayu', reason: 'Old' });
  expect([done.outcome, left.map(({ why }) => why.split(' was not written')[0]).sort()]).toEqual([
    'pruned',
    copies.sort(),
  ]);
  expect(personalFiles(directory)).toEqual(['signed.xlsx']);
});

test('a close whose opening run is pruned has a finding, since nothing looks for vanished policies', async () => {
  const { out, command } = folder();
  await archiveTo(out, workspace());
  const { json } = await command('rerun', latest.run_id, '--reason', 'Again', '--local');
  expect(json.review.at(-1)).toEqual({
    code: 'no_previous_run',
    text: expect.stringContaining('cannot be opened from'),
  });
});

test.each([
  [
    'an edited total',
    'damaged',
    (run) =>
      writeFileSync(
        `${run}/manifest.json`,
        String(readFileSync(`${run}/manifest.json`)).replace(old.totals.IDR.reserve, '1.00'),
      ),
    /manifest.json has been altered/,
  ],
  ['a deleted report', 'damaged', (run) => rmSync(`${run}/reserve-report.xlsx`), /It lacks reserve-report.xlsx/],
  [
    'a move to another month',
    'missing',
    (run) => renameSync(run, run.replace('2024-12', '2025-01')),
    /back as .*2024-12/,
  ],
  [
    'a log that has gone with its head',
    'log_break',
    (run) =>
      ['audit.jsonl', '.audit-head', '.decisions'].map((name) => rmSync(join(run, '../..', name), { recursive: true })),
    /no entry for the end of run/,
  ],
])('%s is a fault of the record', (_, kind, harm, words) => {
  const { out, directory } = folder();
  expect(recordFaults(out, listRuns(out))).toEqual([]);
  harm(directory);
  expect(recordFaults(out, listRuns(out))[0]).toMatchObject({ kind, text: expect.stringMatching(words) });
});

test('an altered run is not pruned, which would seal it anew', async () => {
  const { command, directory } = folder();
  writeFileSync(join(directory, 'manifest.json'), '\n', { flag: 'a' });
  expect(await command('prune', old.run_id, '--reason', 'Retention')).toMatchObject({
    code: 1,
    json: [{ outcome: 'refused', why: 'manifest.json has been altered.' }],
  });
  expect(personalFiles(directory)).toContain('policies.csv');
});

test('a deleted run is listed from the log, and is a fault until it is voided', async () => {
  const { out, command, directory } = folder();
  rmSync(directory, { recursive: true });
  expect(listRuns(out)[1]).toMatchObject({
    missing: true,
    approved: true,
    period_kind: 'monthly',
    started_by: 'Ayu',
    totals: old.totals,
  });
  expect(await command('verify', old.run_id)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('folder is missing'),
  });
  const doctor = () => command('doctor', '--config', join(cwd, 'config/close.yaml'));
  expect(await doctor()).toMatchObject({ code: 1, stdout: expect.stringContaining(`reserves void ${old.run_id}`) });
  expect((await command('void', old.run_id, '--reason', 'Deleted by mistake')).json.stale_runs).toEqual([
    latest.run_id,
  ]);
  expect([listRuns(out)[1], (await doctor()).code]).toMatchObject([
    { missing: true, voided: true, approved: false },
    0,
  ]);
});

test('runs --period says that there is none of that period, not none at all', async () => {
  expect((await reserves(['runs', '--period', '2025-06'], { cwd })).stdout).toMatch(
    /^There is no run of 2025-06 .* It has runs from 2024-12 to 2025-01/,
  );
});

import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { approveRun } from '../../src/record/approve.js';
import { HEADER, SIMPLE_CONFIG } from '../support/books.js';
import { close, reserves, workspace } from '../support/cli.js';

const GOOD = `${HEADER}\nA,ENDOW,2020-03-15,M,35,1000000,20,,12`;

let cwd = '';
let [clean, withRejects] = ['', ''];
beforeAll(async () => {
  cwd = workspace({
    'config/close.yaml': SIMPLE_CONFIG,
    'good.csv': GOOD,
    'bad.csv': `${GOOD}\nB,ENDOW,2020-03-15,M,350,1000000,20,,12`,
  });
  const runOf = async (file) =>
    (await close(['--local', '--workers', 1, '--by', 'Ayu', '--portfolio', file], { cwd })).manifest.run_id;
  [clean, withRejects] = [await runOf('good.csv'), await runOf('bad.csv')];
});

/** A copy of the output folder, in which neither run is approved yet. */
function freshFolder() {
  const out = workspace();
  cpSync(join(cwd, 'reports'), out, { recursive: true, preserveTimestamps: true });
  return out;
}

const approve = (out, run, ...flags) => reserves(['approve', run, '--out', out, ...flags]);
const logOf = (out) => readFileSync(join(out, 'audit.jsonl'), 'utf8');

async function expectRefused(words, out, run, ...flags) {
  const log = logOf(out);
  expect(await approve(out, run, ...flags)).toMatchObject({ code: 2, stderr: expect.stringContaining(words) });
  expect(logOf(out)).toBe(log);
}

/** Returns the entry that the approval added to the log. */
async function approved(out, run, ...flags) {
  expect(await approve(out, run, ...flags)).toMatchObject({ code: 0 });
  return JSON.parse(logOf(out).trim().split('\n').at(-1));
}

describe('a run whose files have changed is refused, even with a reason', () => {
  const FLAGS = ['--by', 'Budi', '--reason', 'Agreed'];

  test.each(['policies.csv', 'inputs/portfolio/good.csv', 'manifest.json'])('an altered %s', (name) => {
    const out = freshFolder();
    writeFileSync(join(out, '2025-12', clean, name), '\n', { flag: 'a' });
    return expectRefused(`${name} has been altered`, out, clean, ...FLAGS);
  });

  test.each(['summary.json', 'inputs/portfolio/good.csv'])('a missing %s', (name) => {
    const out = freshFolder();
    rmSync(join(out, '2025-12', clean, name));
    return expectRefused(`${name} is missing`, out, clean, ...FLAGS);
  });

  test('a missing manifest.json', async () => {
    const out = freshFolder();
    const log = logOf(out);
    rmSync(join(out, '2025-12', clean, 'manifest.json'));
    const { code, stderr } = await approve(out, clean, ...FLAGS);
    expect([code, stderr]).toEqual([2, expect.stringContaining('Its manifest is missing')]);
    expect(logOf(out)).toBe(log);
  });

  test('an altered log', () => {
    const out = freshFolder();
    writeFileSync(join(out, 'audit.jsonl'), logOf(out).replace('Ayu', 'Citra'));
    return expectRefused('audit.jsonl has been altered', out, clean, ...FLAGS);
  });
});

test('the approver has a name, and is not the person who started the run', async () => {
  const out = freshFolder();
  await expectRefused('someone else must approve', out, clean, '--by', ' AYU ', '--reason', 'Agreed');
  await expectRefused('name of the approver', out, clean, '--by', ' ');
});

test('a run with rejects needs a reason that is not blank', async () => {
  const out = freshFolder();
  await expectRefused(
    'rejected rows (1). Give a reason to approve it as it is. Use --reason',
    out,
    withRejects,
    '--by',
    'Budi',
    '--reason',
    ' ',
  );
  // The console and the API show this message, and have no flags.
  await expect(approveRun(out, withRejects, 'Budi')).rejects.toThrow(/Give a reason to approve it as it is\.$/);
  expect(await approved(out, withRejects, '--by', 'Budi', '--reason', ' Small ')).toMatchObject({ reason: 'Small' });
});

test('a clean run needs no reason, and is approved only once', async () => {
  const out = freshFolder();
  const entry = await approved(out, clean, '--by', ' Budi ');
  expect(entry).toMatchObject({ action: 'approved', actor: 'Budi', run_id: clean, period: '2025-12' });
  await expectRefused('Budi has already approved', out, clean, '--by', 'Citra', '--reason', 'Again');
});

test('superseding an approved run needs a reason, and the log names both runs', async () => {
  const out = freshFolder();
  await approved(out, withRejects, '--by', 'Budi', '--reason', 'Small');
  await expectRefused(`${withRejects} is the run of record`, out, clean, '--by', 'Budi');
  expect(await approved(out, clean, '--by', 'Budi', '--reason', 'Corrected')).toMatchObject({
    run_id: clean,
    reason: 'Corrected',
    details: { supersedes: withRejects },
  });
});

test('the approver is --by, else RESERVES_USER, and never the system user', async () => {
  const out = freshFolder();
  const as = (RESERVES_USER, ...flags) =>
    reserves(['approve', clean, '--out', out, '--json', ...flags], { env: { RESERVES_USER } });
  expect(await as(undefined)).toMatchObject({ code: 2, stderr: expect.stringContaining('RESERVES_USER') });
  expect(await as('Budi', '--by', 'Ayu')).toMatchObject({ code: 2, stderr: expect.stringContaining('someone else') });
  expect(JSON.parse((await as('Budi')).stdout)).toMatchObject({ action: 'approved', actor: 'Budi' });
});

import { execFileSync } from 'node:child_process';
import { appendFileSync, copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { sampleBook } from '../support/books.js';
import { BY_YEARS, CARE_POLICY, claimsFolder, OWN, OWN_CLAIMS, replaceRegister } from '../support/claims.js';
import { close, reserves, start, until, withRun, workspace } from '../support/cli.js';
import {
  checkpointed,
  expectResumable,
  folderIn,
  listRuns,
  outputsOf,
  patchedBuild,
  slowBuild,
} from '../support/faults.js';
import { csvOf } from '../support/one-policy.js';
import { skipWithout } from '../support/programs.js';

let book: { cwd: string; portfolio: string };
let undisturbed: Awaited<ReturnType<typeof close>>;
let slow: string;
beforeAll(async () => {
  book = await sampleBook(4000, { execution: 'chunk_kb: 8' });
  // A repeat of the first row, which a resumed run must still know.
  appendFileSync(book.portfolio, `${readFileSync(book.portfolio, 'utf8').split('\n')[1]}\n`);
  undisturbed = await close(['--local'], book);
  slow = slowBuild(60);
});

const RUN = ['run', '--period', '2025-12', '--json', '--workers', 1];
async function halfway(flags = ['--local'], options = {}) {
  const out = workspace();
  const running = start([...RUN, '--out', out, ...flags], { ...book, bin: slow, ...options });
  await checkpointed(out, 500);
  return { out, running };
}

async function killedHalfway(flags = undefined, options = undefined) {
  const { out, running } = await halfway(flags, options);
  running.child.kill('SIGKILL');
  await running.done;
  return out;
}

test('killed while valuing on threads, it resumes from its checkpoint', async () => {
  const resumed = await expectResumable(await killedHalfway(), 'interrupted', undisturbed);
  expect([resumed.code, resumed.stderr]).toEqual([3, expect.stringMatching(/Resuming from row \d{3}/)]);
});

test.skipIf(skipWithout('redis-server'))('killed while valuing on a private Redis, it leaves no server', async () => {
  const temporary = workspace();
  const { out, running } = await halfway([], { env: { TMPDIR: temporary } });
  const servers = () =>
    execFileSync('ps', ['-A', '-ww', '-o', 'args'])
      .toString()
      .split('\n')
      .filter((line) => line.includes(temporary));
  expect(servers()).not.toEqual([]);
  running.child.kill('SIGKILL');
  await until(() => servers().length === 0 && readdirSync(temporary).length === 0);
  await expectResumable(out, 'interrupted', undisturbed, []);
});

test('killed while its forms are on trial, it still stops at a last row that contradicts them', async () => {
  const [header, ...rows] = readFileSync(book.portfolio, 'utf8').trimEnd().split('\n');
  const written = (row, order) => row.replace(/\b(\d{4})-(\d\d)-(\d\d)\b/, order);
  const contrary = written(rows[1], '$2/25/$1').replace(/^/, 'X');
  const text = [header, ...rows.map((row) => written(row, '$3/$2/$1')), contrary].join('\n');
  const out = await killedHalfway(['--local', '--portfolio', join(workspace({ 'book.csv': text }), 'book.csv')]);
  const [{ run_id }] = await listRuns(out);
  const { code, stderr } = await reserves(['resume', run_id, '--out', out, '--local']);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/Resuming from row \d{3}[\s\S]*mixes two forms/)]);
});

const DIE = "process.kill(process.pid, 'SIGKILL');";

test.each([
  ['copying the portfolio', 'portfolio/snapshot.js', 'copy.append(block);'],
  ['writing the report', 'report/layout/zip.js', 'const list = '],
  ['about to log its end', 'close/publish.js', 'attempt.signal.throwIfAborted();'],
  ['about to rename its files', 'close/publish.js', 'const names = '],
])('killed while %s', async (_, file, statement) => {
  const out = workspace();
  await reserves([...RUN, '--local', '--out', out], { ...book, bin: patchedBuild(file, statement, DIE + statement) });
  const resumed = await expectResumable(out, 'interrupted', undisturbed);
  expect((await reserves(['verify', resumed.manifest.run_id, '--out', out])).code).toBe(0);
});

test.each(['SIGINT', 'SIGTERM'])('%s stops it in good order', async (signal) => {
  const { out, running } = await halfway([]);
  running.child.kill(signal);
  expect(await running.done).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/was stopped.*reserves resume/),
  });
  await expectResumable(out, 'interrupted', undisturbed);
});

test('results damaged since the checkpoint are worked out again', async () => {
  const out = await killedHalfway();
  const path = join(folderIn(out), 'work/policies.part');
  writeFileSync(path, readFileSync(path, 'utf8').replace('.00', '.01'));
  expect((await expectResumable(out, 'interrupted', undisturbed)).stderr).not.toContain('Resuming from');
});

test('a disk that takes no more', async () => {
  const out = workspace();
  // The limit, in blocks of 512 bytes, lets the portfolio's copy through and stops policies.csv.
  const wrapper = ['sh', '-c', 'ulimit -f 800; exec "$@"', 'sh'];
  expect(await reserves([...RUN, '--local', '--out', out], { ...book, wrapper })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no space left'),
  });
  await expectResumable(out, 'failed', undisturbed);
});

test('the portfolio replaced during the run changes nothing', async () => {
  const portfolio = join(workspace(), 'extract.csv');
  copyFileSync(book.portfolio, portfolio);
  const { running } = await halfway(['--local', '--portfolio', portfolio]);
  writeFileSync(portfolio, 'policy_id\n');
  expect(outputsOf(withRun(await running.done))).toEqual(outputsOf(undisturbed));
});

test('resume refuses an archived input that has changed, and a source that changed before it was archived', async () => {
  const resume = async (out) => reserves(['resume', (await listRuns(out))[0].run_id, '--out', out, '--local']);
  const out = await killedHalfway();
  appendFileSync(join(folderIn(out), 'inputs/portfolio/sample-portfolio.csv'), '\n');
  expect(await resume(out)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('has changed since it was archived'),
  });

  const [early, portfolio] = [workspace(), join(workspace(), 'extract.csv')];
  copyFileSync(book.portfolio, portfolio);
  await reserves([...RUN, '--local', '--out', early, '--portfolio', portfolio], {
    ...book,
    bin: patchedBuild('portfolio/snapshot.js', 'copy.append(block);', DIE),
  });
  appendFileSync(portfolio, '\n');
  expect(await resume(early)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('has changed since the run began'),
  });
});

test('a running run is listed, cannot be resumed twice, and is stopped for good by cancel', async () => {
  const { out, running } = await halfway(undefined, { bin: slowBuild(250) });
  const [{ run_id, status }] = await listRuns(out);
  const command = (name) => reserves([name, run_id, '--out', out, ...(name === 'cancel' ? [] : ['--local'])]);
  expect([status, (await command('resume')).stderr]).toEqual(['running', expect.stringContaining('still running')]);
  expect((await command('cancel')).code).toBe(0);
  expect(await running.done).toMatchObject({ code: 1, stderr: expect.stringContaining('was cancelled') });
  expect([(await listRuns(out))[0].status, (await command('resume')).code]).toEqual(['cancelled', 2]);
});

test('a killed close with claims and a ledger resumes from its archived register', async () => {
  const own = { reserve: 1, change: 2 };
  const settings = { execution: { chunk_kb: 8 }, ledger: { policy_reserve: own, outstanding_claims: own, ibnr: own } };
  const policies = csvOf(Array.from({ length: 4000 }, (_, policy_id) => ({ ...CARE_POLICY, policy_id })));
  const cwd = claimsFolder(OWN_CLAIMS, { ibnr: BY_YEARS }, settings, { 'book.csv': policies });
  const flags = ['--local', '--config', 'close.yaml'];
  const whole = await close(flags, { cwd });
  const out = await killedHalfway(flags, { cwd });
  replaceRegister(cwd, OWN_CLAIMS.slice(1));
  const resumed = await expectResumable(out, 'interrupted', whole);
  expect(resumed.csv('journal.csv').find(({ kind }) => kind === 'ibnr').debit).toBe(OWN.reserve);
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { closeExpected, company } from '../ifrs17/books.js';
import { close, reserves, start, withRun, workspace } from '../support/cli.js';
import { serveConsole } from '../support/console.js';
import { checkpointed, listRuns, slowBuild } from '../support/faults.js';
import { skipWithout } from '../support/programs.js';

const FILES = ['ifrs17.json', 'ifrs17-state.json.gz', 'ifrs17-classes.bin', 'policies.csv'];
const bytesOf = (run) => FILES.map((name) => readFileSync(run.path(name)).toString('base64'));
const FLAGS = ['--config', 'close.yaml', '--workers', 1];
const book = {};

beforeAll(async () => {
  book.cwd = company({}, { execution: { chunk_kb: 1 } });
  const policies = Array.from({ length: 3000 }, (_, at) => ({
    issue_date: `${2015 + (at % 11)}-0${1 + (at % 9)}-1${at % 10}`,
    sum_assured: 1e8 + 777 * at,
  }));
  book.run = await closeExpected(book.cwd, '2025-12', policies);
});

test.skipIf(skipWithout('redis-server'))('over Redis, the groups are the same to the byte', async () => {
  const run = await close(['--config', 'close.yaml', '--out', workspace()], book);
  expect([run.stderr.includes('BullMQ'), bytesOf(run)]).toEqual([true, bytesOf(book.run)]);
});

test('killed while valuing, it resumes from its checkpoint with the same groups', async () => {
  const out = workspace();
  const running = start(['run', '--period', '2025-12', '--local', '--out', out, ...FLAGS], {
    ...book,
    bin: slowBuild(150),
  });
  await checkpointed(out, 900);
  running.child.kill('SIGKILL');
  await running.done;
  const [{ run_id }] = await listRuns(out);
  const resumed = withRun(await reserves(['resume', run_id, '--out', out, '--local', '--json']));
  expect([resumed.stderr, bytesOf(resumed)]).toEqual([
    expect.stringMatching(/Resuming from row \d\d/),
    bytesOf(book.run),
  ]);
});

test('the template closes a year-end and two months, which verify and the console show', {
  timeout: 300_000,
}, async () => {
  const cwd = workspace();
  const { stdout } = await reserves(['init', '--template', 'indonesia', '--ifrs17'], { cwd });
  const periods = [...stdout.matchAll(/reserves run --period (\S+)$/gm)].map(([, period]) => period);
  expect(periods.map((period) => period.slice(5))).toEqual(['12', '01', '02']);
  const runs = [];
  for (const period of periods) runs.push(await close(['--local'], { cwd, period }));
  for (const { code, manifest } of runs) {
    const models = new Set(Object.values(manifest.ifrs17.groups).map(({ model }) => model));
    expect([code, manifest.ifrs17.from, models]).toEqual([0, periods[0], new Set(['general', 'paa', 'vfa', 'held'])]);
  }
  const { run_id, ifrs17, directory } = runs[2].manifest;
  expect(
    runs[2]
      .csv('ifrs17-journal.csv')
      .filter(({ account, rests_on }) => !/^\d{4}$/.test(account) || rests_on !== 'expected'),
  ).toEqual([]);
  expect(await reserves(['verify', run_id], { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('IFRS 17 groups measured again'),
  });

  const { addToken, ask, running } = await serveConsole({ cwd });
  const token = await addToken('reader', 'viewer');
  const page = await (await ask(token, 'GET', `/runs/${run_id}`)).text();
  for (const words of [
    'NOT ACTUAL',
    Number(ifrs17.totals.USD.csm).toLocaleString('en', { minimumFractionDigits: 2 }),
    'ifrs17-pack.xlsx',
  ])
    expect(page).toContain(words);
  const pack = await (await ask(token, 'GET', `/api/runs/${run_id}/files/ifrs17-pack.xlsx`)).arrayBuffer();
  expect(Buffer.from(pack).equals(readFileSync(join(directory, 'ifrs17-pack.xlsx')))).toBe(true);
  running.child.kill();
});

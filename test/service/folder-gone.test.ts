import fs, { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { scheduleSchema } from '../../src/configuration/service-schema.js';
import { loadConfiguration, runClose } from '../../src/index.js';
import { isLocked, Lock, lockFolder } from '../../src/record/lock.js';
import { RecordWatch } from '../../src/service/record-watch.js';
import { Scheduler } from '../../src/service/scheduler.js';
import { bookOf, plainRows, SIMPLE_CONFIG } from '../support/books.js';
import { close, reserves, workspace } from '../support/cli.js';

/** Acts just before the call to the disk that it counts down to. */
const countdown = { calls: -1, act() {} };
for (const name of ['existsSync', 'readdirSync', 'readFileSync', 'mkdirSync']) {
  const call = fs[name];
  afterAll(() => {
    fs[name] = call;
    syncBuiltinESMExports();
  });
  fs[name] = (...args) => {
    if (countdown.calls-- === 0) countdown.act();
    return call(...args);
  };
}
syncBuiltinESMExports();

function company() {
  const cwd = workspace({ 'config/close.yaml': SIMPLE_CONFIG, 'book.csv': bookOf(plainRows(3)) });
  const out = join(cwd, 'reports');
  return {
    cwd,
    out,
    /** A disk that is unmounted leaves an empty folder. */
    lose(how) {
      renameSync(out, `${out}-away`);
      if (how === 'unmounted') mkdirSync(out);
    },
    putBack() {
      rmSync(out, { recursive: true, force: true });
      renameSync(`${out}-away`, out);
    },
    traces: () => (existsSync(out) ? readdirSync(out).filter((name) => name !== '.locks') : 'no folder'),
  };
}
const WAYS = [
  ['moved', 'no folder'],
  ['unmounted', []],
];

/** The alerts of a watch when `lose` comes just before each call to the disk that one look makes. */
async function alertsAtEachStep({ cwd, out }, lose, putBack) {
  for (const period of ['2025-11', '2025-12']) await close(['--portfolio', 'book.csv', '--local'], { cwd, period });
  const all = [];
  for (;;) {
    const alerts = [];
    const watch = new RecordWatch(out, ({ kind, text }) => alerts.push(`${kind}: ${text}`));
    const look = () => [watch.start(), watch.stop()];
    look();
    Object.assign(countdown, { calls: all.length, act: lose });
    look();
    const wasReached = countdown.calls < 0;
    countdown.calls = -1;
    if (!wasReached) break;
    look();
    all.push(alerts);
    putBack();
  }
  expect(all.length).toBeGreaterThan(20);
  return all;
}

test.each(WAYS)(
  '%s at any step of a look, the folder is told of once, and no run is called missing',
  async (how, left) => {
    const own = company();
    const putBack = () => {
      expect(own.traces()).toEqual(left);
      own.putBack();
    };
    const all = await alertsAtEachStep(own, () => own.lose(how), putBack);
    expect(all).toEqual(all.map(() => [expect.stringMatching(/^folder: .* has gone/)]));
  },
);

test('a period that is moved at any step of a look is told of once as missing, and never as damaged', async () => {
  const own = company();
  const [here, away] = [join(own.out, '2025-11'), join(own.cwd, 'away')];
  const all = await alertsAtEachStep(
    own,
    () => renameSync(here, away),
    () => renameSync(away, here),
  );
  expect(all).toEqual(all.map(() => [expect.stringMatching(/^missing: Run \S+ of 2025-11 /)]));
});

test.each(WAYS)('%s while the schedule catches up, no further period is closed', async (how, left) => {
  const { out, lose, traces } = company();
  const started = [];
  const closer = {
    async start(period) {
      if (started.push(period) === 1) lose(how);
    },
  };
  const schedule = scheduleSchema.parse({ time_zone: 'UTC', catch_up_from: '2024-01', closes: [{ kind: 'monthly' }] });
  const scheduler = new Scheduler(schedule, { postgres: { query: '$1' } }, out, closer, { info() {}, warn() {} });
  await scheduler.start();
  await scheduler.sweep();
  await scheduler.sweep();
  await scheduler.stop();
  expect([started, traces()]).toEqual([['2024-01'], left]);
});

async function closeOptions(cwd) {
  const configuration = await loadConfiguration(join(cwd, 'config/close.yaml'));
  const [portfolio, out] = [join(cwd, 'book.csv'), join(cwd, 'reports')];
  return { configuration, period: '2025-12', portfolio, out, local: true, workers: 1 };
}

test.each(WAYS)('%s during a close, no second record is begun, and the run can be resumed', async (how, left) => {
  const { cwd, lose, putBack, traces } = company();
  let runId = '';
  const recorded = (id) => {
    runId = id;
    lose(how);
  };
  const closing = runClose({ ...(await closeOptions(cwd)), observer: { info() {}, warn() {}, recorded } });
  await expect(closing).rejects.toThrow(/The record in .* has gone.*reserves resume/);
  expect(traces()).toEqual(left);
  putBack();
  // The run's lock went away with the folder. A command's exit frees it at once, but this process lives on.
  rmSync(join(cwd, 'reports/.locks'), { recursive: true });
  const resumed = await reserves(['resume', runId, '--local', '--json'], { cwd });
  expect(JSON.parse(resumed.stdout).counts.valued).toBe(3);
});

test.each(WAYS)('%s just before a scheduled close, that close begins no record', async (how, left) => {
  const { cwd, out, lose, traces } = company();
  mkdirSync(out);
  lose(how);
  await expect(runClose(await closeOptions(cwd), { scheduled: true })).rejects.toThrow(out);
  expect(traces()).toEqual(left);
});

test('a lock that is released while its folder is away is free soon after that is back, and frees no other', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const { out, lose, putBack } = company();
  const folder = lockFolder(out, 'scheduler');
  mkdirSync(out);
  const lock = Lock.take(folder);
  lose('unmounted');
  lock.release();
  const other = Lock.take(folder);
  vi.advanceTimersByTime(5000);
  expect(isLocked(folder)).toBe(true);
  other.release();
  putBack();
  expect(isLocked(folder)).toBe(true);
  vi.advanceTimersByTime(5000);
  expect([isLocked(folder), vi.getTimerCount()]).toEqual([false, 0]);
  vi.useRealTimers();
});

test('a decision about a folder that is not there says so, and makes none', async () => {
  const { cwd, out, traces } = company();
  const { code, stderr } = await reserves(['token', 'revoke', 'Ayu'], { cwd });
  expect([code, stderr, traces()]).toEqual([2, expect.stringContaining(`no output folder ${out}`), 'no folder']);
});

import { mkdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { parsePeriod } from '../../src/calendar/period.js';
import { scheduleSchema } from '../../src/configuration/service-schema.js';
import { newRunId } from '../../src/record/run-request.js';
import { Scheduler } from '../../src/service/scheduler.js';
import { Timetable } from '../../src/service/timetable.js';
import { workspace } from '../support/cli.js';

const running = [];
afterEach(async () => {
  await Promise.all(running.splice(0).map((scheduler) => scheduler.stop()));
  vi.useRealTimers();
});

/** A scheduler on a fake clock. Its closes are recorded in the folder as real ones are. */
async function schedulerAt(
  time,
  schedule,
  {
    out = workspace(),
    source = { postgres: { query: '$1' } },
    events = [],
    sweep = '*/30 * * * *',
    companions = [],
  } = {},
) {
  if (!vi.isFakeTimers()) vi.useFakeTimers();
  vi.setSystemTime(new Date(time));
  const now = () => new Date().toISOString().slice(0, 16);
  const closer = {
    async start(text) {
      events.push(`${now()} ${text}`);
      const { name, kind } = parsePeriod(text);
      const folder = join(out, name, newRunId(new Date(Date.now() + events.length)));
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, 'run.json'), JSON.stringify({ period_kind: kind, scheduled: true }));
    },
    agreesWithControl: async () => readFileSync(source.file.replace('{period}', '2025-12'), 'utf8') === 'whole',
    alert: (_, message) => events.push(`${now()} ${message}`),
  };
  const settings = scheduleSchema.parse({ time_zone: 'Asia/Jakarta', closes: [{ kind: 'monthly' }], ...schedule });
  const scheduler = new Scheduler(
    settings,
    source,
    out,
    closer,
    {
      info() {},
      warn: (message) => events.push(message),
    },
    companions,
  );
  running.push(scheduler);
  await scheduler.start(sweep);
  return { scheduler, events, out };
}
const runUntil = (time) => vi.advanceTimersByTimeAsync(Date.parse(time) - Date.now());

test('at the turn of the year, each kind closes the period that just ended, on the clock of its zone', async () => {
  const { events, scheduler } = await schedulerAt('2027-12-30T00:00Z', {
    closes: ['monthly', 'quarterly', 'annual'].map((kind) => ({ kind })),
  });
  await runUntil('2028-01-03T00:00Z');
  expect(events).toEqual(['2027-12', '2027-Q4', '2027'].map((period) => `2027-12-31T18:00 ${period}`));
  expect(scheduler.next()).toEqual({ period: '2028-01', at: '2028-02-01 01:00 Asia/Jakarta' });
});

test.each([
  ['2028', '2028-02-29T16:00 2028-02'],
  ['2027', '2027-02-28T16:00 2027-02'],
])('the last night of February %s', async (year, expected) => {
  const { events } = await schedulerAt(`${year}-02-27T00:00Z`, {
    closes: [{ kind: 'monthly', cron: '0 23 L * *', period: 'current' }],
  });
  await runUntil(`${year}-03-02T00:00Z`);
  expect(events).toEqual([expected]);
});

test.each([
  // Berlin went from 02:00 to 03:00 on 31 March 2024, and had 02:30 twice on 31 October 2021.
  ['a time that is skipped', '2024-03-30T00:00Z', '2024-04-02T00:00Z', '2024-03-31T01:00 2024-03'],
  ['a time that comes twice', '2021-10-30T00:00Z', '2021-11-02T00:00Z', '2021-10-31T00:30 2021-10'],
])('daylight saving: %s closes once', async (_, from, until, expected) => {
  const { events } = await schedulerAt(from, {
    time_zone: 'Europe/Berlin',
    closes: [{ kind: 'monthly', cron: '30 2 L * *', period: 'current' }],
  });
  await runUntil(until);
  expect(events).toEqual([expected]);
});

test('after downtime, two instances catch up in order and close nothing twice', async () => {
  const { scheduler, out, events } = await schedulerAt('2025-10-15T00:00Z', {});
  await scheduler.stop();
  await Promise.all([1, 2].map(() => schedulerAt('2026-01-10T00:00Z', {}, { out, events })));
  await runUntil('2026-01-11T00:00Z');
  expect(events.map((event) => event.slice(17))).toEqual(['2025-10', '2025-11', '2025-12']);
});

test('it waits for an extract, alerts once at the deadline, and closes when the file has stopped growing', async () => {
  const folder = workspace();
  const options = { source: { file: join(folder, '{period}.csv') }, sweep: '* * * * *' };
  const { events } = await schedulerAt('2025-12-31T17:50Z', { wait_minutes: '30', settle_seconds: '120' }, options);
  await runUntil('2025-12-31T19:00Z');
  expect(events).toEqual([expect.stringMatching(/^2025-12-31T18:30 .*2025-12\.csv has not arrived/)]);
  for (let minute = 1; minute <= 5; minute++) {
    writeFileSync(join(folder, '2025-12.csv'), 'x'.repeat(minute));
    await runUntil(`2025-12-31T19:0${minute}Z`);
  }
  await runUntil('2025-12-31T19:30Z');
  expect(events.slice(1)).toEqual(['2025-12-31T19:07 2025-12']);
});

test("one file for every period is never valued as another period's", async () => {
  const file = join(workspace({ 'book.csv': 'x' }), 'book.csv');
  utimesSync(file, new Date('2025-12-01'), new Date('2025-12-01'));
  const { events } = await schedulerAt('2026-01-05T00:00Z', { catch_up_from: '2025-11' }, { source: { file } });
  await runUntil('2026-01-05T02:00Z');
  expect(events).toEqual([
    expect.stringContaining('2025-11 was missed'),
    expect.stringContaining('older than the valuation date'),
  ]);
});

test.each([
  // 31 May and 30 November 2025 are a Saturday and a Sunday.
  ['0 23 LW * *', 'current', '2025-05-01', ['2025-05-31T23:00 2025-05', '2025-06-30T23:00 2025-06']],
  ['0 23 LW * *', 'current', '2025-11-01', ['2025-11-30T23:00 2025-11', '2025-12-31T23:00 2025-12']],
  ['0 1 30 * *', 'just_ended', '2026-02-01', ['2026-02-28T01:00 2026-01', '2026-03-30T01:00 2026-02']],
  ['0 1 5 * *', 'just_ended', '2026-02-06', ['2026-03-05T01:00 2026-02', '2026-04-05T01:00 2026-03']],
])('the cron %s (%s) skips no period from %s', (cron, period, since, expected) => {
  const [first, second] = new Timetable({ kind: 'monthly', cron, period }).from(Date.parse(since));
  expect([first, second].map((due) => `${new Date(due.at).toISOString().slice(0, 16)} ${due.period.name}`)).toEqual(
    expected,
  );
});

test('a cron that leaves out a month says at the start which period is the first that it skips', async () => {
  const { events } = await schedulerAt('2025-10-15T00:00Z', { closes: [{ kind: 'monthly', cron: '0 1 1 2-12 *' }] });
  expect(events).toEqual([expect.stringContaining('no month in which 2025-12 can be closed')]);
});

test.each([
  ['as soon as the copy agrees with it', 'whole', '18:11'],
  ['at the deadline, if the copy never does', 'short', '18:30'],
])('with a control file it closes %s', async (_, content, time) => {
  const folder = workspace({ '2025-12.csv': 'half' });
  const source = { file: join(folder, '{period}.csv'), control: join(folder, '{period}.ctl') };
  const { events } = await schedulerAt(
    '2025-12-31T17:50Z',
    { wait_minutes: '30', settle_seconds: '120' },
    { source, sweep: '* * * * *' },
  );
  await runUntil('2025-12-31T18:05Z');
  writeFileSync(join(folder, '2025-12.ctl'), 'x');
  await runUntil('2025-12-31T18:10Z');
  writeFileSync(join(folder, '2025-12.csv'), content);
  await runUntil('2025-12-31T19:00Z');
  expect(events).toEqual([`2025-12-31T${time} 2025-12`]);
});

test('it waits for the claims register too, until that has stood still', async () => {
  const folder = workspace({ '2025-12.csv': 'whole', '2025-12.ctl': 'x' });
  const source = { file: join(folder, '{period}.csv'), control: join(folder, '{period}.ctl') };
  const { events } = await schedulerAt(
    '2025-12-31T17:50Z',
    { wait_minutes: '30', settle_seconds: '120' },
    { source, sweep: '* * * * *', companions: [join(folder, 'claims-{period}.csv')] },
  );
  await runUntil('2025-12-31T18:10Z');
  writeFileSync(join(folder, 'claims-2025-12.csv'), 'claims');
  await runUntil('2025-12-31T19:00Z');
  expect(events).toEqual(['2025-12-31T18:13 2025-12']);
});

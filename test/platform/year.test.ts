import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bookOf, plainRows, SIMPLE_CONFIG } from '../support/books.js';
import { ROOT, reserves, until, workspace } from '../support/cli.js';
import { serveConsole } from '../support/console.js';
import { listeningHook } from '../support/hook.js';

const CONFIG = `${SIMPLE_CONFIG}portfolio: { file: "{period}.csv" }
gates: {}
schedule:
  time_zone: Asia/Jakarta
  settle_seconds: 0
  catch_up_from: 2024-12
  closes: [{ kind: monthly }, { kind: quarterly }, { kind: annual }]
webhook: { url_env: HOOK }`;

const MONTHS = [
  '2024-12',
  ...Array.from({ length: 12 }, (_, at) => `2025-${String(at + 1).padStart(2, '0')}`),
  '2026-01',
];
/** Two hundred old policies, and one more issued in each month so far. */
const rowsAt = (month) => [
  ...plainRows(200),
  ...MONTHS.filter((each) => each <= month).flatMap((each, at) => plainRows(1, `${each}-10`, 201 + at)),
];
const codes = (findings) => findings.map(({ code }) => code);

/** An operations team, its service and its webhook, on a clock that the test moves. */
async function company() {
  const cwd = workspace({ 'config/close.yaml': CONFIG });
  const hook = await listeningHook();
  const env = { HOOK: hook.url, NODE_OPTIONS: `--import ${join(ROOT, 'test/support/clock.mjs')}`, CLOCK_SHIFT: '0' };
  const command = (...args) => reserves(args, { cwd, env });
  const tokens = {};
  let site: Awaited<ReturnType<typeof serveConsole>>;
  const json = async (...request) => (await site.ask(tokens.operator, ...request)).json();
  const entryOf = async (period, kind = 'monthly') =>
    (await json('GET', '/api/periods')).calendar.find((each) => each.period === period && each.period_kind === kind);
  const recordOf = async (...close) => (await entryOf(...close)).record.run_id;
  return {
    hook,
    command,
    recordOf,
    out: join(cwd, 'reports'),
    url: () => site.url,
    page: async (path) => (await site.ask(tokens.operator, 'GET', path)).text(),
    manifestOf: (runId) => json('GET', `/api/runs/${runId}`),
    deliver(month, rows = rowsAt(month)) {
      writeFileSync(join(cwd, 'config/arriving'), bookOf(rows));
      renameSync(join(cwd, 'config/arriving'), join(cwd, `config/${month}.csv`));
    },
    /** Stops the service, and starts it again at this time in Jakarta. */
    async startAt(time) {
      site?.running.child.kill('SIGTERM');
      expect((await site?.running.done)?.code ?? 0).toBe(0);
      env.CLOCK_SHIFT = String(Date.parse(`${time}+07:00`) - Date.now());
      for (const role of site ? [] : ['operator', 'approver'])
        tokens[role] = (await command('token', 'add', role, '--role', role)).stdout.trim();
      site = await serveConsole({ cwd, env });
    },
    /** The next events, each of which is expected exactly once. */
    async told(count) {
      await until(() => hook.events.length >= count, `${count} events`);
      return hook.events.splice(0, count);
    },
    approve: async (runId, reason = undefined) =>
      (await site.ask(tokens.approver, 'POST', `/api/runs/${runId}/approve`, { reason })).json(),
    async rerun(runId, more = {}) {
      const { run_id } = await json('POST', `/api/runs/${runId}/rerun`, { reason: 'Mended', ...more });
      return (await site.settled(tokens.operator, run_id)).run_id;
    },
    /** The calendar, its page, its metrics and `runs` must agree. `flags` are those of each run of record. */
    async expectCloses(expected) {
      const runs = JSON.parse((await command('runs', '--json')).stdout);
      const [page, metrics] = await Promise.all(['/', '/metrics'].map(this.page));
      const { calendar } = await json('GET', '/api/periods');
      for (const [close, [state, flags]] of Object.entries(expected)) {
        const [period, kind = 'monthly'] = close.split(' ');
        const entry = calendar.find((each) => each.period === period && each.period_kind === kind);
        const run = runs.find(({ run_id }) => run_id === entry.record?.run_id);
        const raised = run && ['approved', 'needs_review', 'stale', 'missing'].filter((flag) => run[flag]);
        expect([close, entry.state, raised]).toEqual([close, state, flags]);
        const badge = new RegExp(`${period}</time><br><small>${kind}<.*?class="status[^>]*>(.*?)<`, 's').exec(page)[1];
        expect(badge.toLowerCase()).toBe(state.replace('_', ' '));
        const count = calendar.filter((each) => each.state === state).length;
        expect(metrics).toContain(`\nreserves_closes{state="${state}"} ${count}\n`);
      }
    },
  };
}

const WAITING = ['awaiting_approval', []];
const APPROVED = ['approved', ['approved']];
const HELD = ['needs_review', ['needs_review']];
const summary = (events) =>
  events.map(({ event, period, period_kind, kind }) => [event, period, period_kind ?? kind].join(' ').trim());

test('the record tells the truth through fourteen months', { timeout: 600_000 }, async () => {
  const team = await company();
  const { command, hook, deliver, recordOf, told, approve, manifestOf } = team;
  const approveAll = async (...months) => {
    for (const month of months) expect((await approve(await recordOf(month))).approved).toBe(true);
  };

  // Four ordinary months are caught up. April's extract is due, and has not come.
  for (const month of MONTHS.slice(0, 4)) deliver(month);
  await team.startAt('2025-05-01T02:00');
  const ordinary = await told(7);
  expect(ordinary.map(({ event, review }) => [event, review])).toEqual(Array(7).fill(['success', []]));
  expect(ordinary[6].link).toBe(`${team.url()}/runs/${ordinary[6].run_id}`);
  await approveAll('2024-12', '2025-01', '2025-02', '2025-03');
  await team.expectCloses({
    '2025-03': APPROVED,
    '2025-03 quarterly': WAITING,
    '2025-04': ['due', undefined],
    '2025-05': ['scheduled', undefined],
  });

  // A late extract: May is closed before April, and is stale once April arrives.
  deliver('2025-05');
  await team.startAt('2025-06-01T02:00');
  const [late, may] = await told(2);
  expect([late.text, may.event, codes(may.review)]).toEqual([
    expect.stringMatching(/2025-04 is past its deadline.*has not arrived/),
    'needs_review',
    ['no_previous_run'],
  ]);
  expect((await manifestOf(may.run_id)).previous_run.period).toBe('2025-03');
  await team.expectCloses({ '2025-04': ['overdue', undefined], '2025-05': HELD });
  expect(await team.page('/')).toContain('No run: 2025-04.');
  deliver('2025-04');
  expect(summary(await told(2)).sort()).toEqual(['alert 2025-05 stale', 'success 2025-04 monthly']);
  await team.expectCloses({ '2025-04': WAITING, '2025-05': ['stale', ['needs_review', 'stale']] });
  expect(await team.page('/')).toContain(`href="/start?run=${may.run_id}">Rerun it`);
  await approveAll('2025-04');
  await team.rerun(may.run_id);
  expect(summary(await told(1))).toEqual(['success 2025-05 monthly']);
  await approveAll('2025-05');

  // A repeated extract is held. When the right one replaces it, the closes of June are stale.
  deliver('2025-06', rowsAt('2025-05'));
  await team.startAt('2025-07-01T02:00');
  const repeated = await told(2);
  expect(repeated.map(({ event, review }) => [event, codes(review)])).toEqual(
    Array(2).fill(['needs_review', ['same_extract']]),
  );
  expect((await approve(repeated[0].run_id)).error).toMatch(/needs review.*same, byte for byte.*Give a reason/);
  await team.expectCloses({ '2025-05': APPROVED, '2025-06': HELD, '2025-06 quarterly': HELD });
  deliver('2025-06');
  expect((await told(1))[0].text).toMatch(/is stale. The extract .*2025-06.csv has changed/);
  await team.expectCloses({ '2025-06': ['stale', ['needs_review', 'stale']] });
  for (const { run_id } of repeated) await team.rerun(run_id, { current_extract: true });
  expect(summary(await told(2))).toEqual(['success 2025-06 monthly', 'success 2025-06 quarterly']);
  await approveAll('2025-06');

  // A cut extract, while the webhook is down. The event outlives two hours and a restart.
  deliver('2025-07', rowsAt('2025-07').slice(0, 103));
  hook.down = true;
  await team.startAt('2025-08-01T02:00');
  await until(() => hook.refused.length > 0);
  await team.expectCloses({ '2025-06': APPROVED, '2025-07': HELD });
  expect(await team.page('/metrics')).toContain('\nreserves_webhook_waiting 1\n');
  await team.startAt('2025-08-01T04:00');
  hook.down = false;
  const [cut] = await told(1);
  expect([cut, codes(cut.review)]).toEqual([hook.refused[0], ['row_change', 'reserve_change', 'vanished']]);
  expect([cut.text, cut.warning_texts]).toEqual([
    expect.stringMatching(/NEEDS REVIEW.*from 207 to 103.*104 \(50.24%\) are gone/),
    expect.arrayContaining([expect.stringContaining('gone from the portfolio with no status: 104')]),
  ]);
  expect((await command('void', cut.run_id, '--reason', 'Half a file')).code).toBe(0);
  await team.expectCloses({ '2025-07': ['void', undefined] });
  deliver('2025-07');
  await team.rerun(cut.run_id, { current_extract: true });
  expect(summary(await told(1))).toEqual(['success 2025-07 monthly']);
  await approveAll('2025-07');

  // A year-end has three closes, each with its own opening run and its own approval.
  for (const month of MONTHS.slice(8, 13)) deliver(month);
  await team.startAt('2026-01-01T02:00');
  expect((await told(8)).map(({ event }) => event)).toEqual(Array(8).fill('success'));
  await approveAll('2025-08', '2025-09', '2025-10', '2025-11', '2025-12');
  const [december, quarter, year] = await Promise.all(
    ['monthly', 'quarterly', 'annual'].map((kind) => recordOf('2025-12', kind)),
  );
  const openings = await Promise.all([december, quarter, year].map(manifestOf));
  expect(openings.map(({ previous_run }) => previous_run.period)).toEqual(['2025-11', '2025-09', '2024-12']);
  await approve(quarter);

  // A correction after sign-off.
  const corrected = join(
    workspace({ 'corrected.csv': bookOf(rowsAt('2025-11').with(0, '1,LIFE,2010-06-15,F,30,1000000,,,1')) }),
    'corrected.csv',
  );
  const flags = ['--portfolio', corrected, '--reason', 'Sex corrected', '--by', 'Ayu', '--local', '--json'];
  const november = JSON.parse((await command('rerun', await recordOf('2025-11'), ...flags)).stdout).run_id;
  await team.expectCloses({ '2025-11': APPROVED, '2025-12': APPROVED });
  const signed = await command('approve', november, '--by', 'Budi', '--reason', 'Sex corrected');
  expect(signed.stdout).toContain(`Run ${december} of 2025-12 (monthly) is stale`);
  expect(await told(1)).toMatchObject([{ event: 'alert', kind: 'stale', run_id: december }]);
  await team.expectCloses({ '2025-11': APPROVED, '2025-12': ['stale', ['approved', 'stale']] });
  const restated = await team.rerun(december);
  expect([summary(await told(1)), (await manifestOf(restated)).previous_run.run_id]).toEqual([
    ['success 2025-12 monthly'],
    november,
  ]);
  await approve(restated, 'November was corrected');
  const log = join(team.out, 'audit.jsonl');
  const backup = readFileSync(log);
  await approve(year);
  const yearEnd = { '2025-12': APPROVED, '2025-12 quarterly': APPROVED, '2025-12 annual': APPROVED };
  await team.expectCloses(yearEnd);

  // The log is put back from a backup that is one entry old.
  writeFileSync(log, backup);
  const lost = `no longer shows that approver approved run ${year}`;
  expect(await told(1)).toMatchObject([{ kind: 'log_break', text: expect.stringContaining(lost) }]);
  await team.expectCloses({ ...yearEnd, '2025-12 annual': WAITING });
  expect([await team.page('/'), (await command('runs')).stdout]).toEqual(Array(2).fill(expect.stringContaining(lost)));
  expect((await approve(year)).error).toContain('reserves doctor --acknowledge');
  expect((await command('doctor', '--acknowledge', '--reason', 'Restored on 1 January')).code).toBe(0);
  await approve(year);
  await team.expectCloses(yearEnd);
  expect([await team.page('/'), (await command('runs')).stdout]).toEqual(
    Array(2).fill(expect.stringContaining('Restored on 1 January')),
  );

  // A period that is moved away stays closed. January opens from the monthly close of December.
  renameSync(join(team.out, '2025-02'), join(team.out, '../moved'));
  deliver('2026-01');
  await team.startAt('2026-02-01T02:00');
  const last = await told(2);
  expect(summary(last).sort()).toEqual(['alert 2025-02 missing', 'success 2026-01 monthly']);
  expect((await manifestOf(await recordOf('2026-01'))).previous_run.run_id).toBe(restated);
  await team.expectCloses({ '2025-02': ['missing', ['approved', 'missing']], '2026-01': WAITING });
  expect([readdirSync(team.out).includes('2025-02'), hook.events]).toEqual([false, []]);

  // The whole folder goes, as when a disk is unmounted.
  renameSync(team.out, `${team.out}-away`);
  expect(await told(1)).toMatchObject([{ kind: 'folder', text: expect.stringContaining('has gone') }]);
  expect([await team.page('/healthz'), existsSync(team.out)]).toEqual(['{"status":"failing"}', false]);
});

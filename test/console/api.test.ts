import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { until } from '../support/cli.js';
import { GOOD_BOOK, MARKUP, serveConsole } from '../support/console.js';
import { slowBuild } from '../support/faults.js';

let site: Awaited<ReturnType<typeof serveConsole>>;
let token: string;
const json = async (...request) => (await site.ask(token, ...request)).json();

beforeAll(async () => {
  site = await serveConsole({ bin: slowBuild(500) });
  token = await site.addToken('operations', 'operator');
});

test('repeated posts with one key start one run, also after a restart', async () => {
  const post = (period) => site.ask(token, 'POST', '/api/runs', { period }, { 'idempotency-key': 'night' });
  const responses = await Promise.all([post('2025-11'), post('2025-11'), post('2025-11')]);
  expect(responses.map(({ status }) => status).sort()).toEqual([200, 200, 202]);
  const [{ run_id }] = await json('GET', '/api/runs');
  expect(await site.settled(token, run_id)).toMatchObject({
    status: 'complete_with_rejects',
    started_by: 'operations',
  });

  site.running.child.kill('SIGTERM');
  expect((await site.running.done).code).toBe(0);
  site = await serveConsole({ cwd: site.cwd, bin: slowBuild(500) });
  expect([
    (await (await post('2025-11')).json()).run_id,
    (await post('2025-12')).status,
    (await json('GET', '/api/runs')).length,
  ]).toEqual([run_id, 422, 1]);
});

test('an upload is checked, rerun, compared and looked up, and is not kept', async () => {
  const [{ run_id: before }] = await json('GET', '/api/runs');
  const { upload_id } = await json('POST', `/api/uploads?name=${encodeURIComponent('../../mended.csv')}`, GOOD_BOOK);
  expect((await json('POST', '/api/checks', { run: before, upload_id })).counts).toMatchObject({
    valued: 2,
    rejected: 0,
  });
  const { run_id: after } = await json('POST', `/api/runs/${before}/rerun`, { reason: 'Mended', upload_id });
  const rerun = await site.settled(token, after);
  expect([rerun.status, rerun.inputs[0].name, rerun.directory]).toEqual(['complete', 'mended.csv', undefined]);
  expect((await json('GET', `/api/compare?before=${before}&after=${after}`)).policies.unchanged).toBe(2);
  const { reserve } = await json('GET', `/api/runs/${after}/policy?id=${encodeURIComponent(MARKUP)}`);
  const download = await (await site.ask(token, 'GET', `/api/runs/${after}/files/policies.csv`)).text();
  expect(download).toBe(readFileSync(join(site.cwd, 'reports/2025-11', after, 'policies.csv'), 'utf8'));
  expect(download.split('\n')[1].endsWith(`,${reserve}`)).toBe(true);
  await until(() => readdirSync(join(site.cwd, 'reports/.uploads')).length === 0);

  const metrics = await (await site.ask(token, 'GET', '/metrics')).text();
  for (const line of [
    `last_success_timestamp_seconds ${Date.parse(rerun.finished_at) / 1000}`,
    'last_rejected_rows 0',
    'queue_depth 0',
    'runs{status="complete"} 1',
  ]) {
    expect(metrics).toContain(`\nreserves_${line}\n`);
  }
});

test('an upload past the limit is refused by both routes, and leaves nothing', async () => {
  const form = new FormData();
  form.set('period', '2025-12');
  form.set('extract', new Blob([Buffer.alloc(2 ** 20 + 1)]), 'large.csv');
  for (const [path, body] of [
    ['/api/uploads', Buffer.alloc(2 ** 20 + 1)],
    ['/checks', form],
  ]) {
    const response = await site.ask(token, 'POST', path, body);
    expect([response.status, await response.text()]).toEqual([413, expect.stringContaining('limit of 1 MB')]);
  }
  expect(readdirSync(join(site.cwd, 'reports/.uploads'))).toEqual([]);
});

test('a run refused for its input says why', async () => {
  const { upload_id } = await json('POST', '/api/uploads', 'not,a,portfolio\n');
  const started = await json('POST', '/api/runs', { period: '2025-12', upload_id });
  expect((started.run_id ? await site.settled(token, started.run_id) : started).error).toMatch(
    /refused.*no column for/,
  );
});

test('a close that stops with the service is resumed, and another is cancelled', async () => {
  const { run_id } = await json('POST', '/api/runs', { period: '2025-12' });
  site.running.child.kill('SIGKILL');
  site = await serveConsole({ cwd: site.cwd, bin: slowBuild(500) });
  expect((await site.settled(token, run_id)).status).toBe('interrupted');
  await json('POST', `/api/runs/${run_id}/resume`, {});
  expect((await site.settled(token, run_id)).status).toBe('complete_with_rejects');
  const next = await json('POST', '/api/runs', { period: '2026-01' });
  expect((await json('POST', `/api/runs/${next.run_id}/cancel`, { reason: 'Too early' })).status).toBe('cancelled');
  expect((await json('GET', `/api/runs/${next.run_id}/audit`)).at(-1)).toMatchObject({
    action: 'cancelled',
    actor: 'operations',
    reason: 'Too early',
  });
});

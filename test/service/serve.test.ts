import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { lastMonth, periodShifted } from '../../src/calendar/period.js';
import { HEADER, SIMPLE_CONFIG } from '../support/books.js';
import { start, until, workspace } from '../support/cli.js';
import { listRuns } from '../support/faults.js';
import { anyRedis, freePort } from '../support/redis.js';

const GOOD = `${HEADER}\n1,LIFE,2020-01-01,M,30,1000000,,,\n`;
const months = [-3, -2, -1].map((back) => periodShifted(lastMonth(), back + 1).name);
const service = (from, files) =>
  workspace({
    'config/close.yaml': `${SIMPLE_CONFIG}portfolio: { file: "{period}.csv" }
schedule: { time_zone: UTC, settle_seconds: 0, catch_up_from: ${from}, closes: [{ kind: monthly, cron: "0 0 1 * *" }] }
webhook: { url_env: HOOK }`,
    ...Object.fromEntries(Object.entries(files).map(([month, text]) => [`config/${month}.csv`, text])),
  });

const received = [];
const hook = createServer(async (request, response) => {
  received.push(JSON.parse(Buffer.concat(await request.toArray())));
  response.writeHead(received.length === 1 ? 503 : 204).end();
}).listen(0, '127.0.0.1');
await once(hook, 'listening');
afterAll(() => hook.close());

test('two services on one Redis close each missed period once, and the webhook is told how each went', async () => {
  const redis = await anyRedis();
  const cwd = service(months[0], {
    [months[0]]: GOOD,
    [months[1]]: `${GOOD}2,NOPE,2020-01-01,M,30,1,,,\n`,
    [months[2]]: 'not,a,portfolio\n',
  });
  const env = { HOOK: `http://127.0.0.1:${hook.address().port}/hunter2` };
  const services = [1, 2].map(() => start(['serve', '--redis', redis.url, '--workers', 1], { cwd, env }));
  await until(
    () =>
      received.some(({ event }) => event === 'failure') &&
      received.filter(({ event }) => event === 'success').length === 2,
  );
  for (const { child } of services) child.kill('SIGTERM');
  const ended = await Promise.all(services.map(({ done }) => done));
  expect(ended.map(({ code }) => code)).toEqual([0, 0]);
  expect(ended.map(({ stderr }) => stderr).join()).not.toContain('hunter2');

  expect(await listRuns(join(cwd, 'reports'))).toMatchObject([
    { period: months[1], status: 'complete_with_rejects', started_by: 'scheduler' },
    { period: months[0], status: 'complete' },
  ]);
  const [refused, retried] = received.filter(({ event }) => event === 'success');
  expect(retried).toEqual(refused);
  expect(received.find(({ event }) => event === 'rejects')).toMatchObject({
    period: months[1],
    counts: { rejected: 1 },
  });
  expect(received.find(({ event }) => event === 'failure').text).toContain('no column for');
});

test('a dead webhook does not fail a close', async () => {
  const cwd = service(months[2], { [months[2]]: GOOD });
  const running = start(['serve', '--local'], { cwd, env: { HOOK: `http://127.0.0.1:${await freePort()}/` } });
  await until(() => running.stderr.includes('The webhook failed'));
  running.child.kill('SIGTERM');
  expect((await running.done).code).toBe(0);
  expect(await listRuns(join(cwd, 'reports'))).toMatchObject([{ status: 'complete' }]);
});

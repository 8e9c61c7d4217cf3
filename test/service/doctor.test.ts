import { expect, test } from 'vitest';
import { SIMPLE_CONFIG } from '../support/books.js';
import { reserves, workspace } from '../support/cli.js';
import { skipWithout } from '../support/programs.js';
import { freePort, realRedis } from '../support/redis.js';

async function doctor(files, ...flags) {
  const { code, stdout } = await reserves(['doctor', '--json', ...flags], { cwd: workspace(files) });
  const { checks } = JSON.parse(stdout);
  return {
    code,
    checks,
    faults: checks.filter(({ result }) => result === 'fault').map(({ check, text }) => [check, text]),
  };
}

test('one fault does not hide the next, and no password is shown', async () => {
  const files = {
    'config/close.yaml': `${SIMPLE_CONFIG}portfolio: { file: "nowhere/{period}.csv" }
schedule: { time_zone: UTC, closes: [{ kind: monthly, cron: "0 25 1 * *" }] }
webhook: { url_env: NOT_SET_ANYWHERE }`,
    'reports/audit.jsonl': 'not an entry\n',
    'reports/tokens.json': '{',
  };
  const { code, faults } = await doctor(files, '--redis', `redis://:hunter2@127.0.0.1:${await freePort()}`);
  expect([code, JSON.stringify(faults).includes('hunter2')]).toEqual([1, false]);
  expect(faults).toEqual(
    [
      ['configuration', /not a cron expression/],
      ['configuration', /NOT_SET_ANYWHERE must hold/],
      ['portfolio', /nowhere.*no such file.*Mend its path/],
      ['folder', /tokens.json is damaged. Restore it/],
      ['log', /Line 1 .* damaged.*--acknowledge/],
      ['redis', /Cannot reach Redis/],
    ].map(([check, words]) => [check, expect.stringMatching(words)]),
  );
});

test('the folder is checked even when the configuration is not YAML', async () => {
  const { faults, checks } = await doctor({ 'config/close.yaml': 'bases: [' });
  expect([faults.map(([check]) => check), checks.map(({ check }) => check)]).toEqual([
    ['configuration'],
    ['configuration', 'folder', 'log', 'runs', 'redis'],
  ]);
});

test.skipIf(skipWithout('redis-server'))('a sound set-up has no fault', async () => {
  const { url } = await realRedis();
  const { code, checks } = await doctor({ 'config/close.yaml': `${SIMPLE_CONFIG}gates: {}\nredis: ${url}` });
  expect([code, new Set(checks.map(({ result }) => result)), checks.at(-1).text]).toEqual([
    0,
    new Set(['ok']),
    expect.stringContaining(url),
  ]);
});

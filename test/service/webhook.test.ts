import { afterEach, expect, test, vi } from 'vitest';
import { Webhook } from '../../src/service/webhook.js';
import { until, workspace } from '../support/cli.js';
import { listeningHook } from '../support/hook.js';

afterEach(() => vi.useRealTimers());

/** Only its clock and its one-second timer are moved: the posts are real. */
async function downHook() {
  const hook = await listeningHook();
  hook.down = true;
  vi.useFakeTimers({ toFake: ['Date', 'setInterval', 'clearInterval'] });
  const warnings = [];
  const webhook = new Webhook({ url: hook.url, attempts: 3 }, workspace(), { warn: (text) => warnings.push(text) });
  const tick = async (seconds, condition) => {
    vi.setSystemTime(Date.now() + 1000 * seconds);
    await until(() => vi.advanceTimersByTime(1000) && condition());
  };
  webhook.send({ event: 'alert', text: 'First' });
  await until(() => warnings.length === 1);
  return { hook, webhook, warnings, tick };
}

test('an alert outlives a webhook that is down for an hour, with no restart', async () => {
  const { hook, webhook, warnings, tick } = await downHook();
  for (let tries = 2; tries <= 13; tries++) await tick(300, () => warnings.length >= tries);
  hook.down = false;
  await tick(300, () => webhook.outbox.size === 0);
  await webhook.close();
  expect([hook.events, hook.refused.length]).toEqual([[hook.refused[0]], 13]);
});

test('after fourteen days it is given up, and the log says so', async () => {
  const { webhook, warnings, tick } = await downHook();
  await tick(14 * 86_400, () => webhook.outbox.size === 0);
  await webhook.close();
  expect(warnings.at(-1)).toBe('The webhook failed (status 503); giving up');
});

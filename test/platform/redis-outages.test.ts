import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, describe, expect, test } from 'vitest';
import { sampleBook } from '../support/books.js';
import { close, start, until, withRun, workspace } from '../support/cli.js';
import { expectResumable, listRuns, outputsOf, slowBuild } from '../support/faults.js';
import { skipWithout } from '../support/programs.js';
import { proxyTo, realRedis } from '../support/redis.js';

// These tests spend their time waiting, so they wait together.
describe.skipIf(skipWithout('redis-server')).concurrent('outages of Redis and of the coordinator', () => {
  let book: { cwd: string; portfolio: string };
  let impatient: typeof book;
  let undisturbed: Awaited<ReturnType<typeof close>>;
  let slow: string;
  beforeAll(async () => {
    [book, impatient] = await Promise.all([
      sampleBook(300, { execution: 'chunk_kb: 2, lock_seconds: 2' }),
      sampleBook(300, { execution: 'chunk_kb: 2, lock_seconds: 1, worker_wait_seconds: 1' }),
    ]);
    undisturbed = await close(['--local'], book);
    slow = slowBuild(30);
  });
  const closing = (redis, out = workspace(), options = book) =>
    start(['run', '--period', '2025-12', '--json', '--redis', redis.url, '--out', out, '--workers', 0], options);
  const worker = (redis, bin = undefined) => start(['worker', '--redis', redis.url, '--workers', 1], { bin });
  const expectUndisturbed = async (running) =>
    expect(outputsOf(withRun(await running.done))).toEqual(outputsOf(undisturbed));
  const warningsOf = ({ stderr }) => stderr.split('\n').filter((line) => line.includes('"level":40'));
  const polled = (redis) => until(async () => /cmdstat_smembers/.test(await redis.ask('INFO', 'commandstats')));

  /** A tight loop draws thousands of errors in this time. */
  async function expectFewRefusals(redis) {
    await redis.ask('CONFIG', 'RESETSTAT');
    await sleep(1500);
    expect(Number(/total_error_replies:(\d+)/.exec(await redis.ask('INFO', 'stats'))[1])).toBeLessThan(100);
  }

  test('Redis frozen under an idle worker, while its address moves to another', async () => {
    const [old, next] = [await realRedis(), await realRedis()];
    const address = await proxyTo(old);
    const standing = worker(address);
    await polled(old);
    old.freeze();
    address.target = next;
    await expectUndisturbed(closing(address));
    expect(standing.stderr).toContain('has not answered for 5 seconds');
  });

  test.each([
    ['connecting', 'info', /Cannot reach Redis.*has not answered/],
    ['setting up', 'smembers', /Redis at \S+ failed: it has not answered/],
    ['waiting for results', 'blpop', /Redis at \S+ is not answering.*Redis at \S+ failed: it has not answered/s],
  ])('Redis frozen while the run is %s is named, and no worker is blamed', async (_, command, message) => {
    const [redis, out] = [await realRedis(), workspace()];
    const address = await proxyTo(redis);
    address.before(command, redis.freeze);
    const { code, stderr } = await closing(address, out, impatient).done;
    expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/no worker/i);
    expect(stderr).toContain('reserves resume');
    if (command === 'blpop') await expectResumable(out, 'failed', undisturbed);
  });

  test('a coordinator that is itself held up, while connecting and then in a pulse, does not blame Redis', async () => {
    const address = await proxyTo(await realRedis());
    const running = closing(address, workspace(), impatient);
    for (const command of ['info', 'hvals']) {
      const stopped = address.before(command, () => running.child.kill('SIGSTOP'));
      running.child.kill('SIGCONT');
      await Promise.race([stopped, running.done]);
      await sleep(4200);
    }
    running.child.kill('SIGCONT');
    const { stderr } = await running.done;
    expect(stderr).toContain('No worker answered');
    expect(stderr).not.toMatch(/not answer|no answer/);
  });

  test('Redis frozen for a while in the middle of a run, which says so and then finishes', async () => {
    const redis = await realRedis();
    const address = await proxyTo(redis);
    worker(address);
    address.before('rpush', redis.freeze);
    const running = closing(address);
    await until(() => running.stderr.includes('is not answering'));
    redis.thaw();
    await expectUndisturbed(running);
    expect(running.stderr).toContain('is answering again');
  });

  test('a live coordinator renews its chunks, and a killed one leaves no policy without an expiry', async () => {
    const redis = await realRedis(['--rdbcompression', 'no']);
    const rows = readFileSync(book.portfolio, 'utf8').trim().split('\n').slice(1);
    const ids = rows.map((row) => row.split(',')[0]);
    async function expectAllToExpire(kinds) {
      const found = new Set();
      for (const key of await redis.ask('KEYS', '*')) {
        const content = (await redis.ask('DUMP', key)) ?? '';
        if (!ids.some((id) => content.includes(id))) continue;
        found.add(key.split(':')[2]);
        expect(await redis.ask('TTL', key), key).toSatisfy((seconds) => seconds > 0 && seconds <= 120);
      }
      expect(found).toEqual(new Set(kinds));
    }

    const running = closing(redis);
    const input = await until(async () => (await redis.ask('KEYS', '*:input:4'))[0]);
    await expectAllToExpire(['input']);
    await redis.ask('EXPIRE', input, 30);
    await until(async () => (await redis.ask('TTL', input)) > 60);
    running.child.kill('SIGKILL');
    await running.done;
    await expectAllToExpire(['input']);

    worker(redis);
    await until(async () => (await redis.ask('KEYS', '*:results')).length > 0);
    await expectAllToExpire(['input', 'results']);
  });

  test('an idle worker leaves a demoted server that no longer replicates, and a run there names the replica', async () => {
    const [old, next] = [await realRedis(['--masterauth', 'wrong']), await realRedis()];
    const address = await proxyTo(old);
    const standing = worker(address);
    await polled(old);
    await old.ask('REPLICAOF', '127.0.0.1', next.port);
    expect(await closing(address).done).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/it is a replica and not the primary.*reserves resume/),
    });
    address.target = next;
    await expectUndisturbed(closing(address));
    expect(warningsOf(standing)).toContainEqual(expect.stringContaining('it is a replica'));
    expect(standing.stderr).toContain('accepts work again');
  });

  test('a failover in the middle of a run: the worker waits quietly, follows, and serves the resumed run', async () => {
    const [old, out] = [await realRedis(['--repl-diskless-sync-delay', 0]), workspace()];
    const next = await realRedis(['--replicaof', '127.0.0.1', old.port]);
    await until(async () => (await next.ask('INFO', 'replication')).includes('master_link_status:up'));
    const address = await proxyTo(old);
    const standing = worker(address, slow);
    const running = closing(address, out);
    await address.before('rpush', () => standing.child.kill('SIGSTOP'));
    await until(async () => (await next.ask('KEYS', '*:offer')).length > 0);
    await next.ask('REPLICAOF', 'NO', 'ONE');
    await old.ask('REPLICAOF', '127.0.0.1', next.port);
    standing.child.kill('SIGCONT');
    const failed = await running.done;
    await expectFewRefusals(old);
    expect(failed).toMatchObject({ code: 1, stderr: expect.stringMatching(/failover.*reserves resume/) });

    address.target = next;
    await until(async () => (await next.ask('CLIENT', 'LIST')).includes('cmd=bzpopmin'));
    const [{ run_id }] = await listRuns(out);
    await expectUndisturbed(start(['resume', run_id, '--out', out, '--json', '--redis', address.url, '--workers', 0]));
    expect(warningsOf(standing).filter((line) => line.includes('it is a replica'))).toHaveLength(1);
    expect(warningsOf(standing).length).toBeLessThan(10);
  });

  test('a worker that Redis refuses a job does not ask in a tight loop, and says why', async () => {
    const redis = await realRedis();
    const standing = worker(redis);
    await polled(redis);
    await redis.ask('ACL', 'SETUSER', 'coordinator', 'on', '>secret', '~*', '+@all');
    await redis.ask('ACL', 'SETUSER', 'default', '-rpoplpush');
    closing({ url: redis.url.replace('//', '//coordinator:secret@') });
    await until(() => warningsOf(standing).length > 0);
    await expectFewRefusals(redis);
    expect(standing.stderr).toMatch(/inside a script \(NOPERM\).*docs\/redis\.md/);
  });
});

import { beforeAll, describe, expect, test } from 'vitest';
import { sampleBook } from '../support/books.js';
import { close, start, until, withRun, workspace } from '../support/cli.js';
import { beforeEachChunk, checkpointed, expectResumable, listRuns, outputsOf, slowBuild } from '../support/faults.js';
import { skipWithout } from '../support/programs.js';
import { realRedis } from '../support/redis.js';

describe.skipIf(skipWithout('redis-server'))('faults of workers and Redis', () => {
  let book: { cwd: string; portfolio: string };
  /** For a run that needs another process to start, which may take long on a busy machine. */
  let patient: typeof book;
  let undisturbed: Awaited<ReturnType<typeof close>>;
  beforeAll(async () => {
    book = await sampleBook(4000, { execution: 'chunk_kb: 8, lock_seconds: 1, worker_wait_seconds: 5' });
    patient = await sampleBook(4000, { execution: 'chunk_kb: 8, lock_seconds: 1' });
    undisturbed = await close(['--local'], book);
  });
  const closing = (redis, out, workers, bin = undefined) =>
    start(['run', '--period', '2025-12', '--json', '--redis', redis.url, '--out', out, '--workers', workers], {
      ...book,
      bin,
    });
  const closingOnOthers = (redis, out) =>
    start(['run', '--period', '2025-12', '--json', '--redis', redis.url, '--out', out, '--workers', 0], patient);
  const worker = (redis, bin = undefined) => start(['worker', '--redis', redis.url, '--workers', 1], { bin });
  const noKeys = (redis) => until(async () => (await redis.ask('KEYS', '*')).length === 0);

  test('a worker killed in the middle of a chunk', async () => {
    const redis = await realRedis();
    const doomed = worker(redis, slowBuild(60_000));
    const running = closingOnOthers(redis, workspace());
    await until(() => doomed.stderr.includes('in a chunk'));
    doomed.child.kill('SIGKILL');
    worker(redis);
    expect(outputsOf(withRun(await running.done))).toEqual(outputsOf(undisturbed));
    await noKeys(redis);
  });

  test('a worker frozen past its lock, which wakes and answers a chunk a second time', async () => {
    const [redis, out] = [await realRedis(), workspace()];
    const sleeper = worker(redis, slowBuild(200));
    const running = closingOnOthers(redis, out);
    await until(() => sleeper.stderr.includes('in a chunk'));
    sleeper.child.kill('SIGSTOP');
    worker(redis, slowBuild(60));
    await checkpointed(out, 500);
    sleeper.child.kill('SIGCONT');
    expect(outputsOf(withRun(await running.done))).toEqual(outputsOf(undisturbed));
    expect(sleeper.stderr).toMatch(/lock/i);
  });

  test('Redis restarted empty', async () => {
    const [redis, out] = [await realRedis(), workspace()];
    const running = closing(redis, out, 1, slowBuild(60));
    await checkpointed(out, 500);
    await redis.stop();
    await realRedis([], redis.port);
    expect(await running.done).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(/Redis at .* failed.*reserves resume/),
    });
    const resumed = await expectResumable(out, 'failed', undisturbed, ['--redis', redis.url]);
    expect(resumed.stderr).toMatch(/Resuming from row \d{3}/);
  });

  test('Redis out of memory', async () => {
    const [redis, out] = [await realRedis(), workspace()];
    const running = closing(redis, out, 1, slowBuild(60));
    await checkpointed(out);
    await redis.ask('CONFIG', 'SET', 'maxmemory', '1');
    expect(await running.done).toMatchObject({ code: 1, stderr: expect.stringContaining('out of memory') });
    await redis.ask('CONFIG', 'SET', 'maxmemory', '0');
    await expectResumable(out, 'failed', undisturbed, ['--redis', redis.url]);
    await noKeys(redis);
  });

  test('an evicting Redis is refused at the start', async () => {
    const [redis, out] = [await realRedis(['--maxmemory-policy', 'allkeys-lru']), workspace()];
    expect(await closing(redis, out, 1).done).toMatchObject({ code: 1, stderr: expect.stringContaining('noeviction') });
    expect(await redis.ask('KEYS', '*')).toEqual([]);
    await expectResumable(out, 'failed', undisturbed);
  });

  test.each([[['--local']], [[]]])(
    'a chunk that always throws is tried three times, then its rows are named %j',
    async (flags) => {
      const bin = beforeEachChunk(
        "if (task.firstLine > 900 && task.firstLine < 1000) { process._rawDebug('try ' + task.firstLine); throw new Error('poison'); }",
      );
      const out = workspace();
      const { code, stderr } = await close([...flags, '--out', out], { ...book, bin });
      const [, first] = /Rows (\d+) to \d+ could not be valued in 3 attempts: poison/.exec(stderr);
      expect([code, stderr.split(`try ${first}`).length - 1]).toEqual([1, 3]);
      await expectResumable(out, 'failed', undisturbed);
    },
  );

  test('no worker at all: it says so, then times out', async () => {
    const [redis, out] = [await realRedis(), workspace()];
    expect(await closing(redis, out, 0).done).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/No worker is on this run.*No worker answered/s),
    });
    await expectResumable(out, 'failed', undisturbed);
  });

  test('two runs at once on one Redis and one folder', async () => {
    const [redis, out] = [await realRedis(), workspace()];
    worker(redis, slowBuild(10));
    const runs = await Promise.all([1, 2].map(() => closingOnOthers(redis, out).done));
    for (const run of runs) expect(outputsOf(withRun(run))).toEqual(outputsOf(undisturbed));
    const listed = await listRuns(out);
    expect(listed.map(({ status }) => status)).toEqual(['complete', 'complete']);
    expect((await start(['verify', listed[0].run_id, '--out', out]).done).code).toBe(0);
  });
});

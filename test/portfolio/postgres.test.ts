import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { checkPortfolio, listRuns, rerunClose, resumeClose, runClose } from '../../src/index.js';
import { SIMPLE_CONFIG, sampleBook } from '../support/books.js';
import { close, readCsv, reserves, start, until, workspace } from '../support/cli.js';
import { INITDB, onePolicy, queryConfiguration, queryFolder, startPostgres } from '../support/postgres.js';
import { skipWithout } from '../support/programs.js';

describe.skipIf(skipWithout('PostgreSQL', INITDB ?? ''))('PostgreSQL', () => {
  let database: Awaited<ReturnType<typeof startPostgres>>;
  let book: { cwd: string; portfolio: string };

  beforeAll(async () => {
    [database, book] = await Promise.all([
      startPostgres('hunter2'),
      sampleBook(11_000, { execution: 'chunk_kb: 256' }),
    ]);
    const rows = readCsv(book.portfolio).map((row, line) => ({ line, ...row }));
    const typeOf = (name) =>
      /date/.test(name) ? 'date' : /line|term/.test(name) ? 'int' : /sum|gross/.test(name) ? 'numeric(24,3)' : 'text';
    await database.client.query(`CREATE TABLE book (${Object.keys(rows[0]).map((name) => `${name} ${typeOf(name)}`)})`);
    const json = JSON.stringify(rows, (_, value) => (value === '' ? null : value));
    await database.client.query('INSERT INTO book SELECT * FROM json_populate_recordset(null::book, $1)', [json]);
  });
  afterAll(() => database?.stop());

  function closeQuery(query, url = database.url) {
    const config = readFileSync(join(book.cwd, 'config/close.yaml'), 'utf8');
    const source = `postgres: { url_env: POLICY_DB, query: ${JSON.stringify(query)} }`;
    writeFileSync(
      join(book.cwd, 'database.yaml'),
      config.replace(/file: sample\S+/, () => source),
    );
    return close(['--local', '--config', 'database.yaml'], { ...book, env: { POLICY_DB: url, TZ: 'Asia/Jakarta' } });
  }

  test('the doctor has the server check the query, and says what it refuses', async () => {
    const diagnosis = async (query) => {
      const cwd = workspace({
        'config/close.yaml': `${SIMPLE_CONFIG}portfolio: { postgres: { url_env: DB, query: ${query} } }`,
      });
      const { code, stdout } = await reserves(['doctor', '--json'], { cwd, env: { DB: database.url } });
      return [code, JSON.parse(stdout).checks.find(({ check }) => check === 'database').text];
    };
    expect(await diagnosis('SELECT * FROM book')).toEqual([0, expect.stringContaining('accepts the query')]);
    expect(await diagnosis('SELECT * FROM nothing')).toEqual([1, expect.stringContaining('"nothing" does not exist')]);
  });

  test('the database and the file give identical policies.csv', async () => {
    const run = await closeQuery('SELECT * FROM book WHERE issue_date <= $1 ORDER BY line;');
    expect(run.text('policies.csv')).toBe((await close(['--local'], book)).text('policies.csv'));
    expect(run.stdout + run.stderr).not.toContain('hunter2');
  });

  test('the date is bound, and a numeric keeps every digit', async () => {
    const run = await closeQuery(`SELECT $1::text AS policy_id, 'LIFE' AS product, date '1950-01-01' AS issue_date,
      'M' AS sex, 60 AS issue_age, 123456789012345678.91 AS sum_assured`);
    expect(run.csv('policies.csv')).toMatchObject([{ policy_id: '2025-12-31', sum_assured: '123456789012345678.91' }]);
  });

  test('a query cannot write', async () => {
    await database.client.query('CREATE SEQUENCE counter');
    const run = await closeQuery("SELECT *, nextval('counter') FROM book");
    expect([run.code, run.stderr]).toEqual([2, expect.stringContaining('read-only transaction')]);
  });

  test('a wrong password is named as the cause, and not shown', async () => {
    const run = await closeQuery('SELECT 1', database.url.replace('hunter2', 'hunter3'));
    expect([run.code, run.stderr]).toEqual([2, expect.stringContaining('password authentication failed')]);
    expect(run.stderr).not.toContain('hunter3');
  });

  const SLOW = `${onePolicy()} FROM pg_sleep(600)`;

  async function isWaiting() {
    return (await database.client.query("SELECT 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep'")).rowCount > 0;
  }

  async function waiting(command) {
    const options = { cwd: queryFolder(SLOW), env: { POLICY_DB: database.url } };
    const running = start([...command, '--period', '2025-12', '--config', 'close.yaml'], options);
    await until(isWaiting);
    return { running, options };
  }

  test('a signal interrupts a run that waits for its query, and the server stops too', async () => {
    const { running } = await waiting(['run', '--local']);
    running.child.kill('SIGINT');
    expect(await running.done).toMatchObject({ code: 1, stderr: expect.stringContaining('reserves resume') });
    await until(async () => !(await isWaiting()));
    expect(database.log()).toContain('canceling statement due to user request');
  });

  test('so does cancel', async () => {
    const { running, options } = await waiting(['run', '--local']);
    const [{ run_id }] = JSON.parse((await reserves(['runs', '--json'], options)).stdout);
    expect((await reserves(['cancel', run_id], options)).code).toBe(0);
    expect((await running.done).stderr).toContain('was cancelled');
    await until(async () => !(await isWaiting()));
  });

  test.each(['SIGINT', 'SIGKILL'])('%s ends a check that waits, and its query', async (signal) => {
    const { running } = await waiting(['check']);
    running.child.kill(signal);
    expect((await running.done).code).not.toBe(0);
    await until(async () => !(await isWaiting()));
  });

  test("a check's own signal cancels its query", async () => {
    const stopper = new AbortController();
    const checking = checkPortfolio(await queryConfiguration(database.url, SLOW), { signal: stopper.signal });
    await until(isWaiting);
    stopper.abort();
    await expect(checking).rejects.toThrow('The check was stopped.');
    await until(async () => !(await isWaiting()));
  });

  test('the warning about the time zone reaches a resumed run, its report and a rerun', async () => {
    const configuration = await queryConfiguration(database.url, onePolicy({ issue_date: "timestamptz '2020-01-01'" }));
    const options = { out: workspace(), local: true, workers: 1 };
    const stopper = new AbortController();
    // The workers are announced once the snapshot has been taken.
    const observer = { info: () => stopper.abort(), warn() {} };
    await expect(
      runClose({ ...options, configuration, period: '2025-12', observer, signal: stopper.signal }),
    ).rejects.toThrow('stopped');

    vi.stubEnv('POLICY_DB', '');
    const [{ run_id }] = listRuns(options.out);
    const resumed = await resumeClose(run_id, options);
    expect(resumed.warnings).toEqual([expect.stringContaining('portfolio.postgres.time_zone')]);
    const report = await JSZip.loadAsync(readFileSync(join(resumed.directory, 'reserve-report.xlsx')));
    const parts = await Promise.all(report.file(/\.xml$/).map((part) => part.async('string')));
    expect(parts.join()).toContain('portfolio.postgres.time_zone');
    expect((await rerunClose(run_id, { ...options, reason: 'Again' })).warnings).toEqual(resumed.warnings);
  });
});

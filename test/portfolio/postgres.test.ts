import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { sampleBook } from '../support/books.js';
import { close, readCsv } from '../support/cli.js';
import { INITDB, startPostgres } from '../support/postgres.js';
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
});

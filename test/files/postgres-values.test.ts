import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { checkPortfolio } from '../../src/close/check-portfolio.js';
import { withPortfolio } from '../../src/configuration/configured-portfolio.js';
import { INITDB, onePolicy, queryConfiguration, startPostgres } from '../support/postgres.js';
import { skipWithout } from '../support/programs.js';
import { read } from '../support/reading.js';

const HEADER = 'policy_id,product,issue_date,sex,issue_age,sum_assured,term';
const CLEAN = `${HEADER}\nP1,ENDOW,2020-01-01,F,35,42000000,20`;
const JAKARTA = { time_zone: 'Asia/Jakarta' };
const PERIOD = { period: '2025-12' };

describe.skipIf(skipWithout('PostgreSQL', INITDB ?? ''))('what a query gives', () => {
  let database: Awaited<ReturnType<typeof startPostgres>>;

  beforeAll(async () => {
    database = await startPostgres('hunter2');
    // 03:00 on New Year's Day in Jakarta is still the old year in UTC.
    await database.client.query(`
      CREATE TABLE policies (id int, issued_at timestamptz, "Updated At" timestamptz, deleted_at timestamptz, day date);
      INSERT INTO policies VALUES (1, '2020-01-01 03:00+07', '2025-12-31 00:00+07', NULL, '2020-01-01');
      CREATE VIEW dated AS SELECT issued_at::date AS issued FROM policies;
      CREATE DOMAIN rupiah AS numeric(20, 3)`);
  });
  afterAll(() => database?.stop());

  /** `session` stands for the server's own settings. */
  const configured = (query, postgres = {}, session = '') =>
    queryConfiguration(`${database.url}?options=${encodeURIComponent(session)}`, query, postgres);
  const check = async (...settings) => checkPortfolio(await configured(...settings), PERIOD);

  async function valued(...settings) {
    const snapshot = await withPortfolio(await configured(...settings), PERIOD, (portfolio) =>
      [...portfolio.chunks(1e6)].map(({ bytes }) => bytes).join(''),
    );
    return read(`${HEADER}\n${snapshot}`);
  }

  async function expectClean(...settings) {
    expect((await valued(...settings)).text).toBe((await read(CLEAN)).text);
    expect((await check(...settings)).warnings).toEqual([]);
  }

  const ZONED = [
    `${onePolicy({ issue_date: 'issued_at' })} FROM policies`,
    `${onePolicy({ issue_date: 'issued_at::date' })} FROM policies`,
    `${onePolicy({ issue_date: "to_char(p.issued_at, 'YYYY-MM-DD')" })} FROM policies p JOIN policies q USING (id)`,
    `${onePolicy({ issue_date: 'issued' })} FROM dated`,
    `${onePolicy()} FROM policies WHERE "Updated At" >= $1`,
  ];

  test.each(ZONED)("with time_zone, the server's zone does not matter: %s", async (query) => {
    for (const zone of ['UTC', 'America/Los_Angeles']) await expectClean(query, JAKARTA, `-c TimeZone=${zone}`);
  });

  test.each(ZONED)('without it, a warning names the zone and the setting: %s', async (query) => {
    expect((await check(query, {}, '-c TimeZone=Asia/Jakarta')).warnings).toEqual([
      expect.stringMatching(/(issue_date|issued_at|"Updated At").*Asia\/Jakarta, and.*portfolio\.postgres\.time_zone/),
    ]);
  });

  test.each([
    `${onePolicy({ issue_date: 'day' })}, "Updated At" FROM policies WHERE deleted_at IS NULL ORDER BY issued_at DESC`,
    `${onePolicy({ issue_date: "(issued_at AT TIME ZONE 'Asia/Jakarta')::date" })} FROM policies`,
    `${onePolicy({ issue_date: "timezone('Asia/Jakarta', issued_at)" })} FROM policies`,
    `${onePolicy({ issue_date: 'p.day' })} FROM policies p JOIN policies q USING (id, issued_at)`,
    `${onePolicy()} FROM policies WHERE issued_at = (SELECT max(issued_at) FROM policies)`,
    `${onePolicy()}, 12::money AS commission`,
  ])('a column that decides nothing gets no warning: %s', async (query) => {
    expect(await check(query)).toMatchObject({ counts: { valued: 1 }, warnings: [] });
  });

  test('UTC as the configured zone is no cause for a warning', () =>
    expectClean(onePolicy({ issue_date: "timestamptz '2020-01-01 23:30+00'" }), { time_zone: 'UTC' }));

  test('an offset in seconds, as Jakarta had until 1923, is read', async () => {
    const query = onePolicy({
      issue_date: "'1990-01-01'",
      issue_age: '70',
      term: '40',
      birth_date: "timestamptz '1920-01-01'",
    });
    expect((await check(query, JAKARTA)).counts).toMatchObject({ valued: 1 });
  });

  test.each(['UTC+7', '+07:00', 'WIB'])('the zone %s is refused: its sign or meaning is unsure', (time_zone) =>
    expect(configured('SELECT 1', { time_zone })).rejects.toThrow(/time_zone: must be .*Asia\/Jakarta/),
  );

  test.each([
    ['a German date style', { issue_date: "timestamp '2020-01-01 23:59:59.9'" }, '-c DateStyle=German'],
    ['floats cut short', { sum_assured: '42000000.000000004::float8' }, '-c extra_float_digits=-15'],
    ['an interval as the term', { term: "interval '20 years'" }, '-c IntervalStyle=sql_standard'],
    ['a domain with three decimals', { sum_assured: '42000000::rupiah', issue_age: '35.000' }, ''],
    ['padded char(n)', { policy_id: "'P1'::char(9)", product: "'ENDOW'::char(9)", sex: "'F'::char(2)" }, ''],
    ['a date kept as a number', { issue_date: '20200101' }, ''],
    ['money that is cast', { sum_assured: '42000000::money::numeric' }, ''],
  ])('%s', (_, changes, session) => expectClean(onePolicy(changes), {}, session));

  test("text keeps its separators, quotes and letters, whatever the server's client_encoding", async () => {
    const query = onePolicy({ policy_id: `'é保;|,"1"'` });
    expect((await valued(query, {}, '-c client_encoding=LATIN1')).policies).toMatchObject([{ policy_id: 'é保;|,"1"' }]);
  });

  test.each([
    ['issue_date', "date 'infinity'"],
    ['issue_date', "date '2020-01-01 BC'"],
    ['sum_assured', "'NaN'::numeric"],
    ['sum_assured', "'Infinity'::float8"],
    ['sum_assured', 'ARRAY[42, 500]'],
    ['term', "interval '20 years 6 months'"],
    ['term', "interval '20 days'"],
  ])('%s as %s is rejected', async (column, value) => {
    expect((await check(onePolicy({ [column]: value }))).rejects).toMatchObject([{ column }]);
  });

  test('a real, which has lost digits, gets a warning', async () => {
    expect((await check(onePolicy({ sum_assured: '123456789::real' }))).warnings.join()).toMatch(/sum_assured.*digits/);
  });

  test('a money column gets the advice to cast it', async () => {
    expect((await check(onePolicy({ sum_assured: '42000000::money' }))).warnings).toContainEqual(
      expect.stringContaining('sum_assured::numeric'),
    );
  });

  test.each([
    '; -- the December extract',
    ";\n-- it's done;\n\n",
    ' /* a /* nested; */ comment */ ; ; /* ; */',
    " WHERE '; -- x' <> $tag$; -- $tag$ -- no semicolon",
    String.raw` WHERE E'\'; --' <> '' AND $1 > '2020-01-01';`,
  ])('a query may end in %j', (ending) => expectClean(`-- first; line\n${onePolicy()}${ending}`));

  test('a user who may not read the catalogue still gets the rows', async () => {
    await database.client.query("CREATE ROLE reader LOGIN PASSWORD 'hunter2'; REVOKE ALL ON pg_attribute FROM PUBLIC");
    const configuration = await queryConfiguration(database.url.replace('actuary', 'reader'), onePolicy());
    expect((await checkPortfolio(configuration, PERIOD)).counts.valued).toBe(1);
  });

  test('a second statement is refused', () =>
    expect(check(`${onePolicy()}; SELECT 2`)).rejects.toThrow(/must be one SELECT statement/));

  test('an error after the first rows stops the reading', async () => {
    const query = `${onePolicy({ policy_id: '1 / (10500 - n)' })} FROM generate_series(1, 11000) n`;
    await expect(check(query)).rejects.toThrow(/PostgreSQL \(POLICY_DB\): division by zero/);
  });
});

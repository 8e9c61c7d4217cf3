import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { closeBook, HEADER, SIMPLE_CONFIG } from '../support/books.js';

const GOOD = 'ENDOW,2020-03-15,M,35,100000000,20,,annual';

describe('bad rows', () => {
  const BAD = [
    ['A,ENDOW,2020-03-15,M,130,1000,20,,', 'age_outside_table', 'issue_age', '130'],
    ['B,ENDOW,2020-03-15,M,35,1000,20,21,', 'premium_term_over_term', 'premium_term', '21'],
    ['C,NOPE,2020-03-15,M,35,1000,20,,', 'unknown_product', 'product', 'NOPE'],
    ['D,ENDOW,2021-02-29,M,35,1000,20,,', 'invalid_date', 'issue_date', '2021-02-29'],
    ['E,ENDOW,2020-03-15,M,35,-1000,20,,', 'negative_amount', 'sum_assured', '-1000'],
    [`OK1,${GOOD}`, 'duplicate_id', 'policy_id', 'OK1'],
    ['F,ENDOW,2020-03-15,M,35,1,000,20,,', 'wrong_field_count', '', 'F,ENDOW,2020-03-15,M,35,1,000,20,,'],
    ['G,ENDOW', 'wrong_field_count', '', 'G,ENDOW'],
    ['H,ENDOW,2020-03-15,M,100,1000,13,,', 'term_past_table', 'term', '13'],
    ['I,LIFE,2000-03-15,M,35,1000,20,,', 'term_on_whole_life', 'term', '20'],
    ['J,ENDOW,2020-03-15,M,35,1000,20,5,single', 'single_premium_term', 'premium_term', '5'],
    ['K,ENDOW,2020-03-15,M,35,1000,,,', 'missing_value', 'term', ''],
    ['L,ENDOW,2020-03-15,X,35,1000,20,,', 'unknown_value', 'sex', 'X'],
    ['M,ENDOW,2020-03-15,M,35-39,1000,20,,', 'invalid_number', 'issue_age', '35-39'],
    ['N,ENDOW,2020-03-15,M,35,NaN,20,,', 'invalid_number', 'sum_assured', 'NaN'],
    ['O,ENDOW,2020-03-15,M,35,1000,20,,5', 'unknown_value', 'frequency', '5'],
    ['P,ENDOW,2020-03-15,M,35,1000,0,,', 'invalid_number', 'term', '0'],
    ['Q,JOINT,2020-03-15,M,35,1000,,,', 'missing_value', 'sex2', ''],
    ['R,constructor,2020-03-15,M,35,1000,20,,', 'unknown_product', 'product', 'constructor'],
    [`,${GOOD}`, 'missing_value', 'policy_id', ''],
    [`"S,${GOOD}`, 'unclosed_quote', 'policy_id', `"S,${GOOD}`],
  ];
  let run: Awaited<ReturnType<typeof closeBook>>;
  beforeAll(async () => {
    run = await closeBook([HEADER, `OK1,${GOOD}`, '', ...BAD.map(([row]) => row), `OK2,${GOOD}`].join('\n'));
  });

  test.each(BAD.map((each, index) => [...each, index]))('%s is rejected as %s', (_, code, column, value, index) => {
    expect(run.csv('rejects.csv')[index]).toMatchObject({ row: String(index + 4), code, column, value });
  });

  test('the rest is valued, and the run says that it is incomplete', () => {
    expect(run.code).toBe(3);
    expect(run.manifest.status).toBe('complete_with_rejects');
    expect(run.manifest.counts).toEqual({ read: BAD.length + 2, valued: 2, excluded: 0, rejected: BAD.length });
    expect(run.csv('policies.csv').map((row) => row.policy_id)).toEqual(['OK1', 'OK2']);
  });

  test('the manifest holds the hash of each output, and every log line the run id', () => {
    expect(run.manifest.outputs.map(({ name }) => name)).toContain('reserve-report.xlsx');
    for (const { name, sha256 } of run.manifest.outputs) {
      expect(
        createHash('sha256')
          .update(readFileSync(run.path(name)))
          .digest('hex'),
      ).toBe(sha256);
    }
    for (const line of run.stderr.trim().split('\n')) expect(JSON.parse(line).run_id).toBe(run.manifest.run_id);
  });
});

test('statuses and dates decide what is in force, before any row is rejected', async () => {
  const run = await closeBook(`${HEADER},status,status_date,previous_status
lapsed,ENDOW,2020-03-15,M,999,1000,20,,,lapsed,2025-12-31,
not-yet-lapsed,${GOOD},lapsed,2026-01-01,
in-force,${GOOD},,,
was-paid-up,${GOOD},died,2026-01-01,paid_up
paid-up,${GOOD},paid_up,,
revived-later,${GOOD},in_force,2026-01-01,lapsed
tomorrow,ENDOW,2026-01-01,M,35,1000,20,,,,,
today,ENDOW,2025-12-31,M,35,1000,20,,,,,
ends-today,ENDOW,2005-12-31,M,35,1000,20,,,,,
ends-tomorrow,ENDOW,2006-01-01,M,35,1000,20,,,,,
in-force,${GOOD},surrendered,,
`);
  expect(run.code).toBe(0);
  expect(run.csv('excluded.csv').map((row) => `${row.policy_id} ${row.code}`)).toEqual([
    'lapsed lapsed',
    'revived-later lapsed',
    'tomorrow not_yet_issued',
    'ends-today term_ended',
    'in-force surrendered',
  ]);
  const byId = Object.fromEntries(run.csv('policies.csv').map(({ policy_id, ...row }) => [policy_id, row]));
  expect(byId['not-yet-lapsed']).toEqual(byId['in-force']);
  expect(byId['was-paid-up']).toEqual(byId['paid-up']);
  expect(byId['paid-up']).toMatchObject({ net_premium: '0.00', valuation_premium: '0.00' });
  // On its first day a net level policy holds the premium that it has just paid.
  expect(byId.today.reserve).toBe(byId.today.net_premium);
  expect(byId['ends-tomorrow']).toMatchObject({ duration: '19', next_terminal_reserve: '1000.00' });
  expect(run.manifest.warnings).toContainEqual(expect.stringMatching(/excluded row repeats.*row 12/));
});

test('birth dates follow the age basis, and issue dates choose the basis', async () => {
  const config = `currency: IDR
bases:
  old: { table: cso-1980, interest: 5%, method: net_level }
  new: { table: cso-1980, interest: 5%, method: net_level, age_basis: next_birthday }
products:
  "007": { benefit: whole_life, basis: [{ issued_from: 2000-01-01, issued_before: 2020-01-01, use: old }, { issued_from: 2020-01-01, use: new }] }
`;
  const run = await closeBook(
    `policy_id,product,issue_date,sex,issue_age,birth_date,sum_assured
six-months,007,2019-12-31,F,,1989-06-30,1000000
a-day-short,007,2019-12-31,F,,1989-07-01,1000000
31,007,2019-12-31,F,31,1950-01-01,1000000
30,007,2019-12-31,F,30,,1000000
next,007,2020-01-01,F,,1990-01-01,1000000
early,007,1999-12-31,F,30,,1000000
unborn,007,2019-12-31,F,,2020-01-01,1000000
`,
    { config },
  );
  const [six, short, at31, at30, next] = run.csv('policies.csv');
  expect([six.reserve, short.reserve]).toEqual([at31.reserve, at30.reserve]);
  expect(at31.reserve).not.toBe(at30.reserve);
  expect([six.basis, next.basis, next.net_premium]).toEqual(['old', 'new', at31.net_premium]);
  expect(run.csv('rejects.csv').map((row) => row.code)).toEqual(['no_basis', 'invalid_date']);
});

test('currencies stay apart, and totals past 2^53 cents stay exact', async () => {
  // Lives that have outlived the table are held at the sum assured, so the right total is plain addition.
  const run = await closeBook(
    `policy_id,product,issue_date,sex,issue_age,sum_assured,currency
1,LIFE,1950-01-01,M,60,90000000000000.01,
2,LIFE,1950-01-01,M,60,999999999999999999.99,IDR
3,LIFE,1950-01-01,M,60,0.01,idr
4,LIFE,1950-01-01,M,60,1000.5,JPY
`,
    { config: `${SIMPLE_CONFIG}decimals: { JPY: 0 }` },
  );
  expect(run.manifest.totals).toEqual({
    IDR: { policies: 3, sum_assured: '1000090000000000000.01', reserve: '1000090000000000000.01' },
    JPY: { policies: 1, sum_assured: '1001', reserve: '1001' },
  });
  expect(run.manifest.warnings).toEqual([
    expect.stringMatching(/outlived.*4 rows/),
    expect.stringMatching(/IDR and JPY at the same interest/),
  ]);
});

test("users' text stays text, and a rider is not a repeat", async () => {
  const ids = ['=1+1', '@SUM(A1)', '-2+3', '0007', 'a,"b"\nc', 'Ünï', "'=kept"];
  const rows = ids.map((id) => `"${id.replaceAll('"', '""')}",${GOOD},`);
  const run = await closeBook([`${HEADER},coverage`, ...rows, `0007,${GOOD},+R`, '=cmd,=2+2,,,,,,,,'].join('\r\n'));
  expect(run.csv('policies.csv').map((row) => row.policy_id + row.coverage)).toEqual([
    "'=1+1",
    "'@SUM(A1)",
    "'-2+3",
    '0007',
    'a,"b"\nc',
    'Ünï',
    "''=kept",
    "0007'+R",
  ]);
  expect(run.csv('rejects.csv')).toMatchObject([{ row: '11', policy_id: "'=cmd", value: "'=2+2" }]);
});

test('commissioners warns of a negative first-year premium, and a premium that cannot be computed is rejected', async () => {
  const config = SIMPLE_CONFIG.replace('net_level', 'commissioners').replace('tmi-2019', 'sult');
  const run = await closeBook(`${HEADER}\n1,TERM,2020-01-01,M,30,1000,20,,\n2,LIFE,2025-01-01,M,128,1000,,,12\n`, {
    config,
  });
  expect(run.manifest.warnings).toEqual([expect.stringMatching(/basis net.*negative.*crvm/)]);
  expect(run.csv('rejects.csv')).toMatchObject([{ policy_id: '2', code: 'not_computable' }]);
});

test.each([
  ['', /empty/],
  [`${HEADER}\n\n`, /empty/],
  ['policy_id,product,issue_date,sex,issue_age\n1,TERM,2020-01-01,M,30\n', /sum_assured/],
])('the portfolio %j stops the run with exit 2', async (portfolio, message) => {
  const run = await closeBook(portfolio);
  expect(run.code).toBe(2);
  expect(run.stderr).toMatch(message);
  expect(run.stderr).not.toMatch(/\n\s+at /);
});

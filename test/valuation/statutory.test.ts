import { expect, test } from 'vitest';
import { sumOf } from '../../src/money/money.js';
import { HEADER, SIMPLE_CONFIG } from '../support/books.js';
import { read } from '../support/reading.js';

// With q level at a tenth, term cover has P = v·q and no terminal reserve, so each item can be worked by hand.
const files = { 'flat.csv': `age,q\n${Array.from({ length: 30 }, (_, at) => `${60 + at},0.1`).join('\n')}` };
const [COST, W] = [1e6 * (0.1 / 1.05), 0.9 / 1.05];

async function valued(basis, columns, cells, { issued = '2024-07-02', frequency = 1 } = {}) {
  const config = SIMPLE_CONFIG.replace('tmi-2019', 'flat.csv').replace(
    'method: net_level',
    `method: net_level, ${basis}`,
  );
  const result = await read(`${HEADER},${columns}\n1,TERM,${issued},M,60,1000000,5,,${frequency},${cells}`, '', {
    config,
    files,
  });
  return result.policies[0]
    ? Object.fromEntries(Object.entries(result.policies[0]).map(([name, text]) => [name, Number(text)]))
    : result.rejects[0];
}
const near = (value) => expect.closeTo(value, 1);
const LEFT = 183 / 365;

test('the cash value floor, and the ceded share of what is held', async () => {
  expect(await valued('cash_value_floor: true', 'cash_value,ceded_share', '80000,25%')).toMatchObject({
    unfloored_reserve: near(LEFT * COST),
    cash_value_excess: near(80_000 - LEFT * COST),
    reserve: 80_000,
    ceded_reserve: 20_000,
    net_reserve: 60_000,
  });
  expect(await valued('floor: zero', 'cash_value', '80000')).toMatchObject({ reserve: near(LEFT * COST) });
  expect(await valued('floor: zero', 'ceded_share', '25')).toMatchObject({
    code: 'invalid_number',
    column: 'ceded_share',
  });
  await expect(valued('cash_value_floor: true', 'other', '')).rejects.toThrow(/no column for cash_value/);
});

test("the unexpired year's cost of insurance", async () => {
  const policy = await valued('cost_of_insurance_floor: true', 'other', '', { frequency: 12 });
  expect(policy).toMatchObject({
    reserve: near(LEFT * COST),
    cost_of_insurance_excess: near(LEFT * COST - policy.unfloored_reserve),
  });
});

test('the deficiency reserve is the value of the shortfalls still to come', async () => {
  const onAnniversary = { issued: '2024-12-31' };
  const deficiency = (COST - 90_000) * (W + W ** 2 + W ** 3);
  expect(await valued('deficiency_reserve: true', 'gross_premium', '90000', onAnniversary)).toMatchObject({
    deficiency_reserve: near(deficiency),
    reserve: near(COST + deficiency),
  });
  expect(await valued('deficiency_reserve: true', 'gross_premium', '99000')).toMatchObject({ deficiency_reserve: 0 });
  expect(await valued('deficiency_reserve: true', 'gross_premium', '')).toMatchObject({
    code: 'missing_value',
    column: 'gross_premium',
  });
});

test("the reinsurer's shares of the deficiency reserve and the cash value floor are totalled apart", async () => {
  const config = SIMPLE_CONFIG.replace('tmi-2019', 'flat.csv').replace(
    'net_level',
    'net_level, deficiency_reserve: true, cash_value_floor: true',
  );
  const book = `${HEADER},gross_premium,cash_value,ceded_share\n1,TERM,2024-12-31,M,60,1000000,5,,1,90000,200000,25%`;
  const [group] = (await read(book, '', { config, files })).summary.reserves;
  const deficiency = (COST - 90_000) * (W + W ** 2 + W ** 3);
  expect([group.ceded_deficiency, group.ceded_cash_value].map(Number)).toEqual([
    near(deficiency / 4),
    near((200_000 - COST - deficiency) / 4),
  ]);
});

test('unearned and deferred premiums, under mean reserves', async () => {
  // Quarterly: premiums fell on 2 July and 2 October; two more are to come, the next in two of 92 days.
  const policy = await valued('interim: mean, unearned_premium: true, deferred_premium_asset: true', 'other', '', {
    frequency: 4,
  });
  const premium = policy.valuation_premium;
  expect(policy).toMatchObject({
    reserve: near(premium / 2),
    deferred_premium_asset: near(premium / 2),
    unearned_premium: near(((2 / 92) * premium) / 4),
  });
});

test('each sensitivity equals a close on that basis', async () => {
  const book = [
    HEADER,
    ...['TERM,2015-03-09,M,45,9e8,20,10,12', 'ENDOW,2020-08-30,F,30,5e8,25,,4', 'LIFE,2001-01-31,M,38,7e8,,,1'].map(
      (row, id) => `${id},${row}`,
    ),
  ].join('\n');
  const cases = [
    ['interest_shift: -1%', 'interest: 0.05', 'interest: 0.04'],
    ['mortality_multiplier: 1.2', 'interest', 'mortality_multiplier: 1.2, interest'],
    ['table: cso-1980', 'tmi-2019', 'cso-1980'],
    ['method: new_jersey', 'net_level', 'new_jersey'],
    ['method: zillmer, acquisition_rate: 3%', 'net_level', 'zillmer, acquisition_rate: 3%'],
  ];
  const { summary } = await read(book, '', {
    config: `${SIMPLE_CONFIG}sensitivities: { ${cases.map(([changes], at) => `s${at}: { ${changes} }`)} }`,
  });
  for (const [at, [, from, to]] of cases.entries()) {
    const { policies } = await read(book, '', { config: SIMPLE_CONFIG.replace(from, to) });
    expect(sumOf(summary.sensitivities.map(({ reserves }) => reserves[at]))).toEqual(
      sumOf(policies.map((row) => row.reserve)),
    );
  }
});

test('a policy that a sensitivity cannot value keeps its reserve, with a warning', async () => {
  const { summary, policies, warnings } = await read(`${HEADER}\n1,LIFE,2001-01-31,M,38,700000,,,`, '', {
    config: `${SIMPLE_CONFIG}sensitivities: { old: { table: flat.csv } }`,
    files,
  });
  expect([summary.sensitivities[0].reserves, warnings]).toEqual([
    [policies[0].reserve],
    [expect.stringContaining('the sensitivity old')],
  ]);
});

test('the run-off is each later reserve times the chance of lasting till then', async () => {
  const config = `${SIMPLE_CONFIG.replace('tmi-2019', 'flat.csv')}report: { run_off: true }`;
  const book = `${HEADER}\n1,ENDOW,2023-07-02,M,60,1000000,5,,4`;
  const [{ summary }, ...later] = await Promise.all(
    ['2025', '2026', '2027'].map((period) => read(book, '', { config, files, period })),
  );
  expect(summary.run_off[0].reserves.slice(1).map(Number)).toEqual([
    ...later.map(({ policies }, at) => near(0.9 ** (at + 1) * policies[0].reserve)),
    0,
  ]);
});

test('group_by totals by any heading, and writes it as text', async () => {
  const rows = ['=A', 'B', '=A'].map((branch, id) => `${id},LIFE,2001-01-31,M,38,700000,,,,${branch}`);
  const { summary, policies } = await read([`${HEADER},Kantor Cabang`, ...rows].join('\n'), '', {
    config: `${SIMPLE_CONFIG}group_by: [kantor_cabang, issue_year]`,
  });
  expect(summary.groups).toMatchObject([
    { values: ['=A', '2001'], policies: 2, reserve: (2 * policies[0].reserve).toFixed(2) },
    { values: ['B', '2001'] },
  ]);
  expect(policies[0].kantor_cabang).toBe("'=A");
  await expect(read(`${HEADER}\n${rows[0]}`, '', { config: `${SIMPLE_CONFIG}group_by: branch` })).rejects.toThrow(
    /group_by names "branch"/,
  );
});

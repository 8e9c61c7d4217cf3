import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { describe, expect, test } from 'vitest';
import { adequacyOf, totalsOf } from '../../src/valuation/summary/totals.js';
import { close, fixture, reserves, workspace } from '../support/cli.js';
import { readWorkbook, rowsOf } from '../support/libreoffice.js';
import { read } from '../support/reading.js';

// Small books that a careless rule values wrongly. Their figures are model-computed, by a separate implementation.

/** Values a case in this process, after any changes to the text of its configuration and its book. */
async function valued(name, { config = (text) => text, book = (text) => text } = {}) {
  const text = (file) => readFileSync(fixture('cases/valuation', name, file), 'utf8');
  const settings = config(text('close.yaml').replace(/^portfolio:.*$/m, ''));
  const result = await read(book(text('book-2025-12.csv')), '', { config: settings });
  return { ...result, totals: totalsOf(result.summary, {}).IDR, reserves: result.policies.map((row) => row.reserve) };
}
const changing = (from, to) => (text) => {
  expect(text).toContain(from);
  return text.replace(from, to);
};

function copyOf(name) {
  const cwd = workspace();
  cpSync(fixture('cases/valuation', name), cwd, { recursive: true });
  return cwd;
}

async function closeBothYears(name) {
  const cwd = copyOf(name);
  await close(['--local', '--config', 'close.yaml'], { cwd, period: '2024' });
  return close(['--local', '--config', 'close.yaml'], { cwd, period: '2025' });
}

describe('lapses', () => {
  test('nobody lapses for nothing after the last premium', async () => {
    expect((await valued('lapse-after-last-premium')).reserves).toEqual(['69606417.06', '161358361.79']);
  });

  test('a policy with a cash value and no scale does not lapse, and the run says so', async () => {
    const { reserves, warnings } = await valued('cash-value-forfeited');
    expect(reserves).toEqual(['37044346.27']);
    expect(warnings).toEqual([expect.stringMatching(/^E has no surrender_values.*never to lapse.*policy e/)]);
    expect((await valued('cash-value-forfeited', { config: changing('lapse: 8%, ', '') })).reserves).toEqual(reserves);
  });

  test('[0] says that leavers get nothing, as a blank or zero cash value does, and needs no warning', async () => {
    const stated = await valued('cash-value-forfeited', {
      config: changing('basis: b', 'surrender_values: [0], basis: b'),
    });
    expect(stated.warnings).toEqual([]);
    expect(Number(stated.reserves[0])).toBeLessThan(20e6);
    for (const cell of ['', '0']) {
      const { reserves, warnings } = await valued('cash-value-forfeited', { book: changing('36000000', cell) });
      expect([reserves, warnings]).toEqual([stated.reserves, [expect.stringMatching(/^E builds up savings.*\[0\]/)]]);
    }
  });

  test.each([
    ['[0, 0, 1%]', [expect.stringMatching(/less than half of a policy's cash value.*policy e/)]],
    ['[0, 0, 20%]', []],
  ])('a scale of %s is set beside the cash value of 36 in a hundred', async (scale, warnings) => {
    const config = changing('basis: b', `surrender_values: ${scale}, basis: b`);
    expect((await valued('cash-value-forfeited', { config })).warnings).toEqual(warnings);
  });

  test('a cash value that would decide the lapses must be readable', async () => {
    const { rejects } = await valued('cash-value-forfeited', { book: changing('36000000', 'ask') });
    expect(rejects).toMatchObject([{ column: 'cash_value' }]);
  });

  test('an adequacy test keeps a policy with a cash value in force too', async () => {
    const config = (text) =>
      `${text.replace('bases:', 'bases:\n  n: {table: tmi-2019, interest: 6%, method: net_level, adequacy_test: b}').replace('basis: b', 'basis: n')}`;
    const { totals, warnings } = await valued('cash-value-forfeited', { config });
    expect([totals.adequacy_reserve, warnings]).toEqual(['37044346.27', [expect.stringMatching(/never to lapse/)]]);
  });

  test.each([
    ['{ share_of_premiums: 80% }', 1],
    ['80%', 0],
  ])('bonuses with surrender values of %s get %i warning', async (values, count) => {
    const config = changing('benefit: endowment', `benefit: endowment, bonus_rate: 2%, surrender_values: ${values}`);
    const { warnings, counts } = await valued('cash-value-forfeited', { config });
    expect([counts.valued, warnings.filter((text) => /forfeit them/.test(text)).length]).toEqual([1, count]);
  });

  test.each([
    ['benefit: term', 0],
    ['benefit: term, return_of_premium: death', 0],
    ['benefit: credit_life, loan_rate: 0', 0],
    ['benefit: term, return_of_premium: maturity', 1],
    ['benefit: term, survival_benefits: { 15: 10% }', 1],
    ['benefit: pure_endowment', 1],
    ['benefit: annuity, deferment_years: 15', 1],
  ])('%s with no surrender values gets %i warning', async (design, count) => {
    const changes = { config: changing('benefit: endowment', design), book: changing('36000000', '') };
    const { warnings, counts } = await valued('cash-value-forfeited', changes);
    expect([counts.valued, warnings.filter((text) => /builds up savings/.test(text)).length]).toEqual([1, count]);
  });
});

test('monthly upkeep costs a twelfth for each month that is still to begin', async () => {
  const withExpenses = async (expenses) => {
    const config = changing('expenses: {renewal: {per_policy: 120000}}', `expenses: {${expenses}}`);
    return (await valued('upkeep-yearly-in-advance', { config })).reserves.map(Number);
  };
  const [none, monthly, yearly] = await Promise.all(
    ['', 'renewal: {per_policy: 120000}, timing: monthly', 'renewal: {per_policy: 120000}'].map(withExpenses),
  );
  // The first policy's next month begins in 30 of 31 days, and the second's last month in 2. Hardly anyone dies at 25.
  const upkeep = (months, first) =>
    Array.from({ length: months }, (_, j) => 1e4 * 1.06 ** (-(first + j) / 12)).reduce((a, b) => a + b);
  expect((monthly[0] - none[0]) / upkeep(11, 30 / 31)).toBeCloseTo(1, 3);
  expect((monthly[1] - none[1]) / upkeep(1, 2 / 31)).toBeCloseTo(1, 4);
  expect(yearly[0]).toBe(none[0]);
});

test('renewed cover holds what new cover does', async () => {
  const { reserves, warnings } = await valued('renewed-health-dropped', {
    config: changing('basis: b', 'renewable: true, basis: b'),
  });
  expect([reserves, warnings]).toEqual([['2702465.75', '2702465.75'], []]);
});

test.each([
  ['term,end_date', '1,2024-10-01', [/"end_date" has passed.*valued as renewed/]],
  ['term,end_date,status', '1,2020-10-01,in_force', []],
  ['term,end_date', '1,2026-10-01', []],
  ['end_date', '2026-10-01', [/taken as one term/]],
])('renewable cover with %s of %s', async (headings, cells, warnings) => {
  const book = () =>
    `policy_id,product,issue_date,sum_assured,gross_premium,${headings}\n1,H,2019-10-01,1000,365,${cells}`;
  const result = await valued('renewed-health-dropped', {
    config: changing('basis: b', 'renewable: true, basis: b'),
    book,
  });
  expect([result.reserves, result.warnings]).toEqual([['274.00'], warnings.map((text) => expect.stringMatching(text))]);
});

test('a woman on a table of men is warned of, and a man is not', async () => {
  const files = { 't.csv': readFileSync(fixture('cases/reading/table-male-only/t.csv')) };
  const config = readFileSync(fixture('cases/reading/table-male-only/close.yaml'), 'utf8').replace(
    /^portfolio:.*$/m,
    '',
  );
  const book = (...sexes) =>
    [
      'policy_id,product,issue_date,sex,issue_age,term,sum_assured',
      ...sexes.map((sex, at) => `${at},P,2025-12-31,${sex},60,1,1000`),
    ].join('\n');
  expect((await read(book('M', 'M'), '', { config, files })).warnings).toEqual([]);
  expect((await read(book('M', 'F', 'F'), '', { config, files })).warnings).toEqual([
    expect.stringMatching(/rates for men only.*2 rows, the first policy 1, row 3/),
  ]);
});

test('a survivor who has outlived the table within a term is warned of', async () => {
  const config =
    'currency: IDR\nbases: { b: { table: tmi-2019, interest: 5%, method: net_level } }\nproducts: { S: { benefit: term, lives: last_survivor, basis: b } }';
  const book = (issued) =>
    `policy_id,product,issue_date,sex,issue_age,sex2,issue_age2,term,sum_assured,first_death\n1,S,${issued},M,50,F,100,30,1000,1`;
  expect((await read(book('2014-01-01'), '', { config })).warnings).toEqual([]);
  expect((await read(book('2013-01-01'), '', { config })).warnings).toEqual([
    expect.stringMatching(/older than its mortality table/),
  ]);
});

describe('the product floor', () => {
  test('a total is never below its cash values, in a sensitivity either', async () => {
    const config = (text) => `${text}sensitivities: { higher: { interest_shift: 1% } }`;
    const { totals, summary } = await valued('blank-cash-value-offsets-floor', { config });
    expect(totals.reserve).toBe('60000000.00');
    expect(summary.sensitivities[0].reserves).toEqual(['60000000.00']);
  });

  test('nor is the net total below the cash values that are retained', async () => {
    const book = (text) =>
      text
        .replace('cash_value', 'cash_value,ceded_share')
        .replace('60000000\n', '60000000,25%\n')
        .replace(/,\n$/, ',,\n');
    const { totals } = await valued('blank-cash-value-offsets-floor', { book });
    expect(totals).toMatchObject({ reserve: '60000000.00', ceded_reserve: '15000000.00', net_reserve: '45000000.00' });
  });

  test('a net total above zero is not lowered with the gross one', async () => {
    const { totals } = await valued('ceded-with-product-floor');
    expect(totals).toMatchObject({ reserve: '0.00', ceded_reserve: '-6650378.31', net_reserve: '6650378.31' });
  });

  test('a net total below zero is lifted, though the gross one needs nothing', async () => {
    const book = (text) =>
      text
        .replace('6000000,\n', '6000000,90%\n')
        .replace('1000000000,20,,annual,12000000,80%', '100000000,20,,annual,1200000,');
    const { totals, policies } = await valued('ceded-with-product-floor', { book });
    const sum = (column) => (Number(policies[0][column]) + Number(policies[1][column])).toFixed(2);
    expect([sum('reserve') > 0, sum('net_reserve') < 0]).toEqual([true, true]);
    expect(totals).toMatchObject({ reserve: sum('reserve'), ceded_reserve: sum('reserve'), net_reserve: '0.00' });
  });
});

test.each([
  ['shown', (text) => text],
  ['not shown', changing(' deferred_premium_asset: true,', '')],
])('a mean reserve is tested net of its deferred premium, when that is %s', async (_, config) => {
  const { summary } = await valued('adequacy-ignores-deferred-premium', { config });
  // Ten of the year's twelve instalments of 3,077,674.63 are still to come.
  expect(adequacyOf(summary, { bases: [{ name: 'b', adequacy_test: 'g' }], decimals: {} })).toMatchObject([
    { deferred_premium: '2564728.86', shortfall: '1261039.34' },
  ]);
});

describe('a deficiency reserve goes on the reserve before floors', () => {
  test('so a floor that is higher already covers it', async () => {
    const { policies } = await valued('deficiency-on-top-of-cost-floor');
    expect(policies).toMatchObject([{ reserve: '54086.62', deficiency_reserve: '0.00' }]);
  });

  test.each(['floor: zero', 'floor: none, cost_of_insurance_floor: true'])(
    'and only the part above %s is added',
    async (floor) => {
      const [floored, bare] = await Promise.all(
        [floor, 'floor: none'].map(async (setting) => {
          const config = changing(
            'crvm, fractional: udd, cost_of_insurance_floor: true',
            `zillmer, acquisition_rate: 5%, ${setting}`,
          );
          return (
            await valued('deficiency-on-top-of-cost-floor', { config, book: changing('1996-12-29', '2025-06-29') })
          ).policies[0];
        }),
      );
      expect(floored.reserve).toBe(bare.reserve);
      expect(Number(floored.deficiency_reserve)).toBeLessThan(Number(bare.deficiency_reserve) - 100);
    },
  );
});

test('a policy that lapsed on its due date is not credited with that premium', async () => {
  const { manifest } = await closeBothYears('unpaid-premium-in-movement');
  expect(manifest.movement.IDR).toMatchObject({ net_premiums: '0.00', released_by_lapse: '-35874859.32' });
});

test('the Exhibit of Life Insurance shows policies that came and went', async () => {
  const run = await closeBothYears('issued-and-exited-in-period');
  const rows = rowsOf(await readWorkbook(run.path('naic-pack.xlsx')), 'Exhibit of Life Insurance');
  expect(rows.filter((row) => ['Issued', 'Death', 'Lapse'].includes(row[1])).map((row) => row.slice(1))).toEqual([
    ['Issued', 2, 800_000_000],
    ['Death', -1, -500_000_000],
    ['Lapse', -1, -300_000_000],
  ]);
  expect(run.manifest.warnings).toEqual([]);
});

test.each(['zero-def0', 'old-g0'])('the workbook of %s, which has no sum assured, holds only numbers', async (id) => {
  const cwd = copyOf('explain-not-a-number');
  const args = ['explain', id, '--period', '2025-12', '--config', 'close.yaml', '--xlsx', 'working.xlsx'];
  expect((await reserves(args, { cwd })).code).toBe(0);
  const zip = await JSZip.loadAsync(readFileSync(join(cwd, 'working.xlsx')));
  const parts = await Promise.all(zip.file(/xl\/(worksheets|charts)\/.*xml$/).map((file) => file.async('string')));
  expect(parts.length).toBeGreaterThan(2);
  expect(parts.join()).not.toMatch(/NaN|Infinity/);
});

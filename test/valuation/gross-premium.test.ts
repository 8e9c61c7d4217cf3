import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Random } from '../../src/sample/random.js';
import { closeBook, HEADER } from '../support/books.js';
import { close, ROOT, reserves, workspace } from '../support/cli.js';
import { read } from '../support/reading.js';

const configOf = (basis, more = '') => `currency: IDR
bases: { b: { ${basis} } }
products:
  TERM: { benefit: term, basis: b }
  ENDOW: { benefit: endowment, basis: b${more} }
  LIFE: { benefit: whole_life, basis: b }
  SECOND: { benefit: whole_life, lives: last_survivor, basis: b }`;
const COLUMNS = `${HEADER},sex2,issue_age2,gross_premium`;
const policiesOf = async (basis, rows, more = '', options = {}) =>
  (await read([COLUMNS, ...rows].join('\n'), '', { config: configOf(basis, more), ...options })).policies;

test.each(['end_of_year', 'end_of_period', 'immediate'])(
  'with the net premium and nothing else it is net level at anniversaries (%s)',
  async (claims) => {
    const rows = [
      'TERM,2015-12-31,M,45,1e9,20,15,12',
      'ENDOW,2020-12-31,F,30,1e9,25,,4',
      'LIFE,1990-12-31,M,38,1e9,,,1',
      'SECOND,2010-12-31,M,50,1e9,,20,2',
    ].map((row, id) => `${id},${row},F,47,`);
    const basis = `table: cso-2017-select, interest: 4%, claims: ${claims}, fractional: udd, floor: none`;
    const net = await policiesOf(`${basis}, method: net_level`, rows);
    const gross = await policiesOf(
      `${basis}, method: gross_premium`,
      rows.map((row, at) => row + net[at].net_premium),
    );
    for (const [at, policy] of gross.entries()) {
      // The premium was rounded to the cent, and is paid for some twenty years.
      for (const column of ['terminal_reserve', 'next_terminal_reserve', 'reserve'])
        expect(Math.abs(policy[column] - net[at][column])).toBeLessThan(0.12);
    }
  },
);

test("V₁₀ of whole life at 40 on the Standard Ultimate Life Table is actuarialmath's 0.0821997012", async () => {
  const expenses =
    'expenses: { first_year: { of_sum_assured: 0.005, of_premium: 60% }, renewal: { of_sum_assured: 0.0005, of_premium: 2% } }';
  const [policy] = await policiesOf(`table: sult, interest: 5%, method: gross_premium, ${expenses}`, [
    '1,LIFE,2015-12-31,M,40,1000000000,,,,,,6930000',
  ]);
  expect(policy.terminal_reserve / 1e9).toBeCloseTo(0.0821997012, 9);
});

const RATES = readFileSync(join(ROOT, 'tables/tmi-2019.csv'), 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => Number(line.split(',')[1]));
const [LAPSES, SURRENDERS] = [
  [0.15, 0.08, 0.03],
  [0, 0.02, 0.1, 0.2],
];
const inYear = (scale, t) => scale[Math.min(t, scale.length - 1)];

/** Spot rates of 4% to two years and 7% from ten, with a level forward rate between. */
function discount(years) {
  const share = Math.min(1, Math.max(0, (years - 2) / 8));
  return share === 0
    ? 1.04 ** -years
    : share === 1
      ? 1.07 ** -years
      : 1.04 ** (-2 * (1 - share)) * 1.07 ** (-10 * share);
}

/** Month by month from 31 December 2025, for a man whose policy began on `day` of its month. */
function plainProjection({ monthsGone, day, age, sum, term, paying, m, premium, endowment }) {
  const part = (31 - day) / 31;
  const flows = [];
  let inForce = 1;
  for (let month = monthsGone; month < 12 * term; month++) {
    const [t, r] = [Math.floor(month / 12), month % 12];
    const time = (at) => (at - monthsGone - part) / 12;
    const inflated = 1.03 ** (t - Math.floor(monthsGone / 12));
    const gone = month === monthsGone ? part : 0;
    if (month > monthsGone && r === 0) flows.push([time(month), inForce * 50_000 * inflated]);
    if (month > monthsGone && t < paying && r % (12 / m) === 0)
      flows.push([time(month), (inForce * premium * ((t === 0 ? 0.4 : 0.03) - 1)) / m]);
    const q = RATES[age + t] / 12;
    const deaths = (inForce * q * (1 - gone)) / (1 - q * (r + gone));
    flows.push([time(12 * t + 12), deaths * (sum + 700_000 * inflated)]);
    inForce -= deaths;
    const surrender = endowment ? inYear(SURRENDERS, t) : 0;
    const lapses =
      month < 12 * term - 1 && (month < 12 * paying - 12 / m || surrender > 0)
        ? inForce * (1 - (1 - inYear(LAPSES, t)) ** (1 / 12))
        : 0;
    inForce -= lapses;
    flows.push([
      time(month + 1),
      lapses * surrender * sum + (endowment && month === 12 * term - 1 ? inForce * sum : 0),
    ]);
  }
  return flows;
}

test('the projection agrees with a plain one on random policies, with lapses and a curve', async () => {
  const random = new Random('projection');
  const plans = Array.from({ length: 300 }, () => {
    const term = random.between(2, 30);
    const [sum, m] = [random.between(1, 900) * 1e6, random.pick([1, 2, 3, 4, 6, 12])];
    const terms = {
      monthsGone: random.between(0, 12 * term - 1),
      day: random.between(1, 28),
      paying: random.between(1, term),
    };
    return {
      ...terms,
      term,
      sum,
      m,
      age: random.between(20, 70),
      premium: sum / random.pick([20, 100, 500]),
      endowment: random.next() < 0.5,
    };
  });
  const rows = plans.map(({ monthsGone, day, age, sum, term, paying, m, premium, endowment }, id) =>
    [
      id,
      endowment ? 'ENDOW' : 'TERM',
      new Date(Date.UTC(2025, 11 - monthsGone, day)).toISOString().slice(0, 10),
      'M',
      age,
      sum,
      term,
      paying,
      m,
      '',
      '',
      premium,
    ].join(),
  );
  const basis = `table: tmi-2019, interest: { curve: "{period}.csv" }, method: gross_premium, floor: none, lapse: [${LAPSES}],
    expenses: { first_year: { of_premium: 40% }, renewal: { per_policy: 50000, of_premium: 3% }, inflation: 3%, per_claim: 700000 }`;
  const options = {
    config: configOf(basis, `, surrender_values: [${SURRENDERS}]`),
    files: { '2025-12.csv': 'Tenor;Yield (%)\n2;4,00\n1,0E+01;7,00' },
    chunkBytes: 5000,
  };
  const { policies, summary } = await read([COLUMNS, ...rows].join('\n'), '', options);
  const total = (flows, weight) => flows.reduce((sum, [time, amount]) => sum + amount * weight(time), 0);
  for (const [at, plan] of plans.entries())
    expect(Math.abs(policies[at].reserve - total(plainProjection(plan), discount))).toBeLessThan(0.006);

  const all = plans.flatMap(plainProjection);
  const [{ years, duration }] = summary.cash_flows;
  expect(duration).toBeCloseTo(total(all, (time) => time * discount(time)) / total(all, discount), 3);
  const cash = years.reduce(
    (sum, { year, present_value, ...flows }) => sum + Object.values(flows).reduce((a, b) => a + Number(b), 0),
    0,
  );
  expect(cash / total(all, () => 1)).toBeCloseTo(1, 9);
});

test('margins give the reserve of the adverse basis, and the best estimate is shown apart', async () => {
  const basis = (more) => `table: tmi-2019, method: gross_premium, floor: none, ${more}`;
  const best = 'interest: 6%, lapse: 10%, expenses: { renewal: { per_policy: 1000 } }';
  const rows = ['1,TERM,2020-05-05,M,50,1e8,20,,12,,,500000'];
  const [[both], [plain], [adverse]] = await Promise.all(
    [
      `${best}, margins: { mortality: 10%, lapse: -20%, expenses: 5%, interest: 1% }`,
      best,
      'interest: 5%, mortality_multiplier: 1.1, lapse: 8%, expenses: { renewal: { per_policy: 1050 } }',
    ].map((more) => policiesOf(basis(more), rows)),
  );
  expect(both).toMatchObject({
    reserve: adverse.reserve,
    best_estimate: plain.reserve,
    margin: (adverse.reserve - plain.reserve).toFixed(2),
  });
});

test("floor: product lifts a product's total to zero by an adjustment, and an adequacy test shows the shortfall", async () => {
  const config = `currency: IDR
bases:
  g: { table: tmi-2019, interest: 3%, method: gross_premium, floor: product }
  n: { table: tmi-2019, interest: 6%, method: net_level, adequacy_test: g }
products: { TERM: { benefit: term, basis: g }, ENDOW: { benefit: endowment, basis: g }, OLD: { benefit: endowment, basis: n } }`;
  const rows = ['TERM,9000000', 'TERM,1', 'ENDOW,3000000', 'OLD,3000000'].map(
    (row, id) => `${id},${row.replace(',', ',2020-05-05,M,40,100000000,20,,,,,')}`,
  );
  const run = await closeBook([COLUMNS, ...rows].join('\n'), { config });
  const [gain, loss, endowment, old] = run.csv('policies.csv').map((row) => Number(row.reserve));
  expect(run.manifest.totals.IDR).toMatchObject({
    floor_adjustment: (-gain - loss).toFixed(2),
    reserve: (endowment + old).toFixed(2),
  });
  expect(run.manifest.adequacy).toMatchObject([{ product: 'OLD', shortfall: (endowment - old).toFixed(2) }]);
  expect(run.manifest.warnings).toEqual([expect.stringContaining('OLD fails its adequacy test')]);
});

test.each([
  ['term,rate\n1,5\n', /not a likely rate/],
  ['term,rate\n1,5%\n1,6%\n', /given twice/],
  ['term,forward rate\n1,5%\n', /headed rate or spot/],
  ['term,rate\n1,0,05\n', /not a term and a rate/],
])('the curve %j is refused', (curve, message) =>
  expect(
    policiesOf('table: sult, interest: c.csv, method: gross_premium', [], '', { files: { 'c.csv': curve } }),
  ).rejects.toThrow(message),
);

test('lapse rates named by policy year are the list that they spell out', async () => {
  const rows = ['1,TERM,2025-05-05,M,50,1e8,20,,12,,,500000'];
  const [named, listed] = await Promise.all(
    ['{ 1: 10%, 3: 4% }', '[10%, 10%, 4%]'].map((lapse) =>
      policiesOf(`table: sult, interest: 5%, method: gross_premium, floor: none, lapse: ${lapse}`, rows),
    ),
  );
  expect(named).toEqual(listed);
});

test('when everyone lapses at the end of the month, the reserve is its claims and the surrender value', async () => {
  const basis = 'table: tmi-2019, interest: 0, method: gross_premium, lapse: [0, 0, 60%], margins: { lapse: 90% }';
  const [policy] = await policiesOf(basis, ['1,ENDOW,2023-05-31,M,50,1e8,20,,1,,,4000000'], ', surrender_values: 10%');
  const reserveIn = (t, r) => {
    const dying = RATES[50 + t] / (12 - r * RATES[50 + t]);
    return dying * 1e8 + (1 - dying) * 1e7;
  };
  expect(Number(policy.reserve)).toBeCloseTo(reserveIn(2, 7), 1);
  expect(Number(policy.terminal_reserve)).toBeCloseTo(reserveIn(2, 0) - 4e6, 1);
  expect(Number(policy.next_terminal_reserve)).toBeCloseTo(reserveIn(3, 0) - 4e6, 1);
});

test('a curve with a term of one week verifies, and leaves no residual, with claims paid at once', async () => {
  const config = configOf('table: tmi-2019, interest: curve.csv, method: gross_premium, claims: immediate');
  const files = { 'config/curve.csv': 'term,spot\n0.02,2%\n0.5,4%\n10,7%' };
  const cwd = workspace({
    'config/close.yaml': config,
    'book.csv': `${COLUMNS}\n1,LIFE,2020-05-15,M,70,1e10,,,12,,,4e8`,
    ...files,
  });
  const args = ['--portfolio', 'book.csv', '--local'];
  await close(args, { cwd, period: '2025-11' });
  const { manifest } = await close(args, { cwd });
  expect(Math.abs(manifest.movement.IDR.residual)).toBeLessThan(0.03);
  expect(JSON.parse((await reserves(['verify', manifest.run_id, '--json'], { cwd })).stdout).problems).toEqual([]);
});

test("a guarantee is paid to its end, though the survivor's table ends sooner", async () => {
  const config = `currency: IDR
bases: { b: { table: tmi-2019, interest: 5%, method: gross_premium } }
products: { A: { benefit: annuity, lives: last_survivor, guaranteed_years: 5, basis: b } }`;
  const rows = [
    '1,A,2024-12-31,M,109,1000000,,,single,F,60,1,2,',
    '2,A,2024-12-31,M,95,1000000,,,single,F,60,1,2,300%',
  ];
  const cwd = workspace({
    'config/close.yaml': config,
    'book.csv': [`${COLUMNS},first_death,extra_mortality`, ...rows].join('\n'),
  });
  const run = await close(['--portfolio', 'book.csv', '--local'], { cwd });
  const certain = (payments) => ((1e6 * (1 - 1.05 ** -payments)) / 0.05).toFixed(2);
  const expected = { reserve: certain(3), next_terminal_reserve: (Number(certain(2)) + 1e6).toFixed(2) };
  expect(run.csv('policies.csv')).toMatchObject([expected, expected]);
  expect(
    JSON.parse((await reserves(['verify', run.manifest.run_id, '--all', '--json'], { cwd })).stdout).problems,
  ).toEqual([]);
});

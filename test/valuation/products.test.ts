import { expect, test } from 'vitest';
import { read } from '../support/reading.js';
import { asCsv } from '../support/whole-book.js';

const NET = 'table: sult, interest: 5%, method: net_level, fractional: udd';
const GROSS = 'table: sult, interest: 5%, method: gross_premium, floor: none';
const SUM = 1e10;

/** One policy issued at the valuation date unless stated otherwise. Amounts come back per unit sum assured. */
async function valued(product, columns = {}, basis = NET) {
  const row = {
    policy_id: 1,
    product: 'P',
    issue_date: '2025-12-31',
    sex: 'M',
    issue_age: 40,
    sum_assured: SUM,
    frequency: 'single',
    gross_premium: 0,
    ...columns,
  };
  const { policies, rejects, counts } = await read(asCsv([row]), '', {
    config: `currency: IDR\nbases: { b: { ${basis} } }\nproducts: { P: { basis: b, ${product} } }`,
  });
  return policies[0]
    ? Object.fromEntries(Object.entries(policies[0]).map(([name, text]) => [name, text / SUM]))
    : (rejects[0] ?? counts);
}

/** The table is Makeham's law: A = 0.00022, B = 2.7·10⁻⁶, c = 1.124. Deaths are uniform between birthdays. */
function alive(age, years) {
  const whole = (t) => Math.exp(-0.00022 * t - (2.7e-6 * 1.124 ** age * (1.124 ** t - 1)) / Math.log(1.124));
  const t = Math.floor(years + 1e-9);
  return whole(t) + (years - t) * (whole(t + 1) - whole(t));
}
const total = (from, until, term) =>
  Array.from({ length: until - from }, (_, k) => term(from + k)).reduce((a, b) => a + b, 0);
const v = (years) => 1.05 ** -years;
const dying = (age, month) => alive(age, month / 12) - alive(age, (month + 1) / 12);

/** The single premium under net level, and the reserve just before it under gross premium valuation. */
async function expectWorth(product, columns, expected, digits = 8) {
  expect((await valued(product, columns)).net_premium).toBeCloseTo(expected, digits);
  expect((await valued(product, columns, GROSS)).terminal_reserve).toBeCloseTo(expected, digits);
}

const TWO = { issue_age: 60, sex2: 'F', issue_age2: 60 };
test.each([
  ['benefit: annuity', { issue_age: 20 }, 19.9663938],
  ['benefit: annuity, lives: joint_life', TWO, 13.2496828],
  ['benefit: annuity, lives: last_survivor', TWO, 16.5584658],
  ['benefit: annuity, payments_a_year: 12', { term: 20 }, 12.7005628],
])('the published annuity-due: %s %j', (product, columns, expected) => expectWorth(product, columns, expected, 7));

test.each([1, 25, 50, 65])('a monthly annuity deferred %i years', async (deferment) => {
  const expected = total(12 * deferment, 1080, (k) => (v(k / 12) * alive(40, k / 12)) / 12);
  await expectWorth('benefit: annuity, payments_a_year: 12', { deferment }, expected);
  const woolhouse = await valued(
    'benefit: annuity, payments_a_year: 12',
    { deferment },
    NET.replace('udd', 'woolhouse3'),
  );
  expect(woolhouse.net_premium / expected).toBeCloseTo(1, deferment > 50 ? 0 : 1);
});

test('a quarterly annuity in arrears, deferred five years and then guaranteed for ten', () =>
  expectWorth(
    'benefit: annuity, payments_a_year: 4, paid: in_arrears, deferment_years: 5, guaranteed_years: 10',
    {},
    total(21, 360, (k) => (v(k / 4) * alive(40, k <= 60 ? 5 : k / 4)) / 4),
  ));

test('a dead annuitant is still owed the rest of the guarantee, and then nothing', async () => {
  const product = 'benefit: annuity, guaranteed_years: 10';
  for (const basis of [NET, GROSS])
    expect((await valued(product, { issue_date: '2018-12-31', status: 'died' }, basis)).reserve).toBeCloseTo(
      v(1) + v(2),
      9,
    );
  expect(await valued(product, { issue_date: '2015-12-31', status: 'died' })).toMatchObject({ excluded: 1 });
});

test.each([0, 0.12])('credit life of 30 months on a loan at %d', (rate) => {
  const repayment = rate ? rate / 12 / (1 - (1 + rate / 12) ** -30) : 1 / 30;
  let balance = 1;
  const expected = total(0, 30, (k) => {
    const owed = balance;
    balance = balance * (1 + rate / 12) - repayment;
    return owed * dying(40, k) * v(Math.min(2.5, Math.floor(k / 12) + 1));
  });
  return expectWorth('benefit: credit_life', { term_months: 30, loan_rate: rate }, expected, 10);
});

test('between anniversaries a falling cover runs off with the loan, not in a straight line', async () => {
  const columns = { issue_date: '2025-06-30', term_months: 12 };
  const [net, gross] = await Promise.all(
    [NET, GROSS].map((basis) => valued('benefit: decreasing_term', columns, basis)),
  );
  expect(net.reserve / gross.reserve).toBeCloseTo(1, 1);
});

test('staged survival payments and a death benefit by year', () => {
  const deaths = total(0, 120, (k) => (k < 12 ? 0.5 : 1) * dying(40, k) * v(Math.floor(k / 12) + 1));
  const product =
    'benefit: endowment, death_benefits: [50%, 100%], survival_benefits: { 3: 10%, 6: 20% }, maturity_benefit: 70%';
  return expectWorth(
    product,
    { term: 10 },
    deaths + 0.1 * v(3) * alive(40, 3) + 0.2 * v(6) * alive(40, 6) + 0.7 * v(10) * alive(40, 10),
  );
});

test('return of premium pays back what has been paid', async () => {
  const benefits =
    total(0, 120, (k) => (1 + 0.01 * Math.min(5, Math.floor(k / 12) + 1)) * dying(40, k) * v(Math.floor(k / 12) + 1)) +
    0.05 * v(10) * alive(40, 10);
  const annuity = total(0, 5, (t) => v(t) * alive(40, t));
  const [product, columns] = [
    'benefit: term, return_of_premium: death_or_maturity',
    { term: 10, premium_term: 5, frequency: 1, gross_premium: SUM / 100 },
  ];
  expect((await valued(product, columns)).net_premium).toBeCloseTo(benefits / annuity, 9);
  expect((await valued(product, columns, GROSS)).terminal_reserve).toBeCloseTo(benefits - 0.01 * annuity, 9);
});

test("after the first death, the survivor's cover is paid for at the original premium", async () => {
  const policy = await valued('benefit: whole_life, lives: last_survivor', {
    ...TWO,
    issue_age2: 50,
    issue_date: '2015-12-31',
    frequency: 1,
    first_death: 1,
  });
  const annuity = total(0, 70, (t) => v(t) * alive(60, t));
  const both = total(0, 80, (t) => v(t) * (1 - (1 - alive(60, t)) * (1 - alive(50, t))));
  const premium = 1 / both - 0.05 / 1.05;
  expect([policy.net_premium, policy.terminal_reserve]).toEqual(
    [premium, 1 - (0.05 / 1.05 + premium) * annuity].map((value) => expect.closeTo(value, 8)),
  );
});

test('extra mortality multiplies q, and a model point stands for its count', async () => {
  const policy = await valued('benefit: term', { term: 1, extra_mortality: '50%', policy_count: 3 });
  expect([policy.sum_assured, policy.net_premium]).toEqual([
    3,
    expect.closeTo(3 * 1.5 * v(1) * (1 - alive(40, 1)), 10),
  ]);
});

test.each([
  [{ issue_date: '2025-10-01', term: 1 }, 274 / 365],
  [{ issue_date: '2025-10-15', term: 1, frequency: 12 }, 15 / 31 / 12],
  [{ issue_date: '2025-12-01', term_months: 2 }, 32 / 62],
])('health cover holds its unearned premium: %j', async (columns, share) => {
  expect(
    (
      await valued(
        'benefit: health',
        { ...columns, sex: '', issue_age: '', gross_premium: SUM },
        'method: unearned_premium',
      )
    ).reserve,
  ).toBeCloseTo(share, 10);
});

test.each([
  ['benefit: annuity', NET.replace('net_level', 'crvm'), /line 3.*level life cover/],
  ['benefit: credit_life', `${NET}, interim: mean`, /mean reserve has no meaning/],
  ['benefit: health', NET, /health cover needs unearned_premium/],
  ['benefit: term, guaranteed_years: 5', NET, /term does not use this option/],
  ['benefit: term', `${NET}, lapse: 5%`, /net_level does not use this option/],
  ['benefit: term', `${GROSS}, interim: mean`, /gross_premium does not use this option/],
])('%s is refused on %s', (product, basis, message) => expect(valued(product, {}, basis)).rejects.toThrow(message));

test.each([
  ['benefit: annuity', { frequency: 12 }, NET, 'frequency'],
  ['benefit: annuity', { frequency: 1, deferment: 5, premium_term: 6 }, NET, 'premium_term'],
  ['benefit: credit_life', { term: 5 }, NET, 'loan_rate'],
  ['benefit: term', { term: 2, term_months: 6 }, NET, 'term_months'],
  ['benefit: term', { term: 2, extra_mortality: 50 }, NET, 'extra_mortality'],
  ['benefit: whole_life, lives: joint_life', { ...TWO, first_death: 1 }, NET, 'first_death'],
  ['benefit: term', { term: 2, gross_premium: '' }, GROSS, 'gross_premium'],
  ['benefit: term', { term: 2, currency: 'USD' }, `${GROSS}, expenses: { per_claim: 500000 }`, 'currency'],
])('%s with %j is rejected', async (product, columns, basis, column) => {
  expect(await valued(product, columns, basis)).toMatchObject({ column });
});

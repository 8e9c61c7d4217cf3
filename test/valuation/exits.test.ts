import { beforeAll, describe, expect, test } from 'vitest';
import { closeTwice, expectAmounts, ofProduct, total } from '../support/plain-book.js';
import { monthsGone } from '../support/plain-calendar.js';
import { grossRoll } from '../support/plain-gross-roll.js';
import { NET_LEVEL, netReserve, netRoll, netRollTo } from '../support/plain-net-premium.js';
import { GROSS, netPolicyOf, policyOf } from '../support/plain-policies.js';
import { grossReserve } from '../support/plain-projection.js';

// Policies that stop paying, and policies that come and go within one period. The usual one was issued on 17 May 2022.

const [OPENING, CLOSING] = ['2024-12-31', '2025-12-31'];
const [ANNIVERSARY, DUE, BETWEEN] = ['2025-05-17', '2025-08-17', '2025-08-31'];
const leftOn = (status, status_date) => ({ status, status_date });

const STOPPING = [
  ['lapsed', 'released_by_lapse', ANNIVERSARY, true],
  ['lapsed', 'released_by_lapse', DUE, true],
  ['surrendered', 'released_by_surrender', DUE, true],
  ['lapsed', 'released_by_lapse', BETWEEN, false],
  ['died', 'released_by_death', DUE, false],
];
const net = (status, date, terms = {}) => netPolicyOf(`net ${status} ${date}`, { frequency: 4, ...terms });
const gross = (status, date, terms = {}) => policyOf(`gross ${status} ${date}`, { frequency: 4, ...terms });
const mean = netPolicyOf('mean', { basis: { ...NET_LEVEL, interim: 'mean' }, frequency: 1 });

const SHORT_TERM = { basis: { method: 'unearned_premium' }, gross_premium: 1460, term: 1, frequency: 'single' };
const renewing = (name) =>
  policyOf(name, { ...SHORT_TERM, product: { benefit: 'health', renewable: true }, issue_date: '2019-10-01' });
const trip = policyOf('trip', { ...SHORT_TERM, product: { benefit: 'accident' }, term: undefined, term_months: 2 });

// Its term is rounded up to 15 January 2026.
const broken = netPolicyOf('broken', {
  product: { benefit: 'term' },
  issue_date: '2023-03-15',
  term: undefined,
  end_date: '2025-12-27',
});

const PAID_UP = { ...leftOn('paid_up', DUE), sum_assured: 30_000_000 };
const NEW = { issue_date: '2025-02-17' };

let run = {};
beforeAll(async () => {
  const stopping = STOPPING.flatMap(([status, , date]) =>
    [net, gross].map((kind) => [kind(status, date), leftOn(status, date)]),
  );
  const changes = [
    ...stopping,
    [mean, leftOn('lapsed', ANNIVERSARY)],
    [net('paid_up', DUE), PAID_UP],
    [gross('paid_up', DUE), PAID_UP],
    [renewing('renews'), {}],
    [broken, {}],
    [renewing('is not renewed'), leftOn('lapsed', '2025-10-01')],
    [renewing('lapses after renewing'), leftOn('lapsed', '2025-10-11')],
  ];
  run = await closeTwice(
    [...changes.map(([policy]) => policy), renewing('is dropped')],
    [
      ...changes.map(([policy, change]) => ({ ...policy, ...change })),
      net('new', 'dies', { ...NEW, ...leftOn('died', BETWEEN) }),
      gross('new', 'lapses', { ...NEW, ...leftOn('lapsed', DUE) }),
      net('new', 'with no age', { ...NEW, ...leftOn('lapsed', DUE), issue_age: '' }),
      { ...trip, ...NEW },
    ],
  );
});

const movementOf = ({ name }) => ofProduct(run.summary.movement, name);

/** A line that is not given must be 0. The residual is what the given lines leave. */
function expectLines(policy, { closing = 0, ...others }, units = 2) {
  const { residual, ...lines } = movementOf(policy).reserve;
  expectAmounts(lines, { ...others, closing }, { units });
  expectAmounts({ residual }, { residual: closing - total(Object.values(others), Number) }, { units: 9 });
}

/** From the opening to a date, and the reserve then. Without the payments of that date, if it is `unpaid`. */
function netUntil(policy, date, unpaid) {
  const instalment = unpaid ? netRoll(policy, '2025-08-16', DUE).net_premiums : 0;
  const roll = netRoll(policy, OPENING, date);
  const lines = { opening: netReserve(policy, OPENING), ...roll, net_premiums: roll.net_premiums - instalment };
  return { lines, reserve: netReserve(policy, date) - instalment };
}

function grossUntil(policy, date, unpaid) {
  const [today, from, to] = [CLOSING, OPENING, date].map((each) => monthsGone(policy, each));
  const lines = { opening: grossReserve(policy, today, from), ...grossRoll(policy, today, from, to, unpaid) };
  return { lines, reserve: grossReserve(policy, today, to, unpaid) };
}

describe.each([
  ['net', net, netUntil],
  ['gross', gross, grossUntil],
])('on a %s premium basis', (_, kind, until) => {
  test.each(STOPPING)('%s (%s) on %s: that day is unpaid, %s', (status, line, date, unpaid) => {
    const { lines, reserve } = until(kind(status, date), date, unpaid);
    expectLines(kind(status, date), { ...lines, [line]: -reserve });
  });
});

test('a mean reserve that lapses on its anniversary releases the terminal reserve, with no premium', () => {
  const { net_premiums, released_by_lapse, residual } = movementOf(mean).reserve;
  const terminal = netReserve(mean, ANNIVERSARY) - netRoll(mean, OPENING, ANNIVERSARY).net_premiums;
  expectAmounts({ net_premiums, released_by_lapse, residual }, { released_by_lapse: -terminal }, { units: 3 });
});

describe('a policy that is made paid-up pays until that day, and is altered then', () => {
  const added = (first, second) =>
    Object.fromEntries(Object.keys(first).map((line) => [line, first[line] + (second[line] ?? 0)]));
  // From then on it is the same cover, with all its premiums paid long ago.
  const paidUp = (policy) => ({ ...policy, sum_assured: PAID_UP.sum_assured, premium_term: 1 });

  test('on a net premium basis', () => {
    const policy = net('paid_up', DUE);
    const { lines, reserve } = netUntil(policy, DUE, true);
    expectLines(policy, {
      ...added(lines, netRoll(paidUp(policy), DUE, CLOSING)),
      alterations: netReserve(paidUp(policy), DUE) - reserve,
      closing: netReserve(paidUp(policy), CLOSING),
    });
  });

  test('on a gross premium basis', () => {
    const policy = gross('paid_up', DUE);
    const [today, day] = [CLOSING, DUE].map((date) => monthsGone(policy, date));
    const { lines, reserve } = grossUntil(policy, DUE, true);
    expectLines(policy, {
      ...added(lines, grossRoll(paidUp(policy), today, day, today)),
      alterations: grossReserve(paidUp(policy), today, day) - reserve,
      closing: grossReserve(paidUp(policy), today),
    });
    expect(movementOf(policy).sum_assured.alterations).toBe('-70000000.00');
  });
});

describe('renewable cover', () => {
  // 1,460 a year is 4 a day, and 274 days run from 31 December to 1 October.
  const opening = 4 * 274;

  test('it takes a new premium at each renewal', () => {
    expectLines(renewing('renews'), { opening, net_premiums: 1460, tabular_cost: -1460, closing: opening });
    expect(ofProduct(run.csv('policies.csv'), 'renews')).toMatchObject({ duration: '6', valuation_premium: '1460.00' });
    expect(ofProduct(run.summary.classes, 'renews').maturing_within_year).toBe('1096.00');
  });

  test.each([
    ['is not renewed', 'lapse'],
    ['is dropped', 'vanished'],
  ])('one that %s earns what it held, and counts under %s', (name, event) => {
    expectLines(renewing(name), { opening, tabular_cost: -opening });
    expect(movementOf(renewing(name)).policies[event]).toBe('-1');
  });

  test('one that lapses in a later term releases the rest of that term', () => {
    const lines = { opening, net_premiums: 1460, tabular_cost: -opening - 40, released_by_lapse: -1420 };
    expectLines(renewing('lapses after renewing'), lines);
  });
});

describe('a policy that was issued in the period and has left', () => {
  const expectCounted = (policy, event) => {
    expectAmounts(movementOf(policy).policies, { new_business: 1, [event]: -1 }, { units: 0 });
    expectAmounts(movementOf(policy).sum_assured, { new_business: 1e8, [event]: -1e8 }, { units: 0 });
  };

  test('by death: it is new business until then, and its reserve is released', () => {
    const policy = net('new', 'dies', NEW);
    const parts = netRollTo(policy, BETWEEN);
    expectAmounts(movementOf(policy).new_business, parts);
    const released_by_death = -netReserve(policy, BETWEEN);
    expectLines(policy, { new_business: total(Object.values(parts), Number), released_by_death }, 4);
    expectCounted(policy, 'death');
  });

  test('by a lapse on a due date', () => {
    const policy = gross('new', 'lapses', { ...NEW, basis: GROSS });
    const [today, day] = [CLOSING, DUE].map((date) => monthsGone(policy, date));
    const parts = { at_issue: grossReserve(policy, today, 0, true), ...grossRoll(policy, today, undefined, day, true) };
    expectAmounts(movementOf(policy).new_business, parts);
    const released_by_lapse = -grossReserve(policy, today, day, true);
    expectLines(policy, { new_business: total(Object.values(parts), Number), released_by_lapse }, 4);
    expectCounted(policy, 'lapse');
  });

  test('by the end of its term', () => {
    expectAmounts(movementOf(trip).new_business, { net_premiums: 1460, tabular_cost: -1460 });
    expectCounted(trip, 'expiry');
  });

  test('one that cannot be valued is named in a warning', () => {
    expect(run.manifest.counts.rejected).toBe(0);
    expect(run.manifest.warnings).toContainEqual(
      expect.stringMatching(/not in the movement.*issue_age.*net new with no age/),
    );
  });
});

test('cover that ends on a day of its own, short of a whole month, expires', () => {
  expect(movementOf(broken).policies).toMatchObject({ expiry: '-1', alterations: '0', vanished: '0' });
});

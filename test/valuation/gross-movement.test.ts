import { beforeAll, describe, expect, test } from 'vitest';
import { closeTwice, expectAmounts, ofProduct, total } from '../support/plain-book.js';
import { monthsGone } from '../support/plain-calendar.js';
import { grossRoll } from '../support/plain-gross-roll.js';
import { GROSS, GROSS_POLICIES, policyOf } from '../support/plain-policies.js';
import { grossReserve } from '../support/plain-projection.js';

const [OPENING, CLOSING] = ['2024-12-31', '2025-12-31'];

/** The reserve on a date, with the curve and inflation counted from `today`. */
const reserveOn = (policy, date, today = CLOSING) =>
  grossReserve(policy, monthsGone(policy, today), monthsGone(policy, date));
const rollOf = (policy, from, to) =>
  grossRoll(policy, monthsGone(policy, CLOSING), from && monthsGone(policy, from), monthsGone(policy, to));

/** The lines of an opening policy that is in force until the date. */
function inForceUntil(policy, date) {
  const opening = reserveOn(policy, OPENING, OPENING);
  return { opening, change_of_basis: reserveOn(policy, OPENING) - opening, ...rollOf(policy, OPENING, date) };
}
const staying = (policy) => ({ ...inForceUntil(policy, CLOSING), closing: reserveOn(policy, CLOSING) });
const leaving = (policy, line, date) => ({ ...inForceUntil(policy, date), [line]: -reserveOn(policy, date) });

const STAYING = [
  ...GROSS_POLICIES,
  policyOf('issued on the opening date', { issue_date: OPENING }),
  policyOf('reaches the end of its table', { product: { benefit: 'whole_life' }, term: undefined, issue_age: 98 }),
  policyOf('no lapses', { basis: { ...GROSS, lapse: 0 } }),
  policyOf('an annuity that begins', { product: { benefit: 'annuity', guaranteed_years: 5 }, deferment: 3 }),
];
const NEW = [
  ...GROSS_POLICIES.map((policy) => ({
    ...policy,
    name: `new ${policy.name}`,
    issue_date: `2025-03${policy.issue_date.slice(7)}`,
  })),
  policyOf('new on the valuation date', { issue_date: CLOSING }),
];
// Each has its line, the date to which it is rolled, and what its closing row says, if it has one.
const LEAVING = [
  [policyOf('dies'), 'released_by_death', '2025-08-17', { status: 'died', status_date: '2025-08-17' }],
  [policyOf('surrenders'), 'released_by_surrender', '2025-03-31', { status: 'surrendered', status_date: '2025-03-31' }],
  [policyOf('lapses with no date'), 'released_by_lapse', OPENING, { status: 'lapsed' }],
  [policyOf('died before the period'), 'released_by_death', OPENING, { status: 'died', status_date: '2024-11-20' }],
  [policyOf('matures', { term: 3 }), 'released_by_maturity', '2025-05-17', { status: 'matured' }],
  [policyOf('is spoiled'), 'rejected', OPENING, { issue_age: 200 }],
  [policyOf('vanishes'), 'vanished', OPENING],
];
const [appears, grows, rebased] = ['appears', 'grows', 'rebased'].map((name) => policyOf(name));
const grown = { ...grows, sum_assured: 150_000_000 };
const onNewBasis = { ...rebased, basis: { ...GROSS, interest: 0.04, lapse: 0.02 } };
const FLOORED = ['zero', 'product'].map((floor) =>
  policyOf(`floor ${floor}`, { product: { benefit: 'term' }, basis: { ...GROSS, floor } }),
);

let movement = [];
beforeAll(async () => {
  const leavers = LEAVING.flatMap(([policy, , , row]) => (row ? { ...policy, ...row } : []));
  const run = await closeTwice(
    [...STAYING, ...FLOORED, ...LEAVING.map(([policy]) => policy), grows, rebased],
    [...STAYING, ...FLOORED, ...leavers, ...NEW, appears, grown, onNewBasis],
  );
  movement = run.summary.movement;
});

/** A line that is not given must be 0. The residual is too, but for the rounding of the other lines. */
function expectLines({ name }, expected, units = 1) {
  const { residual, ...lines } = ofProduct(movement, name).reserve;
  expectAmounts(lines, expected, { units });
  expect(Math.abs(residual)).toBeLessThan(0.05);
}

test.each(STAYING)('$name: every line of a policy that stays in force', (policy) => {
  expectLines(policy, staying(policy));
  expectAmounts(ofProduct(movement, policy.name).new_business, {});
});

test.each(LEAVING.map((each) => [each[0].name, ...each]))(
  '%s: it is rolled to the day that it leaves, and then released',
  (_, policy, line, date) => {
    expectLines(policy, leaving(policy, line, date));
  },
);

describe.each(NEW)('$name', (policy) => {
  const at_issue = grossReserve(policy, monthsGone(policy, CLOSING), 0, true);
  const parts = { at_issue, ...rollOf(policy, undefined, CLOSING) };

  test('each part of new business is rolled from issue', () => {
    expectAmounts(ofProduct(movement, policy.name).new_business, parts);
  });

  test('the parts, each rounded, make the only line', () => {
    expectLines(policy, { new_business: total(Object.values(parts), Number), closing: reserveOn(policy, CLOSING) }, 4);
  });
});

test('a policy that appears brings its closing reserve', () => {
  const closing = reserveOn(appears, CLOSING);
  expectLines(appears, { appeared: closing, closing });
});

test('an altered policy is rolled on its old terms, and then steps to the new ones', () => {
  const closing = reserveOn(grown, CLOSING);
  expectLines(grows, { ...staying(grows), alterations: closing - reserveOn(grows, CLOSING), closing });
});

test('a change of basis is taken at the start, and the policy is rolled on the new basis', () => {
  const opening = reserveOn(rebased, OPENING);
  expectLines(rebased, { ...staying(onNewBasis), opening, change_of_basis: reserveOn(onNewBasis, OPENING) - opening });
});

test.each(FLOORED)('$name: the change in floors offsets the movement of a negative reserve', (policy) => {
  const { opening, closing, ...lines } = staying(policy);
  expectLines(policy, { ...lines, change_in_floors: opening - closing });
});

import { beforeAll, describe, test } from 'vitest';
import { closeTwice, expectAmounts, ofProduct, total } from '../support/plain-book.js';
import { NET_LEVEL, netReserve, netRoll, netRollTo } from '../support/plain-net-premium.js';
import { NET_POLICIES, netPolicyOf, policyOf } from '../support/plain-policies.js';

const [OPENING, CLOSING] = ['2024-12-31', '2025-12-31'];

const NEW = NET_POLICIES.map((policy) => ({ ...policy, name: `new ${policy.name}`, issue_date: '2025-03-11' }));
const belowZero = netPolicyOf('below zero', {
  basis: { ...NET_LEVEL, method: 'zillmer', acquisition_rate: 0.04, floor: 'zero' },
  issue_date: '2024-11-20',
});
const cashValue = netPolicyOf('cash value', { basis: { ...NET_LEVEL, cash_value_floor: true } });

const healthPolicyOf = (name, terms) =>
  policyOf(name, {
    product: { benefit: 'health' },
    basis: { method: 'unearned_premium' },
    gross_premium: 1200,
    ...terms,
  });
const health = healthPolicyOf('health', { issue_date: '2024-10-01', frequency: 1 });
const newHealth = healthPolicyOf('new health', { issue_date: '2025-05-10', frequency: 4 });
const endedHealth = healthPolicyOf('ended health', { issue_date: '2024-10-01', term: 1, frequency: 'single' });

let movement = [];
beforeAll(async () => {
  const both = [...NET_POLICIES, belowZero, health];
  const run = await closeTwice(
    [...both, { ...cashValue, cash_value: 40_000_000 }, endedHealth],
    [...both, { ...cashValue, cash_value: 45_000_000 }, ...NEW, newHealth],
  );
  movement = run.summary.movement;
});

/** A line that is not given must be 0. The residual is what the given lines leave, each of them rounded. */
function expectLines({ name }, { closing = 0, ...others }, units = 1) {
  const { residual, ...lines } = ofProduct(movement, name).reserve;
  expectAmounts(lines, { ...others, closing }, { units });
  expectAmounts({ residual }, { residual: closing - total(Object.values(others), Number) }, { units: 5 });
}

const staying = (policy) => ({
  opening: netReserve(policy, OPENING),
  ...netRoll(policy, OPENING, CLOSING),
  closing: netReserve(policy, CLOSING),
});

describe('on a net premium basis', () => {
  test.each(NET_POLICIES)('$name: every line of a policy that stays in force', (policy) => {
    expectLines(policy, staying(policy));
  });

  test.each(NEW)('$name: each part of new business is rolled from issue', (policy) => {
    const parts = netRollTo(policy, CLOSING);
    expectAmounts(ofProduct(movement, policy.name).new_business, parts);
    expectLines(policy, { new_business: total(Object.values(parts), Number), closing: netReserve(policy, CLOSING) }, 3);
  });

  test('a reserve that rises above zero gives up its floor', () => {
    const lines = staying(belowZero);
    expectLines(belowZero, { ...lines, opening: 0, change_in_floors: lines.opening });
  });

  test('the change in floors is the change in the excess of the cash value', () => {
    const lines = staying(cashValue);
    const [opening, closing] = [40_000_000, 45_000_000];
    const change_in_floors = closing - lines.closing - (opening - lines.opening);
    expectLines(cashValue, { ...lines, opening, closing, change_in_floors });
  });
});

describe('on an unearned premium basis', () => {
  // From 31 December to 1 October is 274 days.
  const unearned = (1200 * 274) / 365;

  test('the premium comes in, and the cost is the premium earned', () => {
    expectLines(health, { opening: unearned, net_premiums: 1200, tabular_cost: -1200, closing: unearned });
  });

  test('cover that ends earns all that it held, and releases nothing', () => {
    expectLines(endedHealth, { opening: unearned, tabular_cost: -unearned });
  });

  test('new business is the premiums paid, less the part earned', () => {
    // Three premiums are paid. The last covers the 92 days from 10 November, of which 41 are left.
    const closing = (300 * 41) / 92;
    expectAmounts(ofProduct(movement, newHealth.name).new_business, { net_premiums: 900, tabular_cost: closing - 900 });
    expectLines(newHealth, { new_business: closing, closing });
  });
});

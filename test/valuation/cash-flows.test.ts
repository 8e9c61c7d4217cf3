import { beforeAll, describe, expect, test } from 'vitest';
import { closePolicies, expectAmounts, total } from '../support/plain-book.js';
import { monthsGone } from '../support/plain-calendar.js';
import { GROSS_POLICIES, policyOf } from '../support/plain-policies.js';
import { discount, project } from '../support/plain-projection.js';

const COLUMNS = ['premiums', 'claims', 'survival_benefits', 'surrenders', 'expenses'];

function expectedFlows(policy) {
  const today = monthsGone(policy, '2025-12-31');
  return project(policy, today).map(({ column, at, paid, amount, chance }) => ({
    column,
    year: Math.ceil((at - today) / 12),
    time: (paid - today) / 12,
    cash: amount * chance,
    present: amount * chance * discount(policy, paid - today),
  }));
}

/** A mean term needs a present value that is positive, once premiums are counted as income. */
function durationOf(flows, sign = 1) {
  const present = total(flows, (flow) => flow.present);
  return sign * present > 0 ? total(flows, (flow) => flow.time * flow.present) / present : undefined;
}

// Cash flows are added up by currency, so a currency of its own keeps a policy apart.
function inCurrency(policy, currency) {
  const basis = { ...policy.basis, expenses: { ...policy.basis.expenses, currency } };
  return { ...policy, name: `${policy.name} in ${currency}`, currency, basis };
}

const CURRENCIES = ['AUD', 'CAD', 'CHF', 'EUR', 'GBP', 'MYR', 'NZD', 'SGD', 'THB', 'USD'];
const PROFITABLE = policyOf('a negative reserve', { product: { benefit: 'term' } });
const BOOKS = [
  ...[...GROSS_POLICIES, PROFITABLE].map((policy, at) => [policy.name, [inCurrency(policy, CURRENCIES[at])]]),
  ['several policies together', GROSS_POLICIES.map((policy) => inCurrency(policy, 'IDR'))],
];

let run = {};
beforeAll(async () => {
  run = await closePolicies(BOOKS.flatMap(([, policies]) => policies));
});

describe.each(BOOKS)('%s', (_, policies) => {
  const flows = policies.flatMap(expectedFlows).filter(({ cash }) => cash !== 0);
  const reported = () => run.summary.cash_flows.find(({ currency }) => currency === policies[0].currency);

  test('every column of every year is that of a plain monthly projection', () => {
    const { years } = reported();
    const last = Math.max(...flows.map(({ year }) => year));
    expect(years.map(({ year }) => year)).toEqual(Array.from({ length: last }, (_, at) => at + 1));
    for (const { year, ...amounts } of years) {
      const own = flows.filter((flow) => flow.year === year);
      const columns = COLUMNS.map((name) => [name, total(own, ({ column, cash }) => (column === name ? cash : 0))]);
      const expected = { ...Object.fromEntries(columns), present_value: total(own, (flow) => flow.present) };
      expectAmounts(amounts, expected, { units: policies.length, label: `year ${year}` });
    }
  });

  test.each([
    ['duration', durationOf(flows)],
    ['duration_of_outgo', durationOf(flows.filter(({ column }) => column !== 'premiums'))],
    [
      'duration_of_premiums',
      durationOf(
        flows.filter(({ column }) => column === 'premiums'),
        -1,
      ),
    ],
  ])('%s is the mean time, weighted by present value', (name, expected) => {
    if (expected === undefined) expect(reported()).not.toHaveProperty(name);
    else expect(Math.abs(reported()[name] - expected)).toBeLessThan(0.0001);
  });
});

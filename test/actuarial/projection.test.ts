import { beforeAll, expect, test } from 'vitest';
import { CASH_FLOW_LINES, FLOW_COLUMNS, LINE_NAMES } from '../../src/actuarial/projection/lines.js';
import { anniversary, yearsBy } from '../../src/actuarial/projection/moment.js';
import { project } from '../../src/actuarial/projection/project.js';
import { YearlyFlows } from '../../src/actuarial/projection/yearly-flows.js';
import { realBookPolicies, wholeBookPolicies } from '../support/read-policies.js';

// The projection's shortcuts against their plain forms, on every product and gross premium basis.

let reserves = [];
beforeAll(async () => {
  const gross = [...(await wholeBookPolicies(5)), ...(await realBookPolicies(1))].filter(
    ({ valuer }) => valuer.approach === 'gross_premium',
  );
  reserves = gross.map(({ id, policy, valuer }) => ({ id, reserveOf: () => valuer.reserveOf(policy) }));
  expect(reserves.length).toBeGreaterThan(150);
});

/** The ids and names of the figures that differ by more than a float's rounding. */
function differing(compare) {
  return reserves.flatMap(({ id, reserveOf }) =>
    compare(reserveOf()).flatMap(([name, found, expected]) =>
      Math.abs(found - expected) < 0.01 + 1e-14 * Math.abs(expected)
        ? []
        : `${id}: ${name} is ${found}, not ${expected}`,
    ),
  );
}

const sum = (items, amountOf) => items.reduce((total, item) => total + amountOf(item), 0);

test('the written-out sums hold every line, at its timing and in its column', () => {
  const filled = new Set();
  const compare = (reserve) =>
    reserve.statuses.flatMap((status) => {
      const discounted = reserve.projected(status, reserve.policy.today);
      const flows = new YearlyFlows();
      const [yearly, lines] = [
        flows.add(discounted, 1),
        LINE_NAMES.map((name) => ({ name, ...discounted.line(name) })),
      ];
      for (const { name, cash } of lines) if (cash !== 0) filled.add(name);
      const value = sum(lines, (line) => line.value);
      return [
        ['present value', discounted.presentValue(), value],
        ['present value by year', yearly, value],
        ['the years together', sum(flows.years, (year) => year.present_value), value],
        ...FLOW_COLUMNS.map((column) => [
          column,
          sum(flows.years, (year) => year[column]),
          sum(lines, ({ name, cash }) => (CASH_FLOW_LINES[name].column === column ? cash : 0)),
        ]),
      ];
    });
  expect(differing(compare)).toEqual([]);
  expect(filled).toEqual(new Set(LINE_NAMES));
});

test('the three reserves from one projection are those from a projection each', () => {
  const compare = (reserve) => {
    const { today } = reserve.policy;
    const { now, last, next } = reserve.today();
    return [
      ['now', now, reserve.at(today)],
      ...(reserve.policy.fund ? [] : [['last', last, reserve.at(anniversary(yearsBy(today)))]]),
      ['next', next, reserve.at(anniversary(yearsBy(today) + 1))],
    ];
  };
  expect(differing(compare)).toEqual([]);
});

test('taking like months together changes no figure', () => {
  const tableOf = ({ rows, length }) =>
    rows.slice(0, length).map((row) => [row.inForce, ...LINE_NAMES.map((name) => row.amount(name))].join());
  for (const { id, reserveOf } of reserves) {
    const { policy, statuses, end } = reserveOf();
    const product = policy.product.map((year) => year.map((month) => ({ ...month, likeMonths: 1, anyAtStart: true })));
    const [together, apart] = [policy, { ...policy, product }].map((each) =>
      project(each, statuses[0], policy.today, end),
    );
    expect(tableOf(together), id).toEqual(tableOf(apart));
  }
});

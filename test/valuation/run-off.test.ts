import { beforeAll, expect, test } from 'vitest';
import { closePolicies, expectAmounts, ofProduct } from '../support/plain-book.js';
import { monthsGone, periodsGone } from '../support/plain-calendar.js';
import { netReserve } from '../support/plain-net-premium.js';
import { GROSS_POLICIES, NET_POLICIES } from '../support/plain-policies.js';
import { mortalityIn, project, termOf, worth } from '../support/plain-projection.js';

const TODAY = '2025-12-31';

let run = {};
beforeAll(async () => {
  run = await closePolicies([...GROSS_POLICIES, ...NET_POLICIES]);
});

/** The run-off is `reserveAfter` for each year of the term, and then 0. */
function expectRunOff(policy, reserveAfter) {
  const { reserves } = ofProduct(run.summary.run_off, policy.name);
  const length = Math.ceil(termOf(policy) - periodsGone(policy, TODAY, 12));
  expectAmounts(
    reserves,
    Array.from({ length }, (_, years) => reserveAfter(years)),
  );
  expect(reserves.at(-1)).toBe('0.00');
}

test.each(GROSS_POLICIES)('$name: each year holds the value then of the flows still to arise', (policy) => {
  const today = monthsGone(policy, TODAY);
  const flows = project(policy, today);
  expectRunOff(policy, (years) => {
    const later = flows.filter(({ at }) => at - today > 12 * years);
    return worth(policy, today, later, today + 12 * years);
  });
});

test.each(NET_POLICIES)('$name: each year holds the reserve then, times the chance of being alive', (policy) => {
  const gone = periodsGone(policy, TODAY, 12);
  const [t, f] = [Math.floor(gone), gone % 1];
  const aliveAfter = (years) => {
    let alive = 1 - f * mortalityIn(policy, t + years);
    for (let year = t; year < t + years; year++) alive *= 1 - mortalityIn(policy, year);
    return alive;
  };
  expectRunOff(policy, (years) => (aliveAfter(years) / aliveAfter(0)) * netReserve(policy, `${2025 + years}-12-31`));
});

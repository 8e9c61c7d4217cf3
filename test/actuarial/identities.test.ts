import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectNear } from './support/expect-near.js';
import { expectPlainSchedule } from './support/expect-plain.js';
import { plainReserves } from './support/plain-reserves.js';
import { plainLife, plainValues, statusValues, sum } from './support/plain-values.js';
import { contractOf, type Plan } from './support/plan.js';
import { forPlans, METHOD_NAMES } from './support/random-plans.js';

/** V_t + premiums − upkeep = the year's claims + the survivors' discounted reserves. */
function expectFackler(plan: Plan) {
  const contract = contractOf(plan);
  const { values, n, h, g, onDeath, V } = plainReserves(plan);
  const statuses = plan.lives.map((life) => plainLife(life, plan.benefit === 'whole_life'));
  const alone = statuses.map((status) => statusValues(status, plan));
  for (let t = 0; t < n; t++) {
    const [p1, p2 = 1] = statuses.map((status) => status.p[t] ?? 0);
    let carried = p1 * p2 * contract.terminalReserve(t + 1);
    if (plan.kind === 'last_survivor') {
      // The contract's reserve is for both alive, or for the one whose table still runs.
      const bothTablesRun = statuses.every((status) => t < status.p.length);
      if (bothTablesRun) carried += p1 * (1 - p2) * V(t + 1, alone[0]) + p2 * (1 - p1) * V(t + 1, alone[1]);
      else carried = (p1 + p2) * contract.terminalReserve(t + 1);
    }
    const income = t < h && !plan.paidUp ? contract.valuationPremium(t) : -g;
    const outgo = onDeath * values.A(t, 1) + carried / (1 + plan.interest);
    expectNear(contract.terminalReserve(t) + income * values.a(t, 1), outgo, `the fund of year ${t + 1}`);
  }
}

describe.each(METHOD_NAMES)('%s', (method) => {
  test('commutation columns give the plainly summed schedule', () => {
    forPlans(method, (plan) => expectPlainSchedule(plan), {}, 250);
  });

  test('premiums fund the benefits and the costs', () => {
    forPlans(method, (plan) => {
      const contract = contractOf(plan);
      const { values, n, h, z, g, B } = plainReserves(plan);
      const income = sum(h, (t) => (contract.valuationPremium(t) + g) * (values.a(0, t + 1) - values.a(0, t)));
      expectNear(income, B(0) + z + g * values.a(0, n), 'the value of the premiums');
    });
  });

  test("Fackler's recursion links each year's reserve to the next", () => {
    forPlans(method, expectFackler);
  });

  test('a paid-up policy holds its benefits and upkeep, and has no premium', () => {
    const check = (plan: Plan) => {
      expectPlainSchedule(plan);
      expectFackler(plan);
    };
    forPlans(method, check, { paidUp: true }, 40);
  });

  test('the reserve is net level from year k, apart from upkeep still to come', () => {
    forPlans(method, (plan) => {
      const [contract, level] = [contractOf(plan), contractOf({ ...plan, method: 'net_level', options: {} })];
      const { values, n, k, g } = plainReserves(plan);
      expect(contract.funding.modificationYears).toBe(k);
      for (let t = k; t <= n; t++) {
        expectNear(contract.terminalReserve(t), level.terminalReserve(t) + g * values.a(t, n - t), `V_${t}`);
      }
    });
  });

  test('at zero interest a benefit that is certain to be paid is worth 1', () => {
    for (const benefit of ['whole_life', 'endowment'] as const) {
      const check = (plan: Plan) => {
        const { cover } = contractOf(plan);
        for (let t = 0; t < cover.term; t++) expectNear(cover.benefits(t), 1, `B(${t})`);
        expectPlainSchedule(plan);
      };
      forPlans(method, check, { interest: 0, benefit }, 20);
    }
  });
});

describe.each(['fpt', 'new_jersey'] as const)('the first-year reserve under %s', (method) => {
  test.each(['single', 'joint_life'] as const)('is 0 on %s cover when a renewal year can repay it', (kind) => {
    const check = (plan: Plan) => {
      fc.pre(plainReserves(plan).k > 1);
      expectNear(contractOf(plan).terminalReserve(1), 0, 'V_1');
    };
    forPlans(method, check, { kind });
  });

  test('is the whole value of the benefits after a single premium', () => {
    const check = (plan: Plan) => expectNear(contractOf(plan).terminalReserve(1), plainReserves(plan).B(1), 'V_1');
    forPlans(method, check, { premiumTerm: 1, m: 1 }, 40);
  });

  test('is below 0 for two living last survivors, whose first death would raise it', () => {
    const check = (plan: Plan) => {
      fc.pre(plainReserves(plan).k > 1);
      expect(contractOf(plan).terminalReserve(1)).toBeLessThan(-1e-9);
    };
    forPlans(method, check, { kind: 'last_survivor', benefit: 'whole_life', premiumTerm: 0 }, 40);
  });
});

test('present values equal their plain sums at any duration and length', () => {
  forPlans('net_level', (plan) => {
    const [{ values }, plain] = [contractOf(plan).cover, plainValues(plan)];
    for (let t = 0; t < plain.years; t += 7) {
      for (const k of [-1, 0, 1, 2, 13, plain.years - t]) {
        expectNear(values.endowment(t, k), plain.E(t, k), `E(${t},${k})`);
        expectNear(values.annuityDue(t, k), plain.a(t, k), `a(${t},${k})`);
        expectNear(values.insurance(t, k), plain.A(t, k), `A(${t},${k})`);
      }
    }
  });
});

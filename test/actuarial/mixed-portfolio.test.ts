import { expect, test } from 'vitest';
import { INTERIM_RULES } from '../../src/actuarial/interim.js';
import { fromIso } from '../../src/calendar/dates.js';
import { positionAt } from '../../src/calendar/policy-time.js';
import { csvRows } from './support/csv-rows.js';
import { fixturePolicies } from './support/fixture-policies.js';

test('700 mixed policies agree within 0.011 with a separate implementation', () => {
  const expected = new Map(csvRows('test/fixtures/mixed/expected.csv').map((row) => [row.policy_id, row]));
  const policies = fixturePolicies('mixed');
  expect(policies).toHaveLength(700);
  for (const { id, issued, sumAssured, basis, plan, contract } of policies) {
    const at = positionAt(fromIso(issued), fromIso('2025-12-31'), plan.m);
    const t = at.duration;
    const [current, next, premium] = [
      contract.terminalReserve(t),
      contract.terminalReserve(t + 1),
      contract.valuationPremium(t),
    ];
    const factors = {
      net_premium: contract.netPremium,
      valuation_premium: premium,
      terminal_reserve: current,
      next_terminal_reserve: next,
      unfloored_reserve: INTERIM_RULES[basis.interim ?? 'interpolated'](current, next, premium, at),
    };
    const row = expected.get(id);
    expect(t, id).toBe(Number(row.duration));
    for (const [column, factor] of Object.entries(factors)) {
      expect(Math.abs(factor * sumAssured - Number(row[column])), `${id} ${column}`).toBeLessThan(0.011);
    }
  }
});

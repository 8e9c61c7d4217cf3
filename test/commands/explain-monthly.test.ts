import { dirname } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { reserves } from '../support/cli.js';
import { closePolicies, expectAmounts, total } from '../support/plain-book.js';
import { monthsGone } from '../support/plain-calendar.js';
import { GROSS_POLICIES, NET_POLICIES } from '../support/plain-policies.js';
import { discount, lapsesIn, mortalityIn, project } from '../support/plain-projection.js';

let run = {};
beforeAll(async () => {
  run = await closePolicies([...GROSS_POLICIES, NET_POLICIES[0]]);
});

function explain(name, ...flags) {
  const { directory, run_id } = run.manifest;
  return reserves([
    'explain',
    name,
    '--period',
    '2025-12',
    '--run',
    run_id,
    '--out',
    dirname(dirname(directory)),
    ...flags,
  ]);
}

test.each(GROSS_POLICIES)('every line of every month of $name is that of a plain projection', async (policy) => {
  const { monthly, reserve } = JSON.parse((await explain(policy.name, '--monthly', '--json')).stdout);
  const today = monthsGone(policy, '2025-12-31');
  const flows = project(policy, today);
  const byLine = (own, weight) => {
    const lines = {};
    for (const flow of own) lines[flow.line] = (lines[flow.line] ?? 0) + flow.amount * flow.chance * weight(flow);
    return lines;
  };
  const present = ({ paid }) => discount(policy, paid - today);
  const worth = (own) => total(Object.values(byLine(own, present)), (value) => value);

  expect(monthly.rows.map(({ month }) => month)).toEqual([...new Set(flows.map(({ month }) => month))]);
  let inForce = 1;
  for (const { month, from, in_force, ...amounts } of monthly.rows) {
    const own = flows.filter((flow) => flow.month === month);
    expectAmounts(amounts, { ...byLine(own, () => 1), present_value: worth(own) }, { label: `month ${month}` });
    expect(monthsGone(policy, from)).toBe(Math.max(month, today));
    expect(in_force).toBeCloseTo(inForce, 12);
    // The chance of living from the start of the policy year is 1 − q × the share of the year gone.
    const living = (time) => 1 - (mortalityIn(policy, Math.floor(month / 12)) * (time - month + (month % 12))) / 12;
    inForce *= (living(month + 1) / living(Math.max(month, today))) * (1 - lapsesIn(policy, month));
  }
  expectAmounts(monthly.present_values, { ...byLine(flows, present), total: worth(flows) });
  expect(monthly.present_values.total).toBe(reserve);
});

test('the printed table has the lines in use, and ends on the reserve', async () => {
  const [{ name }] = GROSS_POLICIES;
  const lines = (await explain(name, '--monthly')).stdout.trim().split('\n');
  expect(
    lines
      .find((line) => line.startsWith('From'))
      .split(/ {2,}/)
      .join(),
  ).toBe(
    'From,Month,In force,Premiums,Commission,Expenses,Death claims,Claim expenses,Survival benefits,Surrenders,Present value',
  );
  expect(lines.at(-1).split(' ').at(-1).replaceAll(',', '')).toBe(run.csv('policies.csv')[0].reserve);
});

test('it is there only when asked for, and only on a gross premium basis', async () => {
  expect(JSON.parse((await explain(GROSS_POLICIES[0].name, '--json')).stdout)).not.toHaveProperty('monthly');
  expect(await explain(NET_POLICIES[0].name, '--monthly')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/Only gross_premium is projected by month.*net_level/),
  });
});

import { expect } from 'vitest';

export const across = (row) => Object.values(row).reduce((sum, amount) => sum + amount, 0);
const cashOf = ({ p100 }) => across(p100.premiums) + across(p100.acquisition_paid) + across(p100.claims_paid);

const near = (tolerance) => (found, wanted, what) =>
  expect(Math.abs(found - wanted), what).toBeLessThanOrEqual(tolerance);

/** Identities 1, 2, 3 and 8, of one measurement. */
export function expectPeriodIdentities(model, results, tolerance) {
  const { opening, closing, statement, p100, p101, p106, p109 } = results;
  const same = near(tolerance);
  for (const { closing: end, ...lines } of [p100, p101])
    for (const column of Object.keys(end))
      same(across(Object.values(lines).map((line) => line[column])), end[column], `1: ${column}`);
  same(across(p100.closing), closing.liability, '1: the total');
  same(closing.liability - opening.liability, cashOf(results) - statement.profit + statement.oci_expenses, '2');
  if (model !== 'held') {
    expect(Math.min(closing.csm, closing.loss_component), '3').toBe(0);
  }
  if (model === 'paa') return;
  for (const date of ['opening', 'closing']) same(across(p101[date]), across(p100[date]), '1: both tables');
  same(across(p106), -across(p100.revenue), '8: revenue');
  same(across(p109), closing.csm, '8: CSM');
}

/** Identities 4 and 5, of a group's statements from its first contract to its end. */
export function expectLifeIdentities(statements, tolerance) {
  const same = near(tolerance);
  const overLife = (figure) => across(statements.map(figure));
  const { closing } = statements.at(-1);
  for (const name of ['csm', 'loss_component', 'oci', 'acquisition', 'liability']) same(closing[name], 0, `4: ${name}`);
  same(
    overLife(({ statement }) => statement.profit),
    overLife(cashOf),
    '5: profit',
  );
  same(
    overLife(({ statement }) => statement.revenue),
    overLife(({ p100 }) => p100.premiums.coverage + p100.investment.coverage + p100.finance.coverage),
    '5: revenue',
  );
}

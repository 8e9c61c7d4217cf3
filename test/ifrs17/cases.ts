import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dueIn, measureAtTransition, measureGroup, spanOf } from '../../src/actuarial/ifrs17/measure.js';
import { ROOT } from '../support/cli.js';

// A case is a group's choices, any balances at transition, and its periods. The fixtures' `form` describes it.

export const casesIn = (name) => JSON.parse(readFileSync(join(ROOT, 'test/fixtures/ifrs17', name), 'utf8')).cases;

/** A case's month 1 is January 2021. */
export const monthOf = (month) => 2021 * 12 + month - 1;

const vectorOf = (vector) =>
  Object.fromEntries(
    Object.entries(vector).map(([type, flows]) => [type, flows.map(([month, ...rest]) => [monthOf(month), ...rest])]),
  );

const USUAL = {
  model: 'general',
  interim: 'year_to_date',
  oci: false,
  discount_risk: true,
  discount_units: false,
  premium_to_future: 1,
  expense_acquisition: false,
  recovery_share: 0,
};

function periodOf(stated, before) {
  const month = monthOf(stated.end);
  const tranches = (stated.new ?? []).map((own) => ({
    month: monthOf(own.month),
    curve: own.curve,
    expected: vectorOf(own.expected),
  }));
  return {
    month,
    curve: stated.curve,
    tranches,
    actual: { premium: 0, acquisition: 0, claims: 0, expenses: 0, investment: 0, ...stated.actual },
    units: dueIn(before, tranches, month).units,
    incurred: { pv: 0, risk: 0, investment: 0, past: 0, past_risk: 0, finance: 0, ...stated.incurred },
    underlying: { return: 0, new_losses: [], loss: 0, loss_component: 0, ...stated.underlying },
    expected: vectorOf(stated.expected),
  };
}

/** Each period's results, by its `end`. */
export function measureCase({ policy, opening, periods }) {
  const choices = { ...USUAL, ...policy };
  const results = new Map();
  let last = null;
  if (opening) {
    const { csm = 0, loss_component = 0, acquisition = 0, unearned = 0 } = opening;
    const locked = { month: monthOf(opening.locked_at + 1), curve: opening.locked_curve };
    last = measureAtTransition(choices, { csm, loss_component, acquisition, unearned }, locked, periodOf(opening, {}));
    results.set(opening.end, last.results);
  }
  for (const period of periods) {
    const since = periodOf(period, last?.period.expected ?? {});
    const span = spanOf(choices, last, last?.period.month ?? monthOf(0), since);
    last = measureGroup(choices, span.opening, span.period);
    results.set(period.end, last.results);
  }
  return results;
}

export const figureIn = (results, name) => name.split('.').reduce((within, key) => within?.[key], results);

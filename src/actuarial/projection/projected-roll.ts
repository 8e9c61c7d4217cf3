import type { RollForward } from '../roll-forward.js';
import type { Holding, Projection } from './projection.js';
import { STREAM, walkYear } from './year-pattern.js';

const ACTUAL: Partial<Record<number, keyof RollForward>> = {
  [STREAM.upkeep]: 'expenses',
  [STREAM.commission]: 'expenses',
  [STREAM.premium]: 'premiums',
  [STREAM.annuity]: 'payments',
  [STREAM.certain]: 'payments',
  [STREAM.lump]: 'payments',
};

/**
 * Adds what moves the reserve of a policy that stays in force between two months of policy year t+1 (from −1 for the
 * year's start). It pays and is paid in full; the cost is what the projection expected beyond that, less the reserves
 * that it expected deaths and lapses to release.
 */
export function rollWithinYear(
  projection: Projection,
  holding: Holding,
  t: number,
  from: number,
  to: number,
  roll: RollForward,
): void {
  const year = projection.years.at(t);
  const { pattern } = year;
  const { discounting } = projection.values;
  const yearStart = 12 * (t - holding.year) - holding.months;
  const atEnd = discounting.at(yearStart + to);
  const [since, ends] = [Math.max(0, from), to === pattern.months];
  const matures = ends && t + 1 === projection.term;
  const opening = projection.reserves(holding, t, since);
  roll.interest += (from < 0 ? opening.start : opening.now) * (discounting.at(yearStart + since) / atEnd - 1);

  const closingOn = (statuses: Projection['statuses']): number => {
    const reserves = projection.reserves(holding, t, ends ? since : to, undefined, statuses);
    return ends ? reserves.next : reserves.now;
  };
  const certain = matures ? 0 : closingOn([]);
  const stayed = pattern.staying ** (Math.floor(to) - Math.floor(since) - (matures ? 1 : 0));
  const living = projection.statuses.filter(({ columns }) => t < columns.years);
  const chances = living.map(({ sign, columns }) => {
    const q = 1 - columns.status.survival[t];
    const alive = (1 - (to * q) / 12) / (1 - (since * q) / 12);
    const held = closingOn([{ sign: 1, columns }]) - certain;
    roll.lapses += sign * (1 - stayed) * held;
    roll.cost += sign * stayed * (1 - alive) * held;
    return { q, weight: sign / (pattern.staying ** Math.floor(since) * (1 - (since * q) / 12)) };
  });

  const amounts = projection.amountsIn(year, holding, projection.inflationIn(t, holding));
  walkYear(pattern, from, to, (stream, size, a, b, start, end) => {
    if (stream === STREAM.lump && matures) return;
    const due = amounts[stream] * size;
    const accumulated = (due * discounting.over(yearStart, start, end)) / atEnd;
    const chance =
      stream === STREAM.certain ? 1 : chances.reduce((sum, { q, weight }) => sum + weight * (a + b * q), 0);
    const line = ACTUAL[stream];
    if (line && (living.length > 0 || stream === STREAM.certain)) {
      roll[line] -= due;
      roll.interest -= accumulated - due;
      roll.cost -= accumulated * (chance - 1);
    } else roll[stream === STREAM.surrender ? 'lapses' : 'cost'] -= accumulated * chance;
  });
}

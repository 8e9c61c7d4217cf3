import { deathRates, type Rates, ultimateRate } from './mortality-table.js';

/** Something that survives from year to year: one life, or two until the first death. */
export interface Status {
  /** p_t: the chance of surviving policy year t+1. Its length is the years to the end of the status. */
  readonly survival: readonly number[];
  /** μ_t, for t = 0 … years. */
  readonly force: readonly number[];
}

/** `closed` takes the table's last rate as 1, as cover for life needs. */
export function survivalOf(rates: Rates, issueAge: number, closed: boolean): number[] {
  const survival = deathRates(rates, issueAge).map((rate) => 1 - rate);
  if (closed && survival.length > 0) survival[survival.length - 1] = 0;
  return survival;
}

export function jointSurvival(first: readonly number[], second: readonly number[]): number[] {
  const survival = first.slice(0, second.length);
  for (let t = 0; t < survival.length; t++) survival[t] *= second[t];
  return survival;
}

export function singleLife(rates: Rates, issueAge: number, closed: boolean): Status {
  const survival = survivalOf(rates, issueAge, closed);
  const yearBeforeIssue = 1 - (ultimateRate(rates, issueAge - 1) ?? 1);
  // A select life has no year before issue; the ultimate rate stands in only if its first year is also its last.
  let before = rates.select && survival[0] ? 0 : yearBeforeIssue;
  const force: number[] = [];
  for (let t = 0; t <= survival.length; t++) {
    const after = survival[t] ?? 0;
    force.push(forceBetween(before, after));
    before = after;
  }
  return { survival, force };
}

/** μ_t = −½(ln p_{t−1} + ln p_t), or −ln of the one that is neither missing nor zero. */
function forceBetween(before: number, after: number): number {
  if (before > 0 && after > 0) return -0.5 * Math.log(before * after);
  const known = before || after;
  return known > 0 ? -Math.log(known) : 0;
}

/** Independent lives, until the first death: p multiplies and μ adds. */
export function jointLife(first: Status, second: Status): Status {
  const survival = jointSurvival(first.survival, second.survival);
  const years = survival.length;
  const force = first.force.slice(0, years + 1);
  for (let t = 0; t <= years; t++) force[t] += second.force[t];
  return { survival, force };
}

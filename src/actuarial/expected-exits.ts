import type { Position } from '../calendar/policy-time.js';
import type { GrossPremiumReserve } from './projection/gross-premium-reserve.js';
import type { Moment } from './projection/moment.js';

/** The chances that a policy in force at one date leaves by a later one. Last-survivor cover needs both its lives to die. */
export class ExpectedExits {
  deaths = 0.5;
  lapses = 0.5;

  clear(): this {
    this.deaths = this.lapses = 0;
    return this;
  }
}

type Time = Pick<Position, 'duration' | 'yearGone'>;

/** With deaths uniform over each policy year, the chance of living from s to e of it is (1 − e·q)/(1 − s·q). */
export function chanceOfDeath(survival: readonly number[], start: Time, end: Time): number {
  let alive = 1;
  for (let t = start.duration; t <= end.duration && t < survival.length; t++) {
    const q = 1 - survival[t];
    alive *= (1 - (t === end.duration ? end.yearGone : 1) * q) / (1 - (t === start.duration ? start.yearGone : 0) * q);
  }
  return 1 - alive;
}

/** A projection keeps each month's deaths only for a policy with a treaty or a fund. */
const NO_CESSION = { share: 0, retention: [0], rates: [0] };

/** From a projection of the period. Without diagnoses, those who neither stay nor die have lapsed. */
export function addProjectedExits(reserve: GrossPremiumReserve, from: Moment, to: Moment, exits: ExpectedExits): void {
  const { end } = reserve;
  if (from.month >= end.month) return;
  const policy = reserve.policy.treaty ? reserve.policy : { ...reserve.policy, treaty: NO_CESSION };
  let allDie = 1;
  for (const status of reserve.statuses) {
    const decrements = status.diagnoses ? { ...status, diagnoses: undefined } : status;
    const { rows, length, inForceAtEnd } = reserve.projected(
      decrements,
      from,
      to.month < end.month ? to : end,
      policy,
    ).projection;
    let deaths = 0;
    for (let k = 0; k < length; k++) deaths += rows[k].deaths;
    if (status.sign > 0) allDie *= deaths;
    exits.lapses += status.sign * (rows[0].inForce - inForceAtEnd - deaths);
  }
  exits.deaths += allDie;
}

import { addMonths, type CivilDate } from '../../calendar/dates.js';
import { type Minor, scaled } from '../../money/minor-units.js';
import { ALL_DEAD, type Policy } from '../../portfolio/policy.js';
import type { Valuer } from '../valuers/valuer.js';
import type { MovementTotals, PolicyEvent } from './lines.js';
import type { OUTCOMES } from './records.js';

/** What the closing portfolio says of a policy; undefined if it has no row. */
type Outcome = (typeof OUTCOMES)[number] | undefined;

/** The event that each outcome states. A row that is there, but states none, leaves it to the policy's term. */
const EXITS: Record<NonNullable<Outcome>, PolicyEvent | undefined> = {
  valued: undefined,
  new: undefined,
  term_ended: undefined,
  died: 'death',
  lapsed: 'lapse',
  terminated: 'lapse',
  surrendered: 'surrender',
  matured: 'maturity',
  expired: 'expiry',
  rejected: 'rejected',
  not_yet_issued: 'alterations',
};

export interface Exit {
  readonly outcome: Outcome;
  /** 0 if the row gives none. */
  readonly date: CivilDate;
}

export function reserveAt(policy: Policy, valuer: Valuer, date: CivilDate): Minor {
  return scaled(valuer.unitOf(policy), valuer.reserveAt(policy, date));
}

/** When the cover ends at the latest, if it is in force on the date. */
export function endOf(policy: Policy, valuer: Valuer, date: CivilDate): CivilDate {
  const { issueDate, months, deaths } = policy;
  if (deaths === ALL_DEAD) return addMonths(issueDate, 12 * valuer.years);
  return months > 0 ? addMonths(issueDate, policy.renewedAfter(date) + months) : Number.POSITIVE_INFINITY;
}

/**
 * Rolls a policy to the day that it left, and releases its reserve then. Without a date, it left at once.
 * Without `from`, it was issued in the period.
 */
export function leave(
  totals: MovementTotals,
  policy: Policy,
  valuer: Valuer,
  { outcome, date: stated }: Exit,
  from: CivilDate | undefined,
  closingDate: CivilDate,
): void {
  const start = from ?? policy.issueDate;
  const { renewable } = policy.productBasis.product;
  const exit = policy.deaths === ALL_DEAD && outcome === 'died' ? undefined : outcome && EXITS[outcome];
  const left = Math.max(start, exit === undefined ? 0 : stated);
  const end = renewable && left > start ? left : endOf(policy, valuer, start);
  // A term that was rounded up to whole months ends a few days sooner than the policy says.
  const over = end <= closingDate || (outcome === 'term_ended' && end < addMonths(stated, 1));
  const ranOut = over && (exit === undefined || exit === 'maturity' || exit === 'expiry');
  const date = ranOut ? end : Math.min(end, left);
  // Whoever gives up a policy does not pay the premium of that day. On a death it is taken from the claim.
  const unpaid = renewable ? exit !== 'death' : date < end && (exit === 'lapse' || exit === 'surrender');
  const rolls = from === undefined || date > from;
  if (rolls && !unpaid) totals.addRoll(policy, valuer, from, date);
  const reserve =
    rolls && unpaid ? totals.addRollToUnpaid(policy, valuer, from, date) : reserveAt(policy, valuer, date);
  // Renewable cover has no end of its own, so only a status can say that it expired.
  const atEnd = renewable ? 'vanished' : reserve > 0 ? 'maturity' : 'expiry';
  const unstated = ranOut ? atEnd : outcome === 'term_ended' ? 'alterations' : 'vanished';
  totals.depart(exit ?? unstated, reserve, policy, start, date);
}

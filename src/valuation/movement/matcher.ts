import { isUnitLinked, premiumsPaidBy } from '../../actuarial/products/index.js';
import { returnsPremiums } from '../../actuarial/products/surrender-values.js';
import type { Assumptions } from '../../basis/assumptions.js';
import { type CivilDate, completedMonths, dayNumber, fromDayNumber } from '../../calendar/dates.js';
import { type Amount, type Minor, minus, plus, scaled, toAmount } from '../../money/minor-units.js';
import { Money } from '../../money/money.js';
import { Catalogue } from '../../portfolio/catalogue.js';
import { need, Rejection } from '../../portfolio/outcomes.js';
import { Policy } from '../../portfolio/policy.js';
import { unpackPolicy } from '../../portfolio/policy-coding.js';
import type { Valuer } from '../valuers/valuer.js';
import { Valuers } from '../valuers/valuers.js';
import { endOf, leave, reserveAt } from './exits.js';
import { addExpected } from './expected.js';
import { differenceAt } from './in-force.js';
import { MovementLines, type MovementTables, type MovementTotals, type PolicyEvent } from './lines.js';
import { addNewBusiness, issueAndLeave } from './new-business.js';
import type { OpeningPlan } from './opening-rows.js';
import {
  CLOSING,
  CLOSING_WORDS,
  LONG,
  NOT_VALUED,
  OPENING,
  OUTCOMES,
  RECENT_POLICY,
  Records,
  STATE,
  termsHash,
} from './records.js';

/** What the opening run knew of a closing row: it had the row, or it also valued it. */
const [SEEN, MATCHED] = [1, 2];

/** An open-addressed table of record starts, plus one. The fingerprint is a hash already. */
function indexOf(records: Records): Int32Array {
  const { words, length } = records;
  const slots = new Int32Array(2 ** Math.ceil(Math.log2((2 * length) / CLOSING_WORDS + 2)));
  for (let at = 0; at < length; at += records.sizeAt(at)) {
    let slot = words[at] & (slots.length - 1);
    while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
    slots[slot] = at + 1;
  }
  return slots;
}

function find(slots: Int32Array, closing: Int32Array, opening: Int32Array, at: number): number {
  for (let slot = opening[at] & (slots.length - 1); slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
    const found = slots[slot] - 1;
    if (
      closing[found] === opening[at] &&
      closing[found + 1] === opening[at + 1] &&
      closing[found + 2] === opening[at + 2]
    )
      return found;
  }
  return -1;
}

const asAmount = (minor: Minor): Amount => (typeof minor === 'number' ? minor : toAmount(new Money(String(minor)), 0));

/** Its basis expects a new premium or bonus at each anniversary, so even a row that has not changed may be altered. */
function isRestatedYearly({ productBasis: { product, basis } }: Policy): boolean {
  return (product.premium_rates ?? product.bonus_rate) !== undefined && basis.method === 'gross_premium';
}

/** The policy was rolled with the fund that its basis expected. Returns what the actual one adds to its non-unit reserve. */
function addFundVariance(
  totals: MovementTotals,
  policy: Policy,
  valuer: Valuer,
  fund: Minor | undefined,
  date: CivilDate,
): Minor {
  if (fund === undefined) return 0;
  const actual = reserveAt(Object.assign(policy.copy(), { fundValue: asAmount(fund), statedAt: date }), valuer, date);
  const variance = minus(actual, reserveAt(policy, valuer, date));
  totals.fundVariance.add(variance);
  return variance;
}

/** Matches one part of the two portfolios, and explains each opening policy's movement. */
export class Matcher {
  private readonly today: Catalogue;
  private readonly earlier: Catalogue;
  private readonly oldValuers: Valuers;
  private readonly policy = new Policy();

  constructor(
    private readonly opening: OpeningPlan,
    assumptions: Assumptions,
    private readonly valuers: Valuers,
    private readonly closingDate: CivilDate,
  ) {
    this.today = new Catalogue(assumptions);
    this.earlier = new Catalogue(opening.assumptions);
    this.oldValuers = new Valuers(opening.assumptions.tables, opening.valuationDate);
  }

  match(openingWords: Int32Array, closingWords: Int32Array, tables: MovementTables): void {
    const { policy, today, closingDate } = this;
    const from = this.opening.valuationDate;
    policy.statedAt = from;
    const lines = new MovementLines(tables);
    const opening = new Records('opening', openingWords);
    const closing = new Records('closing', closingWords);
    const slots = indexOf(closing);
    const known = new Uint8Array(closing.length / 2);
    const arrive = (event: PolicyEvent, at: number): void => {
      const totals = lines.of(
        today.all[closingWords[at + CLOSING.productBasis]],
        today.currencyNumbered(closingWords[at + CLOSING.state] >> STATE.currency),
      );
      const difference = closing.isLong(at)
        ? { policies: closing.floats[(at + LONG.policies) / 2], amount: closing.amountAt(at, 'difference') }
        : undefined;
      totals.arrive(event, closing.amountAt(at, 'reserve'), closing.amountAt(at, 'sum'), difference);
    };

    for (let at = 0; at < opening.length; at += opening.sizeAt(at)) {
      const number = openingWords[at + OPENING.productBasis];
      const found = find(slots, closingWords, openingWords, at);
      if (found >= 0) known[found / 2] ||= SEEN;
      if (number === NOT_VALUED) continue;
      policy.productBasis = number < 0 ? this.earlier.all[-1 - number] : today.all[number];
      policy.currency = today.currencyNumbered(opening.currencyAt(at));
      unpackPolicy(policy, opening.words, opening.floats, at + OPENING.policy);
      const valuer = (number < 0 ? this.oldValuers : this.valuers).borrow(policy);
      if (valuer instanceof Rejection) continue;
      const totals = lines.of(policy.productBasis, policy.currency);
      totals.revalued.add(reserveAt(policy, valuer, from));
      addExpected(totals, policy, valuer, from, closingDate);
      const difference = differenceAt(policy, from);
      if (difference) totals.addDifference('opening', difference);

      const state = found < 0 ? undefined : closingWords[found + CLOSING.state];
      const outcome = state === undefined ? undefined : OUTCOMES[state & 15];
      if (state === undefined || outcome !== 'valued') {
        const date = outcome && outcome !== 'new' ? closingWords[found + CLOSING.date] : 0;
        leave(totals, policy, valuer, { outcome, date }, from, closingDate);
        continue;
      }
      known[found / 2] = MATCHED;
      if (number < 0) totals.keepOldBasis();
      const until = Math.min(closingDate, endOf(policy, valuer, closingDate));
      const sameLine =
        today.all[closingWords[found + CLOSING.productBasis]] === policy.productBasis &&
        state >> STATE.currency === policy.currency.number;
      const paidUpOn = sameLine && !policy.paidUp && closing.isLong(found) ? closingWords[found + LONG.paidUpOn] : 0;
      const madePaidUp = paidUpOn > 0 && paidUpOn <= until;
      if (!madePaidUp) totals.addRoll(policy, valuer, from, until);
      const keepsFund = sameLine && isUnitLinked(policy.productBasis.product);
      const fund = !keepsFund ? undefined : closing.isLong(found) ? closing.amountAt(found, 'fund') : 0;
      const variance = madePaidUp ? 0 : addFundVariance(totals, policy, valuer, fund, until);
      if (sameLine && closingWords[found + CLOSING.terms] === termsHash(policy) && !isRestatedYearly(policy)) {
        if (difference) totals.addScheduled(policy, from, until);
        continue;
      }

      // The policy is rolled on its old terms; the step from there to its new reserve is the alteration.
      const before = madePaidUp
        ? this.rollAsPaidUp(totals, valuer, Math.max(from, paidUpOn), until, fund, {
            sumAssured: asAmount(closing.amountAt(found, 'sum')),
            waived: closingWords[found + LONG.waived] === 1,
          })
        : plus(reserveAt(policy, valuer, until), variance);
      const event = ((state >> STATE.deaths) & 3) > policy.deaths ? 'death' : 'alterations';
      totals.depart(event, before, policy, from, until);
      arrive(event, found);
    }
    for (let at = 0; at < closing.length; at += closing.sizeAt(at)) {
      if (known[at / 2] === MATCHED) continue;
      if (closing.isRecent(at) && known[at / 2] !== SEEN) this.addLateBusiness(lines, closing, at);
      else if (OUTCOMES[closingWords[at + CLOSING.state] & 15] === 'valued') arrive('appeared', at);
    }
  }

  /** A policy that is dated a little before the period, and is first seen in it. */
  private addLateBusiness(lines: MovementLines, closing: Records, at: number): void {
    const policy = new Policy();
    policy.productBasis = this.today.all[closing.words[at + CLOSING.productBasis]];
    policy.currency = this.today.currencyNumbered(closing.words[at + CLOSING.state] >> STATE.currency);
    policy.statedAt = this.closingDate;
    unpackPolicy(policy, closing.words, closing.floats, at + RECENT_POLICY);
    const totals = lines.of(policy.productBasis, policy.currency);
    const valuer = need(this.valuers.borrow(policy));
    const outcome = OUTCOMES[closing.words[at + CLOSING.state] & 15];
    if (outcome === 'valued') addNewBusiness(totals, policy, valuer, closing.amountAt(at, 'reserve'), this.closingDate);
    else issueAndLeave(totals, policy, valuer, { outcome, date: closing.words[at + CLOSING.date] }, this.closingDate);
  }

  /** Rolls it as paying until that day, and as paid up or waived afterwards. Returns where that leaves the reserve. */
  private rollAsPaidUp(
    totals: MovementTotals,
    paying: Valuer,
    day: CivilDate,
    until: CivilDate,
    fund: Minor | undefined,
    change: Pick<Policy, 'sumAssured' | 'waived'>,
  ): Minor {
    const { policy } = this;
    const from = this.opening.valuationDate;
    const onTheDay = day > from ? totals.addRollToUnpaid(policy, paying, from, day) : reserveAt(policy, paying, from);
    const paidUp = Object.assign(policy.copy(), { paidUp: true }, change);
    if (!change.waived && returnsPremiums(policy.productBasis.product)) {
      const paid = premiumsPaidBy(policy)(completedMonths(policy.issueDate, fromDayNumber(dayNumber(day) - 1)));
      paidUp.premiumsPaid = asAmount(scaled(policy.grossPremium ?? 0, paid));
    }
    const valuer = this.valuers.of(paidUp);
    // Its later change is then all an alteration.
    if (valuer instanceof Rejection) return onTheDay;
    totals.addRoll(paidUp, valuer, day, until);
    const rolled = plus(onTheDay, minus(reserveAt(paidUp, valuer, until), reserveAt(paidUp, valuer, day)));
    return plus(rolled, addFundVariance(totals, paidUp, valuer, fund, until));
  }
}

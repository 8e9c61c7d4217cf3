import type { Assumptions } from '../../basis/assumptions.js';
import { addMonths, type CivilDate } from '../../calendar/dates.js';
import { type Minor, minus, rounded, scaled } from '../../money/minor-units.js';
import { Catalogue } from '../../portfolio/catalogue.js';
import { Rejection } from '../../portfolio/outcomes.js';
import { ALL_DEAD, Policy } from '../../portfolio/policy.js';
import { unpackPolicy } from '../../portfolio/policy-coding.js';
import type { Valuer } from '../valuers/valuer.js';
import { Valuers } from '../valuers/valuers.js';
import { MovementLines, type MovementTables, type MovementTotals, type PolicyEvent } from './lines.js';
import type { OpeningPlan } from './opening-rows.js';
import { CLOSING, CLOSING_WORDS, OPENING, OUTCOMES, Records, termsHash } from './records.js';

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

/** An open-addressed table of record starts, plus one. The fingerprint is a hash already. */
function indexOf({ words, length }: Records): Int32Array {
  const slots = new Int32Array(2 ** Math.ceil(Math.log2((2 * length) / CLOSING_WORDS + 2)));
  for (let at = 0; at < length; at += CLOSING_WORDS) {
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
    const { policy, today } = this;
    const lines = new MovementLines(tables);
    const opening = new Records('opening', openingWords);
    const closing = new Records('closing', closingWords);
    const slots = indexOf(closing);
    const matched = new Uint8Array(closing.length / CLOSING_WORDS);
    const arrive = (event: PolicyEvent, at: number): void => {
      const totals = lines.of(
        today.all[closingWords[at + CLOSING.productBasis]],
        today.currencyNumbered(closingWords[at + CLOSING.state] >> 6),
      );
      totals.addEvent(event, closing.floats[(at + CLOSING.reserve) / 2], 1, closing.floats[(at + CLOSING.sum) / 2]);
    };

    for (let at = 0; at < opening.length; at += opening.sizeAt(at)) {
      const number = openingWords[at + OPENING.productBasis];
      policy.productBasis = number < 0 ? this.earlier.all[-1 - number] : today.all[number];
      policy.currency = today.currencyNumbered(opening.currencyAt(at));
      unpackPolicy(policy, opening.words, opening.floats, at + OPENING.policy);
      const valuer = (number < 0 ? this.oldValuers : this.valuers).borrow(policy);
      if (valuer instanceof Rejection) continue;
      const totals = lines.of(policy.productBasis, policy.currency);
      totals.revalued.add(this.reserveAt(valuer, this.opening.valuationDate));

      const found = find(slots, closingWords, openingWords, at);
      const state = found < 0 ? undefined : closingWords[found + CLOSING.state];
      const outcome = state === undefined ? undefined : OUTCOMES[state & 15];
      if (state === undefined || outcome !== 'valued') {
        this.leave(totals, valuer, outcome, outcome && outcome !== 'new' ? closingWords[found + CLOSING.date] : 0);
        continue;
      }
      matched[found / CLOSING_WORDS] = 1;
      const until = Math.min(this.closingDate, this.endOf(valuer));
      totals.addRoll(policy, valuer, this.opening.valuationDate, until);
      const now = today.all[closingWords[found + CLOSING.productBasis]];
      const sameCurrency = state >> 6 === policy.currency.number;
      if (now === policy.productBasis && sameCurrency && closingWords[found + CLOSING.terms] === termsHash(policy))
        continue;

      // The policy is rolled on its old terms; the step from there to its new reserve is the alteration.
      const [before, sum] = [this.reserveAt(valuer, until), rounded(policy.sumAssured)];
      const event = ((state >> 4) & 3) > policy.deaths ? 'death' : 'alterations';
      totals.addEvent(event, minus(0, before), -1, minus(0, sum));
      arrive(event, found);
    }
    for (let at = 0; at < closing.length; at += CLOSING_WORDS) {
      if (OUTCOMES[closingWords[at + CLOSING.state] & 15] === 'valued' && !matched[at / CLOSING_WORDS])
        arrive('appeared', at);
    }
  }

  private reserveAt(valuer: Valuer, date: CivilDate): Minor {
    return scaled(valuer.unitOf(this.policy), valuer.reserveAt(this.policy, date));
  }

  private endOf(valuer: Valuer): CivilDate {
    const { issueDate, months, deaths } = this.policy;
    if (deaths === ALL_DEAD) return addMonths(issueDate, 12 * valuer.years);
    return months > 0 ? addMonths(issueDate, months) : Number.POSITIVE_INFINITY;
  }

  /** Rolls the policy to the day that it left, and releases its reserve then. Without a date, the opening reserve. */
  private leave(totals: MovementTotals, valuer: Valuer, outcome: Outcome, stated: CivilDate): void {
    const { policy } = this;
    const from = this.opening.valuationDate;
    const end = this.endOf(valuer);
    const exit = policy.deaths === ALL_DEAD && outcome === 'died' ? undefined : outcome && EXITS[outcome];
    const ranOut = end <= this.closingDate && (exit === undefined || exit === 'maturity' || exit === 'expiry');
    const date = ranOut ? end : Math.min(end, Math.max(from, exit === undefined ? 0 : stated));
    if (date > from) totals.addRoll(policy, valuer, from, date);
    const reserve = this.reserveAt(valuer, date);
    const unstated = ranOut
      ? reserve > 0
        ? 'maturity'
        : 'expiry'
      : outcome === 'term_ended'
        ? 'alterations'
        : 'vanished';
    totals.addEvent(exit ?? unstated, minus(0, reserve), -1, minus(0, rounded(policy.sumAssured)));
  }
}

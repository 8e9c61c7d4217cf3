import type { Assumptions } from '../../basis/assumptions.js';
import { addMonths, type CivilDate } from '../../calendar/dates.js';
import type { Ledger } from '../../money/ledger.js';
import { type Minor, minus, rounded, scaled } from '../../money/minor-units.js';
import type { Sums } from '../../money/sums.js';
import { Catalogue } from '../../portfolio/catalogue.js';
import { Rejection } from '../../portfolio/outcomes.js';
import { ALL_DEAD, Policy } from '../../portfolio/policy.js';
import type { Valuer } from '../valuers/valuer.js';
import { Valuers } from '../valuers/valuers.js';
import { addEvent, addRoll, EVENT, MovementLines, OPENING_ROLL, REVALUED } from './lines.js';
import type { OpeningPlan } from './opening-rows.js';
import { CLOSING, CLOSING_WORDS, OPENING, OUTCOMES, Records, readOpening, termsHash } from './records.js';

type Outcome = (typeof OUTCOMES)[number] | undefined;

const EXITS: Partial<Record<NonNullable<Outcome>, number>> = {
  died: EVENT.death,
  lapsed: EVENT.lapse,
  surrendered: EVENT.surrender,
  matured: EVENT.maturity,
  expired: EVENT.expiry,
  rejected: EVENT.rejected,
  not_yet_issued: EVENT.alterations,
};

/** An open-addressed table of record starts, plus one. The fingerprint is a hash already. */
function indexOf({ words, length, size }: Records): Int32Array {
  const slots = new Int32Array(2 ** Math.ceil(Math.log2((2 * length) / size + 2)));
  for (let at = 0; at < length; at += size) {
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

  match(openingWords: Int32Array, closingWords: Int32Array, ledger: Ledger): void {
    const { policy, today } = this;
    const lines = new MovementLines(ledger);
    const opening = new Records(this.opening.recordWords, openingWords, true);
    const closing = new Records(CLOSING_WORDS, closingWords, true);
    const slots = indexOf(closing);
    const matched = new Uint8Array(closing.length / CLOSING_WORDS);
    const arrive = (event: number, at: number): void => {
      const sums = lines.of(
        today.all[closingWords[at + CLOSING.on]],
        today.currencyNumbered(closingWords[at + CLOSING.state] >> 6),
      );
      addEvent(sums, event, closing.floats[at / 2 + CLOSING.reserve], 1, closing.floats[at / 2 + CLOSING.sum]);
    };

    for (let at = 0; at < opening.length; at += opening.size) {
      const on = openingWords[at + OPENING.on];
      policy.productBasis = on < 0 ? this.earlier.all[-1 - on] : today.all[on];
      policy.currency = today.currencyNumbered(openingWords[at + OPENING.state] >> 10);
      readOpening(opening, at, policy);
      const valuer = (on < 0 ? this.oldValuers : this.valuers).borrow(policy);
      if (valuer instanceof Rejection) continue;
      const sums = lines.of(policy.productBasis, policy.currency);
      sums.add(REVALUED, this.reserveAt(valuer, this.opening.valuationDate));

      const found = find(slots, closingWords, openingWords, at);
      const state = found < 0 ? undefined : closingWords[found + CLOSING.state];
      const outcome = state === undefined ? undefined : OUTCOMES[state & 15];
      if (state === undefined || outcome !== 'valued') {
        this.leave(sums, valuer, outcome, outcome && outcome !== 'new' ? closingWords[found + CLOSING.date] : 0);
        continue;
      }
      matched[found / CLOSING_WORDS] = 1;
      const until = Math.min(this.closingDate, this.endOf(valuer));
      addRoll(sums, OPENING_ROLL, policy, valuer, this.opening.valuationDate, until);
      const now = today.all[closingWords[found + CLOSING.on]];
      const sameCurrency = state >> 6 === policy.currency.number;
      if (now === policy.productBasis && sameCurrency && closingWords[found + CLOSING.terms] === termsHash(policy))
        continue;

      // The policy is rolled on its old terms; the step from there to its new reserve is the alteration.
      const [before, sum] = [this.reserveAt(valuer, until), rounded(policy.sumAssured)];
      const event = ((state >> 4) & 3) > policy.deaths ? EVENT.death : EVENT.alterations;
      addEvent(sums, event, minus(0, before), -1, minus(0, sum));
      arrive(event, found);
    }
    for (let at = 0; at < closing.length; at += CLOSING_WORDS) {
      if (OUTCOMES[closingWords[at + CLOSING.state] & 15] === 'valued' && !matched[at / CLOSING_WORDS])
        arrive(EVENT.appeared, at);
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
  private leave(sums: Sums, valuer: Valuer, outcome: Outcome, stated: CivilDate): void {
    const { policy } = this;
    const from = this.opening.valuationDate;
    const end = this.endOf(valuer);
    const exit = policy.deaths === ALL_DEAD && outcome === 'died' ? undefined : outcome && EXITS[outcome];
    const ranOut = end <= this.closingDate && (exit === undefined || exit === EVENT.maturity || exit === EVENT.expiry);
    const date = ranOut ? end : Math.min(end, Math.max(from, exit === undefined ? 0 : stated));
    if (date > from) addRoll(sums, OPENING_ROLL, policy, valuer, from, date);
    const reserve = this.reserveAt(valuer, date);
    const unstated = ranOut
      ? reserve > 0
        ? EVENT.maturity
        : EVENT.expiry
      : outcome === 'term_ended'
        ? EVENT.alterations
        : EVENT.vanished;
    addEvent(sums, exit ?? unstated, minus(0, reserve), -1, minus(0, rounded(policy.sumAssured)));
  }
}

import type { CivilDate } from '../../calendar/dates.js';
import { type Minor, rounded } from '../../money/minor-units.js';
import { type Exclusion, need, Rejection } from '../../portfolio/outcomes.js';
import type { Policy } from '../../portfolio/policy.js';
import { packPolicy } from '../../portfolio/policy-coding.js';
import type { PolicyReader } from '../../portfolio/policy-reader.js';
import type { Tally } from '../tally.js';
import type { Valuer } from '../valuers/valuer.js';
import type { Valuers } from '../valuers/valuers.js';
import { differenceAt } from './in-force.js';
import { MovementLines } from './lines.js';
import { addNewBusiness, issueAndLeave } from './new-business.js';
import type { OpeningPlan } from './opening-rows.js';
import { CLOSING, LONG, OUTCOMES, RECENT_POLICY, Records, STATE, termsHash } from './records.js';

const NEW = OUTCOMES.indexOf('new');
const RECENT = (1 << STATE.recent) | (1 << STATE.long);

/** Records what became of each row of today's portfolio. New business needs no match, so it is rolled here. */
export class ClosingRows {
  readonly records = new Records('closing');
  private readonly lines: MovementLines;

  constructor(
    private readonly reader: PolicyReader,
    private readonly valuers: Valuers,
    private readonly tally: Tally,
    private readonly opening: OpeningPlan,
    private readonly closingDate: CivilDate,
  ) {
    this.lines = new MovementLines(tally.tables);
  }

  /** `unfloored` is without any unit fund, as all the lines of the movement are but its own. */
  valued(fingerprints: Int32Array, from: number, policy: Policy, valuer: Valuer, unfloored: Minor): void {
    const isNew = policy.issueDate > this.opening.valuationDate;
    const isRecent = !isNew && policy.issueDate > this.opening.newSince;
    const difference = differenceAt(policy, this.closingDate);
    const paidUpOn = policy.paidUp ? this.reader.statuses.date : 0;
    const sum = rounded(policy.sumAssured);
    const fund = rounded(policy.fundValue);
    const long =
      isRecent ||
      difference !== undefined ||
      fund !== 0 ||
      paidUpOn > 0 ||
      typeof sum === 'bigint' ||
      typeof unfloored === 'bigint';
    const state =
      (policy.currency.number << STATE.currency) |
      (Number(isRecent) << STATE.recent) |
      (Number(long) << STATE.long) |
      (policy.deaths << STATE.deaths);
    const at = this.start(fingerprints, from, state | (isNew ? NEW : 0));
    const { words, floats } = this.records;
    words[at + CLOSING.productBasis] = policy.productBasis.number;
    words[at + CLOSING.terms] = termsHash(policy);
    this.records.setAmount(at, 'sum', sum);
    this.records.setAmount(at, 'reserve', unfloored);
    if (long) {
      floats[(at + LONG.policies) / 2] = difference?.policies ?? 0;
      this.records.setAmount(at, 'difference', difference?.amount ?? 0);
      words[at + LONG.paidUpOn] = paidUpOn;
      words[at + LONG.waived] = Number(policy.waived);
      this.records.setAmount(at, 'fund', fund);
    }
    if (difference) this.lines.of(policy.productBasis, policy.currency).addDifference('closing', difference);
    if (isRecent) packPolicy(policy, words, floats, at + RECENT_POLICY);
    if (isNew)
      addNewBusiness(this.lines.of(policy.productBasis, policy.currency), policy, valuer, unfloored, this.closingDate);
  }

  /** Without an exclusion, the row was rejected. */
  unvalued(fingerprints: Int32Array, from: number, exclusion?: Exclusion): void {
    const issued = exclusion ? this.reader.issueDate() : 0;
    const isNew = issued > this.opening.valuationDate;
    const policy = issued > this.opening.newSince && issued <= this.closingDate ? this.leaver(isNew) : undefined;
    let state = OUTCOMES.indexOf(exclusion?.code ?? 'rejected');
    if (policy) state = isNew ? NEW : state | (policy.currency.number << STATE.currency) | RECENT;
    const at = this.start(fingerprints, from, state);
    const { words, floats } = this.records;
    words[at + CLOSING.date] = exclusion?.date ?? 0;
    if (!exclusion || !policy) return;
    if (isNew) {
      const totals = this.lines.of(policy.productBasis, policy.currency);
      const exit = { outcome: exclusion.code, date: exclusion.date };
      issueAndLeave(totals, policy, need(this.valuers.borrow(policy)), exit, this.closingDate);
    } else {
      words[at + CLOSING.productBasis] = policy.productBasis.number;
      packPolicy(policy, words, floats, at + RECENT_POLICY);
    }
  }

  /** An excluded row as a policy, if it can be valued. */
  private leaver(isNew: boolean): Policy | undefined {
    const { reader } = this;
    const policy = reader.leaver();
    const valuer = policy instanceof Rejection ? policy : this.valuers.borrow(policy);
    if (!(valuer instanceof Rejection)) return policy as Policy;
    if (isNew) this.tally.notices.note('left_unvalued', valuer.column, reader.row.line, reader.fields.policy_id);
    return undefined;
  }

  private start(fingerprints: Int32Array, from: number, state: number): number {
    const at = this.records.addClosing(state);
    for (let word = 0; word < 3; word++) this.records.words[at + word] = fingerprints[from + word];
    return at;
  }
}

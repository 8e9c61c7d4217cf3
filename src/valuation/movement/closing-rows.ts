import type { CivilDate } from '../../calendar/dates.js';
import { type Minor, rounded } from '../../money/minor-units.js';
import type { Exclusion } from '../../portfolio/outcomes.js';
import type { Policy } from '../../portfolio/policy.js';
import type { Valuer } from '../valuers/valuer.js';
import { MovementLines, type MovementTables } from './lines.js';
import { CLOSING, OUTCOMES, Records, termsHash } from './records.js';

/** Records what became of each row of today's portfolio. New business needs no match, so it is rolled here. */
export class ClosingRows {
  readonly records = new Records('closing');
  private readonly lines: MovementLines;

  constructor(
    tables: MovementTables,
    private readonly openingDate: CivilDate,
    private readonly closingDate: CivilDate,
  ) {
    this.lines = new MovementLines(tables);
  }

  valued(fingerprints: Int32Array, from: number, policy: Policy, valuer: Valuer, unfloored: Minor): void {
    const isNew = policy.issueDate > this.openingDate;
    const at = this.start(fingerprints, from, (policy.currency.number << 6) | (policy.deaths << 4) | (isNew ? 1 : 0));
    const { words, floats } = this.records;
    words[at + CLOSING.productBasis] = policy.productBasis.number;
    words[at + CLOSING.terms] = termsHash(policy);
    floats[(at + CLOSING.sum) / 2] = Number(rounded(policy.sumAssured));
    floats[(at + CLOSING.reserve) / 2] = Number(unfloored);
    if (!isNew) return;
    const totals = this.lines.of(policy.productBasis, policy.currency);
    totals.addEvent('new_business', 0, 1, rounded(policy.sumAssured));
    totals.addRoll(policy, valuer, undefined, this.closingDate);
  }

  /** Without an exclusion, the row was rejected. */
  unvalued(fingerprints: Int32Array, from: number, exclusion?: Exclusion): void {
    const at = this.start(fingerprints, from, OUTCOMES.indexOf(exclusion?.code ?? 'rejected'));
    this.records.words[at + CLOSING.date] = exclusion?.date ?? 0;
  }

  private start(fingerprints: Int32Array, from: number, state: number): number {
    const at = this.records.addClosing();
    const { words } = this.records;
    for (let word = 0; word < 3; word++) words[at + word] = fingerprints[from + word];
    words[at + CLOSING.state] = state;
    return at;
  }
}

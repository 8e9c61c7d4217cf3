import type { Assumptions } from '../../basis/assumptions.js';
import type { CivilDate } from '../../calendar/dates.js';
import { fingerprint } from '../../portfolio/fingerprint.js';
import type { Layout } from '../../portfolio/layout.js';
import { Rejection } from '../../portfolio/outcomes.js';
import { Policy } from '../../portfolio/policy.js';
import { PolicyReader } from '../../portfolio/policy-reader.js';
import type { Valuers } from '../valuers/valuers.js';
import { BasisSplit } from './basis-split.js';
import type { BasisStep } from './basis-steps.js';
import type { MovementTables } from './lines.js';
import { Records } from './records.js';

/** All that a worker knows of the run that the movement starts from. */
export interface OpeningPlan {
  readonly valuationDate: CivilDate;
  readonly assumptions: Assumptions;
  /** The same read under today's rules, if it was made under others. */
  readonly reread?: Assumptions;
  /** The steps of each product's change of basis. */
  readonly steps: readonly (readonly [product: string, steps: readonly BasisStep[]])[];
  /** A policy that was issued after this, and that it had no row for, is new business. */
  readonly newSince: CivilDate;
  readonly layout: Layout;
  readonly parts: number;
}

/** Reads the opening portfolio's policies onto today's products and bases; one that fits none stays on its old ones. */
export class OpeningRows {
  private readonly today: PolicyReader;
  private readonly earlier: PolicyReader;
  private readonly split: BasisSplit | undefined;

  constructor(
    private readonly opening: OpeningPlan,
    assumptions: Assumptions,
    private readonly valuers: Valuers,
    closingDate: CivilDate,
  ) {
    this.split = BasisSplit.isNeeded(opening) ? new BasisSplit(opening, assumptions, closingDate) : undefined;
    const { layout, valuationDate } = opening;
    const { currency, fundPrices } = opening.assumptions;
    this.today = new PolicyReader({ ...assumptions, currency, fundPrices }, layout, valuationDate);
    this.earlier = new PolicyReader({ ...opening.assumptions, decimals: assumptions.decimals }, layout, valuationDate);
  }

  /** `unvalued` lists, in order, the rows that the opening run excluded or rejected. */
  read(bytes: Buffer, firstLine: number, unvalued: Int32Array, tables: MovementTables): Int32Array {
    const { today, earlier } = this;
    const { row, fields } = today;
    const records = new Records('opening');
    const identify = (at: number): void => fingerprint(fields.policy_id, fields.coverage, records.words, at);
    let skipped = 0;
    for (row.load(bytes, firstLine); today.next(); ) {
      while (unvalued[skipped] < row.line) skipped++;
      if (unvalued[skipped] === row.line) {
        if (this.wasSeen()) identify(records.addNotValued());
        continue;
      }
      let policy = today.judge();
      const fits = policy instanceof Policy && !(this.valuers.borrow(policy) instanceof Rejection);
      if (!fits) {
        earlier.row.load(bytes.subarray(row.rowStart, row.position));
        policy = earlier.next() ? earlier.judge() : policy;
      }
      if (!(policy instanceof Policy)) continue;
      const { number } = policy.productBasis;
      identify(records.addOpening(policy, fits ? number : -1 - number));
      this.split?.add(bytes.subarray(row.rowStart, row.position), policy, fits, tables.basisSteps);
    }
    return records.toBlock(this.opening.parts);
  }

  /** A policy that had lapsed or was rejected is no late new business when it comes back. One that was yet to start may be. */
  private wasSeen(): boolean {
    const { today, opening } = this;
    if (opening.newSince === opening.valuationDate) return false;
    const issued = today.fields.issue_date.readings(today.latestDate) ?? [];
    return !(issued.length > 0 && issued.every((date) => date > opening.valuationDate));
  }
}

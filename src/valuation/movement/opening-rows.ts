import type { Assumptions } from '../../basis/assumptions.js';
import type { CivilDate } from '../../calendar/dates.js';
import { fingerprint } from '../../portfolio/fingerprint.js';
import type { Layout } from '../../portfolio/layout.js';
import { Rejection } from '../../portfolio/outcomes.js';
import { Policy } from '../../portfolio/policy.js';
import { PolicyReader } from '../../portfolio/policy-reader.js';
import type { Valuers } from '../valuers/valuers.js';
import { Records } from './records.js';

/** All that a worker knows of the run that the movement starts from. */
export interface OpeningPlan {
  readonly valuationDate: CivilDate;
  readonly assumptions: Assumptions;
  readonly layout: Layout;
  readonly parts: number;
}

/** Reads the opening portfolio's policies onto today's products and bases; one that fits none stays on its old ones. */
export class OpeningRows {
  private readonly today: PolicyReader;
  private readonly earlier: PolicyReader;

  constructor(
    private readonly opening: OpeningPlan,
    assumptions: Assumptions,
    private readonly valuers: Valuers,
  ) {
    const { layout, valuationDate } = opening;
    const { currency, fundPrices } = opening.assumptions;
    this.today = new PolicyReader({ ...assumptions, currency, fundPrices }, layout, valuationDate);
    this.earlier = new PolicyReader({ ...opening.assumptions, decimals: assumptions.decimals }, layout, valuationDate);
  }

  /** `unvalued` lists, in order, the rows that the opening run excluded or rejected. */
  read(bytes: Buffer, firstLine: number, unvalued: Int32Array): Int32Array {
    const { today, earlier } = this;
    const { row, fields } = today;
    const records = new Records('opening');
    let skipped = 0;
    for (row.load(bytes, firstLine); today.next(); ) {
      while (unvalued[skipped] < row.line) skipped++;
      if (unvalued[skipped] === row.line) continue;
      let policy = today.judge();
      const fits = policy instanceof Policy && !(this.valuers.borrow(policy) instanceof Rejection);
      if (!fits) {
        earlier.row.load(bytes.subarray(row.rowStart, row.position));
        policy = earlier.next() ? earlier.judge() : policy;
      }
      if (!(policy instanceof Policy)) continue;
      const { number } = policy.productBasis;
      const at = records.addOpening(policy, fits ? number : -1 - number);
      fingerprint(fields.policy_id, fields.coverage, records.words, at);
    }
    return records.toBlock(this.opening.parts);
  }
}

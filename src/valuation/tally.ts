import { Ledger, type LedgerData } from '../money/ledger.js';
import type { RejectCode } from '../portfolio/outcomes.js';
import { type Notice, Notices } from './notices.js';
import { Outliers, type Spread } from './outliers.js';

/** The amounts of a line of `Tally.reserves`, after its count of policies. */
export const RESERVE_MEASURES = [
  'sum_assured',
  'net_premium',
  'valuation_premium',
  'unfloored_reserve',
  'reserve',
] as const;

/** The rejects of one code and column, with the first of them. */
export interface RejectGroup {
  readonly code: RejectCode;
  readonly column: string;
  count: number;
  readonly row: number;
  readonly value: string;
  readonly reason: string;
}

export interface TallyData {
  readonly reserves: LedgerData;
  readonly rows: LedgerData;
  readonly notices: readonly Notice[];
  readonly outliers: readonly Spread[];
  readonly rejects: readonly RejectGroup[];
}

/** The totals of a chunk, or of every chunk so far. */
export class Tally {
  /** By currency, product, basis and issue year. */
  readonly reserves = new Ledger();
  /** By outcome, code and currency: rows, sum assured, and rows without one. */
  readonly rows = new Ledger();
  readonly notices = new Notices();
  readonly outliers = new Outliers();
  private readonly rejects = new Map<string, RejectGroup>();

  noteRejects(groups: readonly RejectGroup[]): void {
    for (const group of groups) {
      const known = this.rejects.get(`${group.code} ${group.column}`);
      if (known) known.count += group.count;
      else this.rejects.set(`${group.code} ${group.column}`, { ...group });
    }
  }

  merge(data: TallyData): void {
    this.reserves.merge(data.reserves);
    this.rows.merge(data.rows);
    this.notices.merge(data.notices);
    this.outliers.merge(data.outliers);
    this.noteRejects(data.rejects);
  }

  toJSON(): TallyData {
    return {
      reserves: this.reserves.toJSON(),
      rows: this.rows.toJSON(),
      notices: this.notices.toJSON(),
      outliers: this.outliers.toJSON(),
      rejects: [...this.rejects.values()],
    };
  }
}

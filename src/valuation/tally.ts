import { Ledger, type LedgerData } from '../money/ledger.js';
import { type Notice, Notices } from './notices.js';

/** The amounts of a line of `Tally.reserves`, after its count of policies. */
export const RESERVE_MEASURES = [
  'sum_assured',
  'net_premium',
  'valuation_premium',
  'unfloored_reserve',
  'reserve',
] as const;

export interface TallyData {
  readonly reserves: LedgerData;
  readonly rows: LedgerData;
  readonly notices: readonly Notice[];
}

/** The totals of a chunk, or of every chunk so far. */
export class Tally {
  /** By currency, product, basis and issue year. */
  readonly reserves = new Ledger();
  /** By outcome, code and currency: rows, sum assured, and rows without one. */
  readonly rows = new Ledger();
  readonly notices = new Notices();

  merge(data: TallyData): void {
    this.reserves.merge(data.reserves);
    this.rows.merge(data.rows);
    this.notices.merge(data.notices);
  }

  toJSON(): TallyData {
    return { reserves: this.reserves.toJSON(), rows: this.rows.toJSON(), notices: this.notices.toJSON() };
  }
}

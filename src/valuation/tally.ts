import { Ledger, type LedgerData } from '../money/ledger.js';
import type { RejectCode } from '../portfolio/outcomes.js';
import { type Notice, Notices } from './notices.js';
import { Outliers, type Spread } from './outliers.js';

/** The amounts of a line of `reserves`, after its count of policies and before the run's extras. */
export const RESERVE_MEASURES = [
  'sum_assured',
  'net_premium',
  'valuation_premium',
  'unfloored_reserve',
  'reserve',
] as const;

/** Past this many, further combinations of the `group_by` columns share one line. */
export const MOST_GROUPS = 20_000;
export const OTHER_GROUPS = '(other)';

function newLedgers() {
  return {
    /** By currency, product, basis and issue year. */
    reserves: new Ledger(),
    /** By outcome, code and currency: rows, sum assured, and rows without one. */
    rows: new Ledger(),
    /** By currency, product, basis and how premiums are paid: policies, sum assured, reserve, reserve maturing in a year. */
    classes: new Ledger(),
    /** By currency, product and basis: the reserve under each sensitivity. */
    sensitivities: new Ledger(),
    /** By currency, product and basis: the reserve now and after each year. */
    runOff: new Ledger(),
    /** By currency and basis: see actuarial/projection/cash-flows.ts. */
    cashFlows: new Ledger(),
    /** By currency and the `group_by` values: policies, sum assured, reserve. */
    groups: new Ledger(),
    /** By currency and product: see movement/lines.ts. */
    movement: new Ledger(),
  };
}

type LedgerName = keyof ReturnType<typeof newLedgers>;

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
  readonly ledgers: Record<LedgerName, LedgerData>;
  readonly notices: readonly Notice[];
  readonly outliers: readonly Spread[];
  readonly rejects: readonly RejectGroup[];
}

/** The totals of a chunk, or of every chunk so far. */
export class Tally {
  readonly ledgers: Record<LedgerName, Ledger> = newLedgers();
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

  merge({ ledgers: { groups, ...ledgers }, notices, outliers, rejects }: TallyData): void {
    for (const [name, data] of Object.entries(ledgers)) this.ledgers[name as LedgerName].merge(data);
    for (const [key, amounts] of groups) {
      const fits = this.ledgers.groups.size < MOST_GROUPS || this.ledgers.groups.has(key);
      this.ledgers.groups.merge([[fits ? key : key.map((value, at) => (at === 0 ? value : OTHER_GROUPS)), amounts]]);
    }
    this.notices.merge(notices);
    this.outliers.merge(outliers);
    this.noteRejects(rejects);
  }

  toJSON(): TallyData {
    const ledgers = Object.entries(this.ledgers).map(([name, ledger]) => [name, ledger.toJSON()]);
    return {
      ledgers: Object.fromEntries(ledgers),
      notices: this.notices.toJSON(),
      outliers: this.outliers.toJSON(),
      rejects: [...this.rejects.values()],
    };
  }
}

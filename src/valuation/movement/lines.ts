import { RollForward } from '../../actuarial/roll-forward.js';
import type { CivilDate } from '../../calendar/dates.js';
import { type Minor, scaled } from '../../money/minor-units.js';
import type { Total } from '../../money/total.js';
import { type Totals, TotalsTable } from '../../money/totals-table.js';
import type { Currency, Policy, ProductBasis } from '../../portfolio/policy.js';
import type { Valuer } from '../valuers/valuer.js';

/** What can happen to a policy. */
export const EVENTS = [
  'new_business',
  'appeared',
  'death',
  'maturity',
  'expiry',
  'surrender',
  'lapse',
  'rejected',
  'vanished',
  'alterations',
] as const;
export type PolicyEvent = (typeof EVENTS)[number];

export const EVENT_MEASURES = ['reserve', 'policies', 'sum_assured'] as const;
export type EventMeasure = (typeof EVENT_MEASURES)[number];

export const ROLL_LINES = Object.keys(new RollForward()) as (keyof RollForward)[];
type RollTotals = Totals<keyof RollForward>;

export interface ProductKey {
  readonly currency: string;
  readonly product: string;
}

export function movementTables() {
  const product = ['currency', 'product'] as const;
  return {
    events: new TotalsTable<ProductKey & { event: PolicyEvent }, EventMeasure>([...product, 'event'], EVENT_MEASURES),
    /** The roll-forward of the opening policies, and of the new ones. */
    openingRolls: new TotalsTable<ProductKey, keyof RollForward>(product, ROLL_LINES),
    newRolls: new TotalsTable<ProductKey, keyof RollForward>(product, ROLL_LINES),
    /** The opening policies on today's bases. */
    revalued: new TotalsTable<ProductKey, 'reserve'>(product, ['reserve']),
  };
}

export type MovementTables = ReturnType<typeof movementTables>;

/** The movement of one product in one currency. */
export class MovementTotals {
  readonly events: Readonly<Record<PolicyEvent, Totals<EventMeasure>>>;
  readonly openingRoll: RollTotals;
  readonly newRoll: RollTotals;
  readonly revalued: Total;

  constructor(tables: MovementTables, key: ProductKey) {
    const events = EVENTS.map((event) => [event, tables.events.line({ ...key, event })]);
    this.events = Object.fromEntries(events);
    this.openingRoll = tables.openingRolls.line(key);
    this.newRoll = tables.newRolls.line(key);
    this.revalued = tables.revalued.line(key).reserve;
  }

  addEvent(event: PolicyEvent, reserve: Minor, policies: number, sumAssured: Minor): void {
    const totals = this.events[event];
    totals.reserve.add(reserve);
    totals.policies.add(policies);
    totals.sum_assured.add(sumAssured);
  }

  /** Without `from`, the policy is new. Each line is rounded by itself, so what rounding leaves shows in the residual. */
  addRoll(policy: Policy, valuer: Valuer, from: CivilDate | undefined, to: CivilDate): void {
    const roll = new RollForward();
    valuer.roll(policy, from, to, roll);
    const unit = valuer.unitOf(policy);
    const totals = from === undefined ? this.newRoll : this.openingRoll;
    let line: keyof RollForward;
    for (line in roll) {
      const factor = roll[line];
      if (factor !== 0) totals[line].add(scaled(unit, factor));
    }
  }
}

/** Finds a policy's MovementTotals by number, which is quicker than by name. */
export class MovementLines {
  private readonly lines = new Map<ProductBasis, Map<number, MovementTotals>>();

  constructor(private readonly tables: MovementTables) {}

  of(productBasis: ProductBasis, currency: Currency): MovementTotals {
    let byCurrency = this.lines.get(productBasis);
    if (!byCurrency) {
      byCurrency = new Map();
      this.lines.set(productBasis, byCurrency);
    }
    let totals = byCurrency.get(currency.number);
    if (!totals) {
      totals = new MovementTotals(this.tables, { currency: currency.code, product: productBasis.product.name });
      byCurrency.set(currency.number, totals);
    }
    return totals;
  }
}

import { RollForward } from '../../actuarial/roll-forward.js';
import type { CivilDate } from '../../calendar/dates.js';
import { type Amount, type Minor, minus, rounded, scaled } from '../../money/minor-units.js';
import type { Total } from '../../money/total.js';
import { type Totals, TotalsTable } from '../../money/totals-table.js';
import type { Currency, Policy, ProductBasis } from '../../portfolio/policy.js';
import type { Valuer } from '../valuers/valuer.js';
import type { BasisStep } from './basis-steps.js';
import { type Difference, differenceAt } from './in-force.js';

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

/** `scheduled` is the rise or fall of cover by its own terms. */
export type InForceLine = 'opening' | PolicyEvent | 'scheduled' | 'closing';

export const ROLL_LINES = Object.keys(new RollForward()) as (keyof RollForward)[];
type RollTotals = Totals<keyof RollForward>;

const EXPECTED = ['deaths', 'death_amount', 'lapses', 'lapse_amount'] as const;

export interface ProductKey {
  readonly currency: string;
  readonly product: string;
}

export function movementTables() {
  const product = ['currency', 'product'] as const;
  return {
    events: new TotalsTable<ProductKey & { event: PolicyEvent }, EventMeasure>([...product, 'event'], EVENT_MEASURES),
    differences: new TotalsTable<ProductKey & { line: InForceLine }, keyof Difference>(
      [...product, 'line'],
      ['policies', 'amount'],
    ),
    /** The roll-forward of the opening policies, and of the new ones. */
    openingRolls: new TotalsTable<ProductKey, keyof RollForward>(product, ROLL_LINES),
    newRolls: new TotalsTable<ProductKey, keyof RollForward>(product, ROLL_LINES),
    /** The opening policies on today's bases. */
    revalued: new TotalsTable<ProductKey, 'reserve'>(product, ['reserve']),
    /** The same after each step of the change of basis but the last. */
    basisSteps: new TotalsTable<ProductKey & { step: BasisStep }, 'reserve'>([...product, 'step'], ['reserve']),
    expected: new TotalsTable<ProductKey, (typeof EXPECTED)[number]>(product, EXPECTED),
    /** The opening policies that fit none of today's bases, and stay on their old one. */
    notRevalued: new TotalsTable<ProductKey, 'policies'>(product, ['policies']),
    /** What the actual funds, in place of the expected ones, add to the non-unit reserves. */
    fundVariance: new TotalsTable<ProductKey, 'reserve'>(product, ['reserve']),
  };
}

export type MovementTables = ReturnType<typeof movementTables>;

/** The movement of one product in one currency. */
export class MovementTotals {
  readonly events: Readonly<Record<PolicyEvent, Totals<EventMeasure>>>;
  readonly openingRoll: RollTotals;
  readonly newRoll: RollTotals;
  readonly revalued: Total;
  readonly fundVariance: Total;
  readonly expected: Totals<(typeof EXPECTED)[number]>;

  private readonly differences: Partial<Record<InForceLine, Totals<keyof Difference>>> = {};

  constructor(
    private readonly tables: MovementTables,
    private readonly key: ProductKey,
  ) {
    const events = EVENTS.map((event) => [event, tables.events.line({ ...key, event })]);
    this.events = Object.fromEntries(events);
    this.openingRoll = tables.openingRolls.line(key);
    this.newRoll = tables.newRolls.line(key);
    this.revalued = tables.revalued.line(key).reserve;
    this.fundVariance = tables.fundVariance.line(key).reserve;
    this.expected = tables.expected.line(key);
  }

  keepOldBasis(): void {
    this.tables.notRevalued.line(this.key).policies.add(1);
  }

  /** A row comes into force. */
  arrive(event: PolicyEvent, reserve: Minor, sumAssured: Minor, difference: Difference | undefined): void {
    const totals = this.events[event];
    totals.reserve.add(reserve);
    totals.policies.add(1);
    totals.sum_assured.add(sumAssured);
    if (difference) this.addDifference(event, difference);
  }

  /** A row that was in force at `from` leaves at `to`, with this reserve. */
  depart(event: PolicyEvent, reserve: Minor, policy: Policy, from: CivilDate, to: CivilDate): void {
    const totals = this.events[event];
    totals.reserve.add(minus(0, reserve));
    totals.policies.add(-1);
    totals.sum_assured.add(minus(0, rounded(policy.sumAssured)));
    const difference = this.addScheduled(policy, from, to);
    if (difference) this.addDifference(event, { policies: -difference.policies, amount: minus(0, difference.amount) });
  }

  /** Returns the row's difference at `to`. */
  addScheduled(policy: Policy, from: CivilDate, to: CivilDate): Difference | undefined {
    const after = differenceAt(policy, to);
    const before = after && differenceAt(policy, from);
    if (before) this.addDifference('scheduled', { policies: 0, amount: minus(after.amount, before.amount) });
    return after;
  }

  addDifference(line: InForceLine, { policies, amount }: Difference): void {
    const totals = this.differenceIn(line);
    totals.policies.add(policies);
    totals.amount.add(amount);
  }

  differenceIn(line: InForceLine): Totals<keyof Difference> {
    this.differences[line] ??= this.tables.differences.line({ ...this.key, line });
    return this.differences[line];
  }

  /** Without `from`, the policy is new. Each line is rounded by itself, so what rounding leaves shows in the residual. */
  addRoll(policy: Policy, valuer: Valuer, from: CivilDate | undefined, to: CivilDate): void {
    const roll = new RollForward();
    valuer.roll(policy, from, to, roll);
    this.addLines(roll, valuer.unitOf(policy), from);
  }

  /** The same until just before the payments of `to`. Returns the reserve then. */
  addRollToUnpaid(policy: Policy, valuer: Valuer, from: CivilDate | undefined, to: CivilDate): Minor {
    const roll = new RollForward();
    const reserve = valuer.rollToUnpaid(policy, from, to, roll);
    this.addLines(roll, valuer.unitOf(policy), from);
    return scaled(valuer.unitOf(policy), reserve);
  }

  private addLines(roll: RollForward, unit: Amount, from: CivilDate | undefined): void {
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

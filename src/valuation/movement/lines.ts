import { RollForward } from '../../actuarial/roll-forward.js';
import type { CivilDate } from '../../calendar/dates.js';
import type { Ledger } from '../../money/ledger.js';
import { type Minor, scaled } from '../../money/minor-units.js';
import type { Sums } from '../../money/sums.js';
import type { Currency, Policy, ProductBasis } from '../../portfolio/policy.js';
import type { Valuer } from '../valuers/valuer.js';

/** What can happen to a policy. Each has three places in a line of the ledger: reserve, policies and sum assured. */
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
export const EVENT = Object.fromEntries(EVENTS.map((event, index) => [event, 3 * index])) as Record<
  PolicyEvent,
  number
>;

export const ROLL_LINES = [
  'atIssue',
  'premiums',
  'interest',
  'cost',
  'lapses',
  'expenses',
  'payments',
] as const satisfies (keyof RollForward)[];
/** Then the roll of the opening policies, the roll of the new ones, and the opening policies on today's basis. */
export const OPENING_ROLL = 3 * EVENTS.length;
export const NEW_ROLL = OPENING_ROLL + ROLL_LINES.length;
export const REVALUED = NEW_ROLL + ROLL_LINES.length;
const LINE_SIZE = REVALUED + 1;

/** The movement's totals, by currency and product. */
export class MovementLines {
  private readonly lines = new Map<ProductBasis, Map<number, Sums>>();

  constructor(private readonly ledger: Ledger) {}

  of(productBasis: ProductBasis, currency: Currency): Sums {
    let byCurrency = this.lines.get(productBasis);
    if (!byCurrency) {
      byCurrency = new Map();
      this.lines.set(productBasis, byCurrency);
    }
    let sums = byCurrency.get(currency.number);
    if (!sums) {
      sums = this.ledger.line([currency.code, productBasis.product.name], LINE_SIZE);
      byCurrency.set(currency.number, sums);
    }
    return sums;
  }
}

export function addEvent(sums: Sums, event: number, reserve: Minor, policies: number, sumAssured: Minor): void {
  sums.add(event, reserve);
  sums.add(event + 1, policies);
  sums.add(event + 2, sumAssured);
}

/** Each line is rounded by itself, so what rounding leaves over shows in the residual. */
export function addRoll(
  sums: Sums,
  first: number,
  policy: Policy,
  valuer: Valuer,
  from: CivilDate | undefined,
  to: CivilDate,
): void {
  const roll = new RollForward();
  valuer.roll(policy, from, to, roll);
  const unit = valuer.unitOf(policy);
  sums.add(first + 1, scaled(unit, roll.premiums));
  sums.add(first + 2, scaled(unit, roll.interest));
  sums.add(first + 3, scaled(unit, roll.cost));
  if (roll.atIssue !== 0) sums.add(first, scaled(unit, roll.atIssue));
  if (roll.lapses !== 0) sums.add(first + 4, scaled(unit, roll.lapses));
  if (roll.expenses !== 0) sums.add(first + 5, scaled(unit, roll.expenses));
  if (roll.payments !== 0) sums.add(first + 6, scaled(unit, roll.payments));
}

import type { RollForward } from '../../actuarial/roll-forward.js';
import { minorToText, toMoney } from '../../money/minor-units.js';
import { type Decimals, decimalsOf, fixed, Money, sumOf } from '../../money/money.js';
import type { Total } from '../../money/total.js';
import { COUNT_DECIMALS } from '../../portfolio/read-amounts.js';
import { BASIS_STEPS, type BasisStep } from '../movement/basis-steps.js';
import { CHANCE_DECIMALS } from '../movement/expected.js';
import type { Difference } from '../movement/in-force.js';
import {
  EVENTS,
  type EventMeasure,
  type InForceLine,
  type MovementTables,
  MovementTotals,
  type PolicyEvent,
  type ProductKey,
  ROLL_LINES,
} from '../movement/lines.js';
import { addedUp } from '../reporting/converter.js';
import { groupedBy, groupsByKey, productId, productsIn } from './grouped-by.js';
import type {
  BasisChange,
  Experience,
  NEW_BUSINESS_LINES,
  ProductMovement,
  ReserveGroup,
  YearMovement,
} from './summary.js';

/** The name of each line of a roll-forward among the parts of new business. */
const NEW_BUSINESS_NAMES: Record<keyof RollForward, (typeof NEW_BUSINESS_LINES)[number]> = {
  atIssue: 'at_issue',
  premiums: 'net_premiums',
  interest: 'tabular_interest',
  cost: 'tabular_cost',
  lapses: 'expected_lapses',
  expenses: 'expenses',
  payments: 'benefit_payments',
};

/** The residual is what the other lines leave unexplained. No line is derived from it. */
function balanced(
  opening: Money,
  steps: Record<string, Money>,
  closing: Money,
  places: number,
): Record<string, string> {
  const [from, to] = [opening.toDecimalPlaces(places), closing];
  const rounded = Object.entries(steps).map(([line, amount]) => [line, amount.toDecimalPlaces(places)] as const);
  const residual = to.minus(from).minus(sumOf(rounded.map(([, amount]) => amount)));
  const lines = [['opening', from], ...rounded, ['residual', residual], ['closing', to]] as const;
  return Object.fromEntries(lines.map(([line, amount]) => [line, fixed(amount, places)]));
}

/** Each step is the reserve after it, less the reserve before it. After the last, the policies are on today's basis. */
function basisChange(
  steps: readonly BasisStep[],
  after: (step: BasisStep) => Money,
  revalued: Money,
  whole: Money,
  places: number,
): BasisChange {
  const reserves = [revalued.minus(whole.toDecimalPlaces(places)), ...steps.slice(0, -1).map(after), revalued];
  const change = (at: number): Money => (at < 0 ? new Money(0) : reserves[at + 1].minus(reserves[at]));
  return Object.fromEntries(BASIS_STEPS.map((step) => [step, fixed(change(steps.indexOf(step)), places)]));
}

function experienceOf(
  policies: Record<string, string>,
  amounts: Record<string, string>,
  { expected }: MovementTotals,
  places: number,
): Experience {
  const left = (lines: Record<string, string>, events: PolicyEvent[], digits: number): string =>
    fixed(sumOf(events.map((event) => lines[event])).neg(), digits);
  const count = ({ value }: Total): string => fixed(toMoney(value, CHANCE_DECIMALS), COUNT_DECIMALS);
  return {
    deaths: left(policies, ['death'], COUNT_DECIMALS),
    expected_deaths: count(expected.deaths),
    death_amount: left(amounts, ['death'], places),
    expected_death_amount: minorToText(expected.death_amount.value, places),
    lapses: left(policies, ['lapse', 'surrender'], COUNT_DECIMALS),
    expected_lapses: count(expected.lapses),
    lapse_amount: left(amounts, ['lapse', 'surrender'], places),
    expected_lapse_amount: minorToText(expected.lapse_amount.value, places),
  };
}

/** The opening and closing figures are the two runs' own totals; the lines between come from matching the policies. */
export function movementOf(
  tables: MovementTables,
  openingGroups: readonly ReserveGroup[],
  closingGroups: readonly ReserveGroup[],
  decimals: Decimals,
  basisSteps: ReadonlyMap<string, readonly BasisStep[]>,
): ProductMovement[] {
  // A product may have no policy but one that was issued and left within the period.
  const moved = tables.events.sorted().map(({ key }) => key);
  const sides = [openingGroups, closingGroups].map((groups) => groupsByKey(groups, productId));
  const anyFunds = [...openingGroups, ...closingGroups].some((group) => group.unit_reserve !== undefined);
  return productsIn([...openingGroups, ...closingGroups, ...moved]).map((group) => {
    const { currency, product } = group;
    const [opening, closing] = sides.map((side) => side.get(productId(group)) ?? []);
    const places = decimalsOf(decimals, currency);
    const matched = new MovementTotals(tables, { currency, product });
    const money = ({ value }: Total, digits = places): Money => toMoney(value, digits);
    const reserveIn = (event: PolicyEvent): Money => money(matched.events[event].reserve);
    const total = (side: readonly ReserveGroup[], measure: EventMeasure | 'unfloored_reserve'): Money =>
      sumOf(side.map((each) => each[measure]));
    const floors = (side: readonly ReserveGroup[]): Money =>
      total(side, 'reserve').minus(total(side, 'unfloored_reserve'));
    const funds = (side: readonly ReserveGroup[]): Money => sumOf(side.map((each) => each.unit_reserve ?? 0));
    const rolled = (line: keyof RollForward): Money => money(matched.openingRoll[line]);
    const fresh = ROLL_LINES.map((line) => [NEW_BUSINESS_NAMES[line], money(matched.newRoll[line])] as const);
    const steps = {
      change_of_basis: money(matched.revalued).minus(total(opening, 'unfloored_reserve').minus(funds(opening))),
      new_business: sumOf(fresh.map(([, amount]) => amount)),
      net_premiums: rolled('premiums'),
      tabular_interest: rolled('interest'),
      tabular_cost: rolled('cost'),
      expenses: rolled('expenses'),
      benefit_payments: rolled('payments'),
      expected_lapses: rolled('lapses'),
      released_by_death: reserveIn('death'),
      released_by_maturity: reserveIn('maturity').plus(reserveIn('expiry')),
      released_by_surrender: reserveIn('surrender'),
      released_by_lapse: reserveIn('lapse'),
      vanished: reserveIn('vanished'),
      rejected: reserveIn('rejected'),
      appeared: reserveIn('appeared'),
      alterations: reserveIn('alterations'),
      ...(anyFunds && {
        change_in_unit_funds: funds(closing).minus(funds(opening)),
        fund_variance: money(matched.fundVariance),
      }),
      change_in_floors: floors(closing).minus(floors(opening)),
    };
    const part = (measure: EventMeasure, lines: Record<string, Money>, digits: number): Record<string, string> =>
      balanced(total(opening, measure), lines, total(closing, measure), digits);
    const events = (measure: EventMeasure, digits: number): Record<string, Money> =>
      Object.fromEntries(EVENTS.map((event) => [event, money(matched.events[event][measure], digits)]));
    const inForce = (measure: EventMeasure, own: keyof Difference, digits: number): Record<string, string> => {
      const differing = (line: InForceLine): Money => money(matched.differenceIn(line)[own], digits);
      const lines = Object.entries(events(measure, measure === 'policies' ? 0 : digits)).map(([event, amount]) => [
        event,
        amount.plus(differing(event as PolicyEvent)),
      ]);
      const [from, to] = [
        total(opening, measure).plus(differing('opening')),
        total(closing, measure).plus(differing('closing')),
      ];
      return balanced(from, { ...Object.fromEntries(lines), scheduled: differing('scheduled') }, to, digits);
    };
    const represented = inForce('policies', 'policies', COUNT_DECIMALS);
    const amounts = inForce('sum_assured', 'amount', places);
    const after = (step: BasisStep): Money => money(tables.basisSteps.line({ currency, product, step }).reserve);
    return {
      currency,
      product,
      reserve: part('reserve', steps, places),
      new_business: Object.fromEntries(fresh.map(([line, amount]) => [line, amount.toFixed(places)])),
      policies: part('policies', events('policies', 0), 0),
      sum_assured: part('sum_assured', events('sum_assured', places), places),
      policies_represented: represented,
      amount_in_force: amounts,
      change_of_basis: basisChange(
        basisSteps.get(product) ?? ['other'],
        after,
        money(matched.revalued),
        steps.change_of_basis,
        places,
      ),
      experience: experienceOf(represented, amounts, matched, places),
    } as ProductMovement;
  });
}

/** One part of the movement, added up over the products of each currency. */
export function movementTotals<Key extends EventMeasure | 'change_of_basis'>(
  movement: readonly YearMovement[],
  part: Key,
  decimals: Decimals,
): Record<string, NonNullable<YearMovement[Key]>> {
  const totals = groupedBy(movement, (line) => line.currency).map((own) => {
    const places = part === 'policies' ? 0 : decimalsOf(decimals, own[0].currency);
    const sums = Object.entries(addedUp(own.map((each) => each[part] ?? {})) as Record<string, string>);
    return [own[0].currency, Object.fromEntries(sums.map(([line, amount]) => [line, fixed(amount, places)]))];
  });
  return Object.fromEntries(totals);
}

export function experienceByProduct(movement: readonly YearMovement[]): (ProductKey & Experience)[] {
  return movement.flatMap(({ currency, product, experience }) =>
    experience ? { currency, product, ...experience } : [],
  );
}

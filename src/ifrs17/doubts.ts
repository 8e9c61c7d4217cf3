import { INCURRED_BALANCES } from '../actuarial/ifrs17/group.js';
import type { MeasuredGroup } from '../actuarial/ifrs17/measure.js';
import {
  CASH_TYPES,
  type CashType,
  FLOW_TYPES,
  type Flow,
  hasAny,
  joined,
  restAfter,
  sumBy,
  totalOf,
  totalsOf,
} from '../actuarial/ifrs17/vector.js';
import { listed } from '../basis/tables/reading.js';
import type { Ifrs17Settings } from '../configuration/ifrs17-schema.js';
import { withThousands } from '../money/money.js';
import { KINDS, subjectName } from './input-rows.js';
import { type BookPeriod, byPortfolio, namesOf, type Outlook } from './outlook.js';
import type { Supplied } from './supplied.js';

// What is legal, but may not be what was meant.

/** Premiums seldom differ from those due by more than this share, nor expenses by more than this factor. */
const PREMIUM_GAP = 0.25;
const EXPENSE_FACTOR = 20;
/** Nor does a closing vector from what was foreseen of it, nor unearned revenue from the unearned premium. */
const VECTOR_FACTOR = 1.5;
const UNEARNED_GAP = 0.1;

const whole = (amount: number): string => withThousands(amount.toFixed(0));

const ifAny = (groups: readonly Outlook[], doubt: (names: string) => string): string[] =>
  groups.length > 0 ? [doubt(namesOf(groups))] : [];

function cashDoubts(name: string, groups: readonly Outlook[], type: CashType, supplied: Supplied): string[] {
  const due = sumBy(groups, (own) => own.due[type]);
  const actual = supplied.total(groups, 'actual', type);
  const lacking = groups.filter((own) => own.due[type] >= 0.5 && !supplied.hasAny(own.name, 'actual', [type]));
  if (lacking.length > 0) {
    const who = lacking.length === groups.length ? name : namesOf(lacking);
    return [`No actual ${type} is given for ${who}, though some was due. It is taken as 0.`];
  }
  const isOdd =
    type === 'premium'
      ? Math.abs(actual - due) > 1 + PREMIUM_GAP * due
      : due >= 1 && (actual < 0 || (type === 'expenses' && actual > EXPENSE_FACTOR * due));
  return isOdd
    ? [
        `The actual ${type} of ${name} is ${whole(actual)}, where ${whole(due)} was due. Check its sign and unit, and that it is for this period alone.`,
      ]
    : [];
}

/** The register does not tell a maturity or surrender from a claim. */
export function lacksOwedInvestment(settings: Ifrs17Settings, groups: readonly Outlook[], supplied: Supplied): boolean {
  return (
    settings.incurred_claims === 'register' &&
    settings.portfolios[groups[0].portfolio].products.length > 0 &&
    groups.some(({ due, expected }) => due.investment !== 0 || hasAny(expected, ['investment'])) &&
    !groups.some(({ name }) => supplied.hasAny(name, 'incurred', ['investment']))
  );
}

function incurredDoubts(settings: Ifrs17Settings, groups: readonly Outlook[], supplied: Supplied): string[] {
  const name = subjectName(groups[0], settings);
  const [pv, risk] = ['pv', 'risk'].map((type) => supplied.total(groups, 'incurred', type));
  if (pv < 0 || risk < 0) return [`The incurred claims of ${name} are below 0. Check their sign.`];
  return pv > 0 && lacksOwedInvestment(settings, groups, supplied)
    ? [
        `All the unpaid claims of ${name} count as claims. Give the maturities, surrenders and other investment components among them as incurred investment, even if that is 0.`,
      ]
    : [];
}

const lastMonth = (flows: readonly Flow[] = []): number =>
  flows.reduce((last, [month, , amount]) => (amount === 0 ? last : Math.max(last, month)), 0);

function vectorDoubts(groups: readonly Outlook[], { month, lastClose }: BookPeriod): string[] {
  const vectorsOf = ({ expected, tranches }: Outlook): Outlook['expected'][] => [
    expected,
    ...tranches.map((own) => own.expected),
  ];
  const revised = (month > lastClose ? groups : []).flatMap(({ name, last, tranches, expected }) => {
    const foreseen = totalsOf(
      restAfter(joined([last?.period.expected ?? {}, ...tranches.map((own) => own.expected)]), month),
    );
    const now = totalsOf(expected);
    const isFar = (a: number, b: number): boolean => Math.abs(a) > 1 + VECTOR_FACTOR * Math.abs(b);
    const type = FLOW_TYPES.find(
      (own) => own !== 'risk' && (isFar(now[own], foreseen[own]) || isFar(foreseen[own], now[own])),
    );
    return type ? `${name} (${type} ${whole(now[type])}, foreseen ${whole(foreseen[type])})` : [];
  });
  const negative = groups.filter((own) =>
    vectorsOf(own).some((vector) => FLOW_TYPES.some((type) => totalOf(vector[type]) < 0)),
  );
  const short = groups.filter((own) =>
    vectorsOf(own).some(
      (vector) => hasAny(vector, ['units']) && lastMonth(vector.claims) > lastMonth(vector.units) + 12,
    ),
  );
  return [
    ...(revised.length > 0
      ? [
          `These closing vectors are far from what was foreseen, so check for rows that are lost, repeated or in another unit: ${listed(revised, 5)}.`,
        ]
      : []),
    ...ifAny(
      negative,
      (names) => `These groups have a type of outgo that adds up to less than 0, which counts as income: ${names}.`,
    ),
    ...ifAny(
      short,
      (names) =>
        `The coverage units of these groups end over a year before their claims, so their CSM is released early: ${names}.`,
    ),
  ];
}

/** About a close's inputs. */
export function doubtsAbout(
  settings: Ifrs17Settings,
  period: BookPeriod,
  outlooks: readonly Outlook[],
  supplied: Supplied,
): string[] {
  const { month, lastClose, rows, projected } = period;
  const portfolios = byPortfolio(outlooks);
  const ofBalances = [
    ...vectorDoubts(
      outlooks.filter(({ portfolio }) => !projected?.portfolios.includes(portfolio)),
      period,
    ),
    ...portfolios.flatMap((groups) => incurredDoubts(settings, groups, supplied)),
  ];
  if (month === lastClose) {
    const unused = rows.find(
      ({ kind, type }) =>
        ['actual', 'new', 'underlying'].includes(kind) ||
        (kind === 'incurred' && !INCURRED_BALANCES.includes(type as never)),
    );
    return unused
      ? [
          ...ofBalances,
          `At transition only balances count, so rows such as row ${unused.row} of ${unused.file} are not used.`,
        ]
      : ofBalances;
  }
  const released = outlooks.filter(
    ({ name, last }) => (last?.period.incurred.pv ?? 0) !== 0 && !supplied.hasAny(name, 'incurred', KINDS.incurred),
  );
  const ended = outlooks.filter(({ name, last, isLive }) => !last && !isLive && supplied.hasCash(name));
  return [
    ...ofBalances,
    ...portfolios.flatMap((groups) =>
      CASH_TYPES.flatMap((type) => cashDoubts(subjectName(groups[0], settings), groups, type, supplied)),
    ),
    ...ifAny(
      released,
      (names) => `These groups held incurred claims, and have no incurred rows now, so they hold none: ${names}.`,
    ),
    ...ifAny(
      ended,
      (names) => `These groups have actual cash, but no balance and no new contracts: ${names}. Check their names.`,
    ),
  ];
}

/** Where the method gives a figure that needs a second look. */
export function resultDoubts(
  settings: Ifrs17Settings,
  { projected }: BookPeriod,
  groups: readonly (Outlook & MeasuredGroup)[],
): string[] {
  const modelOf = ({ portfolio }: Outlook): string => settings.portfolios[portfolio].model;
  const overAllocated = groups.filter((own) => {
    const { loss_allocated, expected_service, risk_release } = own.results.steps;
    return (
      modelOf(own) !== 'held' &&
      loss_allocated > 1 + expected_service + risk_release &&
      own.results.statement.revenue < 0
    );
  });
  const allocated = groups.filter((own) => modelOf(own) === 'paa' && projected?.portfolios.includes(own.portfolio));
  const drifted = byPortfolio(allocated).flatMap((own) => {
    const left = sumBy(own, ({ closing, expected }) => closing.balances.unearned + totalOf(expected.premium));
    const unearned = sumBy(own, ({ expected }) => totalOf(expected.units));
    return Math.abs(left - unearned) > 1 + UNEARNED_GAP * unearned
      ? `${subjectName(own[0], settings)} has revenue of ${whole(left)} still to earn, where its policies have ${whole(unearned)} of premium unearned. Exits, premiums, refunds or an opening unearned that were not foreseen are spread over the cover that is left (B126).`
      : [];
  });
  const underpaid = byPortfolio(groups).flatMap((own) => {
    const incurred = sumBy(own, ({ results }) => results.p100.incurred.incurred_pv);
    return incurred < -1
      ? `The claims and expenses incurred of ${subjectName(own[0], settings)} are ${whole(incurred)}, which counts as income. Its unpaid claims fell by more than its actual claims and the changes for earlier claims explain. Check that the actual claims hold every payment.`
      : [];
  });
  return [
    ...underpaid,
    ...ifAny(
      overAllocated,
      (names) =>
        `These groups have revenue below 0, since more of the loss component is allocated than their claims, expenses and risk can bear (50(a), B124): ${names}. Review it before you sign.`,
    ),
    ...drifted,
  ];
}

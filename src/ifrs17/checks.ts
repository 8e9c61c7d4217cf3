import { INCURRED_BALANCES } from '../actuarial/ifrs17/group.js';
import { CASH_TYPES, type CashType, sumBy } from '../actuarial/ifrs17/vector.js';
import { listed } from '../basis/tables/reading.js';
import { monthName } from '../calendar/dates.js';
import { type Period, periodText } from '../calendar/period.js';
import type { Ifrs17Settings } from '../configuration/ifrs17-schema.js';
import { InputError } from '../errors.js';
import { withThousands } from '../money/money.js';
import { groupedBy } from '../valuation/summary/grouped-by.js';
import { KINDS, refuseRow, subjectName } from './input-rows.js';
import type { BookPeriod, Outlook } from './outlook.js';
import type { Supplied } from './supplied.js';

export function wayIn(month: number, close?: Period): string {
  return `"reserves ifrs17 --period ${close ? periodText(close) : monthName(month)} --write-expected" writes the expected amounts, as a start.`;
}

/** Premiums seldom differ from those due by more than this share, nor any outgo by more than this factor. */
const PREMIUM_GAP = 0.25;
const OUTGO_FACTOR = 20;

const namesOf = (groups: readonly Outlook[]): string =>
  listed(
    groups.map(({ name }) => name),
    5,
  );

/** The types of `opening` that state a group's balance. */
export function openingTypes({ portfolios }: Ifrs17Settings, { portfolio }: Outlook): string[] {
  return portfolios[portfolio].model === 'paa' ? ['unearned'] : ['csm', 'loss_component'];
}

function refuseAtTransition(
  settings: Ifrs17Settings,
  month: number,
  outlooks: readonly Outlook[],
  supplied: Supplied,
): void {
  const lacking = outlooks.filter(
    (own) => own.isLive && !supplied.hasAny(own.name, 'opening', openingTypes(settings, own)),
  );
  if (lacking.length > 0)
    throw new InputError(
      `These groups have no opening csm, loss_component or unearned at transition, even of 0: ${namesOf(lacking)}. ${wayIn(month)}`,
    );
  for (const { name, portfolio, isLive, expected } of outlooks) {
    const [csm, loss] = ['csm', 'loss_component'].map((type) => supplied.amount(name, 'opening', type) ?? 0);
    if (csm > 0 && loss > 0 && settings.portfolios[portfolio].model !== 'held')
      throw new InputError(`${name} has both a CSM and a loss component at transition. A group has one or the other.`);
    const hasCover = isLive && (expected.units ?? []).length > 0;
    if (!hasCover && KINDS.opening.some((type) => supplied.amount(name, 'opening', type)))
      throw new InputError(
        `${name} has a balance at transition, and no cover to come. Check its name, and that it has policies or expected rows.`,
      );
  }
}

/** Throws if what is missing, or in the wrong place, would pass through the CSM unseen. */
export function refuseGaps(
  settings: Ifrs17Settings,
  period: BookPeriod,
  outlooks: readonly Outlook[],
  supplied: Supplied,
): void {
  const { month, lastClose, rows } = period;
  if (month === lastClose) {
    refuseAtTransition(settings, month, outlooks, supplied);
    return;
  }
  const opening = rows.find(({ kind }) => kind === 'opening');
  if (opening) refuseRow(opening, 'opening rows belong only to the period of ifrs17.transition.');
  const unknown = new Set(outlooks.flatMap(({ name, last, isLive }) => (last || isLive ? [] : name)));
  // Claims may still be paid, or come to light, after a group's cover has ended.
  const stray = rows.find(
    ({ group = '', kind, type, amount }) =>
      unknown.has(group) && amount !== 0 && kind !== 'incurred' && !['claims', 'expenses'].includes(type),
  );
  if (stray) refuseRow(stray, `${stray.group} has no balance and no new contracts. Check its name.`);
  const advice = wayIn(month);
  const withoutCash = outlooks.filter(({ name, isLive }) => isLive && !supplied.hasCash(name));
  if (withoutCash.length > 0)
    throw new InputError(
      `These groups have a balance or new contracts, and no actual cash for ${monthName(month)}, even of 0: ${namesOf(withoutCash)}. ${advice}`,
    );
  const withoutReturn = outlooks.filter(
    ({ name, portfolio, isLive }) =>
      isLive && settings.portfolios[portfolio].model === 'vfa' && !supplied.hasAny(name, 'underlying', ['return']),
  );
  if (withoutReturn.length > 0)
    throw new InputError(
      `These variable fee groups have no underlying return for ${monthName(month)}: ${namesOf(withoutReturn)}. ${advice}`,
    );
}

function cashDoubts(name: string, groups: readonly Outlook[], type: CashType, supplied: Supplied): string[] {
  const due = sumBy(groups, (own) => own.due[type]);
  const actual = sumBy(groups, (own) => supplied.amount(own.name, 'actual', type) ?? 0);
  const [paid, foreseen] = [actual, due].map((amount) => withThousands(amount.toFixed(0)));
  const lacking = groups.filter((own) => own.due[type] >= 0.5 && !supplied.hasAny(own.name, 'actual', [type]));
  if (lacking.length > 0) {
    const who = lacking.length === groups.length ? name : namesOf(lacking);
    return [`No actual ${type} is given for ${who}, though some was due. It is taken as 0.`];
  }
  const isOdd =
    type === 'premium'
      ? Math.abs(actual - due) > PREMIUM_GAP * due
      : actual < 0 || (type === 'expenses' && actual > OUTGO_FACTOR * due);
  return due >= 1 && isOdd
    ? [
        `The actual ${type} of ${name} is ${paid}, where ${foreseen} was due. Check its sign and unit, and that it is for this period alone.`,
      ]
    : [];
}

/** What is legal, but may not be what was meant. */
export function doubtsAbout(
  settings: Ifrs17Settings,
  period: BookPeriod,
  outlooks: readonly Outlook[],
  supplied: Supplied,
): string[] {
  const { month, lastClose, rows } = period;
  if (month === lastClose) {
    const unused = rows.find(
      ({ kind, type }) =>
        ['actual', 'new', 'underlying'].includes(kind) ||
        (kind === 'incurred' && !INCURRED_BALANCES.includes(type as never)),
    );
    return unused
      ? [`At transition only balances count, so rows such as row ${unused.row} of ${unused.file} are not used.`]
      : [];
  }
  const released = outlooks.filter(
    ({ name, last }) => (last?.period.incurred.pv ?? 0) !== 0 && !supplied.hasAny(name, 'incurred', KINDS.incurred),
  );
  const ended = outlooks.filter(({ name, last, isLive }) => !last && !isLive && supplied.hasCash(name));
  return [
    ...groupedBy(outlooks, ({ portfolio, currency }) => `${portfolio}/${currency}`).flatMap((groups) =>
      CASH_TYPES.flatMap((type) => cashDoubts(subjectName(groups[0], settings), groups, type, supplied)),
    ),
    ...(released.length > 0
      ? [`These groups held incurred claims, and have no incurred rows now, so they hold none: ${namesOf(released)}.`]
      : []),
    ...(ended.length > 0
      ? [`These groups have actual cash, but no balance and no new contracts: ${namesOf(ended)}. Check their names.`]
      : []),
  ].map((doubt) => `${monthName(month)}: ${doubt}`);
}

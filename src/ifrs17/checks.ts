import { hasAny } from '../actuarial/ifrs17/vector.js';
import { monthName } from '../calendar/dates.js';
import { type Period, periodText } from '../calendar/period.js';
import type { Ifrs17Settings } from '../configuration/ifrs17-schema.js';
import { InputError } from '../errors.js';
import { KINDS, refuseRow } from './input-rows.js';
import { type BookPeriod, byPortfolio, namesOf, type Outlook } from './outlook.js';
import type { Supplied } from './supplied.js';

export function wayIn(month: number, close?: Period): string {
  return `"reserves ifrs17 --period ${close ? periodText(close) : monthName(month)} --write-expected" writes the expected amounts, as a start.`;
}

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
  for (const { name, portfolio, expected } of outlooks) {
    const [csm, loss] = ['csm', 'loss_component'].map((type) => supplied.amount(name, 'opening', type) ?? 0);
    if (csm > 0 && loss > 0 && settings.portfolios[portfolio].model !== 'held')
      throw new InputError(`${name} has both a CSM and a loss component at transition. A group has one or the other.`);
    // Under premium allocation, a term that has ended may still have premiums owing.
    const hasCover = hasAny(
      expected,
      settings.portfolios[portfolio].model === 'paa' ? ['units', 'premium'] : ['units'],
    );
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
  for (const groups of byPortfolio(outlooks)) {
    const [pv, investment] = ['pv', 'investment'].map((type) => supplied.total(groups, 'incurred', type));
    if (investment > Math.max(0, pv) + 1)
      throw new InputError(
        `The incurred investment of ${groups[0].portfolio} for ${monthName(month)} is more than its incurred pv, of which it is a part. Check both, and their signs.`,
      );
  }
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

import { addMonths, type CivilDate, completedMonths, dayNumber } from '../calendar/dates.js';
import { SINGLE } from './forms/words.js';
import { Rejection } from './outcomes.js';
import type { Policy } from './policy.js';
import type { RowFields } from './row-fields.js';

/** Counts the instalments that fell due from `paid_to_date` up to the valuation date. They change no reserve. */
export function readArrears(
  policy: Policy,
  { paid_to_date: field }: RowFields,
  date: CivilDate,
  graceDays: number,
): void {
  const { issueDate, frequency, months, productBasis } = policy;
  policy.overdueInstalments = 0;
  if (policy.paidUp) return;
  // A premium paid for life ahead may be dated far on.
  const paidTo = field.read(date + 500_000);
  if (paidTo instanceof Rejection || (paidTo > 0 && paidTo < issueDate)) field.suspect('unreadable_paid_to');
  if (paidTo instanceof Rejection || paidTo < issueDate || paidTo > date) return;

  const { renewable } = productBasis.product;
  const step = frequency === SINGLE ? (renewable ? months : Number.POSITIVE_INFINITY) : 12 / frequency;
  const payable = (renewable ? 0 : policy.premiumMonths || months) || Number.POSITIVE_INFINITY;
  const gone = completedMonths(issueDate, paidTo);
  // Instalments are numbered from 0, at issue.
  const first = addMonths(issueDate, gone) === paidTo && gone % step === 0 ? gone / step : Math.floor(gone / step) + 1;
  const last = Math.floor(Math.min(completedMonths(issueDate, date), payable - 1) / step);
  if (first > last) return;
  policy.overdueInstalments = last - first + 1;
  if (policy.grossPremium === undefined) field.suspect('overdue_without_premium');
  const firstDue = first === 0 ? issueDate : addMonths(issueDate, first * step);
  if (dayNumber(date) - dayNumber(firstDue) > graceDays) field.suspect('past_grace');
}

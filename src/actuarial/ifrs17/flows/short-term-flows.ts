import { addMonths, type CivilDate, dayNumber } from '../../../calendar/dates.js';
import type { PolicyFlows } from './policy-flows.js';

/** One term of cover under the premium allocation approach. A renewal is another contract. */
export interface ShortTerm {
  readonly issueDate: CivilDate;
  /** The months from issue to the start of this term, and its length. */
  readonly renewedAfter: number;
  readonly months: number;
  /** Each instalment, how many there are, and the months between them. */
  readonly instalment: number;
  readonly instalments: number;
  readonly step: number;
  /** False if the premiums are waived. They still measure the cover. */
  readonly pays: boolean;
  /** Of the premium earned. */
  readonly claimsRatio: number;
  readonly expenseRatio: number;
}

const monthEnd = (date: CivilDate, months: number): number => dayNumber(addMonths(date - (date % 100) + 31, months));

/** The term's premium is earned evenly by days. `flows` count from the month in which the term starts. */
export function addShortTermFlows(flows: PolicyFlows, term: ShortTerm): void {
  const { premium, claims, expenses, units } = flows.lines;
  const { issueDate, renewedAfter, months, instalment, instalments, step } = term;
  const [start, end] = [0, months].map((after) => dayNumber(addMonths(issueDate, renewedAfter + after)));
  const perDay = (instalment * instalments) / (end - start);
  let since = flows.first === 0 ? start : monthEnd(issueDate, renewedAfter + flows.first - 1);
  for (let month = flows.first; month <= months; month++) {
    const until = Math.min(end, monthEnd(issueDate, renewedAfter + month));
    const earned = perDay * (until - since);
    since = until;
    if (term.pays && month % step === 0 && month < step * instalments) premium.addOnDay(month, instalment);
    units.addOnDay(month, earned);
    claims.addOnDay(month, term.claimsRatio * earned);
    expenses.addOnDay(month, term.expenseRatio * earned);
  }
}

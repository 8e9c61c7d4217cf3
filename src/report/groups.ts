import { groupedBy } from '../valuation/summary/grouped-by.js';
import type { ReserveGroup } from '../valuation/summary/summary.js';
import type { TableColumn } from './layout/table.js';
import type { Report } from './report.js';

export interface Group<Member> {
  readonly currency: string;
  readonly first: Member;
  readonly members: readonly Member[];
}

/** By currency, then by key. */
export function grouped<Member extends { readonly currency: string }>(
  members: readonly Member[],
  keyOf: (member: Member) => string | number,
): Group<Member>[] {
  const key = (member: Member): string => `${member.currency} ${keyOf(member)}`;
  return groupedBy(members, key)
    .sort(([a], [b]) => (key(a) < key(b) ? -1 : 1))
    .map((own) => ({ currency: own[0].currency, first: own[0], members: own }));
}

type Measure<Member> = { [Key in keyof Member]-?: Member[Key] extends string | undefined ? Key : never }[keyof Member] &
  string;

export function moneyColumn<Member>(report: Report, heading: string, key: Measure<Member>): TableColumn<Group<Member>> {
  return {
    heading,
    key,
    money: ({ currency, members }) =>
      report.total(
        currency,
        members.map((member) => member[key] as string),
      ),
  };
}

export function policiesColumn<Member extends { readonly policies: number }>({
  say,
}: Report): TableColumn<Group<Member>> {
  const count = ({ members }: Group<Member>): number => members.reduce((sum, member) => sum + member.policies, 0);
  return { heading: say('Policies', 'Polis'), key: 'policies', count };
}

export function reserveColumns(report: Report): TableColumn<Group<ReserveGroup>>[] {
  const { say } = report;
  return [
    policiesColumn(report),
    moneyColumn(report, say('Sum assured', 'Uang pertanggungan'), 'sum_assured'),
    moneyColumn(report, say('Valuation premium', 'Premi valuasi'), 'valuation_premium'),
    moneyColumn(report, say('Reserve before floor', 'Cadangan sebelum batas bawah'), 'unfloored_reserve'),
    moneyColumn(report, say('Reserve', 'Cadangan'), 'reserve'),
  ];
}

import { INCURRED_BALANCES } from '../actuarial/ifrs17/group.js';
import { CASH_TYPES, type CashType, type Flow, sumBy, totalOf } from '../actuarial/ifrs17/vector.js';
import { monthName } from '../calendar/dates.js';
import { groupsByKey } from '../valuation/summary/grouped-by.js';
import { type InputRow, isVectorRow, type Kind, refuseRow, repeatsInWords, subjectName } from './input-rows.js';
import type { BookPeriod, Outlook } from './outlook.js';
import type { Sources } from './sources.js';

/** A balance stands at the close. Any other amount is added over the close's months. */
const isBalance = ({ kind, type }: InputRow): boolean =>
  kind === 'opening' ||
  (kind === 'incurred' && INCURRED_BALANCES.includes(type as never)) ||
  (kind === 'underlying' && type === 'loss_component');

/** What a portfolio's amount is shared by: the first of these that its groups have any of. */
function weightsFor({ kind, type }: InputRow, month: number): ((group: Outlook) => number)[] {
  const ofType = (name: CashType): ((group: Outlook) => number)[] => [
    ({ due }) => due[name],
    ({ expected }) => totalOf(expected[name]?.filter((flow) => flow[0] <= month + 12)),
  ];
  const fallbacks = [({ due }: Outlook) => due.premium, ({ due }: Outlook) => due.units, () => 1];
  if (kind === 'actual') return [ofType(type as CashType)[0], ...fallbacks];
  if (kind === 'incurred') return [...ofType(type === 'investment' ? type : 'claims'), ...fallbacks];
  return [({ fund = 0, last }) => fund + (last?.fund ?? 0), ({ last }) => last?.closing.balances.pv ?? 0, ...fallbacks];
}

/** The amounts that the user gives for one close, by group. Those of a whole portfolio are shared among its groups. */
export class Supplied {
  /** The portfolios that had an amount shared. */
  readonly shared = new Set<string>();
  private readonly amounts = new Map<string, number>();
  private readonly units = new Map<string, Flow[]>();

  constructor({ settings, warnings }: Sources, { rows, month, lastClose }: BookPeriod, outlooks: readonly Outlook[]) {
    const used = rows.filter((row) => !isVectorRow(row) && (row.period === month || !isBalance(row)));
    const byType = groupsByKey(used, ({ portfolio, currency, kind, type }) =>
      [portfolio, currency, kind, type].join('/'),
    );
    const repeats: [InputRow, InputRow][] = [];
    for (const own of byType.values()) {
      const whole = own.find(({ group }) => !group);
      const part = whole && own.find(({ group, period }) => group && period === whole.period);
      if (part)
        refuseRow(
          part,
          `${part.kind} ${part.type} is given for this group, and for its whole portfolio too. Give one or the other.`,
        );
      const seen = new Map<string, InputRow>();
      for (const row of own) {
        const subject = subjectName(row, settings);
        const key = [subject, row.period, row.month, isBalance(row) || row.amount].join();
        const twin = seen.get(key);
        if (twin && isBalance(row))
          refuseRow(row, `row ${twin.row} gives the ${row.kind} ${row.type} of ${subject} already.`);
        if (twin && row.amount !== 0) repeats.push([row, twin]);
        seen.set(key, row);
        if (row.kind === 'actual' && row.month !== undefined && row.month <= lastClose)
          refuseRow(
            row,
            `${monthName(row.month)} is before this close, whose actual amounts are for its own period alone.`,
          );
        if (!row.group) this.share(row, outlooks, month);
        else if (row.type === 'units')
          this.units.set(row.group, [...(this.units.get(row.group) ?? []), [row.month as number, row.at, row.amount]]);
        else this.add(row.group, row, row.amount);
      }
    }
    if (repeats.length > 0) warnings.add(repeatsInWords(repeats));
  }

  amount(group: string, kind: Kind, type: string): number | undefined {
    return this.amounts.get(`${group}/${kind}/${type}`);
  }

  total(groups: readonly Outlook[], kind: Kind, type: string): number {
    return sumBy(groups, ({ name }) => this.amount(name, kind, type) ?? 0);
  }

  hasAny(group: string, kind: Kind, types: readonly string[]): boolean {
    return types.some((type) => this.amount(group, kind, type) !== undefined);
  }

  hasCash(group: string): boolean {
    return this.hasAny(group, 'actual', CASH_TYPES);
  }

  unitsOf(group: string): Flow[] | undefined {
    return this.units.get(group);
  }

  private add(group: string, { kind, type }: InputRow, amount: number): void {
    this.amounts.set(`${group}/${kind}/${type}`, (this.amount(group, kind, type) ?? 0) + amount);
  }

  private share(row: InputRow, outlooks: readonly Outlook[], month: number): void {
    const own = outlooks.filter(({ portfolio, currency }) => portfolio === row.portfolio && currency === row.currency);
    const live = own.filter(({ isLive }) => isLive);
    const groups = live.length > 0 ? live : own;
    if (groups.length === 0 && row.amount !== 0)
      refuseRow(
        row,
        `${row.portfolio} has no group${row.currency && ` in ${row.currency}`} to share its ${row.kind} ${row.type} among.`,
      );
    for (const weigh of weightsFor(row, month)) {
      const weights = groups.map((group) => Math.max(0, weigh(group)));
      const total = sumBy(weights, (weight) => weight);
      if (total === 0) continue;
      for (const [at, { name }] of groups.entries()) this.add(name, row, (row.amount * weights[at]) / total);
      if (groups.length > 1 && row.amount !== 0) this.shared.add(row.portfolio);
      return;
    }
  }
}

import type { MeasuredGroup } from '../actuarial/ifrs17/measure.js';
import { sumBy } from '../actuarial/ifrs17/vector.js';
import type { Ifrs17Settings } from '../configuration/ifrs17-schema.js';
import { groupedBy } from '../valuation/summary/grouped-by.js';
import type { BookPeriod, Outlook } from './outlook.js';

/** Which group of reinsurance held covers which groups of contracts issued. */
export class Treaties {
  constructor(
    private readonly settings: Ifrs17Settings,
    private readonly period: BookPeriod,
    private readonly outlooks: readonly Outlook[],
    private readonly measured: ReadonlyMap<Outlook, MeasuredGroup>,
  ) {}

  /** Undefined unless its portfolio has `covers`. */
  coveredBy(held: Outlook): MeasuredGroup[] | undefined {
    const { covers } = this.settings.portfolios[held.portfolio];
    if (!covers) return undefined;
    return this.groupsOf(covers).flatMap(([own, group]) =>
      this.reinsurerOf(own, held.portfolio) === held ? group : [],
    );
  }

  /** Where reinsurance held recovers more of a loss than it should, or nothing of one that it seems to cover. */
  doubts(): string[] {
    return Object.entries(this.settings.portfolios).flatMap(([name, { model, covers = '', recovery_share }]) => {
      if (model !== 'held') return [];
      const losing = this.groupsOf(covers).filter(([, { results }]) => results.closing.loss_component > 0);
      if (losing.length > 0 && recovery_share === undefined)
        return `${covers} has a loss component, and ${name} has no recovery_share, so none of it is recovered (66A).`;
      const unmatched = !this.isProjected(name) && losing.find(([own]) => !this.reinsurerOf(own, name));
      return [
        ...this.overstated(name),
        ...this.enteredLate(name),
        ...(unmatched
          ? [`${name} has no group that covers ${unmatched[0].name}, so none of its loss is recovered.`]
          : []),
      ];
    });
  }

  private overstated(portfolio: string): string[] {
    return groupedBy(this.groupsOf(portfolio), ([{ currency }]) => currency).flatMap((groups) => {
      const steps = groups.map(([, { results }]) => results.steps);
      const risen = sumBy(steps, (own) => own.pv_change + own.risk_change);
      if (sumBy(steps, (own) => own.loss_change) <= 1 + Math.max(0, risen)) return [];
      const [[{ currency }]] = groups;
      return `${portfolio} recovers more of the later losses than its own expected recoveries have risen${currency && `, in ${currency}`}. Paragraph 66(c) allows only the part that the treaty shares, so check its recovery_share.`;
    });
  }

  private enteredLate(portfolio: string): string[] {
    const late = this.groupsOf(portfolio).find(([, { period }]) =>
      period.underlying.new_losses.some(({ loss }) => loss === 0),
    );
    return late
      ? [
          `${late[0].name} starts after some of the onerous contracts that it covers, so their loss is not recovered (B119C).`,
        ]
      : [];
  }

  /** That of its cohort and class. Failing that, in a file, the cohort's remaining group or its only one. */
  private reinsurerOf(issued: Outlook, portfolio: string): Outlook | undefined {
    const cohort = this.outlooks.filter(
      (own) => own.portfolio === portfolio && own.cohort === issued.cohort && own.currency === issued.currency,
    );
    const same = cohort.find((own) => own.class === issued.class);
    if (same || this.isProjected(portfolio)) return same;
    return cohort.length === 1 ? cohort[0] : cohort.find((own) => own.class === 'remaining');
  }

  private groupsOf(portfolio: string): [Outlook, MeasuredGroup][] {
    return [...this.measured].filter(([own]) => own.portfolio === portfolio);
  }

  private isProjected(portfolio: string): boolean {
    return this.period.projected?.portfolios.includes(portfolio) ?? false;
  }
}

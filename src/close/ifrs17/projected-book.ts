import type { Vector } from '../../actuarial/ifrs17/vector.js';
import type { Assumptions } from '../../basis/assumptions.js';
import type { Period } from '../../calendar/period.js';
import type { Configuration } from '../../configuration/configuration.js';
import { groupKey } from '../../configuration/ifrs17-groups.js';
import { InputError } from '../../errors.js';
import { rowsOfClose } from '../../ifrs17/close-rows.js';
import { inputRows } from '../../ifrs17/input-file.js';
import type { BookPeriod, Vectors } from '../../ifrs17/outlook.js';
import type { Sources } from '../../ifrs17/sources.js';
import { decimalsOf, withThousands } from '../../money/money.js';
import type { Layout } from '../../portfolio/layout.js';
import { GroupFlows } from '../../valuation/ifrs17/group-flows.js';
import { KnownClasses } from '../../valuation/ifrs17/known-classes.js';
import type { Ifrs17Plan } from '../../valuation/ifrs17/plan.js';
import { groupedBy } from '../../valuation/summary/grouped-by.js';
import type { Summary } from '../../valuation/summary/summary.js';
import { countsOf } from '../../valuation/summary/totals.js';
import type { ChunkSums } from '../work-files.js';
import { type Carried, monthsOfClose, productDoubts, projectedPortfolios, workersPlan } from './opening.js';

/** One close's inputs, and the groups' vectors as the workers return them. */
export class ProjectedBook implements ChunkSums {
  private flows = new GroupFlows();

  private constructor(
    readonly sources: Sources,
    private readonly assumptions: Assumptions,
    readonly period: BookPeriod,
    readonly plan: Ifrs17Plan | undefined,
    private readonly carried: Carried | undefined,
  ) {}

  /** Reads all that can be known before a policy is valued. */
  static async open(
    sources: Sources,
    { settings, assumptions }: Pick<Configuration, 'settings' | 'assumptions'>,
    close: Period,
    layout: Layout,
    carried: Carried | undefined,
  ): Promise<ProjectedBook> {
    const { month, lastClose } = monthsOfClose(sources.settings, close);
    const all = await inputRows(sources, Math.min(month, lastClose + 1), month);
    const rows = rowsOfClose(all, month === lastClose ? undefined : lastClose, month, sources.warnings);
    const plan = await workersPlan(sources, assumptions, close, carried, settings.new_business_months);
    if (plan && layout.numbered)
      throw new InputError(
        "The rows are numbered in place of ids, so a policy's class cannot be remembered. Give each its policy_id.",
      );
    return new ProjectedBook(sources, assumptions, { month, lastClose, previous: carried?.state, rows }, plan, carried);
  }

  merge(bytes: Uint8Array): void {
    this.flows.merge(bytes);
  }

  toBytes(): Buffer {
    return this.flows.toBytes();
  }

  clear(): void {
    this.flows = new GroupFlows();
  }

  /** Every class so far, for the next close. */
  classes(): Buffer {
    return new KnownClasses(this.carried?.classes ?? Buffer.alloc(0)).with(this.flows.classes);
  }

  /** The period with its vectors, once every chunk is in. */
  completed(summary: Summary): BookPeriod {
    const { flows, plan, sources, assumptions } = this;
    const { rejected } = countsOf(summary);
    if (plan && rejected > 0)
      throw new InputError(
        `Rows of the portfolio were rejected (${withThousands(rejected)}), and their absence would pass through the CSM as lapses. Mend them.`,
      );
    const faults = flows.faults.sentences();
    if (faults.length > 0) throw new InputError(faults.slice(0, 5).join(' '));
    const products = [...new Set(summary.reserves.map(({ product }) => product))];
    for (const doubt of [...productDoubts(sources.settings, assumptions, products), ...flows.doubts.sentences()])
      sources.warnings.add(doubt);
    if (!plan) return this.period;

    const groups = groupedBy(flows.sorted(), ({ group }) => group).map((all): [string, Vectors] => {
      const { group } = all[0];
      const decimals = decimalsOf(assumptions.decimals, groupKey(group, assumptions.currency).currency);
      let expected: Vector = {};
      const issued = new Map<number, Vector>();
      for (const { isNew, sums } of all) {
        if (isNew) issued.set(sums.first, sums.vector(decimals));
        else expected = sums.vector(decimals);
      }
      const totals = flows.totals.line({ group });
      const [fund, reserve, overdue] = [totals.fund, totals.reserve, totals.overdue].map(
        ({ value }) => Number(value) / 10 ** decimals,
      );
      return [group, { expected, issued, fund: fund || undefined, reserve, overdue }];
    });
    return { ...this.period, projected: { portfolios: projectedPortfolios(plan.products), groups: new Map(groups) } };
  }
}

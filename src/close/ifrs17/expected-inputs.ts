import { resolve } from 'node:path';
import { monthName } from '../../calendar/dates.js';
import { PERIOD_MONTHS } from '../../calendar/period.js';
import type { Configuration } from '../../configuration/configuration.js';
import { type PortfolioOptions, withPortfolio } from '../../configuration/configured-portfolio.js';
import type { Ifrs17Settings } from '../../configuration/ifrs17-schema.js';
import { InputError } from '../../errors.js';
import { measureBook } from '../../ifrs17/book.js';
import type { InputRow } from '../../ifrs17/input-rows.js';
import { Sources } from '../../ifrs17/sources.js';
import { standInRows } from '../../ifrs17/stand-ins.js';
import { previousRun } from '../previous-run.js';
import { checkClaims } from '../technical/check-claims.js';
import { valueInline } from '../value-inline.js';
import { paidRows } from './incurred-claims.js';
import { type Carried, carriedFrom, monthsOfClose } from './opening.js';
import { ProjectedBook } from './projected-book.js';

export interface ExpectedInputs {
  readonly rows: readonly InputRow[];
  /** What a close on these inputs would leave, but for any claims of the register. */
  carried(): Promise<Carried>;
}

/** Projects the portfolio as a close would, and gives the expected amounts that its inputs lack. */
export function expectedInputs(
  configuration: Configuration,
  options: PortfolioOptions & { readonly out?: string; readonly previous?: string; readonly carried?: Carried },
): Promise<ExpectedInputs> {
  const { settings } = configuration;
  const ifrs17 = settings.ifrs17 as Ifrs17Settings;
  return withPortfolio(configuration, options, async (portfolio, period, stated) => {
    const { month, lastClose } = monthsOfClose(ifrs17, period);
    if (ifrs17.transition && month < ifrs17.transition.month)
      throw new InputError(`${period.name} is before the transition, at ${monthName(ifrs17.transition.month)}.`);
    const out = resolve(options.out ?? settings.out ?? 'reports');
    const carried = options.carried ?? carriedFrom(out, previousRun(out, period, options.previous), ifrs17, period);
    const sources = new Sources(ifrs17, configuration.locate);
    const assumptions = { ...stated, sensitivities: [], runOff: false };
    const book = await ProjectedBook.open(sources, { settings, assumptions }, period, portfolio.layout, carried);
    const plan = { runId: 'expected', valuationDate: period.valuationDate, assumptions, ifrs17: book.plan };
    const { summary } = await valueInline(portfolio, plan, options.signal, book.plan && book);
    const own = book.completed(summary);
    const since = period.kind === 'monthly' ? undefined : month + 1 - PERIOD_MONTHS[period.kind];
    const claims =
      ifrs17.incurred_claims === 'register' && month > lastClose && (await checkClaims(configuration, period, options));
    // Rows of a quarter would take the place of any that its months have.
    const rows = await standInRows(
      sources,
      own,
      assumptions.decimals,
      own.rows.length > 0 ? own.rows.at(-1)?.since : since,
      claims ? paidRows(ifrs17, claims.register.tally.totals, own) : [],
    );
    return {
      rows,
      carried: async () => ({
        state: (await measureBook(sources, { ...own, rows: [...own.rows, ...rows] })).state,
        classes: book.classes(),
      }),
    };
  });
}

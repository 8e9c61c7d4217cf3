import type { GroupResults } from '../actuarial/ifrs17/disclosures.js';
import { byName, sumBy } from '../actuarial/ifrs17/vector.js';
import { type Decimals, decimalsOf, fixed } from '../money/money.js';
import type { GroupSummary, Ifrs17Measured, Ifrs17Totals } from '../valuation/ifrs17/summary.js';
import { groupedBy } from '../valuation/summary/grouped-by.js';
import type { BookResults, NamedResults } from './book.js';
import type { PortfolioResults } from './state.js';

/** The company's figures in one currency. Reinsurance held has its signs reversed. */
export function companyTotals(portfolios: readonly PortfolioResults[]): Record<keyof Ifrs17Totals, number> {
  const sumOver = (held: boolean) => (figure: (results: GroupResults) => number) =>
    sumBy(portfolios, ({ model, results }) => ((model === 'held') === held ? figure(results) : 0));
  const [issued, held] = [sumOver(false), sumOver(true)];
  const net = (figure: (results: GroupResults) => number): number => issued(figure) - held(figure);
  return {
    liability: issued(({ closing }) => closing.liability),
    csm: issued(({ closing }) => closing.csm),
    loss_component: issued(({ closing }) => closing.loss_component),
    reinsurance_asset: held(({ closing }) => closing.liability),
    revenue: issued(({ statement }) => statement.revenue),
    service_expenses: issued(({ statement }) => statement.service_expenses),
    reinsurance_expenses: held(({ statement }) => statement.service_result),
    finance_expenses: net(({ statement }) => statement.finance_expenses),
    profit: net(({ statement }) => statement.profit),
    oci_expenses: net(({ statement }) => statement.oci_expenses),
  };
}

/** Each figure, at any depth, as a plain decimal. */
export function asMoney<Figures extends object>(figures: Figures, places: number): Record<keyof Figures, never> {
  const entries = Object.entries(figures).map(([name, own]) => [
    name,
    typeof own === 'number' ? fixed(own, places) : asMoney(own, places),
  ]);
  return Object.fromEntries(entries);
}

function groupSummary(
  { model, currency, results: { closing, statement } }: NamedResults,
  decimals: Decimals,
): GroupSummary {
  const money = (amount: number): string => fixed(amount, decimalsOf(decimals, currency));
  return {
    model,
    currency,
    closing: byName(['pv', 'risk', 'csm', 'loss_component', 'liability'], (name) => money(closing[name])),
    statement: byName(['revenue', 'service_expenses', 'finance_expenses', 'profit', 'oci_expenses'], (name) =>
      money(statement[name]),
    ),
  };
}

export function summarise({ groups, portfolios, earlier, ...scope }: BookResults, decimals: Decimals): Ifrs17Measured {
  const totals = groupedBy(portfolios, ({ currency }) => currency).map((own) => [
    own[0].currency,
    asMoney(companyTotals(own), decimalsOf(decimals, own[0].currency)),
  ]);
  return {
    status: 'measured',
    ...scope,
    totals: Object.fromEntries(totals),
    groups: Object.fromEntries(groups.map((own) => [own.name, groupSummary(own, decimals)])),
  };
}

/** A group with every figure of its working and its tables. */
export function groupInFull({ model, currency, results }: NamedResults, decimals: Decimals): object {
  return { model, currency, ...asMoney(results, decimalsOf(decimals, currency)) };
}

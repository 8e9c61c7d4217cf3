import { sumBy } from '../../actuarial/ifrs17/vector.js';
import type { Assumptions } from '../../basis/assumptions.js';
import type { ClaimsSummary, LineKey } from '../../claims/claims-summary.js';
import type { ClaimTotals } from '../../claims/register/claim-totals.js';
import type { Ifrs17Settings } from '../../configuration/ifrs17-schema.js';
import { portfolioOf } from '../../configuration/ifrs17-settings.js';
import { InputError } from '../../errors.js';
import { type InputRow, refuseRow } from '../../ifrs17/input-rows.js';
import type { BookPeriod } from '../../ifrs17/outlook.js';
import { toMoney } from '../../money/minor-units.js';
import { groupedBy } from '../../valuation/summary/grouped-by.js';
import type { Summary } from '../../valuation/summary/summary.js';

interface Part {
  readonly product: string;
  readonly currency: string;
  readonly type: 'pv' | 'risk' | 'past';
  readonly amount: number;
}

/**
 * The claims reserves as `incurred` rows of whole portfolios. PV is the outstanding claims and IBNR, RA is the margin,
 * and the change for earlier claims is minus the surplus of the run-off.
 */
export function incurredRows(
  settings: Ifrs17Settings,
  { products }: Assumptions,
  summary: Summary,
  period: BookPeriod,
): InputRow[] {
  const { outstanding, ibnr, run_off = [], rows } = summary.claims as ClaimsSummary;
  if (rows.some(({ outcome, rows: count }) => outcome === 'rejected' && count > 0))
    throw new InputError(
      'Rows of the claims register were rejected, so the incurred claims would be short. Mend them.',
    );
  const twice = period.rows.find(
    ({ kind, type, portfolio }) =>
      kind === 'incurred' &&
      ['pv', 'risk', 'past'].includes(type) &&
      settings.portfolios[portfolio].products.length > 0,
  );
  if (twice)
    refuseRow(
      twice,
      `the register gives the incurred ${twice.type} of ${twice.portfolio}. Remove the row, or set incurred_claims: inputs.`,
    );

  // A line's amount is shared among its products by their sums assured in force, or else equally.
  const ofLine = ({ line, currency }: LineKey, type: Part['type'], amount: number): Part[] => {
    const own = products.filter((product) => product.line === line);
    const sums = own.map(({ name }) =>
      sumBy(summary.reserves, (group) =>
        group.product === name && group.currency === currency ? Number(group.sum_assured) : 0,
      ),
    );
    const total = sumBy(sums, (sum) => sum);
    return own.map(({ name }, at) => ({
      product: name,
      currency,
      type,
      amount: amount * (total > 0 ? sums[at] / total : 1 / own.length),
    }));
  };
  const parts = [
    ...summary.reserves.map(({ product, currency }): Part => ({ product, currency, type: 'pv', amount: 0 })),
    ...outstanding.map(
      ({ product, currency, outstanding: amount }): Part => ({ product, currency, type: 'pv', amount: Number(amount) }),
    ),
    ...ibnr.flatMap((own) => [...ofLine(own, 'pv', Number(own.ibnr)), ...ofLine(own, 'risk', Number(own.margin))]),
    ...(period.previous ? run_off.flatMap((own) => ofLine(own, 'past', -Number(own.surplus))) : []),
  ].flatMap((part) => {
    const portfolio = portfolioOf(settings, part.product);
    if (portfolio) return { ...part, portfolio };
    if (part.amount === 0 || settings.outside.includes(part.product)) return [];
    throw new InputError(
      `${part.product} has claims, and is in no portfolio. Add it to one, or list it under ifrs17.outside.`,
    );
  });
  return groupedBy(parts, ({ portfolio, currency, type }) => [portfolio, currency, type].join('/')).map((own) => {
    const { portfolio, currency, type } = own[0];
    const amount = sumBy(own, (part) => part.amount);
    return {
      file: 'The claims register',
      period: period.month,
      portfolio,
      currency,
      kind: 'incurred',
      type,
      at: 0.5,
      amount,
    };
  });
}

/** What the register paid in the months of a close, as `actual` claims of whole portfolios. */
export function paidRows(settings: Ifrs17Settings, totals: ClaimTotals, { month, lastClose }: BookPeriod): InputRow[] {
  const row = { file: 'The claims register', period: month, kind: 'actual', type: 'claims', at: 0.5 } as const;
  const rows = totals.sorted().flatMap(({ product, currency, paidByMonth }) => {
    const portfolio = portfolioOf(settings, product.name);
    const amount = sumBy([...paidByMonth], ([paidIn, paid]) =>
      paidIn > lastClose ? toMoney(paid.value, currency.decimals).toNumber() : 0,
    );
    return portfolio ? { ...row, portfolio, currency: currency.code, amount } : [];
  });
  return groupedBy(rows, ({ portfolio, currency }) => `${portfolio}/${currency}`).map((own) => ({
    ...own[0],
    amount: sumBy(own, ({ amount }) => amount),
  }));
}

import type { IbnrByLine, IbnrSettings, TriangleSettings } from '../../claims/ibnr/ibnr-schema.js';
import type { Claim } from '../../claims/register/claim-reader.js';
import { type Exact, exact, sum, ZERO } from './exact.js';
import { developed, lognormalMargin } from './triangle.js';

/** A reserve, in its currency's units. */
export interface PlainReserve {
  readonly currency: string;
  readonly kind: string;
  readonly line: string;
  readonly product?: string;
  readonly gross: Exact;
  readonly ceded: Exact;
  readonly standardError?: Exact;
}

/** Claims of one product and currency, by how many months before the valuation date they were incurred and reported. */
interface Group extends Pick<Claim, 'product' | 'currency'> {
  readonly incurredAgo: number;
  readonly reportedAgo: number;
  amount: bigint;
  cededAmount: bigint;
  unpaid: bigint;
  cededUnpaid: bigint;
}

const monthOf = (date: number): number => 12 * Math.floor(date / 10_000) + (Math.floor(date / 100) % 100);
const shareOf = (amount: bigint, share: number): bigint =>
  share === 0 ? 0n : BigInt(exact(String(amount)).times(share).toFixed(0));

function total(groups: readonly Group[], measure: 'amount' | 'cededAmount' | 'unpaid' | 'cededUnpaid'): Exact {
  const minor = groups.reduce((all, group) => all + group[measure], 0n);
  return exact(String(minor)).div(10 ** (groups[0]?.currency.decimals ?? 0));
}

/** The months of 2025-12, 2025-Q4 or 2025. */
function monthsIn(period: string): number[] {
  const [year, part] = period.toUpperCase().split('-');
  const [length, last] = !part ? [12, 12] : part.startsWith('Q') ? [3, 3 * Number(part[1])] : [1, Number(part)];
  return Array.from({ length }, (_, back) => 12 * Number(year) + last - back);
}

function partedBy(groups: readonly Group[], keyOf: (group: Group) => string): Group[][] {
  return [...new Set(groups.map(keyOf))].map((key) => groups.filter((group) => keyOf(group) === key));
}

/** Adds up the claims that a run used, and works their reserves out. */
export class PlainClaims {
  private readonly groups = new Map<string, Group>();
  private readonly month: number;

  /** `usualCurrency` is the configuration's. */
  constructor(
    private readonly valuationDate: number,
    private readonly usualCurrency: string | undefined,
  ) {
    this.month = monthOf(valuationDate);
  }

  add({ product, currency, incurred, reported, paidAmount, paidDate, cededShare, ...claim }: Claim): void {
    const [incurredAgo, reportedAgo] = [incurred, reported].map((date) => this.month - monthOf(date));
    const key = `${currency.code} ${incurredAgo} ${reportedAgo} ${product.name}`;
    const group = this.groups.get(key) ?? {
      product,
      currency,
      incurredAgo,
      reportedAgo,
      amount: 0n,
      cededAmount: 0n,
      unpaid: 0n,
      cededUnpaid: 0n,
    };
    this.groups.set(key, group);
    const amount = BigInt(claim.amount);
    const stated = paidAmount === undefined ? (paidDate > 0 ? amount : 0n) : BigInt(paidAmount);
    const unpaid = paidDate <= this.valuationDate ? amount - stated : amount;
    group.amount += amount;
    group.cededAmount += shareOf(amount, cededShare);
    group.unpaid += unpaid;
    group.cededUnpaid += shareOf(unpaid, cededShare);
  }

  reserves(ibnr: IbnrByLine): PlainReserve[] {
    const groups = [...this.groups.values()];
    const outstanding = partedBy(groups, ({ currency, product }) => currency.code + product.name).map((own) => {
      const [{ currency, product }] = own;
      const key = { currency: currency.code, kind: 'outstanding_claims', line: product.line, product: product.name };
      return { ...key, gross: total(own, 'unpaid'), ceded: total(own, 'cededUnpaid') };
    });
    const unreported = partedBy(groups, ({ currency, product }) => currency.code + product.line).flatMap((own) =>
      this.unreported(own, ibnr[own[0].product.line] ?? ibnr.default),
    );
    return [...outstanding, ...unreported];
  }

  private unreported(groups: readonly Group[], settings: IbnrSettings | undefined): PlainReserve[] {
    if (!settings || settings.method === 'none') return [];
    const [{ currency, product }] = groups;
    const length = 'grain' in settings ? { month: 1, quarter: 3, year: 12 }[settings.grain] : 12;
    const recent = groups.filter(
      ({ incurredAgo }) => incurredAgo < length * ('periods' in settings ? settings.periods : 1),
    );
    const reported = total(recent, 'amount');
    const reserve = (kind: string, gross: Exact, standardError?: Exact): PlainReserve => {
      const ceded = reported.isZero()
        ? ZERO
        : gross.toDecimalPlaces(currency.decimals).times(total(recent, 'cededAmount')).div(reported);
      return { currency: currency.code, kind, line: product.line, gross, ceded, standardError };
    };
    if (settings.method === 'share_of_claims') return [reserve('ibnr', reported.times(settings.share))];
    const { ibnr, standardError } = this.byTriangle(recent, settings, length, currency);
    const margin = settings.confidence ? lognormalMargin(settings.confidence, ibnr, standardError) : ZERO;
    return [reserve('ibnr', ibnr, standardError), reserve('claims_margin', margin)];
  }

  private byTriangle(
    groups: readonly Group[],
    settings: TriangleSettings,
    length: number,
    { code, decimals }: Claim['currency'],
  ): { ibnr: Exact; standardError: Exact } {
    const n = settings.periods;
    const originOf = (ago: number): number => n - 1 - Math.floor(ago / length);
    const monthsOf = (i: number): number[] =>
      Array.from({ length }, (_, back) => this.month - (n - 1 - i) * length - back);
    const isOwn = (choice: { currency?: string }): boolean => !choice.currency || choice.currency === code;
    const amounts = Array.from({ length: n }, (_, i) => {
      const own = groups.filter(({ incurredAgo }) => originOf(incurredAgo) === i);
      return Array.from({ length: n - i }, (_, j) =>
        total(
          own.filter(({ reportedAgo }) => originOf(reportedAgo) <= i + j),
          'amount',
        ),
      );
    });
    const leftOut = settings.leave_out.filter(isOwn).flatMap(({ origin }) => monthsIn(origin));
    const { toUltimate, standardError } = developed({
      amounts,
      counts: amounts.map((_, i) => !monthsOf(i).some((month) => leftOut.includes(month))),
      setFactors: amounts.map(
        (_, j) =>
          settings.factors
            .filter((own) => isOwn(own) && own.development === j + 1)
            .map(({ factor }) => exact(factor))[0],
      ),
      tail: exact(settings.tail),
    });
    if (settings.method === 'chain_ladder')
      return { ibnr: sum(0, n, (i) => toUltimate[i].minus(1).times(amounts[i][n - 1 - i])), standardError };
    const stated = settings.expected[code] ?? (code === (this.usualCurrency ?? code) ? settings.expected[''] : 0) ?? 0;
    const expected = (i: number): Exact => {
      if (typeof stated === 'number') return exact(stated);
      const parts = Object.entries(stated).flatMap(([period, amount]) =>
        monthsIn(period).flatMap((month, _, all) => (monthsOf(i).includes(month) ? exact(amount).div(all.length) : [])),
      );
      return sum(0, parts.length, (at) => parts[at]);
    };
    return {
      ibnr: sum(0, n, (i) => expected(i).toDecimalPlaces(decimals).times(toUltimate[i].minus(1)).div(toUltimate[i])),
      standardError,
    };
  }
}

import { FLOW_COLUMNS, FLOW_SIZE, FLOW_TOTALS, MOST_YEARS } from '../../actuarial/projection/cash-flows.js';
import { type Assumptions, named } from '../../basis/assumptions.js';
import type { Ledger } from '../../money/ledger.js';
import { minorToText } from '../../money/minor-units.js';
import { decimalsOf, Money, sumOf } from '../../money/money.js';
import type { Sums } from '../../money/sums.js';
import type { Layout } from '../../portfolio/layout.js';
import { COUNT_DECIMALS } from '../../portfolio/read-amounts.js';
import { extrasOf } from '../policy-columns.js';
import { RESERVE_MEASURES, type Tally } from '../tally.js';
import { groupedBy } from './grouped-by.js';
import type { CashFlowYear, ClassGroup, Projected, ReserveGroup, RowGroup, Series, Summary } from './summary.js';

interface Line {
  readonly key: readonly string[];
  readonly sums: Sums;
  money(index: number): string;
}

function linesOf(ledger: Ledger, { decimals }: Assumptions, currencyAt = 0): Line[] {
  return ledger.sorted().map(({ key, sums }) => ({
    key: key.map(String),
    sums,
    money: (index) => minorToText(sums.total(index), decimalsOf(decimals, String(key[currencyAt]))),
  }));
}

const underProductFloor = ({ bases }: Assumptions, basis: string): boolean => named(bases, basis).floor === 'product';

function floorAdjustments(groups: readonly ReserveGroup[], assumptions: Assumptions): ReserveGroup[] {
  const pooled = groups.filter(({ basis }) => underProductFloor(assumptions, basis));
  return groupedBy(pooled, ({ currency, product }) => currency + product).flatMap((own) => {
    const { currency, product, basis } = own[0];
    const zeroLess = (amounts: (string | number)[]): string =>
      new Money(0).minus(sumOf(amounts)).toFixed(decimalsOf(assumptions.decimals, currency));
    const [zero, reserve] = [zeroLess([]), zeroLess(own.map((group) => group.reserve))];
    const none = { sum_assured: zero, net_premium: zero, valuation_premium: zero, unfloored_reserve: zero };
    // The reinsurer's share is lifted to zero with the rest.
    const [ceded_reserve, net_reserve] = (['ceded_reserve', 'net_reserve'] as const).map(
      (measure) => own[0][measure] && zeroLess(own.map((group) => group[measure] ?? 0)),
    );
    const line = {
      currency,
      product,
      basis,
      issue_year: 0,
      policies: 0,
      ...none,
      reserve,
      ceded_reserve,
      net_reserve,
    };
    return Number(reserve) > 0 ? [{ ...line, adjustment: true as const }] : [];
  });
}

/** Adds a product's bases together, with the product floor applied at each place of the series. */
function seriesOf(ledger: Ledger, assumptions: Assumptions, length: number): Series[] {
  return groupedBy(linesOf(ledger, assumptions), ({ key }) => key[0] + key[1]).map((lines) => {
    const [currency, product] = lines[0].key;
    const reserves = Array.from({ length }, (_, index) => {
      const total = (pooled: boolean): bigint =>
        lines.reduce(
          (sum, { key, sums }) => sum + (underProductFloor(assumptions, key[2]) === pooled ? sums.total(index) : 0n),
          0n,
        );
      return minorToText(
        total(false) + (total(true) > 0n ? total(true) : 0n),
        decimalsOf(assumptions.decimals, currency),
      );
    });
    return { currency, product, reserves };
  });
}

function projectedOf(ledger: Ledger, assumptions: Assumptions): Projected[] {
  return groupedBy(linesOf(ledger, assumptions), ({ key }) => key[0]).map((lines) => {
    const [currency] = lines[0].key;
    const totals = Array.from({ length: FLOW_SIZE }, (_, index) =>
      lines.reduce((sum, { sums }) => sum + sums.total(index), 0n),
    );
    const length = Math.floor(totals.findLastIndex((total) => total !== 0n) / FLOW_COLUMNS.length);
    const years = Array.from({ length }, (_, index) => {
      const amounts = FLOW_COLUMNS.map((name, at) => [
        name,
        minorToText(totals[(index + 1) * FLOW_COLUMNS.length + at], decimalsOf(assumptions.decimals, currency)),
      ]);
      return { year: index + 1, ...Object.fromEntries(amounts) } as CashFlowYear;
    });
    const { premiums, premiumsTimed, net, netTimed } = FLOW_TOTALS;
    const mean = (timed: bigint, present: bigint): number | undefined =>
      present > 0n ? Number((Number(timed) / Number(present)).toFixed(4)) : undefined;
    return {
      currency,
      years,
      duration: mean(totals[netTimed], totals[net]),
      duration_of_outgo: mean(totals[netTimed] - totals[premiumsTimed], totals[net] - totals[premiums]),
      duration_of_premiums: mean(-totals[premiumsTimed], -totals[premiums]),
    };
  });
}

export function rowGroups({ ledgers }: Tally, assumptions: Assumptions): RowGroup[] {
  return linesOf(ledgers.rows, assumptions, 2).map(({ key: [outcome, code, currency], sums, money }) => {
    const counts = { rows: Number(sums.total(0)), sum_assured: money(1), rows_without_sum: Number(sums.total(2)) };
    return { outcome, code, currency, ...counts } as RowGroup;
  });
}

export function summarise(tally: Tally, assumptions: Assumptions, layout: Layout): Summary {
  const { ledgers } = tally;
  const extras = extrasOf(assumptions, layout);
  const reserves = linesOf(ledgers.reserves, assumptions).map(
    ({ key: [currency, product, basis, year], sums, money }) => {
      const amounts = [...RESERVE_MEASURES, ...extras].map((measure, index) => [
        measure,
        measure === 'policy_count'
          ? new Money(String(sums.total(index + 1))).div(10 ** COUNT_DECIMALS).toFixed()
          : money(index + 1),
      ]);
      return {
        currency,
        product,
        basis,
        issue_year: Number(year),
        policies: Number(sums.total(0)),
        ...Object.fromEntries(amounts),
      } as ReserveGroup;
    },
  );
  const segmentTotals = ({ key, sums, money }: Line) => ({
    currency: key[0],
    policies: Number(sums.total(0)),
    sum_assured: money(1),
    reserve: money(2),
  });
  const runOff = seriesOf(ledgers.runOff, assumptions, MOST_YEARS);
  const years =
    2 + Math.max(0, ...runOff.map((series) => series.reserves.findLastIndex((reserve) => Number(reserve) !== 0)));
  return {
    format: 1,
    forms: layout.forms,
    extras,
    reserves: [...reserves, ...floorAdjustments(reserves, assumptions)],
    rows: rowGroups(tally, assumptions),
    classes: linesOf(ledgers.classes, assumptions).map((line) => {
      const [, product, basis, premiums] = line.key;
      return { ...segmentTotals(line), product, basis, premiums, maturing_within_year: line.money(3) } as ClassGroup;
    }),
    groups: linesOf(ledgers.groups, assumptions).map((line) => ({ ...segmentTotals(line), values: line.key.slice(1) })),
    sensitivities: seriesOf(ledgers.sensitivities, assumptions, assumptions.sensitivities.length),
    run_off: runOff.map((series) => ({ ...series, reserves: series.reserves.slice(0, years) })),
    cash_flows: projectedOf(ledgers.cashFlows, assumptions),
  };
}

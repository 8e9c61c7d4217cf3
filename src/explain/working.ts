import type { InterimName } from '../actuarial/interim.js';
import { YearlyFlows } from '../actuarial/projection/yearly-flows.js';
import { needsOf } from '../basis/approaches.js';
import { toIso } from '../calendar/dates.js';
import { minorToText, scaled } from '../money/minor-units.js';
import { withThousands } from '../money/money.js';
import { Rejection } from '../portfolio/outcomes.js';
import { ALL_DEAD } from '../portfolio/policy.js';
import { heldReserve } from '../valuation/held-reserve.js';
import { type ReserveTable, reserveTableOf } from '../valuation/reserve-table.js';
import type { NetPremiumValuer } from '../valuation/valuers/net-premium-valuer.js';
import { Figures, premiumOf, type Valuer } from '../valuation/valuers/valuer.js';
import { Valuers } from '../valuation/valuers/valuers.js';
import type { FoundPolicy } from './find-policy.js';

export type Step = readonly [what: string, value: string];

/** How one policy's reserve arises, from the code that the close calls. */
export interface Working {
  readonly policy_id: string;
  readonly coverage: string;
  readonly valuation_date: string;
  readonly description: readonly string[];
  readonly steps: readonly Step[];
  /** Null if the policy is excluded at that date. */
  readonly reserve: string | null;
  readonly excluded?: string;
  readonly duration?: number;
  readonly schedule: ReserveTable;
  /** Terminal reserves on the same table and interest. */
  readonly net_level?: readonly string[];
}

const span = (months: number): string => (months % 12 === 0 ? `${months / 12} years` : `${months} months`);
const percent = (rate: number): string => `${Number((rate * 100).toPrecision(10))}%`;

export function policyInWords({ policyId, coverage, policy }: FoundPolicy): string[] {
  const { product, basis } = policy.productBasis;
  const life = (sex: string, age: number, extra: number): string =>
    `${sex} ${age}${extra ? ` (extra mortality ${percent(extra)})` : ''}`;
  const lives = [
    life(policy.sex, policy.issueAge, policy.extraMortality),
    life(policy.sex2, policy.issueAge2, policy.extraMortality2),
  ];
  const ages = basis.table ? `, ${lives.slice(0, product.lives === 'single' ? 1 : 2).join(' and ')}` : '';
  const paying =
    policy.frequency === 0
      ? 'a single premium'
      : `premiums ${policy.frequency} a year${policy.premiumMonths ? ` for ${span(policy.premiumMonths)}` : ''}`;
  const sum = withThousands(minorToText(scaled(policy.sumAssured, 1), policy.currency.decimals));
  const notes = [
    policy.paidUp ? 'paid up' : paying,
    product.renewable && 'renewable',
    policy.deferment > 0 && `deferred ${policy.deferment} years`,
    policy.deaths > 0 && (policy.deaths === ALL_DEAD ? 'only the guarantee is left' : `life ${policy.deaths} has died`),
    policy.count !== 1 && `stands for ${policy.count} policies`,
  ];
  return [
    `Policy ${policyId}${coverage && `, coverage ${coverage}`}: ${product.name} (${product.benefit}, ${product.lives})${ages}, issued ${toIso(policy.issueDate)}`,
    [`${policy.currency.code} ${sum} for ${policy.months ? span(policy.months) : 'life'}`, ...notes]
      .filter(Boolean)
      .join('; '),
    `Basis ${basis.name}: ${basis.method}${basis.table && `, ${basis.table} at ${basis.curveFile ?? percent(basis.interest)}`}`,
  ];
}

function netPremiumSteps(
  { policy, valuationDate }: FoundPolicy,
  valuer: NetPremiumValuer,
  money: (factor: number) => string,
): Step[] {
  const { cover, funding } = valuer.contract;
  const { duration: t, yearGone, unearned } = valuer.progress(policy, valuationDate, 'interpolated');
  const factor = (value: number): string => value.toFixed(8);
  const pricing: Step[] = [
    ['B(0), benefits at issue, per unit', factor(cover.benefits(0))],
    ['a(0,h), premium annuity at issue', factor(cover.annuityDue(0, cover.premiumTerm))],
    ['c, cost of the first year, per unit', factor(cover.firstYearCost)],
  ];
  return [
    ...(policy.deaths === 0 ? pricing : []),
    ['P = B(0)/a(0,h), net level premium', money(cover.netPremium)],
    ['L, allowance', money(funding.allowance)],
    ['k, modification period', String(funding.modificationYears)],
    ['α, first-year premium', money(funding.firstYearPremium)],
    ['β, renewal premium', money(funding.renewalPremium)],
    ['B(t), benefits to come, per unit', factor(cover.benefits(t))],
    ['a(t,h−t), premiums to come', factor(policy.paidUp ? 0 : cover.annuityDue(t, cover.premiumTerm - t))],
    ['f, share of the policy year gone', factor(yearGone)],
    ['u/m, share of a yearly premium unearned', factor(unearned)],
  ];
}

function ownSteps(found: FoundPolicy, flows: YearlyFlows, money: (factor: number) => string): Step[] {
  const { policy, valuer, valuationDate } = found;
  switch (valuer.approach) {
    case 'net_premium':
      return netPremiumSteps(found, valuer, money);
    case 'gross_premium': {
      const best = valuer.bestEstimate?.reserveAt(policy, valuationDate);
      return [
        ['Present value of benefits and expenses', money(flows.value - flows.premiumsValue)],
        ['Present value of gross premiums', money(-flows.premiumsValue)],
        ...(best === undefined ? [] : [['Best estimate, without margins', money(best)] as const]),
      ];
    }
    case 'unearned_premium':
      return [];
  }
}

const FORMULAS: Record<InterimName, string> = {
  interpolated: '(1−f)·V(t) + f·V(t+1) + u·π/m',
  mean: '½(V(t) + π + V(t+1))',
  terminal: 'V(t)',
};

function netLevelValuer({ policy, assumptions, valuationDate }: FoundPolicy): Valuer | undefined {
  const { basis } = policy.productBasis;
  if (!needsOf(basis.method).usesTable) return undefined;
  const valuer = new Valuers(assumptions.tables, valuationDate).of(policy, { ...basis, method: 'net_level' });
  return valuer instanceof Rejection ? undefined : valuer;
}

export function workingOf(found: FoundPolicy): Working {
  const { policy, valuer, valuationDate, exclusion } = found;
  const { basis } = policy.productBasis;
  const netLevel = netLevelValuer(found);
  const head = {
    policy_id: found.policyId,
    coverage: found.coverage,
    valuation_date: toIso(valuationDate),
    description: policyInWords(found),
    schedule: reserveTableOf(policy, valuer),
    net_level: netLevel && reserveTableOf(policy, netLevel).rows.map((row) => row.terminal_reserve),
  };
  if (exclusion) return { ...head, steps: [], reserve: null, excluded: exclusion.reason };

  const unit = valuer.unitOf(policy);
  const money = (factor: number): string => minorToText(scaled(unit, factor), policy.currency.decimals);
  const [figures, flows] = [new Figures(), new YearlyFlows()];
  valuer.value(policy, valuationDate, figures, flows);
  const held = heldReserve(policy, basis, valuer, valuationDate, figures);
  const { reserve, ...items } = held;
  const text = (amount: typeof reserve): string => minorToText(amount, policy.currency.decimals);
  const plain = valuer.approach === 'net_premium' && !valuer.varying;
  const steps: Step[] = [
    ['t, completed policy years', String(figures.duration)],
    ...ownSteps(found, flows, money),
    ["π, this year's premium", text(premiumOf(policy, valuer, figures.valuationPremium))],
    ['V(t), at the last anniversary', money(figures.terminalReserve)],
    ['V(t+1), at the next', money(figures.nextTerminalReserve)],
    [`Reserve before floors${plain ? ` = ${FORMULAS[basis.interim]}` : ''}`, money(figures.unflooredReserve)],
    ...Object.entries(items).flatMap(([item, amount]): Step[] =>
      amount === 0 ? [] : [[item.replaceAll('_', ' '), text(amount)]],
    ),
    [`Reserve (floor: ${basis.floor})`, text(reserve)],
  ];
  return { ...head, steps, reserve: text(reserve), duration: figures.duration };
}

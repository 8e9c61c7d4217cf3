import { type Assumptions, named } from '../../basis/assumptions.js';
import { monthIndex, monthName } from '../../calendar/dates.js';
import { monthEndBefore, PERIOD_MONTHS, type Period } from '../../calendar/period.js';
import type { Ifrs17Settings } from '../../configuration/ifrs17-schema.js';
import { portfolioOf, riskSharesOf, treatiesOver } from '../../configuration/ifrs17-settings.js';
import { InputError } from '../../errors.js';
import { monthsFrom, type Sources } from '../../ifrs17/sources.js';
import { type BookState, refuseChangedChoices } from '../../ifrs17/state.js';
import { storedClasses, storedState } from '../../ifrs17/stored.js';
import { findFinishedRun, manifestOf } from '../../record/runs.js';
import type { Ifrs17Plan, PeriodCurves, ProductPlan } from '../../valuation/ifrs17/plan.js';

/** What the last close left. */
export interface Carried {
  readonly state: BookState;
  readonly classes: Buffer;
}

/** The months of a close are those after `lastClose`, up to `month`. The close at transition has none. */
export function monthsOfClose({ transition }: Ifrs17Settings, period: Period): { month: number; lastClose: number } {
  const month = monthIndex(period.valuationDate);
  return { month, lastClose: month === transition?.month ? month : month - PERIOD_MONTHS[period.kind] };
}

/** From the run that the close opens from. Only the transition, or a company's first close, does without. */
export function carriedFrom(
  out: string,
  run: string | null,
  settings: Ifrs17Settings,
  period: Period,
): Carried | undefined {
  const { month, lastClose } = monthsOfClose(settings, period);
  if (month === lastClose) return undefined;
  const place = run ? findFinishedRun(out, run) : undefined;
  const part = place && manifestOf(place).ifrs17;
  if (!part && !settings.transition) return undefined;
  const wanted = monthName(lastClose);
  if (place?.period !== wanted)
    throw new InputError(
      `The previous close is missing: this one opens from ${place ? `a run of ${place.period}` : 'no run'}. Close ${wanted} first.`,
    );
  if (part?.status !== 'measured')
    throw new InputError(
      `The previous close is missing: run ${run} of ${wanted} has no IFRS 17 part. Rerun it with one first.`,
    );
  const state = storedState(place);
  refuseChangedChoices(settings, state);
  return { state, classes: storedClasses(place) };
}

/** By product. One that is outside IFRS 17 has no portfolio. */
export function productPlans(settings: Ifrs17Settings, { products }: Assumptions): Record<string, ProductPlan> {
  const plans = products.flatMap(({ name, reinsurance, ifrs17_basis }): [string, ProductPlan][] => {
    const portfolio = portfolioOf(settings, name);
    if (!portfolio) return settings.outside.includes(name) ? [[name, { portfolio: '' }]] : [];
    const { model, claims_ratio = 0, expense_ratio = 0 } = settings.portfolios[portfolio];
    const ratios = model === 'paa' ? { claimsRatio: claims_ratio, expenseRatio: expense_ratio } : undefined;
    const held = reinsurance && treatiesOver(settings, portfolio)[0];
    return [[name, { portfolio, held, ratios, basis: ifrs17_basis ?? settings.basis }]];
  });
  return Object.fromEntries(plans);
}

/** Those whose vectors come from the policies. */
export function projectedPortfolios(plans: Ifrs17Plan['products']): string[] {
  return [...new Set(Object.values(plans).flatMap(({ portfolio, held }) => [portfolio, held ?? '']))].filter(Boolean);
}

/** What an actuary should know of how these products are measured. */
export function productDoubts(settings: Ifrs17Settings, assumptions: Assumptions, held: readonly string[]): string[] {
  const plans = productPlans(settings, assumptions);
  if (projectedPortfolios(plans).length === 0)
    return ['No portfolio has products, so none of the policies of this close is measured.'];
  return held.flatMap((name) => {
    const { benefit, reinsurance, maturity_guarantee, bonus_rate } = named(assumptions.products, name);
    const { portfolio, held: treaty } = plans[name];
    const model = settings.portfolios[portfolio]?.model;
    const rules: [unknown, string][] = [
      [
        model && reinsurance && !treaty,
        `${name} has a treaty, and no portfolio of reinsurance held covers ${portfolio}, so the treaty is not measured.`,
      ],
      [
        model === 'general' && benefit === 'unit_linked',
        `${name} is unit-linked, under the general model. Its funds' returns then pass through the CSM, which B97 does not allow. Use model: vfa.`,
      ],
      [
        model && maturity_guarantee,
        `The guarantee of ${name} is valued on one path of returns, so its time value (B48) is not held.`,
      ],
      [
        model === 'vfa' && bonus_rate !== undefined,
        `The bonuses of ${name} do not follow the curve or the underlying items, as the variable fee approach expects.`,
      ],
    ];
    return rules.flatMap(([applies, doubt]) => (applies ? doubt : []));
  });
}

/** Undefined if no vector comes from the policies. */
export async function workersPlan(
  sources: Sources,
  assumptions: Assumptions,
  period: Period,
  carried: Carried | undefined,
  newBusinessMonths: number,
): Promise<Ifrs17Plan | undefined> {
  const { settings } = sources;
  const products = productPlans(settings, assumptions);
  if (projectedPortfolios(products).length === 0) return undefined;
  const { month, lastClose } = monthsOfClose(settings, period);
  const curves: Record<string, PeriodCurves> = {};
  for (const currency of Object.keys(settings.curve)) {
    const closing = await sources.closingCurve(currency, month);
    const tranches = [];
    for (const issued of monthsFrom(lastClose + 1, month))
      tranches.push(await sources.trancheCurve(currency, issued, month, false));
    curves[currency] = { closing, tranches };
  }
  const endOf = (own: number): number => monthEndBefore(period.valuationDate, month - own);
  const { transition } = settings;
  return {
    products,
    stage: carried ? 'later' : month === lastClose ? 'transition' : 'first',
    openedAt: endOf(lastClose),
    newSince: endOf(carried ? lastClose - newBusinessMonths : lastClose),
    transition: transition && { date: endOf(transition.month), class: transition.profitability },
    risk: riskSharesOf(settings) ?? {},
    discount_risk: settings.discount_risk,
    curves,
    classes: carried?.classes.toString('base64') ?? '',
  };
}

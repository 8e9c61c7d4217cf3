import type { Assumptions } from '../../basis/assumptions.js';
import { decimalsOf, sumOf } from '../../money/money.js';
import type { Summary } from '../summary/summary.js';
import { adequacyOf, totalsOf } from '../summary/totals.js';
import { convertReserves } from './convert-summary.js';
import type { ConvertedSummary, Exchange, Reporting } from './converted.js';
import { addedUp, Converter } from './converter.js';

const ADEQUACY_AMOUNTS = ['reserve', 'deferred_premium', 'gross_premium_reserve', 'shortfall'];

/** The company's totals, for the manifest. */
export function reportingOf(
  summary: Summary,
  converted: ConvertedSummary,
  exchange: Exchange,
  assumptions: Assumptions,
): Reporting {
  const { currency, rates } = exchange;
  const places = decimalsOf(assumptions.decimals, currency);
  const zero = (0).toFixed(places);
  const asReporting = Object.fromEntries(Object.keys(rates).map((code) => [code, places]));
  const parts = totalsOf({ ...summary, reserves: convertReserves(summary, rates, places) }, asReporting);
  const movement = converted.movement?.length ? converted.movement : undefined;
  const sensitivities = assumptions.sensitivities.map(({ name }, at) => [
    name,
    sumOf(converted.sensitivities.map(({ reserves }) => reserves[at])).toFixed(places),
  ]);
  const adequacy = new Converter(rates, places)
    .lines(adequacyOf(summary, assumptions), ADEQUACY_AMOUNTS)
    .map((line) => ({ ...line, currency, policy_currency: line.currency }));
  return {
    ...exchange,
    total: totalsOf({ ...summary, ...converted }, asReporting)[currency] ?? {
      policies: 0,
      sum_assured: zero,
      reserve: zero,
    },
    by_currency: Object.fromEntries(
      Object.entries(parts).map(([code, { sum_assured, reserve }]) => [code, { sum_assured, reserve }]),
    ),
    movement: movement && (addedUp(movement.map((own) => own.reserve)) as Reporting['movement']),
    sum_assured_movement:
      movement && (addedUp(movement.map((own) => own.sum_assured)) as Reporting['sum_assured_movement']),
    sensitivities: sensitivities.length > 0 ? Object.fromEntries(sensitivities) : undefined,
    adequacy: adequacy.length > 0 ? adequacy : undefined,
  };
}

import type { Benefit } from '../benefits.js';
import { inYear } from '../rates/rate-table.js';
import { yearlyRates } from '../rates/yearly-rates.js';
import { NOTHING, type ProductKind } from './product.js';

/** Term, endowment, whole life and pure endowment, with any amounts by policy year and staged survival payments. */
export function assurance({ onDeath, atMaturity, forLife }: Benefit): ProductKind {
  return {
    term: forLife ? 'never' : 'required',
    risk: onDeath ? 'death' : 'survival',
    level: true,
    options: [
      ...(onDeath ? (['death_benefits', 'incidence', 'reinsurance'] as const) : []),
      ...(onDeath && atMaturity ? (['bonus_rate'] as const) : []),
      ...(atMaturity && !forLife ? (['maturity_benefit'] as const) : []),
      'survival_benefits',
      'return_of_premium',
      'surrender_values',
      'premium_rates',
    ],
    benefits({ death_benefits = onDeath, survival_benefits = {}, maturity_benefit = atMaturity }, terms) {
      const { list } = yearlyRates(death_benefits, terms);
      const onSurvival = (year: number): number => survival_benefits[year] ?? 0;
      return {
        ...NOTHING,
        onDeath: (month) => inYear(list, Math.floor(month / 12)),
        onSurvival,
        atMaturity: forLife ? (list.at(-1) as number) : maturity_benefit + onSurvival(terms.months / 12),
      };
    },
  };
}

import type { Benefit } from '../benefits.js';
import { inYear, NOTHING, type ProductKind } from './product.js';

/** Term, endowment, whole life and pure endowment, with any amounts by policy year and staged survival payments. */
export function assurance({ onDeath, atMaturity, forLife }: Benefit): ProductKind {
  return {
    term: forLife ? 'never' : 'required',
    risk: onDeath ? 'death' : 'survival',
    level: true,
    options: [
      ...(onDeath ? (['death_benefits'] as const) : []),
      ...(atMaturity && !forLife ? (['maturity_benefit'] as const) : []),
      'survival_benefits',
      'return_of_premium',
      'surrender_values',
    ],
    benefits({ death_benefits = [onDeath], survival_benefits = {}, maturity_benefit = atMaturity }, { months }) {
      const onSurvival = (year: number): number => survival_benefits[year] ?? 0;
      return {
        ...NOTHING,
        onDeath: (month) => inYear(death_benefits, Math.floor(month / 12)),
        onSurvival,
        atMaturity: forLife ? (death_benefits.at(-1) as number) : maturity_benefit + onSurvival(months / 12),
      };
    },
  };
}

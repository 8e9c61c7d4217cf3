import { BENEFITS, type BenefitName } from '../actuarial/benefits.js';
import { Cover } from '../actuarial/cover.js';
import { InsuredLives, type LivesName } from '../actuarial/lives.js';
import { bundledTable } from '../basis/tables/bundled.js';

/** A product of config/close.yaml, as the sample company sells it. */
export interface SamplePlan {
  readonly name: string;
  /** Its share of new business, in twentieths. */
  readonly weight: number;
  readonly benefit: BenefitName;
  readonly lives: LivesName;
  /** Pairs of term and premium term; 0 is for life, or the whole term. */
  readonly terms: readonly (readonly [number, number])[];
  /** The usual sum assured, in millions of 2025 rupiah. */
  readonly millions: number;
}

const plan = (
  name: string,
  weight: number,
  benefit: BenefitName,
  millions: number,
  terms: string,
  lives: LivesName = 'single',
): SamplePlan => ({
  name,
  weight,
  benefit,
  lives,
  millions,
  terms: terms.split(' ').map((pair) => pair.split('/').map(Number) as [number, number]),
});

const PLANS = [
  plan('TERM', 5, 'term', 500, '10/0 15/0 20/0 20/10 25/0'),
  plan('TERM10', 2, 'term', 150, '10/8'),
  plan('ENDOW', 4, 'endowment', 150, '10/0 15/0 20/0 20/10 25/20'),
  plan('SAVER', 2, 'endowment', 100, '10/5 15/5 15/1 20/10'),
  plan('SCHOLAR', 1, 'pure_endowment', 120, '12/0 15/10 18/0'),
  plan('LIFE', 3, 'whole_life', 300, '0/0 0/20'),
  plan('LIFE10', 1, 'whole_life', 400, '0/10 0/5'),
  plan('COUPLE', 1, 'whole_life', 350, '0/0 0/25', 'joint_life'),
  plan('LEGACY', 1, 'whole_life', 900, '0/10 0/20', 'last_survivor'),
];

/** Each plan as often as its weight. */
export const SALES_MIX: readonly SamplePlan[] = PLANS.flatMap((each) => new Array(each.weight).fill(each));

/** The sample company's tariff: a net premium on an older table, with loadings. */
export class Tariff {
  private readonly table = bundledTable('tmi-2011').table;
  private readonly rates = new Map<string, number>();

  /** A year's gross premium per unit sum assured. */
  rate(plan: SamplePlan, age: number, term: number, premiumTerm: number): number {
    const key = `${plan.name} ${age} ${term} ${premiumTerm}`;
    let rate = this.rates.get(key);
    if (rate === undefined) {
      const lives = [this.table.male, this.table.female].map((rates) => ({ rates, issueAge: age }));
      const conventions = { interest: 0.05, fractional: 'udd', claims: 'end_of_year' } as const;
      const insured = new InsuredLives(plan.lives, lives, conventions, 1);
      rate = 1.12 * new Cover(insured, BENEFITS[plan.benefit], term, premiumTerm).netPremium + 0.001;
      this.rates.set(key, rate);
    }
    return rate;
  }
}

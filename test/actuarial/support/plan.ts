import { BENEFITS, type BenefitName } from '../../../src/actuarial/benefits.js';
import { Contract } from '../../../src/actuarial/contract.js';
import { Cover } from '../../../src/actuarial/cover.js';
import { InsuredLives, type Life, type LivesName } from '../../../src/actuarial/lives.js';
import { METHODS, type MethodName } from '../../../src/actuarial/methods/index.js';
import type { MethodOptions } from '../../../src/actuarial/methods/method.js';
import type { Conventions } from '../../../src/actuarial/present-values.js';
import { bundledRates } from './bundled-rates.js';

/** A contract as plain data. A term of 0 is for life; a premium term of 0 is the whole term. */
export interface Plan extends Conventions {
  kind: LivesName;
  lives: Life[];
  m: number;
  benefit: BenefitName;
  term: number;
  premiumTerm: number;
  method: MethodName;
  options: MethodOptions;
  paidUp: boolean;
}

export function life(table: string, issueAge: number, sex = 'M'): Life {
  // Failures print the name rather than thousands of rates.
  return Object.defineProperty({ table, sex, issueAge }, 'rates', {
    value: bundledRates(table, sex),
  }) as unknown as Life;
}

/** Net level whole life at 5%, paid yearly, unless stated otherwise. */
export function planOf(stated: Partial<Plan>): Plan {
  return {
    kind: 'single',
    lives: [life('sult', 40)],
    interest: 0.05,
    fractional: 'woolhouse3',
    claims: 'end_of_year',
    m: 1,
    benefit: 'whole_life',
    term: 0,
    premiumTerm: 0,
    method: 'net_level',
    options: {},
    paidUp: false,
    ...stated,
  };
}

/** The only place where these tests call the product's constructors. */
export function contractOf(stated: Partial<Plan>): Contract {
  const plan = planOf(stated);
  const { interest, fractional, claims } = plan;
  const lives = new InsuredLives(plan.kind, plan.lives, { interest, fractional, claims }, plan.m);
  const cover = new Cover(lives, BENEFITS[plan.benefit], plan.term, plan.premiumTerm);
  return new Contract(cover, METHODS[plan.method].fund(cover, plan.options), plan.paidUp);
}

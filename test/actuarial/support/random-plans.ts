import fc from 'fast-check';
import { BENEFITS } from '../../../src/actuarial/benefits.js';
import { CLAIM_TIMINGS } from '../../../src/actuarial/claims.js';
import { FRACTIONAL_RULES } from '../../../src/actuarial/fractional.js';
import { LIVES } from '../../../src/actuarial/lives.js';
import { METHODS, type MethodName } from '../../../src/actuarial/methods/index.js';
import { TABLE_NAMES } from './bundled-rates.js';
import { plainValues } from './plain-values.js';
import { life, type Plan, planOf } from './plan.js';

const namesOf = <T extends object>(record: T) => Object.keys(record) as (keyof T)[];

export const METHOD_NAMES = namesOf(METHODS);
export const BENEFIT_NAMES = namesOf(BENEFITS);

/** Every pairing that a basis may state. */
export const CONVENTIONS = namesOf(FRACTIONAL_RULES)
  .flatMap((fractional) => namesOf(CLAIM_TIMINGS).map((claims) => ({ fractional, claims })))
  .filter(({ fractional, claims }) => fractional !== 'woolhouse2' || claims !== 'end_of_period');

const between = (min: number, max: number) => fc.integer({ min, max });
const basisPoints = (min: number, max: number) => between(min, max).map((points) => points / 10_000);
const person = fc.tuple(between(0, 85), fc.constantFrom('M', 'F'));

const OPTIONS = {
  yardstick_years: fc.oneof(between(1, 30), fc.constantFrom('premium_term_less_one', undefined)),
  modification_years: fc.oneof(between(1, 30), fc.constantFrom('premium_term', undefined)),
  acquisition_rate: basisPoints(0, 500),
  upkeep_rate: basisPoints(0, 300),
};

function plans(method: MethodName, fixed: Partial<Plan>) {
  const { required = [], optional = [] } = METHODS[method];
  return fc
    .record({
      table: fc.constantFrom(...TABLE_NAMES),
      people: fc.tuple(person, person),
      conventions: fc.constantFrom(...CONVENTIONS),
      kind: fc.constantFrom(...LIVES),
      benefit: fc.constantFrom(...BENEFIT_NAMES),
      interest: fc.oneof({ arbitrary: basisPoints(1, 1200), weight: 7 }, fc.constant(0)),
      m: fc.constantFrom(1, 2, 3, 4, 6, 12),
      term: between(1, 60),
      premiumTerm: fc.oneof({ arbitrary: between(1, 40), weight: 2 }, fc.constant(0)),
      options: fc.record(Object.fromEntries([...required, ...optional].map((name) => [name, OPTIONS[name]]))),
    })
    .map(({ table, people, conventions, ...drawn }) => {
      const plan = planOf({ ...drawn, ...conventions, method, ...fixed });
      plan.lives = people.slice(0, plan.kind === 'single' ? 1 : 2).map(([age, sex]) => life(table, age, sex));
      plan.term = plan.benefit === 'whole_life' ? 0 : Math.min(plan.term, plainValues(plan).years);
      if (plan.term > 0) plan.premiumTerm = Math.min(plan.premiumTerm, plan.term);
      return plan;
    });
}

/** Checks seeded plans under one method, across tables, benefits, lives and conventions. */
export function forPlans(method: MethodName, check: (plan: Plan) => void, fixed: Partial<Plan> = {}, numRuns = 150) {
  fc.assert(fc.property(plans(method, fixed), check), { seed: 1858 + METHOD_NAMES.indexOf(method), numRuns });
}

import Papa from 'papaparse';
import { Random } from '../../src/sample/random.js';

// Every kind of product on every kind of basis that suits it, with seeded policies.

const EXPENSES = `{ first_year: { per_policy: 300000, of_sum_assured: 0.2%, of_premium: 35% },
      renewal: { per_policy: 50000, of_sum_assured: 0.01%, of_premium: 3% }, inflation: 3%, per_claim: 900000 }`;

export const BASES = {
  net: 'table: tmi-2019, interest: 5%, method: net_level, floor: none, unearned_premium: true',
  fpt: 'table: cso-2017-select, interest: 4%, method: fpt, claims: immediate, fractional: udd, deficiency_reserve: true',
  jersey:
    'table: tmi-2011, interest: 3%, method: new_jersey, modification_years: 7, claims: end_of_period, cost_of_insurance_floor: true',
  zillmer:
    'table: tmi-1999, interest: 6%, method: zillmer, acquisition_rate: 2%, modification_years: 5, fractional: woolhouse2, cash_value_floor: true',
  sufficiency:
    'table: sult, interest: 0, method: premium_sufficiency, acquisition_rate: 1%, upkeep_rate: 0.2%, adequacy_test: flat',
  flat: `table: tmi-2019, interest: 6%, method: gross_premium, floor: none, lapse: [12%, 8%, 3%], expenses: ${EXPENSES}`,
  curve: `table: tmi-2011, interest: { curve: curve.csv }, method: gross_premium, claims: immediate, floor: product, lapse: [10%, 4%],
    margins: { mortality: 10%, lapse: -20%, expenses: 5%, interest: 0.5% }, expenses: ${EXPENSES.replace('inflation', 'timing: monthly, inflation')}`,
  period: 'table: cso-2001-select, interest: 4%, method: gross_premium, claims: end_of_period',
  crvm: 'table: cso-1980, interest: 4%, method: crvm, interim: mean, deferred_premium_asset: true, deficiency_reserve: true, cost_of_insurance_floor: true',
  commissioners: 'table: tmi-2011, interest: 4%, method: commissioners, yardstick_years: premium_term_less_one',
  illinois: 'table: cso-2001-select, interest: 5%, method: illinois, claims: immediate',
  canadian: 'table: tmi-2019, interest: 5%, method: canadian, interim: terminal',
  short: 'method: unearned_premium',
};
const ANY = Object.keys(BASES).slice(0, 8);
const LEVEL = Object.keys(BASES).slice(0, 12);

const years = (random) => ({ term: random.between(8, 25), premium_term: random.pick(['', 5]) });
const months = (random) => ({
  term_months: random.between(40, 150),
  ...random.pick([{ frequency: 'single' }, {}, { premium_term_months: 31 }]),
});
const deferred = (random) => ({ deferment: random.between(2, 9) });

/** Its settings, the bases that suit it, and its policies' own columns. */
export const PRODUCTS = {
  term: ['benefit: term', LEVEL, (random) => ({ ...years(random), extra_mortality: random.pick(['', '75%']) })],
  months: ['benefit: endowment', ANY, months],
  life: [
    'benefit: whole_life, surrender_values: [0, 0, 1%, 2%, 4%]',
    LEVEL,
    (random) => ({ premium_term: random.pick(['', 10]), status: random.pick(['', '', 'paid_up']) }),
  ],
  joint: ['benefit: endowment, lives: joint_life', LEVEL, years],
  survivor: [
    'benefit: whole_life, lives: last_survivor',
    LEVEL,
    (random) => ({ premium_term: 15, first_death: random.pick(['', 1, 2]) }),
  ],
  staged: ['benefit: endowment, survival_benefits: { 2: 10%, 5: 20%, 8: 20% }, maturity_benefit: 50%', LEVEL, years],
  lien: ['benefit: whole_life, death_benefits: [20%, 60%, 100%]', ANY, () => ({ premium_term: 10 })],
  aged: ['benefit: whole_life', ['flat', 'curve'], (random) => ({ issue_age: random.between(90, 99), cash_value: '' })],
  refund: ['benefit: term, return_of_premium: death_or_maturity', ANY, years],
  falling: ['benefit: decreasing_term, decreases: yearly', ANY, years],
  loan: [
    'benefit: credit_life, lives: joint_life, loan_rate: 12%',
    ANY,
    (random) => ({ ...months(random), loan_rate: random.pick(['', '9.5%', 0]) }),
  ],
  immediate: [
    'benefit: annuity, payments_a_year: 12, guaranteed_years: 10',
    ANY,
    (random) => ({ frequency: 'single', status: random.pick(['', '', 'died']) }),
  ],
  pension: [
    'benefit: annuity, lives: last_survivor, payments_a_year: 4, paid: in_arrears, guaranteed_years: 5, return_of_premium: death',
    ANY,
    deferred,
  ],
  temporary: ['benefit: annuity, paid: in_arrears', ANY, (random) => ({ ...deferred(random), term: 15 })],
  renewing: [
    'benefit: accident, renewable: true',
    ['short'],
    (random) => ({ term_months: random.pick([3, 7, 12, 30]), frequency: random.pick(['single', 1, 4, 12]) }),
  ],
  health: [
    'benefit: health',
    ['short'],
    (random) => ({ term_months: random.between(6, 130), frequency: random.pick(['single', 1, 4, 12]) }),
  ],
};

const entries = (table) => Object.entries(table);
export const WHOLE_BOOK_CONFIG = `currency: IDR
bases:
${entries(BASES)
  .map(([name, settings]) => `  ${name}: { ${settings} }`)
  .join('\n')}
products:
${entries(PRODUCTS)
  .flatMap(([name, [settings, bases]]) => bases.map((basis) => `  ${name}-${basis}: { ${settings}, basis: ${basis} }`))
  .join('\n')}
`;
export const CURVE = { 'curve.csv': 'term,spot\n0.5,4%\n2,5%\n10,6.5%\n30,7%\n' };

/** Issued from 2016 to 2025. */
export function wholeBookRows(each, seed = 'book') {
  const random = new Random(seed);
  return entries(PRODUCTS).flatMap(([name, [, bases, own]]) =>
    bases.flatMap((basis) =>
      Array.from({ length: each }, (_, at) => {
        const sum = random.between(20, 900) * 1e6;
        return {
          policy_id: `${name}-${basis}-${at}`,
          product: `${name}-${basis}`,
          issue_date: new Date(Date.UTC(2025, 11, 31 - random.between(0, 3400))).toISOString().slice(0, 10),
          sex: random.pick(['M', 'F']),
          issue_age: random.between(25, 65),
          sex2: 'F',
          issue_age2: random.between(25, 65),
          sum_assured: sum,
          frequency: random.pick([1, 2, 3, 4, 6, 12]),
          gross_premium: Math.round(sum * 0.06 * random.next() ** 2),
          cash_value: random.pick(['', sum / 10]),
          policy_count: random.pick([1, 1, 3, 0.5]),
          ceded_share: random.pick(['', '30%']),
          ...own(random),
        };
      }),
    ),
  );
}

export const asCsv = (rows) => Papa.unparse(rows, { columns: [...new Set(rows.flatMap(Object.keys))] });

import { Random } from '../../src/sample/random.js';

// A seeded book with rate files, riders, bonuses, unit funds and treaties, in two currencies, for a close of 2025-12.

const file = (name, value, unit) => ({ file: `${name}.csv`, value, unit });
const byAge = (value) => file('by-age', value, 'per_mille');
const money = (value) => file('money', value);

const GROSS_BASES = {
  agency: {
    method: 'gross_premium',
    table: 'tmi-2019',
    interest: '6%',
    floor: 'none',
    mortality_multiplier: 0.9,
    lapse: file('lapses'),
    commission: ['40%', '15%', '5%'],
    fund_growth: ['9%', '8%', '7%', '6%'],
    premiums_received: ['100%', '90%', '75%'],
    claims_inflation: '7%',
    expenses: {
      timing: 'monthly',
      inflation: '3%',
      per_claim: 0,
      first_year: { per_policy: money('setup'), of_sum_assured: '0.005%', of_premium: '5%' },
      renewal: { per_policy: money('upkeep'), of_sum_assured: ['0.02%', '0.01%'], of_premium: ['3%', '2%', '1%'] },
    },
  },
  bank: {
    extends: 'agency',
    interest: { curve: 'curve.csv' },
    claims: 'immediate',
    floor: 'zero',
    mortality_multiplier: file('selection'),
    improvement: { rate: file('by-age', 'improvement'), from: 2021 },
    margins: { mortality: '10%', morbidity: '25%', lapse: '-20%', expenses: '10%', interest: '0.5%' },
    expenses: { per_claim: 750000 },
  },
  direct: {
    extends: 'agency',
    table: 'cso-2017-select',
    claims: 'end_of_period',
    floor: 'product',
    cash_value_floor: true,
    improvement: { rate: '1.5%', from: 2028 },
    commission: 0,
    fund_growth: '-1%',
    margins: { lapse: '30%' },
    expenses: { timing: 'yearly', per_claim: 200000 },
  },
  dollar: {
    extends: 'agency',
    interest: '3.5%',
    floor: 'zero',
    expenses: { currency: 'USD', per_claim: 40, first_year: { per_policy: 5 }, renewal: { per_policy: 7.5 } },
  },
};

const NET_BASES = {
  net: { method: 'net_level', table: 'tmi-2011', interest: '5%', mortality_multiplier: file('selection') },
  modified: {
    method: 'fpt',
    table: 'tmi-2019',
    interest: '4%',
    claims: 'immediate',
    mortality_multiplier: [0.7, 0.85, 1.1],
    deficiency_reserve: true,
    cost_of_insurance_floor: true,
  },
  costs: {
    method: 'premium_sufficiency',
    table: 'tmi-1999',
    interest: '6%',
    claims: 'end_of_period',
    fractional: 'udd',
    floor: 'none',
    acquisition_rate: '2%',
    upkeep_rate: '0.2%',
  },
  statute: {
    method: 'crvm',
    table: 'cso-1980',
    interest: '4%',
    interim: 'mean',
    mortality_multiplier: file('smokers'),
    cash_value_floor: true,
  },
};

const BASES = {
  ...GROSS_BASES,
  ...NET_BASES,
  pricing: { method: 'zillmer', table: 'tmi-2011', interest: '5%', acquisition_rate: '3%' },
  short: { method: 'unearned_premium' },
};
const GROSS = Object.keys(GROSS_BASES);
const LEVEL = [...GROSS, ...Object.keys(NET_BASES)];
const ANY = LEVEL.filter((name) => name !== 'statute');

const reinsurance = { retention: money('retention'), share: '80%', rates: byAge('reinsurance') };
const incidence = byAge('incidence');
const FUND = {
  benefit: 'unit_linked',
  allocation: ['30%', '70%', '95%', '102%'],
  fees: { per_policy: money('fee'), of_fund: ['2%', '1.5%'] },
  cost_of_insurance: byAge('charge'),
};

const years = (random) => ({ term: random.between(10, 18), premium_term: random.pick(['', '', 5, 10]) });
const months = (random) => ({
  term_months: random.between(110, 170),
  ...random.pick([{}, {}, { premium_term_months: 67 }, { frequency: 'single' }]),
});
const forLife = (random) => ({ issue_age: random.between(55, 75), premium_term: random.pick(['', 10]) });
const withBonus = (terms) => (random, sum) => ({ ...terms(random), vested_bonus: random.pick([0, 0.07, 0.3]) * sum });
/** The smaller funds run out. */
const withFund = (terms) => (random, sum) => {
  const fund = random.pick([0, 0.002, 0.03, 0.4, 1.2]) * sum;
  const units = { units: (fund / 1250).toFixed(4), fund: random.pick(['Equity', 'Bond']) };
  return { ...terms(random), ...random.pick([{ fund_value: fund.toFixed(2) }, units]) };
};

/** Its settings, the bases that suit it, and its policies' own columns. */
const PRODUCTS = {
  TERM: [{ benefit: 'term', reinsurance }, GROSS, months],
  STEPPED: [{ benefit: 'term', lives: 'joint_life', premium_rates: byAge('premium'), reinsurance }, GROSS, years],
  REFUND: [
    { benefit: 'term', return_of_premium: 'death_or_maturity', surrender_values: { share_of_premiums: [0, 0, 0.4] } },
    ANY,
    months,
  ],
  CREDIT: [
    { benefit: 'credit_life', loan_rate: '11%', surrender_values: { unexpired_premium: ['70%', '50%'] }, reinsurance },
    GROSS,
    (random) => ({ term_months: random.between(110, 170), frequency: 'single' }),
  ],
  ENDOW: [
    {
      benefit: 'endowment',
      survival_benefits: { 4: '10%', 8: '15%' },
      maturity_benefit: '75%',
      bonus_rate: '1%',
      surrender_values: { share_of_reserve: [0, '80%', '95%'], basis: 'pricing' },
    },
    ANY,
    withBonus(months),
  ],
  BONUS: [
    { benefit: 'endowment', lives: 'joint_life', bonus_rate: ['1%', '2.5%'], surrender_values: [0, 0, '5%', '12%'] },
    LEVEL,
    withBonus(years),
  ],
  LIFE: [
    { benefit: 'whole_life', bonus_rate: '1.5%', surrender_values: file('cash-values') },
    LEVEL,
    withBonus(forLife),
  ],
  LIEN: [{ benefit: 'whole_life', death_benefits: file('liens') }, ANY, withBonus(forLife)],
  SURVIVOR: [
    { benefit: 'endowment', lives: 'last_survivor', surrender_values: { share_of_reserve: '90%', basis: 'net' } },
    LEVEL,
    withBonus((random) => ({ ...years(random), first_death: random.pick(['', '', 1, 2]) })),
  ],
  EARLY: [
    {
      benefit: 'endowment',
      death_benefits: [0, '50%', '100%'],
      return_of_premium: 'death',
      bonus_rate: '2%',
      incidence,
      reinsurance,
    },
    GROSS,
    withBonus(months),
  ],
  BOTH: [{ benefit: 'term', lives: 'last_survivor', incidence, reinsurance }, GROSS, years],
  ILLNESS: [{ benefit: 'critical_illness', incidence, return_of_premium: 'death' }, GROSS, years],
  HEALTH: [{ benefit: 'health', claim_rates: byAge('claims'), premium_rates: byAge('premium') }, GROSS, months],
  ACCIDENT: [{ benefit: 'accident', claim_rates: '0.1%', return_of_premium: 'maturity' }, GROSS, years],
  RENEWING: [
    { benefit: 'health', renewable: true },
    ['short'],
    (random) => ({ term_months: random.pick([3, 12, 30]), frequency: random.pick(['single', 1, 4, 12]), status: '' }),
  ],
  PENSION: [
    { benefit: 'annuity', payments_a_year: 12, guaranteed_years: 5, return_of_premium: 'death' },
    ANY,
    (random) => ({ issue_age: random.between(55, 75), deferment: random.between(2, 12) }),
  ],
  ANNUITY: [
    { benefit: 'annuity', lives: 'last_survivor', payments_a_year: 4, paid: 'in_arrears' },
    ANY,
    () => ({ term: 15, frequency: 'single' }),
  ],
  LINK: [{ ...FUND, surrender_charge: ['50%', '30%', '10%', '2%'], reinsurance }, GROSS, withFund(forLife)],
  SAVE: [
    { ...FUND, lives: 'joint_life', death_benefit: 'greater_of', maturity_guarantee: '60%', reinsurance },
    GROSS,
    withFund(months),
  ],
  BARE: [{ benefit: 'unit_linked' }, GROSS, withFund(years)],
};

const asYaml = (entries) => entries.map(([name, settings]) => `  ${name}: ${JSON.stringify(settings)}`).join('\n');

/** A policy's `series` names its basis. */
export const REAL_BOOK_CONFIG = `currency: IDR
fund_prices: prices.csv
bases:
${asYaml(Object.entries(BASES))}
products:
${asYaml(
  Object.entries(PRODUCTS).map(([name, [settings, bases]]) => [
    name,
    { ...settings, basis: bases.map((use) => ({ when: { series: use }, use })) },
  ]),
)}
`;

const lines = (...rows) => `${rows.flat().join('\n')}\n`;

/** Ten-year bands, the last of them open. */
function ageBands(sex, level) {
  return Array.from({ length: 8 }, (_, band) => {
    const ages = band < 7 ? `${20 + 10 * band}-${29 + 10 * band}` : '90+';
    const rates = [0.8, 1.6, 1.3, 0.9, 12].map((rate) => (rate * level * 1.9 ** band).toFixed(4));
    return [ages, sex, ...rates, (0.02 - 0.0025 * band).toFixed(4)].join();
  });
}

export const REAL_BOOK_FILES = {
  'by-age.csv': lines(
    'age,sex,incidence,premium,charge,reinsurance,claims,improvement',
    ageBands('M', 1),
    ageBands('F', 0.8),
  ),
  'money.csv': lines('currency,setup,upkeep,fee,retention', 'IDR,400000,60000,300000,250000000', 'USD,45,6.5,24,20000'),
  'lapses.csv': lines(
    'product,smoker,policy_year,lapse',
    'ENDOW,Y,1-2,30%',
    'LINK,*,*,11%',
    '*,*,1,18%',
    '*,,2-5,9%',
    '*,*,6+,3%',
  ),
  'selection.csv': lines('smoker,policy_year,multiplier', 'Y,*,1.6', 'N,1,0.6', 'N,2-3,0.8', 'N,4+,0.95'),
  'smokers.csv': lines('smoker,sex,multiplier', 'Y,M,1.7', 'Y,F,1.4', 'N,*,0.9'),
  'cash-values.csv': lines('issue_age,policy_year,value', '*,1-2,0', '0-64,3-9,8%', '65+,3-9,14%', '*,10+,35%'),
  'liens.csv': lines('age,policy_year,benefit', '*,1,25%', '*,2-3,60%', '0-84,*,100%', '85+,*,80%'),
  'curve.csv': lines('term,spot', '0.5,4%', '2,5%', '10,6.5%', '30,7%'),
  'prices.csv': lines(
    'period,fund,price',
    '2025-11,Equity,1190',
    '2025-11,Bond,1010',
    '2025-12,Equity,1250.75',
    '2025-12,Bond,1013.2',
  ),
};

const STATUSES = ['', 'waiver', '', 'paid_up'];
const daysBefore = (days) => new Date(Date.UTC(2025, 11, 31 - days)).toISOString().slice(0, 10);

/** So many policies of each product on each of its bases, issued from 2017 to 2025 and all still in force. */
export function realBookRows(each, seed = 'real') {
  const random = new Random(seed);
  return Object.entries(PRODUCTS).flatMap(([product, [, bases, own]], productAt) =>
    bases.flatMap((series, seriesAt) =>
      Array.from({ length: each }, (_, at) => {
        const inDollars = series === 'dollar' || (!GROSS.includes(series) && random.next() < 0.3);
        const sum = random.between(20, 900) * (inDollars ? 100 : 1e6);
        const age = random.between(0, random.pick([400, 3200, 3200]));
        return {
          policy_id: `${product}-${series}-${at}`,
          product,
          series,
          currency: inDollars ? 'USD' : 'IDR',
          smoker: random.pick(['Y', 'N', 'N']),
          issue_date: daysBefore(age),
          sex: random.pick(['M', 'F']),
          issue_age: random.between(25, 60),
          extra_mortality: random.pick(['', '', '75%']),
          sex2: random.pick(['M', 'F']),
          issue_age2: random.between(25, 70),
          extra_mortality2: random.pick(['', '', '150%']),
          sum_assured: sum,
          frequency: random.pick([1, 2, 4, 12]),
          // Every product takes each status in turn.
          status: STATUSES[(productAt + seriesAt + at) % STATUSES.length],
          modal_premium: (sum * (0.0002 + 0.015 * random.next() ** 2)).toFixed(2),
          premiums_paid: (sum * 0.1 * random.next()).toFixed(2),
          paid_to_date: random.pick(['', daysBefore(Math.min(age, random.between(-30, 200)))]),
          cash_value: random.pick(['', '', '', sum / 20]),
          policy_count: random.pick([1, 1, 3, 0.5]),
          ceded_share: PRODUCTS[product][0].reinsurance ? '' : random.pick(['', '30%']),
          ...own(random, sum),
        };
      }),
    ),
  );
}

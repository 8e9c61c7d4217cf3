import { readdirSync, readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { parse } from 'yaml';
import { fixture, workspace } from './cli.js';

// The products and bases of fixtures/book, with the features that it lacks, on short terms.

const base = parse(readFileSync(fixture('book/close.yaml'), 'utf8'));
const byAge = (value) => ({ file: 'by-age.csv', value, unit: 'per_mille' });
const byYear = (value) => ({ file: 'by-year.csv', value });
const treaty = { retention: [100e6, 100e6, 100e6, 150e6], share: 0.5, rates: byAge('reinsurance') };

export const CONFIG = {
  ...base,
  bases: {
    ...base.bases,
    statutory: {
      method: 'fpt',
      table: 'tmi-2019',
      interest: 0.04,
      claims: 'immediate',
      deficiency_reserve: true,
      mortality_multiplier: { file: 'selection.csv' },
    },
    yearly: {
      extends: 'direct',
      commission: byYear('commission'),
      fund_growth: byYear('growth'),
      expenses: { renewal: { per_policy: [50000, 60000, 70000, 80000, 90000] } },
    },
  },
  products: {
    ...base.products,
    NET_BONUS: { benefit: 'endowment', basis: 'pricing' },
    NET_LIEN: { benefit: 'endowment', death_benefits: byYear('lien'), basis: 'statutory' },
    PAIR: {
      benefit: 'endowment',
      lives: 'last_survivor',
      incidence: byAge('incidence'),
      bonus_rate: byYear('growth'),
      reinsurance: treaty,
      basis: 'bank',
    },
    LIEN: { benefit: 'term', death_benefits: byYear('lien'), return_of_premium: 'death', basis: 'yearly' },
    FUND: { ...base.products.LINK, maturity_guarantee: 0.4, reinsurance: treaty, basis: 'yearly' },
  },
};

const FILES = Object.fromEntries(
  readdirSync(fixture('book')).map((name) => [name, readFileSync(fixture('book', name), 'utf8')]),
);
const BY_YEAR = 'policy_year,commission,growth,lien\n1-2,30%,3%,25%\n3,10%,4%,50%\n4,5%,2%,75%\n5+,1%,5%,100%\n';

const USUAL = {
  channel: 'agency',
  smoker: 'N',
  issue_date: '2023-05-20',
  sex: 'M',
  issue_age: 44,
  sum_assured: 500e6,
  term_months: 60,
  frequency: 12,
  status: 'in_force',
  gross_premium: 24e6,
};

/** A folder with close.yaml and these policies, each given by how it differs from a usual one. */
export function variedBook(policies, config = CONFIG) {
  const rows = Object.entries(policies).map(([policy_id, own]) => ({ policy_id, ...USUAL, ...Object(own) }));
  const columns = [...new Set(rows.flatMap(Object.keys))];
  return workspace({
    ...FILES,
    'by-year.csv': BY_YEAR,
    'close.yaml': JSON.stringify(config),
    'portfolio.csv': Papa.unparse(rows, { columns }),
  });
}

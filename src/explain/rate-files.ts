import { isUnitLinked } from '../actuarial/products/index.js';
import { surrenderRates } from '../actuarial/products/surrender-values.js';
import { EXPENSE_AMOUNTS } from '../actuarial/projection/assumptions.js';
import { inYear, isRateFile, type RateFile, type RateTable } from '../actuarial/rates/rate-table.js';
import { yearlyRates } from '../actuarial/rates/yearly-rates.js';
import { withThousands } from '../money/money.js';
import { keyOf } from '../portfolio/header/names.js';
import type { Policy } from '../portfolio/policy.js';
import { statedYear, valueInWords } from '../valuation/valuers/rate-finder.js';
import type { FoundPolicy } from './find-policy.js';

/** What one rate file gives a policy in its current policy year. */
export interface RateFileUse {
  /** The key of the configuration that names the file. */
  readonly setting: string;
  readonly file: string;
  readonly column: string;
  readonly unit?: string;
  /** The policy's value of each of the file's keys. */
  readonly keys: Readonly<Record<string, string>>;
  /** The row that matches, and its figure, divided by any unit and before any margin. Null if the year needs no row and has none. */
  readonly line: number | null;
  readonly rate: number | null;
}

type Tables = Record<string, RateTable | undefined>;

function projectedTables(policy: Policy): Tables {
  const { product, basis } = policy.productBasis;
  const { expenses } = basis;
  const years = statedYear(policy) === 0 ? (['first_year', 'renewal'] as const) : (['renewal'] as const);
  const amounts = years.flatMap((year) =>
    EXPENSE_AMOUNTS.map((name) => [`expenses.${year}.${name}`, expenses?.[year][name]]),
  );
  return {
    lapse: policy.waived ? undefined : basis.lapse,
    surrender_values: surrenderRates(product, policy.months),
    ...(!policy.paidUp && { commission: basis.commission, premium_rates: product.premium_rates }),
    ...Object.fromEntries(amounts),
    incidence: product.incidence,
    claim_rates: product.claim_rates,
    ...((!policy.paidUp || policy.waived) && { bonus_rate: product.bonus_rate, allocation: product.allocation }),
    ...(isUnitLinked(product) && {
      fund_growth: basis.fund_growth,
      premiums_received: policy.paidUp ? undefined : basis.premiums_received,
      'fees.per_policy': product.fees?.per_policy,
      'fees.of_fund': product.fees?.of_fund,
      cost_of_insurance: product.cost_of_insurance,
      surrender_charge: product.surrender_charge,
    }),
    'reinsurance.retention': product.reinsurance?.retention,
    'reinsurance.rates': product.reinsurance?.rates,
    [`mortality_multiplier of ${product.surrenderBasis?.name}`]: product.surrenderBasis?.multipliers,
  };
}

/** The files that bear on the policy's reserve, by the key that names each. */
function filesOf({ policy, valuer }: FoundPolicy): [string, RateFile][] {
  if (valuer.approach === 'unearned_premium') return [];
  const { product, basis } = policy.productBasis;
  const tables: Tables = {
    mortality_multiplier: basis.multipliers,
    'improvement.rate': basis.improvement?.rate,
    death_benefits: product.death_benefits,
    ...(valuer.approach === 'gross_premium' && projectedTables(policy)),
  };
  return Object.entries(tables).filter((entry): entry is [string, RateFile] => isRateFile(entry[1]));
}

function valueOfKey(name: string, { policy, assumptions }: FoundPolicy): string {
  const place = assumptions.portfolioKeys.findIndex((key) => keyOf(key.name) === keyOf(name));
  return String(valueInWords(policy, statedYear(policy), name, place));
}

export function rateFilesOf(found: FoundPolicy): RateFileUse[] {
  const { policy } = found;
  const t = statedYear(policy);
  return filesOf(found).map(([setting, table]) => {
    const rates = yearlyRates(table, policy);
    // The close's own search finds the row, in a copy of the file whose figures are its line numbers.
    const lines = yearlyRates({ ...table, rows: table.rows.map((row) => ({ ...row, value: row.line })) }, policy);
    const hasRow = !rates.gaps.includes(t);
    return {
      setting,
      file: table.file,
      column: table.column,
      unit: table.unit,
      keys: Object.fromEntries(table.keys.map((key) => [key.name, valueOfKey(key.name, found)])),
      line: hasRow ? inYear(lines.list, t) : null,
      rate: hasRow ? inYear(rates.list, t) : null,
    };
  });
}

/** The description gives these anyway. */
const DESCRIBED = [
  'policy_year',
  'age',
  'issue_age',
  'sex',
  'product',
  'currency',
  'status',
  'frequency',
  'issue_year',
];

/** The policy's values of the other keys that chose its basis or its rates. */
export function keysInWords(found: FoundPolicy): string {
  const ofRules = found.policy.productBasis.product.basis.flatMap(({ when = [] }) => when.map(({ key }) => key));
  const ofFiles = filesOf(found).flatMap(([, { keys }]) => keys.map(({ name }) => name));
  const names = new Map([...ofRules, ...ofFiles].map((name) => [keyOf(name), name]));
  return [...names.values()]
    .filter((name) => !DESCRIBED.includes(name))
    .map((name) => `${name} ${valueOfKey(name, found)}`)
    .join(', ');
}

export const RATE_FILES_TITLE = 'Rates from files for the current policy year, before any margin';

const plain = (figure: number): string => String(Number(figure.toPrecision(10)));

function figureInWords(setting: string, rate: number, unit: string | undefined): string {
  if (unit === 'per_mille') return `${plain(1000 * rate)} per mille`;
  return /per_policy|retention|premium_rates/.test(setting) ? withThousands(plain(rate)) : `${plain(100 * rate)}%`;
}

/** Such as: lapse: 12% from lapses.csv, line 3, column lapse (product ENDOW, policy_year 2). */
export function rateInWords({ setting, file, column, unit, keys, line, rate }: RateFileUse): string {
  const own = Object.entries(keys).map(([name, value]) => `${name} ${value}`);
  const asked = own.length > 0 ? ` (${own.join(', ')})` : '';
  if (rate === null) return `${setting}: ${file} has no row for this year, which needs none${asked}`;
  return `${setting}: ${figureInWords(setting, rate, unit)} from ${file}, line ${line}, column ${column}${asked}`;
}

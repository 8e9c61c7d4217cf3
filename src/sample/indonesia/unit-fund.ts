import type { Sex } from '../../actuarial/mortality-table.js';
import { type CivilDate, completedMonths } from '../../calendar/dates.js';
import { marketMonth, unitPrice } from './market.js';
import type { Tariff } from './tariff.js';

export interface LinkedPolicy {
  readonly issueDate: CivilDate;
  readonly sex: Sex;
  readonly age: number;
  readonly sum: number;
  readonly premium: number;
  /** Instalments a year; 0 for a single premium. */
  readonly frequency: number;
}

// The charges of LINK and LINK-SP in config/indonesia, nearly.
const ALLOCATION = [0.6, 0.6, 0.6, 0.8, 0.8, 0.8, 0.95, 0.95, 0.95, 0.95];
const SINGLE_ALLOCATION = 0.95;
const POLICY_FEE = 300_000;
const FUND_FEES = { regular: 0.015, single: 0.01 };
const INSURANCE_LOADING = 1.3;

function allocation({ premium, frequency }: LinkedPolicy, month: number): number {
  if (frequency === 0) return month === 0 ? SINGLE_ALLOCATION * premium : 0;
  return month % (12 / frequency) === 0 ? ((ALLOCATION[Math.floor(month / 12)] ?? 1) * premium) / frequency : 0;
}

/** The fund at a date, after every premium and monthly charge since issue. */
export function fundValue(policy: LinkedPolicy, date: CivilDate, tariff: Tariff): number {
  const { issueDate, sex, age, sum, frequency } = policy;
  const [first, months] = [marketMonth(issueDate), completedMonths(issueDate, date)];
  const fundFee = frequency === 0 ? FUND_FEES.single : FUND_FEES.regular;
  let units = 0;
  for (let month = 0; month <= months; month++) {
    const price = unitPrice(first + month);
    const fund = units * price + allocation(policy, month);
    const sumAtRisk = frequency === 0 ? Math.max(0, sum - fund) : sum;
    const insurance = INSURANCE_LOADING * tariff.q(sex, age + Math.floor(month / 12)) * sumAtRisk;
    units = Math.max(0, fund - (POLICY_FEE + fundFee * fund + insurance) / 12) / price;
  }
  return units * unitPrice(marketMonth(date));
}

import { BENEFITS } from '../../actuarial/benefits.js';
import { Contract } from '../../actuarial/contract.js';
import { Cover } from '../../actuarial/cover.js';
import { InsuredLives } from '../../actuarial/lives.js';
import { zillmer } from '../../actuarial/methods/zillmer.js';
import { ratesOf } from '../../actuarial/mortality-table.js';
import { inYear } from '../../actuarial/rates/rate-table.js';
import { bundledTable } from '../../basis/tables/bundled.js';
import { type CivilDate, completedMonths, dayNumber, fromDayNumber } from '../../calendar/dates.js';
import type { Choices, Coverage } from './coverages.js';
import { isTraditionalSavings } from './plans.js';
import type { Sale } from './sale.js';

// The surrender values of config/indonesia, as its policy system would state them.
const CREDIT_REFUND = 0.4;
const SHARES_OF_RESERVE = [0, 0.5, 0.8, 0.8, 0.8, 0.9, 0.9, 0.9, 0.9, 0.9, 1];
const TARIFF = { interest: 0.055, fractional: 'udd', claims: 'end_of_year', acquisition_rate: 0.01 } as const;

/** The share of the cover that is paid for, discounted from maturity to the middle of the year. */
function endowmentShare({ term, premiumTerm }: Sale, t: number, paidUp: boolean): number {
  const paidFor = paidUp ? 1 : Math.min(1, (t + 0.5) / (premiumTerm || term));
  return Math.floor(1000 * inYear(SHARES_OF_RESERVE, t) * paidFor * (1 + TARIFF.interest) ** (t + 0.5 - term)) / 1000;
}

export class CashValues {
  private readonly table = bundledTable('tmi-2019').table;
  private readonly contracts = new Map<string, Contract>();

  /** At the end of the current policy month. A unit-linked policy has its fund instead. */
  of({ sale, rider, sum, premium, bonus = 0 }: Coverage, choices: Choices, date: CivilDate): number {
    const today = dayNumber(date);
    if (rider || sale.ends <= today) return 0;
    const month = completedMonths(fromDayNumber(sale.issued), date);
    if (sale.plan.product === 'CREDIT')
      return Math.ceil(CREDIT_REFUND * premium * (1 - (month + 1) / (12 * sale.term)));
    if (!isTraditionalSavings(sale.plan)) return 0;
    const t = Math.floor(month / 12);
    const paidUp = sale.stopping === 'paid_up' && sale.stops <= today;
    if (sale.plan.product === 'ENDOW') return Math.ceil(endowmentShare(sale, t, paidUp) * (sum + bonus));
    const contract = this.contractOf(sale, choices, paidUp);
    const [last, next] = [contract.terminalReserve(t), contract.terminalReserve(t + 1)];
    const reserve = last + ((next - last) * (month + 1 - 12 * t)) / 12;
    return Math.ceil(inYear(SHARES_OF_RESERVE, t) * sum * Math.max(0, reserve));
  }

  private contractOf({ age, term, premiumTerm }: Sale, { sex, frequency }: Choices, paidUp: boolean): Contract {
    const key = `${sex} ${age} ${term} ${premiumTerm} ${frequency} ${paidUp}`;
    let contract = this.contracts.get(key);
    if (!contract) {
      const life = new InsuredLives('single', [{ rates: ratesOf(this.table, sex), issueAge: age }], TARIFF, frequency);
      const cover = new Cover(life, BENEFITS.whole_life, term, premiumTerm);
      contract = new Contract(cover, zillmer.fund(cover, TARIFF), paidUp);
      this.contracts.set(key, contract);
    }
    return contract;
  }
}

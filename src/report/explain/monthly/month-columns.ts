import type { LineName, Timing } from '../../../actuarial/projection/lines.js';
import type { ProductMonth } from '../../../actuarial/projection/product-months.js';
import type { ProjectedPolicy } from '../../../actuarial/projection/project.js';
import { inYear, type RateTable } from '../../../actuarial/rates/rate-table.js';
import { yearlyRates } from '../../../actuarial/rates/yearly-rates.js';
import { columnName } from '../../../files/workbook/column-name.js';
import { type Cell, text } from '../../layout/cell.js';
import type { Sheet } from '../../layout/sheet.js';
import { ZERO } from '../formula.js';
import { FACTOR, figure, type Model } from '../model.js';

/** A rate is a named cell of the front sheet if it is the same in every year to come, and a column otherwise. */
export type RateName =
  | `renewal_${'per_policy' | 'of_sum' | 'of_premium'}`
  | 'commission_rate'
  | 'mortality_multiplier'
  | 'improvement_rate'
  | 'incidence'
  | 'claim_rate'
  | 'bonus_rate'
  | 'surrender_share'
  | 'premiums_received'
  | 'allocation'
  | 'fee_per_policy'
  | 'fee_of_fund'
  | 'cost_of_insurance'
  | 'fund_growth'
  | 'surrender_charge'
  | 'retention'
  | 'reinsurance_rate';

export type Name =
  | RateName
  | LineName
  | Exclude<keyof ProductMonth, 'likeMonths' | 'anyAtStart'>
  | `${'tableQ' | 'q' | 'inForce' | 'deaths'}${number | ''}`
  | `discount_${Timing}`
  | ('month' | 'from' | 'lapseRate' | 'inflated' | 'premiumRate' | 'received')
  | ('refundOnSurvival' | 'guaranteed' | 'bonus' | 'bonusAtEnd' | 'deathBenefit')
  | ('paidToDate' | 'reserveLast' | 'reserveNext' | 'surrenderValue')
  | ('allocated' | 'fund' | 'charge' | 'lasts' | 'fundAtEnd' | 'guarantee')
  | ('diagnosed' | 'lapsing' | 'vested')
  | ('years' | 'spot' | 'value' | 'valueFromHere' | 'valueSoFar' | 'greatestValue')
  | ('ceded' | 'treatyPremium' | 'recovery' | 'cededFromHere');

export interface Month {
  /** The row, from 0. */
  readonly k: number;
  readonly month: number;
  /** The completed policy years, and the months since. */
  readonly t: number;
  readonly r: number;
  /** The cover ends with it. */
  readonly last: boolean;
  readonly pays: ProductMonth;
}

export interface MonthRow extends Month {
  /** The address of a column's cell in this row, or so many rows on. */
  at(name: Name, rowsOn?: number): string;
  /** The same, or ZERO if the policy has no such column. */
  any(name: Name, rowsOn?: number): string;
}

type Content = (row: MonthRow) => string | number;

const input = (value: number, format: string): Cell => ({ ...figure(value, format), style: 'input' });

/** Gathers the columns that one policy needs. Formulas reach them by name. */
export class MonthColumns {
  private readonly months: readonly Month[];
  private readonly columns = new Map<Name, { heading: string; cell(row: MonthRow): Cell }>();
  private readonly levelRates = new Set<Name>();

  constructor(
    readonly model: Model,
    readonly projected: ProjectedPolicy,
  ) {
    const { today, months, product } = projected;
    this.months = Array.from({ length: months - today.month }, (_, k) => {
      const month = today.month + k;
      const [t, r] = [Math.floor(month / 12), month % 12];
      return { k, month, t, r, last: month + 1 === months, pays: product[t][r] };
    });
  }

  has(name: Name): boolean {
    return this.columns.has(name) || this.levelRates.has(name);
  }

  add(name: Name, heading: string, cell: (row: MonthRow) => Cell): void {
    this.columns.set(name, { heading, cell });
  }

  formula(name: Name, heading: string, content: Content, format = FACTOR): void {
    this.add(name, heading, (row) => {
      const own = content(row);
      return figure(own === ZERO ? 0 : own, format);
    });
  }

  money(name: Name, heading: string, content: Content): void {
    this.formula(name, heading, content, this.model.money);
  }

  /** Left out if the columns so far make it ZERO in every month. */
  moneyIfAny(name: Name, heading: string, content: (row: MonthRow) => string): void {
    const any = (other: Name): string => (this.has(other) ? other : ZERO);
    if (this.months.some((month) => content({ ...month, at: String, any }) !== ZERO))
      this.money(name, heading, content);
  }

  /** An input in each month. */
  inputs(name: Name, heading: string, value: (month: Month) => number, format = '0.0000'): void {
    this.add(name, heading, (row) => input(value(row), format));
  }

  /** Left out if they are all 0. */
  inputIfAny(name: Name, heading: string, value: (month: Month) => number, format?: string): void {
    if (this.months.some((month) => value(month) !== 0)) this.inputs(name, heading, value, format);
  }

  /** An input in the first month of each policy year, which the later months follow. */
  yearly(name: Name, heading: string, value: (t: number) => number, format = FACTOR): void {
    this.add(name, heading, ({ k, t, r, at }) =>
      k === 0 || r === 0 ? input(Number(value(t).toFixed(15)), format) : figure(at(name, -1), format),
    );
  }

  /** The policy's own rates in a table, by policy year. */
  ratesIn(table: RateTable): (t: number) => number {
    const { list } = yearlyRates(table, this.model.found.policy);
    return (t) => inYear(list, t);
  }

  /** Left out if the configuration has no such table. */
  rate(name: RateName, heading: string, table: RateTable | undefined, format = FACTOR): void {
    if (table === undefined) return;
    const rate = this.ratesIn(table);
    const now = rate(this.months[0].t);
    if (this.months.some(({ t }) => rate(t) !== now)) this.yearly(name, heading, rate, format);
    else {
      this.levelRates.add(name);
      this.model.input(name, heading, now, format);
    }
  }

  /** Adds the headings and the months. Returns the rows. */
  writeTo(sheet: Sheet): MonthRow[] {
    const columns = [...this.columns.values()];
    const letters = new Map([...this.columns.keys()].map((name, index) => [name, columnName(index)]));
    sheet.frozenRow = sheet.add(...columns.map(({ heading }) => text(heading, 'figureHeading')));
    return this.months.map((month) => {
      const at = (name: Name, rowsOn = 0): string => {
        if (!this.has(name)) throw new Error(`No column is named ${name}.`);
        return this.levelRates.has(name) ? name : `${letters.get(name)}${sheet.frozenRow + 1 + month.k + rowsOn}`;
      };
      const row = { ...month, at, any: (name: Name, rowsOn = 0) => (this.has(name) ? at(name, rowsOn) : ZERO) };
      sheet.add(...columns.map(({ cell }) => cell(row)));
      return row;
    });
  }
}

/** The growth or survival of a yearly factor over the month, or over what is left of the current one. */
export const overMonth = (factor: string, { k }: Month): string => `(${factor})^(${k === 0 ? '(1-month_gone)' : 1}/12)`;

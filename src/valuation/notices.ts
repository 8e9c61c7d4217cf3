import { withThousands } from '../money/money.js';

/** What is legal but worth a look. Each is counted by basis or column, with the first row that showed it. */
const NOTICES = {
  outlived_table: () => 'Whole life cover has outlived its mortality table, so the sum assured is held',
  negative_alpha: (basis: string) =>
    `On basis ${basis}, commissioners gives a negative first-year premium, because its allowance is uncapped; crvm is the statutory form`,
  closed_table: (table: string) =>
    `Table ${table} ends on a rate below 1; for whole life cover it was closed by taking that last rate as 1`,
  rounded_id: (column: string) =>
    `${column} looks like a long number that Excel rounded, as in 1.23E+15; format that column as text and export it again`,
  rounded_amount: (column: string) =>
    `${column} has an exponent, as in 4.2E+07, so Excel may have dropped its last digits`,
  utc_time: (column: string) =>
    `${column} has a time in UTC; the date is taken as written, and may be a day off the local one`,
  age_contradicts_birth: (column: string) => `${column} contradicts the birth date; the stated age is used`,
  issued_much_later: () => 'An issue date is over a year after the valuation date; check its year, and the period',
  not_revalued: (what: string) =>
    `Policies keep their own reserve in ${what}, which lacks their gross premium, age or kind of product`,
  zero_sum: () => 'The sum assured is zero',
  excluded_repeat: () => 'An excluded row repeats the id of an earlier row; check which of the two is right',
} as const;

export type NoticeCode = keyof typeof NOTICES;

export interface Notice {
  readonly code: NoticeCode;
  readonly subject: string;
  count: number;
  readonly row: number;
  readonly policyId: string;
}

export class Notices {
  private readonly notices = new Map<string, Notice>();

  note(code: NoticeCode, subject: string, row: number, policyId: { toString(): string }, count = 1): void {
    const key = `${code} ${subject}`;
    const known = this.notices.get(key);
    if (known) known.count += count;
    else this.notices.set(key, { code, subject, count, row, policyId: policyId.toString() });
  }

  merge(notices: readonly Notice[]): void {
    for (const { code, subject, row, policyId, count } of notices) this.note(code, subject, row, policyId, count);
  }

  toJSON(): Notice[] {
    return [...this.notices.values()];
  }

  sentences(): string[] {
    return this.toJSON().map(({ code, subject, count, row, policyId }) => {
      const where = count === 1 ? '' : `${withThousands(count)} rows, the first `;
      return `${NOTICES[code](subject)} (${where}policy ${policyId}, row ${row}).`;
    });
  }
}

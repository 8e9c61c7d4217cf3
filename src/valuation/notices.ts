import { withThousands } from '../money/money.js';
import { SUSPICIONS } from '../portfolio/suspicions.js';

/** What is legal but worth a look. Each is counted by basis or column, with the first row that showed it. */
const NOTICES = {
  ...SUSPICIONS,
  outlived_table: () => 'Whole life cover has outlived its mortality table, so the sum assured is held',
  negative_alpha: (basis: string) =>
    `On basis ${basis}, commissioners gives a negative first-year premium, because its allowance is uncapped; crvm is the statutory form`,
  closed_table: (table: string) =>
    `Table ${table} ends on a rate below 1; for whole life cover it was closed by taking that last rate as 1`,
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

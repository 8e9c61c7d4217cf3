import { withThousands } from '../money/money.js';
import { SUSPICIONS } from '../portfolio/suspicions.js';

/** What is legal but worth a look. Each is counted by basis or column, with the first row that showed it. */
const NOTICES = {
  ...SUSPICIONS,
  outlived_table: () => 'Whole life cover has outlived its mortality table, so the sum assured is held',
  survivor_past_table: () =>
    'The surviving life is older than its mortality table, so nothing is held for its cover; check its age, or set a reserve by hand',
  negative_alpha: (basis: string) =>
    `On basis ${basis}, commissioners gives a negative first-year premium, because its allowance is uncapped; crvm is the statutory form`,
  closed_table: (table: string) =>
    `Table ${table} ends on a rate below 1; for whole life cover it was closed by taking that last rate as 1`,
  sentence: (sentence: string) => sentence,
  no_surrender_values: (product: string) =>
    `${product} builds up savings but has no surrender_values, so those who lapse get nothing, which lowers the reserve; give its scale, or [0] if that is right`,
  cash_value_kept: (product: string) =>
    `${product} has no surrender_values, so its policies with a cash value are taken never to lapse; give its scale`,
  bonuses_forfeited: (product: string) =>
    `The surrender_values of ${product} leave its bonuses out, so those who lapse forfeit them, which lowers the reserve; if they do not, give the values as shares of the sum assured and bonuses`,
  below_surrender_value: (basis: string) =>
    `On basis ${basis}, a reserve is below the policy's surrender value; cash_value_floor holds at least each row's cash_value, and floor: zero a unit fund`,
  fund_runs_out: (product: string) =>
    `A fund of ${product} cannot pay its charges for another year, so the policy is taken to end then, with nothing held for later cover; check the fund, and whether the cover is guaranteed`,
  not_revalued: (what: string) =>
    `Policies keep their own reserve in ${what}, which cannot value them: it lacks their gross premium, their kind of product, or rates for their age, term and other keys`,
  left_unvalued: (column: string) =>
    `A policy that was issued and left within the period is not in the movement, since its ${column} cannot be used`,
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
  /** The same one often comes again, and is then found without building its key. */
  private latest: Notice | undefined;

  note(code: NoticeCode, subject: string, row: number, policyId: { toString(): string }, count = 1): void {
    if (this.latest?.code !== code || this.latest.subject !== subject) {
      const key = `${code} ${subject}`;
      this.latest = this.notices.get(key) ?? { code, subject, count: 0, row, policyId: policyId.toString() };
      this.notices.set(key, this.latest);
    }
    this.latest.count += count;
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

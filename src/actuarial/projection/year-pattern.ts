import { type ClaimsName, claimMonth } from '../claims.js';

/** The kinds of cash flow. Each is some amount of the policy's, times a pattern that many policies share. */
export const STREAM = {
  upkeep: 0,
  premium: 1,
  commission: 2,
  death: 3,
  claimExpense: 4,
  refund: 5,
  surrender: 6,
  annuity: 7,
  lump: 8,
  certain: 9,
} as const;
export const STREAMS = 10;

/** The timing of one policy year's cash flows, with no amounts and no mortality. */
export interface YearPattern {
  /** 12, or fewer in a last short year. */
  readonly months: number;
  readonly frequency: number;
  readonly premiumMonths: number;
  readonly claims: ClaimsName;
  /** The share that stays each month: (1 − the yearly lapse rate)^(1/12). */
  readonly staying: number;
  /** Nobody lapses as the term ends. */
  readonly last: boolean;
  /** By month: the death benefit against the year's largest, and the premiums that a death pays back. */
  readonly deaths: readonly number[];
  readonly refunds: readonly number[];
  readonly annuity?: { readonly frequency: number; readonly inArrears: boolean; readonly certain: boolean };
}

/**
 * A flow of `size`, with the chance a + b·q for a policy in force at the start of a year of mortality q.
 * It is paid evenly between two months of the year, which for most flows are the same.
 */
export type Visit = (stream: number, size: number, a: number, b: number, from: number, to: number) => void;

/**
 * Visits the flows after month `after`, up to and including month `until`. Each month: expenses and premiums at its
 * start; deaths, uniform over the year; survival payments at its end; then lapses.
 */
export function walkYear(pattern: YearPattern, after: number, until: number, visit: Visit): void {
  const { months, frequency, annuity, staying } = pattern;
  const payAnnuity = (month: number, stayed: number): void => {
    if (!annuity || (month * annuity.frequency) % 12 !== 0) return;
    if (annuity.certain) visit(STREAM.certain, 1 / annuity.frequency, 1, 0, month, month);
    else visit(STREAM.annuity, 1 / annuity.frequency, stayed, (-stayed * month) / 12, month, month);
  };
  for (let r = 0, stayed = 1; r < months && r <= until; r++, stayed *= staying) {
    if (r > after) {
      if (r === 0) visit(STREAM.upkeep, 1, 1, 0, 0, 0);
      if (r < pattern.premiumMonths && (r * frequency) % 12 === 0) {
        visit(STREAM.premium, 1 / frequency, stayed, (-stayed * r) / 12, r, r);
        visit(STREAM.commission, 1 / frequency, stayed, (-stayed * r) / 12, r, r);
      }
      if (!annuity?.inArrears) payAnnuity(r, stayed);
    }
    const [from, to] = [Math.max(r, after), Math.min(r + 1, until)];
    if (to > from && pattern.deaths[r] + pattern.refunds[r] > 0) {
      const paid = claimMonth(pattern.claims, frequency, r, months);
      const dying = (stayed * (to - from)) / 12;
      visit(STREAM.death, pattern.deaths[r], 0, dying, paid ?? from, paid ?? to);
      visit(STREAM.claimExpense, 1, 0, dying, paid ?? from, paid ?? to);
      if (pattern.refunds[r] > 0) visit(STREAM.refund, pattern.refunds[r], 0, dying, paid ?? from, paid ?? to);
    }
    const end = r + 1;
    if (end <= after || end > until) continue;
    if (annuity?.inArrears) payAnnuity(end, stayed);
    if (end === months) visit(STREAM.lump, 1, stayed, (-stayed * end) / 12, end, end);
    if (staying < 1 && !(pattern.last && end === months)) {
      visit(STREAM.surrender, 1 - staying, stayed, (-stayed * end) / 12, end, end);
    }
  }
}

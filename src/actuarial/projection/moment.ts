/** A time in a policy's life. */
export interface Moment {
  /** The policy month that holds it, from 0. */
  readonly month: number;
  /** The share of that month gone. */
  readonly gone: number;
  /** It comes just before the payments that begin the month. Otherwise they are past. */
  readonly beforePayments: boolean;
}

export const startOfMonth = (month: number): Moment => ({ month, gone: 0, beforePayments: true });

export const anniversary = (t: number): Moment => startOfMonth(12 * t);

/** t: the completed policy years. */
export const yearsBy = ({ month }: Moment): number => (month / 12) | 0;

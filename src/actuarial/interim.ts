import type { Position } from '../calendar/policy-time.js';

/** The reserve between anniversaries, from V_t, V_{t+1} and the year's valuation premium π. */
export type InterimRule = (current: number, next: number, premium: number, at: Position) => number;

const interpolated: InterimRule = (current, next, premium, at) =>
  (1 - at.yearGone) * current + at.yearGone * next + at.unearned * premium;

const mean: InterimRule = (current, next, premium) => (current + premium + next) / 2;

const terminal: InterimRule = (current) => current;

export const INTERIM_RULES = { interpolated, mean, terminal } as const;
export type InterimName = keyof typeof INTERIM_RULES;

import type { Product } from '../basis/assumptions.js';
import type { Layout } from '../portfolio/layout.js';
import type { RejectGroup } from '../portfolio/outcomes.js';
import type { CheckedReading } from '../portfolio/reading.js';
import type { Grain, IbnrMethod } from './ibnr/ibnr-schema.js';

// What a run records of its claims. Money is a plain decimal string with its currency's decimals.

export interface LineKey {
  readonly currency: string;
  readonly line: Product['line'];
}

/** `claims` in the manifest, and what `check` shows. */
export interface RegisterFindings {
  readonly counts: Readonly<Record<'read' | 'used' | 'excluded' | 'rejected', number>>;
  readonly reading: CheckedReading;
  readonly rejects: readonly RejectGroup[];
  /** The latest day on which a used claim was reported. */
  readonly last_reported?: string;
  /** The opening run's outstanding claims, and those of them that have no row now. */
  readonly held_before?: { readonly claims: number; readonly vanished: number };
}

export interface ClaimRowKey {
  readonly outcome: keyof RegisterFindings['counts'];
  readonly code: string;
  readonly currency: string;
}

export interface ClaimRowGroup extends ClaimRowKey {
  readonly rows: number;
  readonly amount: string;
}

export interface OutstandingClaims extends LineKey, Record<'amount' | 'paid' | 'outstanding' | 'ceded', string> {
  readonly product: string;
  readonly claims: number;
}

export interface Origin {
  /** Its first and last month, as yyyy-mm. */
  readonly from: string;
  readonly to: string;
  /** Reported so far, by development. */
  readonly amounts: readonly string[];
  /** The reason, if it counts in no factor. */
  readonly left_out?: string;
  /** Under Bornhuetter-Ferguson. */
  readonly expected?: string;
  readonly ibnr: string;
  readonly standard_error: string;
}

export interface WorkedTriangle {
  readonly grain: Grain;
  readonly origins: readonly Origin[];
  /** A factor with a reason was set by the actuary. */
  readonly factors: readonly { readonly weighted: number; readonly factor: number; readonly reason?: string }[];
  readonly tail: number;
  readonly standard_error: string;
  readonly confidence?: number;
}

export interface IbnrEstimate extends LineKey, Record<'ibnr' | 'ceded_ibnr' | 'margin' | 'ceded_margin', string> {
  readonly method: Exclude<IbnrMethod, 'none'>;
  /** The claims that it rests on: those of the triangle, or of the last twelve months. */
  readonly reported: string;
  readonly ceded_reported: string;
  readonly share?: number;
  readonly triangle?: WorkedTriangle;
}

export const RUN_OFF_AMOUNTS = [
  'outstanding_then',
  'ibnr_then',
  'paid_since',
  'still_outstanding',
  'reported_since',
  'still_ibnr',
  'surplus',
] as const;

/** The opening run's gross estimate, and what has become of the claims that were incurred by its date. */
export type ClaimsRunOff = LineKey & Readonly<Record<(typeof RUN_OFF_AMOUNTS)[number], string>>;

/** `claims` in summary.json. */
export interface ClaimsSummary {
  readonly forms: Layout['forms'];
  readonly rows: readonly ClaimRowGroup[];
  readonly outstanding: readonly OutstandingClaims[];
  readonly ibnr: readonly IbnrEstimate[];
  readonly run_off?: readonly ClaimsRunOff[];
}

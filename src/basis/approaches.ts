import { METHODS, type MethodName } from '../actuarial/methods/index.js';

interface Needs {
  /** It needs a mortality table, and so each policy's age and sex. */
  readonly usesTable: boolean;
  /** Its reserve depends on the gross premium. */
  readonly usesPremium: boolean;
  /** It projects cash flows by month. */
  readonly projects: boolean;
}

/** The ways of valuing. All the net premium methods share one; each of the others is a method by itself. */
export const APPROACHES = {
  net_premium: { usesTable: true, usesPremium: false, projects: false },
  gross_premium: { usesTable: true, usesPremium: true, projects: true },
  unearned_premium: { usesTable: false, usesPremium: true, projects: false },
} as const satisfies Record<string, Needs>;

export type Approach = keyof typeof APPROACHES;

/** What a basis may name as its `method`. */
export type Method = MethodName | Exclude<Approach, 'net_premium'>;

export const METHOD_NAMES = Object.keys({ ...METHODS, ...APPROACHES }).filter(
  (name) => name !== 'net_premium',
) as Method[];

export const isNetPremium = (method: Method): method is MethodName => method in METHODS;

export const approachOf = (method: Method): Approach => (isNetPremium(method) ? 'net_premium' : method);

export const needsOf = (method: Method): Needs => APPROACHES[approachOf(method)];

/** What a policy pays per unit sum assured. */
export interface Benefit {
  readonly onDeath: number;
  /** Paid on survival to the end of the term. */
  readonly atMaturity: number;
  /** Cover runs to the end of the closed table, and the policy states no term. */
  readonly forLife: boolean;
}

export const BENEFITS = {
  term: { onDeath: 1, atMaturity: 0, forLife: false },
  endowment: { onDeath: 1, atMaturity: 1, forLife: false },
  whole_life: { onDeath: 1, atMaturity: 1, forLife: true },
  pure_endowment: { onDeath: 0, atMaturity: 1, forLife: false },
} as const satisfies Record<string, Benefit>;

export type BenefitName = keyof typeof BENEFITS;

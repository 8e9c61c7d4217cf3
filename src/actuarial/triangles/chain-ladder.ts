/** C(i,j): the cumulative amount of origin i at development j. The oldest origin is first, and no row is empty. */
export type Triangle = readonly (readonly number[])[];

/** The actuary's choices. */
export interface Selections {
  /** Origins that count in no factor. They are still projected. */
  readonly leftOut?: readonly number[];
  /** By j, in place of the weighted factor. */
  readonly factors?: ReadonlyMap<number, number>;
  readonly tail?: number;
}

/** From development j to j + 1. */
export interface Step {
  /** C(i,j) and C(i,j+1) of the origins that count. */
  readonly pairs: readonly (readonly [from: number, to: number])[];
  /** Σ C(i,j) */
  readonly beneath: number;
  /** Σ C(i,j+1) / Σ C(i,j), or 1 if there is nothing beneath it. */
  readonly weighted: number;
  /** f_j: the one that is used. */
  readonly factor: number;
}

export interface Development {
  readonly steps: readonly Step[];
  readonly tail: number;
  /** By origin: its latest amount, and the product of its remaining factors and the tail. */
  readonly latest: readonly number[];
  readonly toUltimate: readonly number[];
}

export const sum = (figures: readonly number[]): number => figures.reduce((total, figure) => total + figure, 0);

export function develop(triangle: Triangle, { leftOut = [], factors, tail = 1 }: Selections = {}): Development {
  const counted = triangle.filter((_, origin) => !leftOut.includes(origin));
  const width = Math.max(...triangle.map((row) => row.length));
  const steps = Array.from({ length: width - 1 }, (_, j): Step => {
    const pairs = counted.filter((row) => row.length > j + 1).map((row) => [row[j], row[j + 1]] as const);
    const beneath = sum(pairs.map(([from]) => from));
    const weighted = beneath === 0 ? 1 : sum(pairs.map(([, to]) => to)) / beneath;
    return { pairs, beneath, weighted, factor: factors?.get(j) ?? weighted };
  });
  return {
    steps,
    tail,
    latest: triangle.map((row) => row[row.length - 1]),
    toUltimate: triangle.map((row) =>
      steps.slice(row.length - 1).reduceRight((rest, step) => step.factor * rest, tail),
    ),
  };
}

/** By origin: the ultimate less the latest amount. */
export function chainLadder({ latest, toUltimate }: Development): number[] {
  return latest.map((amount, origin) => amount * toUltimate[origin] - amount);
}

/** The same from each origin's expected claims: expected × (1 − 1/F). */
export function bornhuetterFerguson({ toUltimate }: Development, expected: readonly number[]): number[] {
  return toUltimate.map((factor, origin) => expected[origin] * (1 - 1 / factor));
}

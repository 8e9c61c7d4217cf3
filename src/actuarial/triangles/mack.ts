import { type Development, type Step, sum, type Triangle } from './chain-ladder.js';

// The standard error of the chain ladder reserve (Mack 1993), by the recursion of Mack (1999), which divides by no
// amount or factor that may be zero.

export interface StandardErrors {
  /** σ²_j */
  readonly variances: readonly number[];
  readonly byOrigin: readonly number[];
  readonly total: number;
}

/** The pairs that give a ratio. */
export const ratiosOf = ({ pairs }: Step): Step['pairs'] => pairs.filter(([from]) => from > 0);

/** σ²_j = Σ C(i,j)·(C(i,j+1)/C(i,j) − f_j)² / (n_j − 1). With one ratio, it follows from the two before it. */
function variancesOf(steps: readonly Step[]): number[] {
  const variances: number[] = [];
  for (const step of steps) {
    const ratios = ratiosOf(step);
    const squares = sum(ratios.map(([from, to]) => from * (to / from - step.weighted) ** 2));
    const last = variances.at(-1) ?? 0;
    const before = variances.at(-2) ?? last;
    const extended = before === 0 ? 0 : Math.min(last ** 2 / before, before, last);
    variances.push(ratios.length > 1 ? squares / (ratios.length - 1) : ratios.length === 1 ? extended : 0);
  }
  return variances;
}

/** Of the sum of these origins. They share their factors, which is what gives the covariance between them. */
function standardError(rows: Triangle, { steps, tail }: Development, variances: readonly number[]): number {
  // The origins' amounts that are projected through step j, and the squared error so far.
  let projected = 0;
  let squared = 0;
  for (const [j, { factor, beneath }] of steps.entries()) {
    projected += sum(rows.filter((row) => row.length === j + 1).map((row) => row[j]));
    const process = variances[j] * projected;
    const estimation = beneath === 0 ? 0 : (variances[j] * projected ** 2) / beneath;
    squared = squared * factor ** 2 + process + estimation;
    projected *= factor;
  }
  return Math.sqrt(squared) * tail;
}

export function mack(triangle: Triangle, development: Development): StandardErrors {
  const variances = variancesOf(development.steps);
  return {
    variances,
    byOrigin: triangle.map((row) => standardError([row], development, variances)),
    total: standardError(triangle, development, variances),
  };
}

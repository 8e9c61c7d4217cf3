import { type Exact, exact, larger, ONE, smaller, sum, ZERO } from './exact.js';

// A square triangle of n origins, by the formulas of Mack (1993) as he states them.

export interface PlainTriangle {
  readonly amounts: readonly (readonly Exact[])[];
  readonly counts: readonly boolean[];
  readonly setFactors: readonly (Exact | undefined)[];
  readonly tail: Exact;
}

function product(factors: readonly Exact[]): Exact {
  return factors.reduce((total, factor) => total.times(factor), ONE);
}

/** By origin, the product of its remaining factors; and the standard error of the total. */
export function developed({ amounts: C, counts, setFactors, tail }: PlainTriangle): {
  toUltimate: Exact[];
  standardError: Exact;
} {
  const n = C.length;
  const [f, S, variance]: Exact[][] = [[], [], []];
  for (let k = 0; k < n - 1; k++) {
    const rows = C.filter((_, i) => counts[i] && i < n - 1 - k);
    S[k] = sum(0, rows.length, (i) => rows[i][k]);
    const weighted = S[k].isZero() ? ONE : sum(0, rows.length, (i) => rows[i][k + 1]).div(S[k]);
    f[k] = setFactors[k] ?? weighted;
    const filled = rows.filter((row) => !row[k].isZero());
    const [last, before] = [variance[k - 1] ?? ZERO, variance[k - 2] ?? variance[k - 1] ?? ZERO];
    if (filled.length > 1)
      variance[k] = sum(0, filled.length, (i) =>
        filled[i][k + 1].div(filled[i][k]).minus(weighted).pow(2).times(filled[i][k]),
      ).div(filled.length - 1);
    else
      variance[k] =
        filled.length === 0 || before.isZero() ? ZERO : smaller(last.pow(2).div(before), smaller(last, before));
  }
  const toUltimate = C.map((_, i) => product(f.slice(n - 1 - i)).times(tail));
  const ultimate = C.map((row, i) => row[n - 1 - i].times(toUltimate[i]));
  const after = f.map((_, k) => product(f.slice(k)).times(tail));
  const squared = sum(0, n, (i) => {
    if (ultimate[i].isZero()) return 0;
    const relative = (k: number): Exact => variance[k].div(f[k].pow(2));
    const process = sum(n - 1 - i, n - 1, (k) => relative(k).times(after[k]).div(ultimate[i]));
    const estimation = sum(n - 1 - i, n - 1, (k) => (S[k].isZero() ? 0 : relative(k).div(S[k])));
    const covariance = ultimate[i]
      .times(sum(i + 1, n, (later) => ultimate[later]))
      .times(estimation)
      .times(2);
    return ultimate[i].pow(2).times(process.plus(estimation)).plus(covariance);
  });
  return { toUltimate, standardError: squared.sqrt() };
}

/** z with Φ(z) = p, by Newton's method on Φ(z) = ½ + Σ (−1)ⁿ z²ⁿ⁺¹ / (2ⁿ·n!·(2n + 1)·√(2π)). */
function quantile(p: number): Exact {
  const root = exact(-1).acos().times(2).sqrt();
  let z = ZERO;
  for (let step = 0; step < 25; step++) {
    let [term, series] = [z, ZERO];
    for (let n = 0; n < 100; n++) {
      series = series.plus(term.div(2 * n + 1));
      term = term.times(z.pow(2)).div(-2 * (n + 1));
    }
    z = z.minus(series.div(root).plus(0.5).minus(p).times(root).times(z.pow(2).div(2).exp()));
  }
  return z;
}

export function lognormalMargin(confidence: number, mean: Exact, standardError: Exact): Exact {
  if (mean.lte(0)) return ZERO;
  const variance = standardError.div(mean).pow(2).plus(1).ln();
  const mu = mean.ln().minus(variance.div(2));
  return larger(ZERO, quantile(confidence).times(variance.sqrt()).plus(mu).exp().minus(mean));
}

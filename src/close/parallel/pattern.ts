import type { ProductDifferences } from '../../valuation/summary/parallel-run.js';

/** A pattern is named only if it is this many standard errors from chance. */
const STANDARD_ERRORS = 3;
const LEANING_SHARE = 0.75;
const LEAST_CORRELATION = 0.3;
const FEWEST_POLICIES = 10;
/** The fitted size must change by this factor across two standard deviations of duration. */
const LEAST_CHANGE = Math.log(1.25);
/** The size that stands for no difference. */
const SMALLEST = 1e-6;

/** A sign test: under chance, higher − lower has a variance of higher + lower. */
export function leanOf(higher: number, lower: number): ProductDifferences['lean'] {
  const all = higher + lower;
  const isClear = all > 0 && Math.abs(higher - lower) >= STANDARD_ERRORS * Math.sqrt(all);
  if (!isClear || Math.max(higher, lower) < LEANING_SHARE * all) return undefined;
  return higher > lower ? 'higher' : 'lower';
}

/** The correlation of duration (x) with the size of a difference (y). Sizes are logarithms, so a few large ones do not decide it. */
export class Trend {
  private n = 0;
  private x = 0;
  private y = 0;
  private xx = 0;
  private xy = 0;
  private yy = 0;

  add(duration: number, share: number): void {
    const size = Math.log(Math.min(1, Math.max(SMALLEST, Math.abs(share))) / SMALLEST);
    this.n++;
    this.x += duration;
    this.y += size;
    this.xx += duration * duration;
    this.xy += duration * size;
    this.yy += size * size;
  }

  direction(): ProductDifferences['trend'] {
    const { n, x, y, xx, xy, yy } = this;
    const [varianceX, varianceY, covariance] = [xx - (x * x) / n, yy - (y * y) / n, xy - (x * y) / n].map(
      (sum) => sum / n,
    );
    if (n < FEWEST_POLICIES || varianceX <= 0 || varianceY <= 0) return undefined;
    const r = Math.min(1, Math.abs(covariance) / Math.sqrt(varianceX * varianceY));
    const t = r * Math.sqrt((n - 2) / (1 - r * r));
    const isClear = r >= LEAST_CORRELATION && t >= STANDARD_ERRORS && 2 * r * Math.sqrt(varianceY) >= LEAST_CHANGE;
    if (!isClear) return undefined;
    return covariance > 0 ? 'grows' : 'shrinks';
  }
}

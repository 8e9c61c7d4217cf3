/** Effective yearly spot rates, by term in years from the valuation date, shortest first. */
export type SpotCurve = readonly (readonly [years: number, rate: number])[];

/**
 * Discount factors by months from the valuation date. Forward rates are level between a curve's terms.
 * Its first rate serves before its first term, the past included, and its last rate beyond its last.
 */
export class Discounting {
  private readonly terms: number[];
  /** term × ln(1 + spot rate) */
  private readonly logs: number[];

  constructor(curve: SpotCurve) {
    this.terms = curve.map(([years]) => years);
    this.logs = curve.map(([years, rate]) => years * Math.log1p(rate));
  }

  at(months: number): number {
    return Math.exp(-this.logAt(months / 12));
  }

  /**
   * Of a payment spread evenly from one time to another, within the policy month that starts at `start`. The force of
   * interest is taken as level over that month, or over what is left of it after the valuation date.
   */
  over(start: number, from: number, to: number): number {
    if (from === to) return this.at(from);
    if (from < 0 && to > 0) return (to * this.over(start, 0, to) - from * this.over(start, from, 0)) / (to - from);
    const since = from >= 0 ? Math.max(0, start) : start;
    const atSince = this.logAt(since / 12);
    const force = (this.logAt((start + 1) / 12) - atSince) / (start + 1 - since);
    const fall = force * (to - from);
    return Math.exp(-atSince - force * (from - since)) * (fall === 0 ? 1 : -Math.expm1(-fall) / fall);
  }

  /** Minus the log of the discount factor. */
  logAt(years: number): number {
    const { terms, logs } = this;
    let [low, high] = [0, terms.length - 1];
    if (years <= terms[low]) return (years * logs[low]) / terms[low];
    if (years >= terms[high]) return (years * logs[high]) / terms[high];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (terms[middle] <= years) low = middle;
      else high = middle;
    }
    return logs[low] + ((logs[high] - logs[low]) * (years - terms[low])) / (terms[high] - terms[low]);
  }
}

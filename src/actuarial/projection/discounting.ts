/** Effective yearly spot rates, by term in years from the valuation date, shortest first. */
export type SpotCurve = readonly (readonly [years: number, rate: number])[];

/**
 * Discount factors by months from the valuation date. Forward rates are level between a curve's terms.
 * Its first rate serves before its first term, the past included, and its last rate beyond its last.
 */
export class Discounting {
  /** The first policy year, counted from the current one, that is all at the last rate. The current one is part past. */
  readonly levelFrom: number;
  private readonly lastFactor: number;
  private readonly powers: number[] = [1];
  private readonly terms: number[];
  /** term × ln(1 + spot rate) */
  private readonly logs: number[];

  constructor(curve: SpotCurve) {
    this.terms = curve.map(([years]) => years);
    this.logs = curve.map(([years, rate]) => years * Math.log1p(rate));
    const [lastTerm, lastRate] = curve[curve.length - 1];
    this.levelFrom = curve.length === 1 ? 1 : Math.ceil(lastTerm) + 1;
    this.lastFactor = 1 / (1 + lastRate);
  }

  at(months: number): number {
    return Math.exp(-this.logAt(months / 12));
  }

  /** vⁿ at the last rate. */
  ofLevelYears(years: number): number {
    while (this.powers.length <= years) this.powers.push(this.lastFactor ** this.powers.length);
    return this.powers[years];
  }

  /**
   * Of a payment spread evenly between two times in one policy month, counted from a year that begins at `start`.
   * The force of interest is taken as level over that month, or over what is left of it after the valuation date.
   */
  over(start: number, from: number, to: number): number {
    if (from === to) return this.at(start + from);
    const first = start + Math.floor(from);
    const since = first < 0 && start + from >= 0 ? 0 : first;
    const force = (this.logAt((first + 1) / 12) - this.logAt(since / 12)) / (first + 1 - since);
    const fall = force * (to - from);
    return (
      Math.exp(-this.logAt(since / 12) - force * (start + from - since)) * (fall === 0 ? 1 : -Math.expm1(-fall) / fall)
    );
  }

  private logAt(years: number): number {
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

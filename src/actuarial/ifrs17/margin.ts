/** A group's CSM and loss component, as the steps move them. */
export class Margin {
  constructor(
    public csm: number,
    public loss: number,
    /** Of reinsurance held. */
    private readonly mayBeNegative: boolean,
  ) {}

  /** m = CSM − LC + gain; then CSM = max(m, 0) and LC = max(−m, 0) (44(c), 47–48, 50(b)). Returns each one's rise. */
  absorb(gain: number): { csm: number; loss: number } {
    const { csm, loss } = this;
    if (this.mayBeNegative) this.csm += gain;
    else {
      const margin = csm - loss + gain;
      this.csm = Math.max(margin, 0);
      this.loss = Math.max(-margin, 0);
    }
    return { csm: this.csm - csm, loss: this.loss - loss };
  }

  /** Reinsurance held recovers part of an underlying loss: it is income, and goes to the CSM (66(c), 66A, B119D). */
  recover(amount: number): void {
    this.csm += amount;
    this.loss += amount;
  }
}

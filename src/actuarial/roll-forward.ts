/** What moves a reserve while its policy stays in force. Each is signed as it adds to the reserve. */
export class RollForward {
  /** A gross premium reserve just before the first premium. */
  atIssue = 0;
  premiums = 0;
  interest = 0;
  cost = 0;
  /** The reserves that expected lapses would release, less their surrender values. */
  lapses = 0;
  expenses = 0;
  /** Staged benefits and annuity payments. */
  payments = 0;
}

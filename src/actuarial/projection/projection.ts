import { ProjectedMonth } from './lines.js';
import { anniversary, type Moment } from './moment.js';

/** Longer than any cover. */
export const MOST_MONTHS = 12 * 256;

/** The table that `project` fills, with a row for each policy month. A close fills the same one for every policy. */
export class Projection {
  from: Moment = anniversary(0);
  to: Moment = anniversary(0);
  /** The first `length` are in use. Row 0 is the month that holds `from`. */
  readonly rows: ProjectedMonth[] = [];
  length = 0;
  inForceAtEnd = Number.NaN;
  /** Every row is to have its `deaths` and `deathBenefit`. */
  keepsDeaths = false;
  /** By policy month, for a policy whose surrender value changes within a year. */
  readonly onLapse = new Float64Array(MOST_MONTHS);

  /** Whose months these are. */
  policy: object | undefined = undefined;
  status: object | undefined = undefined;
  private second: Projection | undefined;

  /** For a short projection that is to leave this one as it is. */
  get spare(): Projection {
    this.second ??= new Projection();
    return this.second;
  }

  /** Makes room for the months from one moment to another. */
  span(from: Moment, to: Moment): this {
    this.from = from;
    this.to = to;
    this.length = to.month - from.month + (to.beforePayments ? 0 : 1);
    while (this.rows.length < this.length) this.rows.push(new ProjectedMonth());
    return this;
  }
}

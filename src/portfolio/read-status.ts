import { isShortTerm } from '../actuarial/products/index.js';
import type { Product } from '../basis/assumptions.js';
import { type CivilDate, completedMonths, toIso } from '../calendar/dates.js';
import type { Row } from './fields/row.js';
import { type ExitStatus, hasLeft, type PolicyStatus } from './forms/words.js';
import { Exclusion, Rejection } from './outcomes.js';
import { ExitReader } from './read-exit.js';
import type { RowFields } from './row-fields.js';

/** Works out a row's status at the valuation date. */
export class StatusReader {
  /** Of the status that applies; 0 if unknown. */
  date: CivilDate = 0;
  /** A status that is dated after the valuation date, and so has not happened yet. */
  toCome: PolicyStatus | Rejection | undefined;
  private readonly exits: ExitReader | undefined;
  /** No column says anything of a status. */
  private readonly allInForce: boolean;

  constructor(
    private readonly row: Row,
    private readonly fields: RowFields,
    private readonly valuationDate: CivilDate,
    private readonly latestDate: CivilDate,
    private readonly knowsWaiver: boolean,
  ) {
    this.exits = ExitReader.isNeeded(fields) ? new ExitReader(fields, valuationDate) : undefined;
    this.allInForce = !this.exits && fields.status.absent && fields.status_date.absent;
  }

  read(issueDate: CivilDate, product: Product | undefined, months: number | Rejection): PolicyStatus | Rejection {
    return this.allInForce ? 'in_force' : this.fromColumns(issueDate, product, months);
  }

  private fromColumns(
    issueDate: CivilDate,
    product: Product | undefined,
    months: number | Rejection,
  ): PolicyStatus | Rejection {
    const { exits } = this;
    const status = this.stated();
    if (exits === undefined || status instanceof Rejection) return status;
    const cover = { issueDate, product, months: typeof months === 'number' ? months : 0 };
    if (hasLeft(status) && (this.date > 0 || this.toCome)) return status === 'terminated' ? exits.cause() : status;
    const exit = hasLeft(status) ? exits.dated(status, cover) : exits.left(cover);
    if (exit === undefined) return status;
    this.date = exit.date;
    return exit.status;
  }

  /** The row says when the policy leaves, so what its other columns say of that has not happened yet. */
  leavesLater(): boolean {
    return this.exits?.hasDate ?? false;
  }

  exclusionFor(status: ExitStatus): Exclusion {
    const { date, fields } = this;
    const stated = date === 0 || fields.status.isFilled() || this.exits === undefined;
    const reason = stated ? `Its status is ${status}.` : `It left on ${toIso(date)}, as ${status}.`;
    const counted = status === 'terminated' ? ' No cause is known, so the movement counts it as a lapse.' : '';
    return new Exclusion(status, reason + counted, date);
  }

  /**
   * A term has ended, on a row that has not left. That is ordinary where the row states no status, unless the cover is
   * of a kind that renews and ended before the last month.
   */
  checkEnded(end: CivilDate, product: Product | undefined): void {
    if (end === this.valuationDate || hasLeft(this.toCome)) return;
    const stated = this.fields.status.isFilled();
    if (product && isShortTerm(product)) {
      if (stated || completedMonths(end, this.valuationDate) > 1) this.row.suspect('perhaps_renewed', product.name);
    } else if (stated) this.fields.status.suspect('in_force_past_term');
  }

  private stated(): PolicyStatus | Rejection {
    const { fields } = this;
    let status = fields.status.read();
    // The first rules knew no waiver.
    if (fields.status.presumed && (status instanceof Rejection || (status === 'waiver' && !this.knowsWaiver))) {
      fields.status.suspect('unknown_status');
      status = 'in_force';
    }
    const date = fields.status_date.absent ? 0 : fields.status_date.read(this.latestDate);
    const happened = typeof date === 'number' && date <= this.valuationDate;
    this.date = happened ? date : 0;
    this.toCome = happened ? undefined : status;
    if (happened) return status;
    const previous = fields.previous_status.read();
    return date instanceof Rejection && previous !== status ? date : previous;
  }
}

import { isShortTerm } from '../actuarial/products/index.js';
import { Exclusion, Rejection } from './outcomes.js';
import type { Policy } from './policy.js';
import type { PolicyReader } from './policy-reader.js';

const ENDS_RIDERS = ['lapsed', 'surrendered', 'died'];

/** Notices a rider that is in force straight after a base policy that has left. It sees one chunk's rows. */
export class RiderCheck {
  private id: Buffer = Buffer.alloc(0);
  private start = 0;
  private end = 0;
  private baseHasLeft = false;

  constructor(private readonly reader: PolicyReader) {}

  look(outcome: Policy | Exclusion | Rejection): void {
    const { policy_id, coverage } = this.reader.fields;
    if (!this.isSamePolicy()) {
      ({ bytes: this.id, start: this.start, end: this.end } = policy_id);
      this.baseHasLeft = outcome instanceof Exclusion && ENDS_RIDERS.includes(outcome.code) && !this.isRider();
    } else if (this.baseHasLeft && !(outcome instanceof Exclusion || outcome instanceof Rejection))
      coverage.suspect('base_has_left');
  }

  private isSamePolicy(): boolean {
    const { bytes, start, end } = this.reader.fields.policy_id;
    if (end - start !== this.end - this.start) return false;
    // Neighbouring ids mostly differ in their last digit.
    for (let back = 1; back <= end - start; back++) if (bytes[end - back] !== this.id[this.end - back]) return false;
    return true;
  }

  private isRider(): boolean {
    const listing = this.reader.fields.product.read();
    return (
      !(listing instanceof Rejection) &&
      (isShortTerm(listing.product) || listing.product.benefit === 'critical_illness')
    );
  }
}

import { addMonths, type CivilDate } from '../../calendar/dates.js';
import type { Minor } from '../../money/minor-units.js';
import { withThousands } from '../../money/money.js';
import { SUSPICIONS } from '../../portfolio/suspicions.js';
import type { Claim, ClaimReader } from './claim-reader.js';

const DOUBTS = {
  declined_by_status: 'The status says declined, but there is no declined_date, so the claim still counts',
  settled_by_status:
    'The status says paid or closed, but the dates and amounts leave something outstanding, which is held',
  open_by_status: 'The status says open, but the dates and amounts leave nothing outstanding',
  unknown_status: 'A status is not understood, so check that the claim is rightly held as outstanding',
  paid_unheld:
    'A claim that the opening run did not hold was reported by then and paid since, so all of its payments count in the run-off',
  undated_payment: 'A paid_amount has no paid_date, so it is taken as paid by the valuation date',
  nothing_paid: 'A claim has a paid_date and a paid_amount of 0, so all of it is held as outstanding',
  long_part_paid:
    'A claim was paid in part over a year ago, and the rest is still held; if it is settled, set its amount to what was paid',
  paid_and_declined: 'A declined claim has a payment, which counts nowhere',
  no_estimate: 'An unpaid claim has an amount of 0, so nothing is held for it',
  excluded_repeat: 'An excluded row repeats the id of an earlier row; check which of the two is right',
} as const;

/** What is legal in a register but worth a look, counted with the first row that showed it. */
export class ClaimDoubts {
  private readonly found = new Map<string, { count: number; row: number; id: string }>();
  private readonly yearAgo: CivilDate;

  constructor(private readonly reader: ClaimReader) {
    this.yearAgo = addMonths(reader.valuationDate, -12);
  }

  used({ amount, paidAmount, paidDate, declinedDate }: Claim, paid: Minor): void {
    const { fields, valuationDate } = this.reader;
    const status = fields.claim_status.absent ? undefined : fields.claim_status.read();
    // The status is that of the day of the extract, which may be after the valuation date.
    const isLater = paidDate > valuationDate || declinedDate > valuationDate;
    if (status === 'declined' && declinedDate === 0) this.note('declined_by_status');
    else if (status === 'settled' && paid < amount && !isLater) this.note('settled_by_status');
    else if (status === 'open' && paid >= amount && amount > 0) this.note('open_by_status');
    else if (paidDate === 0 && paid > 0 && !fields.paid_date.absent) this.note('undated_payment');
    else if (paidDate !== 0 && !isLater && paidAmount === 0 && amount > 0) this.note('nothing_paid');
    else if (paidDate !== 0 && paidDate <= this.yearAgo && paid < amount) this.note('long_part_paid');
    else if (amount === 0 && paidDate === 0 && status !== 'settled' && !isLater) this.note('no_estimate');
    else if (status === 'unknown' && paid < amount && !isLater) this.note('unknown_status');
  }

  declined(): void {
    const { paid_amount, paid_date } = this.reader.fields;
    if (/[1-9]/.test((paid_amount.absent ? paid_date : paid_amount).text())) this.note('paid_and_declined');
  }

  /** Those that the fields themselves have. */
  ofFields(): void {
    for (const [suspicion, column] of this.reader.row.suspicions) this.count(SUSPICIONS[suspicion](column));
  }

  note(code: keyof typeof DOUBTS): void {
    this.count(DOUBTS[code]);
  }

  sentences(): string[] {
    return [...this.found].map(
      ([text, { count, row, id }]) =>
        `${text} (${count === 1 ? '' : `${withThousands(count)} rows, the first `}claim ${id}, row ${row}).`,
    );
  }

  private count(text: string): void {
    const known = this.found.get(text);
    if (known) known.count++;
    else this.found.set(text, { count: 1, row: this.reader.row.line, id: this.reader.fields.claim_id.toString() });
  }
}

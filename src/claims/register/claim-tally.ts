import type { Product } from '../../basis/assumptions.js';
import type { CivilDate } from '../../calendar/dates.js';
import { InputError } from '../../errors.js';
import { LIMITS } from '../../files/limits.js';
import { minus } from '../../money/minor-units.js';
import { type Totals, TotalsTable } from '../../money/totals-table.js';
import type { ClaimColumn } from '../../portfolio/columns.js';
import type { Key } from '../../portfolio/fingerprint.js';
import { RejectGroups, Rejection, shortened } from '../../portfolio/outcomes.js';
import type { ClaimRowKey } from '../claims-summary.js';
import { ClaimDoubts } from './claim-doubts.js';
import type { ClaimLists } from './claim-lists.js';
import { type Claim, type ClaimReader, paidBy } from './claim-reader.js';
import { ClaimTotals } from './claim-totals.js';
import { IdBatch, IdSet, keyFrom } from './id-set.js';
import { ofRegister } from './register-kind.js';

/** The claims that the opening run held as outstanding. */
export interface HeldClaims {
  readonly date: CivilDate;
  readonly ids: IdSet;
}

/** Their claims are not deaths, unless the register says so. */
const LIVING_BENEFITS: readonly Product['benefit'][] = [
  'health',
  'accident',
  'critical_illness',
  'annuity',
  'pure_endowment',
];

type RowTotals = Totals<'rows' | 'amount'>;

/** Accounts for each row of a register. */
export class ClaimTally {
  readonly totals = new ClaimTotals();
  readonly rows = new TotalsTable<ClaimRowKey, 'rows' | 'amount'>(['outcome', 'code', 'currency'], ['rows', 'amount']);
  readonly rejects = new RejectGroups();
  readonly doubts: ClaimDoubts;
  /** The policy and product of each death claim. */
  readonly deaths: IdSet;
  /** How many of the opening run's outstanding claims have a row. */
  heldFound = 0;
  lastReported: CivilDate = 0;
  private readonly ids: IdSet;
  private readonly batch = new IdBatch();
  private readonly productKeys = new Map<Product, Key>();
  private readonly byCurrency = new Map<string, { read: RowTotals; used: RowTotals }>();

  constructor(
    private readonly reader: ClaimReader,
    likelyRows: number,
    private readonly held: HeldClaims | undefined,
  ) {
    this.ids = new IdSet(likelyRows);
    this.deaths = new IdSet(reader.fields.policy_id.absent ? 0 : likelyRows);
    this.doubts = new ClaimDoubts(reader);
  }

  /** Takes the rows that the reader has loaded. */
  addChunk(lists: ClaimLists): void {
    const { reader, batch } = this;
    const { row, fields } = reader;
    const [bytes, firstLine] = [row.bytes, row.nextLine];
    const again = new IdBatch();
    while (row.nextFilled()) {
      fields.claim_id.load();
      if (fields.claim_id.end === fields.claim_id.start || row.damage()) continue;
      batch.push(row.line, fields.claim_id);
      if (this.held) again.push(row.line, fields.claim_id);
    }
    const [firstRows, heldRows] = [new Map(this.ids.add(batch)), new Set(this.held?.ids.find(again))];
    for (row.load(bytes, firstLine); reader.next(); ) {
      const firstRow = firstRows.size > 0 ? (firstRows.get(row.line) ?? 0) : 0;
      this.add(lists, firstRow, firstRow === 0 && heldRows.size > 0 && heldRows.has(row.line));
    }
    this.deaths.add(batch);
  }

  /** `firstRow` is the earlier row that has its id, or 0. */
  private add(lists: ClaimLists, firstRow: number, wasHeld: boolean): void {
    const { reader, doubts } = this;
    const { read, used } = this.usualLines();
    this.count(read);
    if (wasHeld) this.heldFound++;
    const outcome = reader.judge();
    if (typeof outcome === 'string') {
      this.count(this.line('excluded', outcome));
      lists.exclude(outcome);
      if (outcome === 'declined') doubts.declined();
      if (firstRow > 0) doubts.note('excluded_repeat');
    } else if (firstRow > 0) {
      const reason = `Row ${firstRow} already has this id. Give each claim one row, with all its payments added up.`;
      this.reject(new Rejection('duplicate_id', 'claim_id', reason), lists);
    } else if (outcome instanceof Rejection) this.reject(outcome, lists);
    else {
      this.count(used);
      this.use(outcome, wasHeld, lists);
    }
    if (reader.row.suspicions.size > 0) doubts.ofFields();
  }

  private use(claim: Claim, wasHeld: boolean, lists: ClaimLists): void {
    const paid = paidBy(claim, this.reader.valuationDate);
    const totals = this.totals.of(claim);
    const ceded = totals.add(claim, paid);
    if (paid < claim.amount) lists.hold(claim, paid, ceded);
    const opening = this.held?.date ?? 0;
    const isUnheld = !wasHeld && claim.reported <= opening && claim.paidDate > opening && paid > 0;
    if (isUnheld) this.doubts.note('paid_unheld');
    if (wasHeld || isUnheld) totals.paidOnHeld.add(paid);
    if (claim.reported <= opening) totals.stillOutstanding.add(minus(claim.amount, paid));
    this.lastReported = Math.max(this.lastReported, claim.reported);
    this.doubts.used(claim, paid);
    this.noteDeath(claim.product);
  }

  private noteDeath(product: Product): void {
    const { policy_id, claim_type } = this.reader.fields;
    if (policy_id.absent) return;
    const type = claim_type.read();
    if (type ? type !== 'death' : LIVING_BENEFITS.includes(product.benefit)) return;
    policy_id.load();
    if (!this.productKeys.has(product)) this.productKeys.set(product, keyFrom(product.name));
    this.batch.push(this.reader.row.line, policy_id, this.productKeys.get(product));
  }

  private reject({ code, column, reason }: Rejection, lists: ClaimLists): void {
    const { row, fields, damage } = this.reader;
    this.count(this.line('rejected', code));
    const value = shortened(damage ? row.wholeRow() : fields[column as ClaimColumn].written());
    const group = { code, column, count: 1, row: row.line, value, reason: ofRegister(reason) };
    this.rejects.add(group);
    lists.reject(group, fields.claim_id);
  }

  private usualLines(): { read: RowTotals; used: RowTotals } {
    const code = this.reader.currency?.code ?? '';
    let lines = this.byCurrency.get(code);
    if (!lines) {
      if (this.byCurrency.size > LIMITS.currencies)
        throw new InputError(
          `It has more than the limit of ${LIMITS.currencies} currencies. Check claims.columns.currency.`,
        );
      lines = { read: this.line('read', ''), used: this.line('used', '') };
      this.byCurrency.set(code, lines);
    }
    return lines;
  }

  private line(outcome: ClaimRowKey['outcome'], code: string): RowTotals {
    return this.rows.line({ outcome, code, currency: this.reader.currency?.code ?? '' });
  }

  private count(totals: RowTotals): void {
    const { amount } = this.reader;
    totals.rows.add(1);
    if (amount !== undefined && !(amount instanceof Rejection)) totals.amount.add(amount);
  }
}

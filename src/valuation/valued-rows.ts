import type { Contract } from '../actuarial/contract.js';
import type { Position } from '../actuarial/interim.js';
import { type CivilDate, yearOf } from '../calendar/dates.js';
import { positionAt } from '../calendar/policy-time.js';
import { rounded, scaled } from '../money/minor-units.js';
import type { Sums } from '../money/sums.js';
import type { KeyField } from '../portfolio/fields/key-field.js';
import type { Policy } from '../portfolio/policy.js';
import type { PolicyReader } from '../portfolio/policy-reader.js';
import { CsvWriter, csvText } from './csv-writer.js';
import type { NoticeCode } from './notices.js';
import { addToSpread, type Spread } from './outliers.js';
import { reserveFactors } from './reserve.js';
import { RESERVE_MEASURES, type Tally } from './tally.js';

export const POLICY_COLUMNS = [
  'policy_id',
  'coverage',
  'product',
  'basis',
  'currency',
  'sum_assured',
  'duration',
  'net_premium',
  'valuation_premium',
  'terminal_reserve',
  'next_terminal_reserve',
  'unfloored_reserve',
  'reserve',
] as const;

interface Book {
  /** Product, basis and currency, as CSV. */
  readonly labels: Uint8Array;
  readonly byIssueYear: Map<number, Sums>;
  readonly spread: Spread;
}

/** Values the policies of one chunk into rows of policies.csv, and totals. */
export class ValuedRows {
  readonly csv: CsvWriter;
  private readonly books = new Map<number, Book>();

  constructor(
    private readonly reader: PolicyReader,
    private readonly tally: Tally,
    private readonly valuationDate: CivilDate,
    private readonly countOnly: boolean,
  ) {
    this.csv = new CsvWriter(reader.row.bytes.length * 3);
  }

  add(policy: Policy, contract: Contract): void {
    const at = positionAt(policy.issueDate, this.valuationDate, policy.frequency || 1);
    const book = this.bookOf(policy);
    const sums = this.sumsOf(book, policy);
    const sum = rounded(policy.sumAssured);
    sums.add(0, 1);
    sums.add(1, sum);
    addToSpread(book.spread, sum, this.reader.row.line, this.reader.fields.policy_id);
    if (!this.countOnly) this.value(policy, contract, at, book, sums);

    const { basis } = policy.on;
    if (sum === 0) this.note('zero_sum', '');
    if (at.duration >= contract.cover.term) this.note('outlived_table', '');
    if (basis.method === 'commissioners' && contract.valuationPremium(0) < 0) this.note('negative_alpha', basis.name);
    if (contract.cover.benefit.forLife && contract.cover.lives.tableStopsShort) this.note('closed_table', basis.table);
  }

  private value(policy: Policy, contract: Contract, at: Position, book: Book, sums: Sums): void {
    const factors = reserveFactors(contract, policy.on.basis, at);
    const { sumAssured } = policy;
    const netPremium = scaled(sumAssured, factors.netPremium);
    const valuationPremium = scaled(sumAssured, factors.valuationPremium);
    const unfloored = scaled(sumAssured, factors.unflooredReserve);
    const reserve = scaled(sumAssured, factors.reserve);

    const { csv } = this;
    const { decimals } = policy.currency;
    this.writeKey(this.reader.fields.policy_id);
    this.writeKey(this.reader.fields.coverage);
    csv.raw(book.labels);
    csv.number(rounded(sumAssured), decimals);
    csv.number(at.duration);
    csv.number(netPremium, decimals);
    csv.number(valuationPremium, decimals);
    csv.number(scaled(sumAssured, factors.terminalReserve), decimals);
    csv.number(scaled(sumAssured, factors.nextTerminalReserve), decimals);
    csv.number(unfloored, decimals);
    csv.number(reserve, decimals);
    csv.endRow();

    sums.add(2, netPremium);
    sums.add(3, valuationPremium);
    sums.add(4, unfloored);
    sums.add(5, reserve);
  }

  private note(code: NoticeCode, subject: string): void {
    this.tally.notices.note(code, subject, this.reader.row.line, this.reader.fields.policy_id);
  }

  private writeKey(key: KeyField): void {
    if (key.plain) this.csv.raw(key.bytes, key.start, key.end);
    else this.csv.text(key.toString());
  }

  private bookOf({ on, currency }: Policy): Book {
    const key = on.number * 26 ** 3 + currency.number;
    let book = this.books.get(key);
    if (book === undefined) {
      const labels = [on.product.name, on.basis.name, currency.code].map(csvText).join(',');
      book = {
        labels: Buffer.from(labels),
        byIssueYear: new Map(),
        spread: this.tally.outliers.spread(on.product.name, currency.code),
      };
      this.books.set(key, book);
    }
    return book;
  }

  private sumsOf(book: Book, { on, currency, issueDate }: Policy): Sums {
    const year = yearOf(issueDate);
    let sums = book.byIssueYear.get(year);
    if (sums === undefined) {
      const key = [currency.code, on.product.name, on.basis.name, year];
      sums = this.tally.reserves.line(key, 1 + RESERVE_MEASURES.length);
      book.byIssueYear.set(year, sums);
    }
    return sums;
  }
}

import { toIso } from '../../calendar/dates.js';
import { CsvWriter } from '../../files/text/csv-writer.js';
import { type Minor, minus } from '../../money/minor-units.js';
import type { KeyField } from '../../portfolio/fields/key-field.js';
import type { RejectGroup } from '../../portfolio/outcomes.js';
import { CLAIM_EXCLUSIONS, type Claim, type ClaimExclusion, type ClaimReader } from './claim-reader.js';

export const CLAIM_LISTS = {
  outstanding_claims: [
    'claim_id',
    'policy_id',
    'product',
    'line',
    'currency',
    'incurred_date',
    'reported_date',
    'amount',
    'paid',
    'outstanding',
    'ceded',
  ],
  claims_rejects: ['row', 'claim_id', 'column', 'value', 'code', 'reason'],
  claims_excluded: ['row', 'claim_id', 'code', 'reason'],
} as const;
export type ClaimList = keyof typeof CLAIM_LISTS;
export const CLAIM_LIST_NAMES = Object.keys(CLAIM_LISTS) as ClaimList[];

/** The rows that one chunk of the register adds to each of its lists. */
export class ClaimLists implements Record<ClaimList, CsvWriter> {
  readonly outstanding_claims = new CsvWriter();
  readonly claims_rejects = new CsvWriter();
  readonly claims_excluded = new CsvWriter();

  constructor(private readonly reader: ClaimReader) {}

  hold({ product, currency, incurred, reported, amount }: Claim, paid: Minor, ceded: Minor): void {
    const csv = this.outstanding_claims;
    const { claim_id, policy_id } = this.reader.fields;
    policy_id.load();
    claim_id.writeTo(csv);
    policy_id.writeTo(csv);
    for (const text of [product.name, product.line, currency.code, toIso(incurred), toIso(reported)]) csv.text(text);
    for (const figure of [amount, paid, minus(amount, paid), ceded]) csv.number(figure, currency.decimals);
    csv.endRow();
  }

  exclude(code: ClaimExclusion): void {
    write(this.claims_excluded, this.reader.row.line, this.reader.fields.claim_id, [code, CLAIM_EXCLUSIONS[code]]);
  }

  /** A total row has no id. */
  reject({ row, column, value, code, reason }: RejectGroup, id?: KeyField): void {
    write(this.claims_rejects, row, id, [column, value, code, reason]);
  }
}

function write(csv: CsvWriter, row: number, id: KeyField | undefined, details: readonly string[]): void {
  csv.number(row);
  if (id) id.writeTo(csv);
  else csv.text('');
  for (const detail of details) csv.text(detail);
  csv.endRow();
}

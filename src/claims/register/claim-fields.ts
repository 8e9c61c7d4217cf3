import { isNil } from '../../files/forms/form.js';
import { wordsOf } from '../../files/forms/units.js';
import type { Catalogue } from '../../portfolio/catalogue.js';
import { DateField } from '../../portfolio/fields/date-field.js';
import { KeyField } from '../../portfolio/fields/key-field.js';
import { AmountField } from '../../portfolio/fields/number-fields.js';
import { RatioField } from '../../portfolio/fields/ratio-field.js';
import type { Row } from '../../portfolio/fields/row.js';
import { WordField } from '../../portfolio/fields/word-field.js';
import type { Layout } from '../../portfolio/layout.js';

const DEATH = /\b(deaths?|died|deceased|meninggal|kematian|wafat)\b/;
const NOT_YET = /\b(not|un|part\w*|belum|sebagian|pending|menunggu)\b/;
const REFUSED = /\b(not (approved|covered|payable|admitted)|tidak (di\w+|layak))\b/;
const STATUSES = {
  declined:
    /\b(declined?|reject(ed)?|denied|repudiated|cancell?ed|withdrawn|(di)?tolak|(di)?batal(kan)?|gugur|ditarik)\b/,
  settled: /\b(paid|settled|closed?|(di|ter)bayar(kan)?|lunas|selesai|(di)?tutup)\b/,
  open: /\b(open|outstanding|unpaid|proses)\b/,
  reported:
    /\b(approved|admitted|reported|new|reopened|process\w*|review|disetujui|diterima|dilaporkan|diproses|baru)\b/,
};

export function statusFrom(text: string): keyof typeof STATUSES | 'unknown' | undefined {
  if (isNil(text)) return undefined;
  const words = wordsOf(text);
  if (REFUSED.test(words)) return 'declined';
  if (NOT_YET.test(words)) return 'open';
  return (
    (Object.keys(STATUSES) as (keyof typeof STATUSES)[]).find((status) => STATUSES[status].test(words)) ?? 'unknown'
  );
}

function typeFrom(text: string): 'death' | 'other' | undefined {
  if (isNil(text)) return undefined;
  return DEATH.test(wordsOf(text)) ? 'death' : 'other';
}

/** A reader for each column, over the scanner's current row. */
export function claimFields(row: Row, layout: Layout, catalogue: Catalogue) {
  return {
    claim_id: new KeyField(row, layout, 'claim_id'),
    policy_id: new KeyField(row, layout, 'policy_id'),
    product: new WordField(row, layout, 'product', (text, field) => catalogue.product(text, field)),
    currency: new WordField(row, layout, 'currency', (text, field) => catalogue.currency(text, field)),
    incurred_date: new DateField(row, layout, 'incurred_date'),
    reported_date: new DateField(row, layout, 'reported_date'),
    amount: new AmountField(row, layout, 'amount'),
    paid_amount: new AmountField(row, layout, 'paid_amount'),
    paid_date: new DateField(row, layout, 'paid_date'),
    declined_date: new DateField(row, layout, 'declined_date'),
    ceded_share: new RatioField(row, layout, 'ceded_share'),
    claim_type: new WordField(row, layout, 'claim_type', typeFrom),
    claim_status: new WordField(row, layout, 'claim_status', statusFrom),
  };
}

export type ClaimFields = ReturnType<typeof claimFields>;

import { wordsOf } from '../../files/forms/units.js';
import type { ClaimColumn } from '../../portfolio/columns.js';
import { statusFrom } from './claim-fields.js';

/** What an ignored heading may hold, and the column that would be read for it. */
const HINTS: readonly [RegExp, ClaimColumn][] = [
  [/declin|reject|denied|repudiat|tolak|batal|cancel|withdraw/, 'declined_date'],
  [/\b(tgl|tanggal|date)\b.*(bayar|cair|transfer|realisasi)|(paid|pay\w*|settle\w*|closed?) date/, 'paid_date'],
  [/\b(paid|payment|settle\w*|\w*bayar\w*|realisasi|transfer|\w*cair\w*|pd)\b/, 'paid_amount'],
  [/\b(ceded|cession|reins\w*|reas\w*si|reas|ri|recover\w*)\b/, 'ceded_share'],
  [/\b(curr\w*|kurs|valas)\b/, 'currency'],
];
const APPROVED = /\b(approved|admitted|disetujui)\b/;
const REMAINDER = /\b(outstanding|sisa|ekses|excess|deductible|tutup|selesai|closed)\b/;
const CURRENCY = /^(IDR|Rp\.?|Rupiah|USD|SGD|EUR|AUD|JPY|MYR|GBP|CNY)$/i;

/** What a column's first cells show it to be, whatever its heading. */
function columnOf(cells: readonly string[]): ClaimColumn | undefined {
  if (cells.length > 0 && cells.every((cell) => CURRENCY.test(cell))) return 'currency';
  return cells.some((cell) => statusFrom(cell) === 'declined') ? 'claim_status' : undefined;
}

/** A warning if a column that is not read may change a reserve. `matched` is the column that its heading would be. */
export function unreadWarning(
  heading: string,
  matched: ClaimColumn | undefined,
  cells: readonly string[],
  has: (column: ClaimColumn) => boolean,
): string[] {
  const words = wordsOf(heading);
  const hinted = HINTS.find(([pattern, column]) => pattern.test(words) && !has(column))?.[1];
  const byCells = columnOf(cells);
  const isTold = byCells === 'currency' ? has('currency') : has('declined_date') || has('claim_status');
  const byHeading = APPROVED.test(words) ? 'amount' : (matched ?? hinted);
  const isMinor = !byHeading || ['claim_id', 'policy_id', 'product', 'claim_status'].includes(byHeading);
  const column = isMinor ? (isTold ? undefined : byCells) : byHeading;
  if (!column && REMAINDER.test(words))
    return [
      `"${heading}" is not read, and all of amount that is not paid is held. If that is right, list it under portfolio.ignore.`,
    ];
  return column
    ? [
        `"${heading}" is not read, and may be the ${column}. Name it under portfolio.columns.${column}, or list it under portfolio.ignore.`,
      ]
    : [];
}

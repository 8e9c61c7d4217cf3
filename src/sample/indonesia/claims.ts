import { type CivilDate, civilDate, dayNumber, monthIndex } from '../../calendar/dates.js';
import { day, inflationTo, sizeOf } from '../places.js';
import { Random } from '../random.js';

// The claims register for config/indonesia. A month's claims depend only on the seed, so a later register continues
// an earlier one. They are not tied to the policies of the made-up book.

const HEADER =
  '# EXAMPLE claims: replace them with your own register\n' +
  'claim_id,product,currency,incurred_date,reported_date,amount,paid_amount,paid_date,declined_date,ceded_share\n';
const FIRST_MONTH = monthIndex(20220101);
const DECLINED = 0.04;

/** Claims a month; the usual amount in 2025; the mean days until one is reported, and then settled; the share ceded. */
const PATTERNS = [
  { product: 'HEALTH', count: 16, amount: 6e6, toReport: 24, toSettle: 14, ceded: 0 },
  { product: 'CREDIT', count: 3, amount: 45e6, toReport: 60, toSettle: 35, ceded: 0.2 },
  { product: 'ACCIDENT', count: 1, amount: 12e6, toReport: 30, toSettle: 25, ceded: 0 },
  { product: 'ENDOW', count: 0.6, amount: 110e6, toReport: 35, toSettle: 30, ceded: 0.1 },
  { product: 'LIFE', count: 0.6, amount: 300e6, toReport: 35, toSettle: 30, ceded: 0.4 },
  { product: 'LINK', count: 0.8, amount: 180e6, toReport: 35, toSettle: 30, ceded: 0.25 },
] as const;

function rowsOf(month: number, today: number): string {
  const random = new Random('claims', month);
  const [year, number] = [Math.floor(month / 12), (month % 12) + 1];
  const first = dayNumber(civilDate(year, number, 1));
  let [text, serial] = ['', 0];
  for (const { product, count, amount: usual, toReport, toSettle, ceded } of PATTERNS) {
    for (let left = Math.floor(count + random.next()); left > 0; left--) {
      const id = `K${year}${String(number).padStart(2, '0')}-${String(++serial).padStart(3, '0')}`;
      const incurred = first + random.between(0, 27);
      const reported = incurred + Math.floor(random.wait(1 / toReport));
      const settled = reported + 1 + Math.floor(random.wait(1 / toSettle));
      const amount = 1000 * Math.round((usual * inflationTo(year) * sizeOf(random)) / 1000);
      const outcome = random.next() < DECLINED ? `,,${day(settled)}` : `${amount},${day(settled)},`;
      if (reported <= today)
        text += `${id},${product},IDR,${day(incurred)},${day(reported)},${amount},${settled <= today ? outcome : ',,'},${ceded || ''}\n`;
    }
  }
  return text;
}

/** As it stands at a date, in pieces. */
export function* claimsCsv(date: CivilDate): Generator<string> {
  yield HEADER;
  for (let month = FIRST_MONTH; month <= monthIndex(date); month++) yield rowsOf(month, dayNumber(date));
}

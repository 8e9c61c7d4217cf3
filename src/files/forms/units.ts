// What a heading says of its column's unit and kind, in English or Indonesian. Portfolios, tables and curves all ask here.

export type TimeUnit = 'years' | 'half_years' | 'quarters' | 'months' | 'weeks' | 'days';
export type RateKind = 'forward' | 'discount_factor' | 'par' | 'spot' | 'yield';

export const IN_A_YEAR: Readonly<Record<TimeUnit, number>> = {
  years: 1,
  half_years: 2,
  quarters: 4,
  months: 12,
  weeks: 365.25 / 7,
  days: 365.25,
};

/** Lower-case words with one space between them: `POL_TERM_Y` and `polTermY` both give "pol term y". */
export function wordsOf(heading: string): string {
  return heading
    .normalize('NFKC')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

/** A single letter is a unit only at the end. A whole word may be joined to the one before it, as in TERMMONTHS. */
const TIME_UNITS: [TimeUnit, RegExp][] = [
  ['years', /(years?|yrs|tahun|thn)\b|\b(yr|th|jahre)\b|\by$/],
  ['half_years', /\bsemesters?\b/],
  ['quarters', /\b(quarters?|qtrs?|kuartal|triwulan)\b/],
  ['months', /(months?|mths?|bulan|bln)\b|\b(mos?|mons?|mnths?|bl|monate)\b|\bm$/],
  ['weeks', /(weeks?|minggu)\b|\b(wks?|mgg|pekan)\b|\bw$/],
  ['days', /(days|hari)\b|\b(day|hr)\b|\bd$/],
];

/** The unit of a length of time, from a heading or a cell such as `6M`. It is `mixed` if two are named. */
export function timeUnitOf(heading: string): TimeUnit | 'mixed' | undefined {
  const words = wordsOf(heading)
    .replace(/(\d)(\p{L})/gu, '$1 $2')
    .replace(/\b(half years?|setengah tahun)\b/, 'semester');
  const named = TIME_UNITS.filter(([, pattern]) => pattern.test(words));
  return named.length > 1 ? 'mixed' : named[0]?.[0];
}

/** "Per 1,000", "× 1000" or "1000q", and not the start of a longer number. */
function multiplied(number: string): string {
  return String.raw`(per|\bq?x|[*×/]) ?${number}(?![,. ]?\d)|(?<![\d,.])${number} ?[x*×·]? ?\(?q`;
}

const SCALES: Record<'rate' | 'amount', [number, RegExp][]> = {
  rate: [
    [-2, /%|\b(per ?cent(age)?|pct|persen(tase)?|prosen)\b|\bper 100(?![,. ]?\d)/],
    [
      -3,
      new RegExp(String.raw`‰|\b0/00\b|\b(per|pro) ?mill?e?\b|\bper ?(thousand|seribu)|${multiplied('1[,. ]?000')}`),
    ],
    [-4, new RegExp(String.raw`‱|\b(bps?|basis (points?|poin))\b|${multiplied('10[,. ]?000')}`)],
    [-5, new RegExp(multiplied('100[,. ]?000'))],
    [-6, new RegExp(String.raw`\bper (million|sejuta)|${multiplied('1[,. ]?000[,. ]?000')}`)],
  ],
  amount: [
    [9, /\b(billions?|bn|bio|mil[iy]ar|milyard?)\b/],
    [6, /\b(millions?|mn|mio|mln|juta(an)?|jt)\b|(?<![\d,.])1?[,.'’]?000[,.]?000(?![,.]?\d)/],
    [3, /\b(thousands?|ribu(an)?|rb)\b|\(k\)|(?<![\d,.])1?[,.'’]?000(?![,.]?\d)/],
  ],
};

/**
 * The power of ten that turns a cell into its value: −2 for per cent, 6 for millions, and undefined if none is named.
 * It matters what the column holds, since "× 1000" is per mille on a rate and thousands on an amount.
 */
export function scaleOf(heading: string, holds: 'rate' | 'amount'): number | undefined {
  const text = heading
    .normalize('NFKC')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[_\s]+/g, ' ')
    .toLowerCase();
  return SCALES[holds].find(([, pattern]) => pattern.test(text))?.[0];
}

/** The currency that an amount's heading names, unless it names both. */
export function currencyOfHeading(heading = ''): string | undefined {
  const words = wordsOf(heading);
  const [inRupiah, inDollars] = [
    /\b(rp|rupiah|idr)\b/.test(words),
    /\b(usd|us dollars?|dolar (as|amerika))\b/.test(words) || /US ?\$/i.test(heading),
  ];
  return inRupiah === inDollars ? undefined : inRupiah ? 'IDR' : 'USD';
}

/** The first that fits: a "zero coupon yield" is a spot rate, and a "discount rate" is no discount factor. */
const RATE_KINDS: [RateKind, RegExp][] = [
  ['forward', /forward|\b(fwds?|berjangka)\b/],
  ['discount_factor', /factor|faktor|\b(df|zcb|price|harga)\b|discount(?! (spot |zero )?(rate|curve|yield))/],
  ['spot', /spot|zero|\bzc\b/],
  ['par', /\b(par|ytm|swap|cmt|coupon|kupon)\b|yields? to maturity|constant maturity/],
  ['yield', /yield|imbal/],
];

/** The kind of interest rate. `yield` is a heading that says no more than that, and may be a par or a spot rate. */
export function rateKindOf(heading: string): RateKind | undefined {
  const words = wordsOf(heading);
  return RATE_KINDS.find(([, pattern]) => pattern.test(words))?.[0];
}

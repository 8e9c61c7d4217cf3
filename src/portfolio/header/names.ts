import { squashed } from '../../files/forms/form.js';
import { timeUnitOf, wordsOf } from '../../files/forms/units.js';
import { ANY_COLUMN_NAMES, type AnyColumn, COLUMN_NAMES, COLUMNS, type Column } from '../columns.js';
import type { ReadingSettings } from '../layout.js';
import { type HeadingList, PROBABLE } from './probable-names.js';

/** The usual headings, which are taken at their word. To learn another, add it to probable-names.ts. */
const USUAL: HeadingList = {
  policy_id:
    'policy no, policy number, policy num, policy nr, pol no, pol num, pol number, pol id, contract no, contract number, ' +
    'no polis, nomor polis, nomer polis, nopol, id polis | policy, polis, id, point id, certificate no, no sertifikat',
  coverage: 'coverage id, coverage code, coverage no, rider code, kode manfaat, kode rider |',
  product:
    'product code, product id, prod code, plan code, kode produk, kd produk | plan, produk, product name, nama produk',
  issue_date:
    'date of issue, issue dt, policy issue date, entry date, date of entry, commencement date, inception date, ' +
    'tanggal masuk, tanggal mulai, tanggal mulai asuransi, mulai asuransi, tanggal terbit, tanggal berlaku ' +
    '| start date, effective date, policy date, tanggal polis',
  sum_assured:
    'sum insured, face amount, face value, face amt, insured amount, uang pertanggungan, jumlah pertanggungan, ' +
    'nilai pertanggungan, uang asuransi, UP | SA, SI, JUP, death benefit',
  sex: 'gender, jenis kelamin, kelamin, JK, L/P, P/W, M/F |',
  issue_age: 'age at entry, entry age, age at issue, usia masuk, umur masuk, usia saat masuk | age, usia, umur',
  birth_date: 'date of birth, DOB, birthday, birth dt, tanggal lahir |',
  term:
    'policy term, pol term, benefit term, coverage term, cover term, masa asuransi, masa pertanggungan, ' +
    'jangka waktu asuransi | jangka waktu, masa kontrak, tenor',
  premium_term:
    'prem term, premium payment term, premium paying term, premium paying period, premium payment period, premium period, ' +
    'payment term, pay term, PPT, masa pembayaran premi, masa bayar premi, masa pembayaran, masa bayar, masa premi, MPP |',
  frequency:
    'premium frequency, prem freq, premium freq, payment frequency, payment freq, pay freq, premium mode, payment mode, ' +
    'cara bayar, cara bayar premi, cara pembayaran, cara pembayaran premi, frekuensi bayar, frekuensi pembayaran, ' +
    'frekuensi premi, frekuensi pembayaran premi | freq, frekuensi, mode',
  status: 'policy status, pol status, status code, status polis |',
  status_date: 'date of status, tanggal status |',
  previous_status: 'prior status, status sebelumnya |',
  currency: 'currency code, ccy, mata uang, valuta |',
  gross_premium: 'annual premium, annual prem, annualised premium, annualized premium, premi tahunan, premi bruto |',
  cash_value: 'cash surrender value, surrender value, nilai tunai, nilai tebus |',
  term_months:
    'term in months, policy term months, term mths, masa asuransi bulan, masa asuransi bln, jangka waktu bulan, ' +
    'tenor bulan, tenor bln, tenor months |',
  premium_term_months: 'premium term in months, masa pembayaran premi bulan, masa bayar bulan |',
  deferment: 'deferment years, deferred period, deferment period, masa tunda |',
  loan_rate: 'loan interest rate, bunga pinjaman, bunga kredit, suku bunga kredit |',
  extra_mortality: 'ekstra mortalita, extra mortalita | EM',
  sex2: '',
  issue_age2: '',
  birth_date2: '',
  extra_mortality2: '',
  first_death: '',
  first_death_date: '',
  policy_count: 'number of policies, jumlah polis |',
  ceded_share: 'reinsured share, reinsurance share, bagian reasuransi |',
  vested_bonus: 'vested bonuses, accrued bonus, declared bonus, reversionary bonus, akumulasi bonus |',
  fund_value: 'account value, nilai dana, nilai investasi, nilai akun, saldo dana, saldo investasi |',
  units: 'number of units, unit balance, jumlah unit, saldo unit |',
  fund: 'fund code, fund name, kode dana, kode fund, nama dana, jenis dana, subdana |',
  paid_to_date: 'paid to, premium paid to, PTD |',
  premiums_paid: 'total premiums paid, total premium paid, akumulasi premi, total premi dibayar |',
  reported_reserve: '',
  profitability: 'profitability class, profitabilitas |',
};

/** Units that change nothing: years, rupiah and the like, or a date's pattern. */
export const PLAIN_UNIT =
  /(dalam|in)?(tahun|thn|th|years?|yrs?|y|rp|rupiah|idr|usd|ddmmyyyy|mmddyyyy|yyyymmdd|lp|pw|mf)$/;
const SECOND_LIFE = /^(?:second|spouse|joint)(?:life)?(.+)$|^(.+?)(?:life2|tertanggung2|2|kedua|pasangan|secondlife)$/;
const FIRST_LIFE = /(life1|tertanggung1?|1|pertama)$/;

export function keyOf(heading: string): string {
  return squashed(heading).replace(/^tgl/, 'tanggal');
}

export function isDismissed(heading: string, { ignore = [] }: ReadingSettings): boolean {
  return ignore.some((theirs) => keyOf(theirs) === keyOf(heading));
}

/** How surely a heading names a column. The surest heading of a file is the one that is read. */
export const RANKS = {
  configured: -2,
  configuredAlike: -1,
  own: 0,
  usual: 1,
  loose: 2,
  probable: 3,
  possible: 4,
} as const;

export interface Match<Name = Column> {
  readonly column: Name;
  readonly rank: number;
}

/** Each column by its own name, then by the lists of headings that `|` parts. */
export function indexed<Name extends AnyColumn>(
  list: Partial<Record<Name, string>>,
  ranks: readonly number[],
): Map<string, Match<Name>> {
  const matches = new Map<string, Match<Name>>();
  for (const column of ANY_COLUMN_NAMES.filter((name): name is Name => name in list)) {
    for (const [at, headings] of [column, ...(list[column]?.split('|') ?? [])].entries()) {
      for (const key of headings.split(',').map(keyOf))
        if (key && !matches.has(key)) matches.set(key, { column, rank: ranks[at] });
    }
  }
  return matches;
}

const USUAL_KEYS = indexed(USUAL, [RANKS.own, RANKS.usual, RANKS.loose]);
let probable: Map<string, Match> | undefined;

/** Built when first needed, since a file with our own headings never needs them. */
function probableKeys(): Map<string, Match> {
  probable ??= indexed(PROBABLE, [RANKS.probable, RANKS.probable, RANKS.possible]);
  return probable;
}

/** "Policy Year" is not "Policy", and "Premi (Thn)" is as likely a term as a premium. */
function hasNoTime({ column, rank }: Match): boolean {
  return COLUMNS[column] === 'text' || (COLUMNS[column] === 'amount' && rank >= RANKS.probable);
}

function matchIn(keys: ReadonlyMap<string, Match>, heading: string): Match | undefined {
  const whole = keyOf(heading);
  for (const key of [whole, whole.replace(PLAIN_UNIT, '')]) {
    const known = keys.get(key);
    if (known && key !== whole && hasNoTime(known) && timeUnitOf(heading)) return undefined;
    if (known) return known;
    const [, prefixed, suffixed] = SECOND_LIFE.exec(key) ?? [];
    const second = keys.get(prefixed ?? suffixed ?? '');
    const life = second ?? keys.get(key.replace(FIRST_LIFE, ''));
    if (life && COLUMN_NAMES.includes(`${life.column}2` as Column)) {
      return { column: (second ? `${life.column}2` : life.column) as Column, rank: Math.max(RANKS.usual, life.rank) };
    }
  }
  return undefined;
}

export const usualMatch = (heading: string): Match | undefined => matchIn(USUAL_KEYS, heading);

/** Any heading of a term names the term in months when that unit is added, as in POL_TERM_M. */
function termInMonths(heading: string): Match | undefined {
  if (timeUnitOf(heading) !== 'months') return undefined;
  const words = wordsOf(heading).split(' ');
  const stem = words.filter((word) => !timeUnitOf(word) && !['in', 'dalam', 'dlm'].includes(word)).join(' ');
  const { column } = usualMatch(stem) ?? matchIn(probableKeys(), stem) ?? {};
  return column === 'term' || column === 'premium_term'
    ? { column: `${column}_months`, rank: RANKS.probable }
    : undefined;
}

export const probableMatch = (heading: string): Match | undefined =>
  matchIn(probableKeys(), heading) ?? termInMonths(heading);

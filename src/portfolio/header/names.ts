import { squashed } from '../../files/forms/form.js';
import { COLUMN_NAMES, type Column } from '../columns.js';

/** The usual headings. Those after the bar could mean something else, so a more exact heading wins over them. */
const USUAL: Partial<Record<Column, string>> = {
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
  policy_count: 'number of policies, jumlah polis |',
  ceded_share: 'reinsured share, reinsurance share, bagian reasuransi |',
};

/** Words in an unknown heading that suggest a column which is otherwise silently optional. */
export const LOOKALIKES: Partial<Record<Column, RegExp>> = {
  premium_term: /(prem|pay).*(term|period|year|dur)|(masa|lama|jangka).*(bayar|premi)/,
  frequency: /freq|frek|(prem|pay|bill).*mode|carabayar/,
  status: /^(?!.*(marital|smok|kawin|nikah|rokok|date|tanggal)).*status/,
  currency: /currenc|matauang/,
};

/** Units that change nothing: years, rupiah and the like, or a date's pattern. */
const PLAIN_UNIT = /(dalam|in)?(tahun|thn|th|years?|yrs?|y|rp|rupiah|idr|usd|ddmmyyyy|mmddyyyy|yyyymmdd|lp|pw|mf)$/;
const SECOND_LIFE = /^(?:second|spouse|joint)(?:life)?(.+)$|^(.+?)(?:life2|tertanggung2|2|kedua|pasangan|secondlife)$/;
const FIRST_LIFE = /(life1|tertanggung1?|1|pertama)$/;

export function keyOf(heading: string): string {
  return squashed(heading).replace(/^tgl/, 'tanggal');
}

export interface Match {
  readonly column: Column;
  /** 0 for the column's own name, 1 for a usual one, 2 for a loose one. */
  readonly rank: number;
}

const KNOWN = new Map<string, Match>();
for (const column of COLUMN_NAMES) {
  for (const [rank, list] of [column, ...(USUAL[column]?.split('|') ?? [])].entries()) {
    for (const key of list.split(',').map(keyOf)) if (key && !KNOWN.has(key)) KNOWN.set(key, { column, rank });
  }
}

export function matchHeading(heading: string): Match | undefined {
  const whole = keyOf(heading);
  for (const key of [whole, whole.replace(PLAIN_UNIT, '')]) {
    const known = KNOWN.get(key);
    if (known) return known;
    const [, prefixed, suffixed] = SECOND_LIFE.exec(key) ?? [];
    const second = KNOWN.get(prefixed ?? suffixed ?? '');
    const life = second ?? KNOWN.get(key.replace(FIRST_LIFE, ''));
    if (life && COLUMN_NAMES.includes(`${life.column}2` as Column)) {
      return { column: (second ? `${life.column}2` : life.column) as Column, rank: Math.max(1, life.rank) };
    }
  }
  return undefined;
}

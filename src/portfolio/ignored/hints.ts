import type { Column } from '../columns.js';
import {
  ABOUT_COVER,
  ABOUT_PERSON,
  any,
  both,
  DATE,
  EARLIER,
  END,
  EXIT,
  INSURED,
  LENGTH,
  OTHER_LIFE,
  PAID_UP,
  PREMIUM,
  SUM,
} from './heading-words.js';

/** What an ignored column may hold, and the headings that suggest it. A heading is matched as `wordsOf` gives it. */
export interface Hint {
  /** The column that it would be. */
  readonly column: Column;
  /** It is not looked for in a file that has one of these. */
  readonly unless: readonly Column[];
  readonly heading: RegExp;
  readonly but?: RegExp;
  /** Ends the sentence "X is ignored, but it seems to hold …". */
  readonly holds: string;
  /** What else it takes to read it. */
  readonly further?: string;
  /** The advice, where naming the column would not read it rightly. */
  readonly mend?: string;
}

const YEARS_OF_PREMIUMS = 'Give the years of premiums in a column, and name it under portfolio.columns.premium_term';

const ONE_STATUS = 'Give one column that has every status, and name it under portfolio.columns.status';

/** For each row of an ignored column, only the first of these that it fits is reported. */
export const HINTS = {
  exit_flag: {
    column: 'status',
    unless: ['status'],
    heading: any(EXIT, 'matured|expired|paid ?up|pup ?ind|bebas premi|^event$'),
    but: any(ABOUT_COVER, ABOUT_PERSON, EARLIER, DATE),
    holds: 'a flag for policies that have left or are paid up',
    further: 'and say what its values mean under portfolio.values.status',
  },
  in_force_flag: {
    column: 'status',
    unless: ['status'],
    heading: /\bactive|in ?force|\baktif|\bif (flag|ind)|\balive/,
    but: any(ABOUT_COVER, ABOUT_PERSON, EARLIER, DATE, LENGTH, 'not |non |tidak'),
    holds: 'a flag for policies that are not in force',
    further: 'and say what its values mean under portfolio.values.status',
  },
  status_words: {
    column: 'status',
    unless: ['status'],
    heading: /^/,
    but: any(ABOUT_COVER, ABOUT_PERSON, EARLIER, 'forfeit|\\bnfo\\b'),
    holds: 'words for policies that have left or are paid up',
  },
  status_codes: {
    column: 'status',
    unless: ['status'],
    heading: any(
      'status|\\b(stat|sts)\\b|polstat|statcode',
      both(EXIT, 'reason|cause|code|type|alasan|sebab|kode').source,
    ),
    but: any(ABOUT_COVER, ABOUT_PERSON, EARLIER, DATE, 'claim|klaim'),
    holds: 'statuses',
    further: 'and say what its values mean under portfolio.values.status',
  },
  second_status: {
    column: 'status',
    unless: [],
    heading: /status|\b(stat|sts|ket|keterangan|remarks?)\b/,
    but: any(ABOUT_COVER, ABOUT_PERSON, EARLIER, DATE, 'claim|klaim|loan|reins|reas|commission|komisi'),
    holds: 'a status that differs from the one used',
    mend: ONE_STATUS,
  },
  second_flag: {
    column: 'status',
    unless: [],
    heading: any(both(EXIT, String.raw`\b(flag|ind|indicator)\b`).source, PAID_UP),
    but: any(ABOUT_COVER, ABOUT_PERSON, EARLIER, DATE),
    holds: 'a flag that contradicts the status',
    mend: ONE_STATUS,
  },
  paid_up_date: {
    column: 'status_date',
    unless: [],
    heading: any(PAID_UP),
    holds: 'the dates on which policies were made paid-up',
    mend: 'Give those policies the status paid_up',
  },
  exit_year: {
    column: 'exit_date',
    unless: ['status', 'exit_date'],
    heading: both(EXIT, String.raw`year|\byr\b|month|\bmth\b|tahun|\bthn\b|bulan|\bbln\b`),
    but: any(ABOUT_COVER, ABOUT_PERSON, EARLIER, PREMIUM),
    holds: 'the years in which policies left',
    mend: 'Give those policies a status, or a whole date under portfolio.columns.exit_date',
  },
  exit_date: {
    column: 'exit_date',
    unless: [],
    heading: any(EXIT),
    but: any(ABOUT_COVER, ABOUT_PERSON, EARLIER, PREMIUM, 'first|\\b1st'),
    holds: 'the dates on which policies left',
  },
  premium_end: {
    column: 'premium_term',
    unless: ['premium_term', 'premium_term_months'],
    heading: both(PREMIUM, String.raw`expir|\bend\b|cessation|cease|\bakhir|final`),
    holds: 'the dates on which premiums end, before the cover does',
    mend: YEARS_OF_PREMIUMS,
  },
  claim_date: {
    column: 'exit_date',
    unless: ['status'],
    heading: /claim|klaim|refund|pengembalian/,
    but: any(ABOUT_COVER, ABOUT_PERSON, EARLIER),
    holds: 'the dates of claims or refunds, which end a policy',
  },
  premium_end_age: {
    column: 'premium_term',
    unless: ['premium_term', 'premium_term_months'],
    heading: both(PREMIUM, String.raw`\b(age|usia|umur)\b`),
    holds: 'the ages at which premiums end, before the cover does',
    mend: YEARS_OF_PREMIUMS,
  },
  term_unit: {
    column: 'term',
    unless: [],
    heading: any('^(unit|satuan|uom)$', both(String.raw`\b(unit|satuan|uom|basis|type)\b`, LENGTH).source),
    holds: 'the unit of a term, and not the one in which it is read',
    mend: 'Give terms in months a column of their own, and name it under portfolio.columns.term_months or premium_term_months',
  },
  odd_months: {
    column: 'term',
    unless: ['term_months', 'end_date'],
    heading: /^((masa|lama|jangka|period|duration) )?(months?|mths?|bulan|bln)$/,
    holds: 'the months of a term, beyond its years',
    mend: 'Give the whole term in months, and name it under portfolio.columns.term_months',
  },
  end_date: {
    column: 'end_date',
    unless: ['end_date'],
    heading: any(END),
    but: any(
      ABOUT_COVER,
      ABOUT_PERSON,
      EARLIER,
      PREMIUM,
      '\\b(month|year|period|quarter) end|akhir (bulan|tahun|periode)|report|valuation|grace|waiting|free look|level|guarant|loan',
    ),
    holds: 'end dates that differ from the term',
  },
  premium_term: {
    column: 'premium_term',
    unless: ['premium_term', 'premium_term_months'],
    heading: any(both(PREMIUM, LENGTH).source, '\\b(ppt|mpp)\\b|limited pay'),
    but: any(
      DATE,
      'paid|due|freq|mode|amount|per (year|month|tahun|bulan)|monthly|yearly|holiday|grace|level|first|outstanding|remaining|sisa',
    ),
    holds: 'a premium term that differs from the one used',
  },
  term: {
    column: 'term',
    unless: [],
    heading:
      /\b(pol(icy)?|cover(age)?|contract) term\b|^term\b|tenor|tenure|masa (asuransi|pertanggungan|bulan$|bln$)|jangka waktu/,
    but: any(
      DATE,
      PREMIUM,
      'outstanding|remain|\\bos\\b|left|sisa|elapsed|berjalan|customer|level|rider|loan|kredit|pinjaman',
    ),
    holds: 'a term that differs from the one used',
  },
  insured_birth_date: {
    column: 'birth_date',
    unless: [],
    heading: both(INSURED, String.raw`lahir|\blhr\b|birth|\bdob\b`),
    but: any(OTHER_LIFE),
    holds: "the insured's birth date, which does not give the age used",
  },
  insured_age: {
    column: 'issue_age',
    unless: [],
    heading: both(INSURED, String.raw`\b(age|usia|umur)\b`),
    but: any(OTHER_LIFE, END, PREMIUM, 'max|maks|retire|pensiun'),
    holds: "the insured's age, which is not the one used",
  },
  insured_sex: {
    column: 'sex',
    unless: [],
    heading: both(INSURED, String.raw`\b(sex|gender|kelamin|jk)\b`),
    but: any(OTHER_LIFE),
    holds: "the insured's sex, which is not the one used",
  },
  current_sum: {
    column: 'sum_assured',
    unless: [],
    heading: both(
      SUM,
      String.raw`saat ini|sekarang|kini|akhir|baru|berjalan|\bcur(r|rent)?\b|latest|endors|perubahan|revis|reduced|\bnew\b`,
    ),
    but: any(DATE, LENGTH, String.raw`rider|tambahan|reins|reas|\bri\b|akhir pertanggungan`),
    holds: 'a sum assured that differs from the one used',
  },
  original_sum: {
    column: 'sum_assured',
    unless: [],
    heading: any(both(SUM, String.raw`awal|\borig|initial`).source, 'plafon|loan amount|(jumlah|pokok) pinjaman'),
    but: any(DATE, LENGTH, 'awal pertanggungan|sisa|outstanding'),
    holds: 'the amount at issue, which is more than the one that decreasing cover is run down from',
  },
  weight: {
    column: 'policy_count',
    unless: ['policy_count'],
    heading:
      /^(count|cnt|n|weight|wt|wgt|bobot|lives|policies|pols)$|\b(pol(s|icy|icies)?|polis|lives|members?|peserta|mp|model ?point|contracts?)\b.*\b(count|cnt|weight|if)\b|\b(no of|num(ber)? of|num|nb|n|count of|jumlah|jml|banyak(nya)?) (pol(s|icies|is)|lives|members|contracts|peserta|tertanggung)\b|scal(e|ing) factor|^(nop|no pol(s|icies))$/,
    but: /customer|client|holder|nasabah|other|prior/,
    holds: 'the number of policies that a row stands for',
  },
  frequency: {
    column: 'frequency',
    unless: ['frequency'],
    heading: any('freq|frek|cara (pem)?bayar', both(`${PREMIUM}|bill`, 'mode').source),
    but: /annuity|anuitas|claim|klaim|report|statement|income|salary|gaji/,
    holds: 'how often premiums are paid',
    further: 'and say what any codes mean under portfolio.values.frequency',
  },
  frequency_words: {
    column: 'frequency',
    unless: ['frequency'],
    heading: /^/,
    but: any(ABOUT_COVER, ABOUT_PERSON, 'annuity|anuitas|report|statement|income|salary|gaji|angsuran|repay|cicil'),
    holds: 'how often premiums are paid',
  },
  premium_type: {
    column: 'frequency',
    unless: [],
    heading: any(both(PREMIUM, 'type|tipe|jenis|kind|basis|option|status').source, String.raw`\bsp\b`),
    holds: 'a mark for single premiums, on policies that are valued as still paying',
    further: 'and say what its other values mean under portfolio.values.frequency',
  },
  limited_pay: {
    column: 'premium_term',
    unless: ['premium_term', 'premium_term_months'],
    heading: /pay|bayar|option/,
    holds: 'a premium term that differs from the one used',
    mend: YEARS_OF_PREMIUMS,
  },
  single_premium: {
    column: 'gross_premium',
    unless: [],
    heading: both('prem', 'single|tunggal|sekaligus'),
    but: /top ?up|\bnet/,
    holds: 'single premiums, on policies that are valued as still paying',
    further: 'and give the frequency single',
  },
  premium: {
    column: 'gross_premium',
    unless: ['gross_premium', 'modal_premium'],
    heading: /prem|contribution|kontribusi|\bape\b/,
    but: any(
      DATE,
      'term\\b|\\b(age|usia|umur)\\b|period|years|yrs|paybl|masa|lama|freq|mode|cara|status|type|class|paid|rate\\b|\\bnet|\\bri\\b|reins|reas',
    ),
    holds: 'premiums',
    further: 'or under portfolio.columns.modal_premium if it is one instalment',
  },
  currency: {
    column: 'currency',
    unless: ['currency'],
    heading: /currenc|\bccy\b|\bcurr?$|mata ?uang|valuta/,
    holds: 'another currency',
  },
  currency_words: {
    column: 'currency',
    unless: ['currency'],
    heading: /^/,
    but: /fund|dana|reins|reas|claim|klaim|orig|bank|account|rekening/,
    holds: 'another currency',
  },
  extra_mortality: {
    column: 'extra_mortality',
    unless: ['extra_mortality'],
    heading:
      /(extra|ekstra|x) ?mort|mort\w* (load|rating|mult)|sub ?(std|standard)|table rating|^em\b|^mortalit\w+ percent$/,
    but: /prem/,
    holds: 'extra mortality',
    further: 'once it is the share added to q: 50% for a multiplier of 1.5, and 0 for a standard life',
  },
  loan_rate: {
    column: 'loan_rate',
    unless: ['loan_rate'],
    heading: /bunga|interest|loan rate/,
    but: /accru|amount|paid|nilai|jumlah|insurable|valuation|technical|teknis/,
    holds: "a loan's rate that differs from the one used",
  },
  vested_bonus: {
    column: 'vested_bonus',
    unless: ['vested_bonus'],
    heading: /\bbonus/,
    but: /agen|rate|year|tahun|date|tanggal|type|jenis|code|kode/,
    holds: 'bonuses that add to the benefits',
  },
  fund_value: {
    column: 'fund_value',
    unless: ['fund_value'],
    heading: /\b(fund|account) (value|balance)|\b(nilai|saldo) (dana|investasi|akun)/,
    holds: 'a unit fund',
    mend: 'Give those policies a product whose benefit is unit_linked, and name it under portfolio.columns.fund_value',
  },
  further_fund: {
    column: 'fund_value',
    unless: [],
    heading: /\b(funds?|dana|top ?up|units?|investasi)\d*\b|\baccount (value|balance)/,
    but: /price|harga|\bna[vb]\b|date|tanggal|code|kode|\b(id|no)\b|name|nama|prem|alloc|alokasi|prev|lalu|open|awal|kerja|bisnis|business/,
    holds: 'more of a unit fund',
    mend: "Give the sum of all a policy's funds in one column, and name it under portfolio.columns.fund_value",
  },
  ceded_share: {
    column: 'ceded_share',
    unless: ['ceded_share'],
    heading: both(
      String.raw`reins|reas(uransi)?\b|ced(ed|ing)|cession|\bri\b|quota`,
      'share|pct|percent|persen|porsi|prop',
    ),
    holds: 'a reinsured share',
  },
} satisfies Record<string, Hint>;

export type HintName = keyof typeof HINTS;

/** An ignored column, and what to look for in it. */
export interface Watch {
  readonly index: number;
  readonly hints: readonly HintName[];
}

import type { Sex } from '../../actuarial/mortality-table.js';
import { squashed } from '../../files/forms/form.js';
import { timeUnitOf, wordsOf } from '../../files/forms/units.js';

export const STATUSES = [
  'in_force',
  'paid_up',
  'waiver',
  'lapsed',
  'surrendered',
  'died',
  'matured',
  'expired',
  'terminated',
] as const;
export type PolicyStatus = (typeof STATUSES)[number];
export type ExitStatus = Exclude<PolicyStatus, 'in_force' | 'paid_up' | 'waiver'>;

export const hasLeft = (status: unknown): status is ExitStatus =>
  typeof status === 'string' && status !== 'in_force' && !paysNoMore(status);

export const paysNoMore = (status: unknown): status is 'paid_up' | 'waiver' =>
  status === 'paid_up' || status === 'waiver';

/** The frequency of a single premium. */
export const SINGLE = 0;

/** The words for each meaning, in English and Indonesian. A code that insurers use in different senses is left out. */
export class Vocabulary<Meaning> {
  private readonly meanings = new Map<string, Meaning>();

  constructor(
    /** What to write instead of an unknown word. */
    readonly advice: string,
    words: readonly (readonly [Meaning, string])[],
  ) {
    for (const [meaning, list] of words) for (const word of list.split(',')) this.meanings.set(squashed(word), meaning);
  }

  meaningOf(text: string): Meaning | undefined {
    // Punctuation counts in a number: 1.2 is not 12.
    if (/^[^\p{L}]+$/u.test(text))
      return /^\d+([.,]0+)?$/.test(text) ? this.meanings.get(String(Number.parseInt(text, 10))) : undefined;
    return this.meanings.get(squashed(text));
  }
}

/** `P` is not here: it is perempuan beside `L`, and pria beside `W`. */
export const SEXES = new Vocabulary<Sex>('M or F', [
  ['M', 'M, male, man, men, L, LK, laki-laki, laki, laki2, lelaki, pria'],
  ['F', 'F, female, woman, women, W, wanita, perempuan'],
]);

export const FREQUENCIES = new Vocabulary<number>(
  'annual, semiannual, quarterly, monthly, single, or 1, 2, 3, 4, 6 or 12',
  [
    [1, '1, annual, annually, yearly, tahunan, per tahun'],
    [2, '2, semiannual, semiannually, half-yearly, half year, semesteran, semester, setengah tahunan, enam bulanan'],
    [3, '3, caturwulanan, caturwulan'],
    [4, '4, quarterly, quarter, triwulanan, triwulan, kuartalan, kuartal, kwartalan, tiga bulanan'],
    [6, '6, dua bulanan, dwibulanan'],
    [12, '12, monthly, bulanan, per bulan'],
    [SINGLE, 'single, single premium, single pay, lump sum, sekaligus, tunggal, premi tunggal'],
  ],
);

export const STATUS_WORDS = new Vocabulary<PolicyStatus>(STATUSES.join(', '), [
  ['in_force', 'in force, IF, active, premium paying, aktif, berlaku'],
  ['paid_up', 'paid up, reduced paid up, RPU, bebas premi'],
  ['waiver', 'waiver, waived, premium waiver, waiver of premium, premium waived, WOP, pembebasan premi'],
  ['lapsed', 'lapsed, lapse, cancelled, canceled, cancellation, not taken up, NTU, batal, dibatalkan, pembatalan'],
  ['surrendered', 'surrendered, surrender, full surrender, tebus, ditebus, penebusan, pelunasan dipercepat'],
  ['died', 'died, death, dead, deceased, death claim, meninggal, meninggal dunia, klaim meninggal'],
  ['matured', 'matured, maturity, jatuh tempo, habis kontrak'],
  ['expired', 'expired, expiry, berakhir'],
  ['terminated', 'terminated, termination, inactive, not in force, tidak aktif, non aktif, keluar, berhenti'],
]);

/** How many times a year a heading says that its premium is paid, or SINGLE; undefined if it does not say. */
export function frequencyNamedBy(heading: string): number | undefined {
  const words = wordsOf(heading);
  if (/\b(semi|half|setengah)/.test(words)) return 2;
  if (/annual|yearly|tahunan|setahun|\b(ann|ape|pa|p a)\b/.test(words)) return 1;
  const named = words.match(/\p{L}+/gu)?.flatMap((word) => FREQUENCIES.meaningOf(word) ?? []) ?? [];
  const byUnit: Record<string, number> = { years: 1, quarters: 4, months: 12 };
  return named[0] ?? byUnit[timeUnitOf(heading) ?? ''];
}

/** A term written as words. */
export function meansForLife(text: string): boolean {
  return ['wholelife', 'life', 'lifetime', 'wl', 'seumurhidup'].includes(squashed(text));
}

import {
  notCompared,
  type ParallelOutcome,
  type ParallelResult,
  type ProductDifferences,
} from '../valuation/summary/parallel-run.js';
import type { Say } from './report.js';

export function outcomeNames(say: Say): Record<ParallelOutcome, string> {
  return {
    within: say('Within the tolerance', 'Dalam toleransi'),
    outside: say('Outside the tolerance', 'Di luar toleransi'),
    with_policy: say('Added to another coverage of its policy', 'Digabung dengan manfaat lain pada polisnya'),
    no_figure: say('The reported figure is blank', 'Angka sistem lama kosong'),
    unreadable: say('The reported figure cannot be read', 'Angka sistem lama tidak terbaca'),
    duplicate: say('The id is repeated in the second file', 'Nomor polis berulang di berkas kedua'),
    other_currency: say('The currencies differ', 'Mata uang berbeda'),
    only_ours: say('Only in the portfolio', 'Hanya ada di portofolio'),
    only_reported: say('Only in the second file', 'Hanya ada di berkas kedua'),
    excluded_but_reported: say(
      'Excluded here, and reserved for there',
      'Dikecualikan di sini, dicadangkan di sistem lama',
    ),
    rejected_but_reported: say('Rejected here, and reserved for there', 'Ditolak di sini, dicadangkan di sistem lama'),
    not_valued: say('Not valued here, and no reserve matched', 'Tidak dinilai di sini, tanpa cadangan pasangan'),
  };
}

/** Empty if a product's differences show no pattern. */
export function patternInWords(say: Say, { lean, trend }: ProductDifferences): string {
  const leans = {
    higher: say('Ours is higher', 'Angka kita lebih tinggi'),
    lower: say('Ours is lower', 'Angka kita lebih rendah'),
  };
  const trends = {
    grows: say('The difference grows with duration', 'Selisih membesar seiring durasi'),
    shrinks: say('The difference shrinks with duration', 'Selisih mengecil seiring durasi'),
  };
  return [lean && leans[lean], trend && trends[trend]].flatMap((words) => (words ? `${words}.` : [])).join(' ');
}

/** The result in two sentences. `number` writes a count. */
export function resultInWords(say: Say, result: ParallelResult, number: (count: number) => string): string {
  const { within, outside } = result.counts;
  const [all, inside, beyond, others] = [within + outside, within, outside, notCompared(result)].map(number);
  return say(
    `Policies compared: ${all}; within the tolerance: ${inside}; outside it: ${beyond}. Rows that could not be compared: ${others}.`,
    `Polis yang dibandingkan: ${all}; dalam toleransi: ${inside}; di luar toleransi: ${beyond}. Baris yang tidak dapat dibandingkan: ${others}.`,
  );
}

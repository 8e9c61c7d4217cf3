import { FORM_NAMES } from './fields/field.js';
import type { Reading } from './reading.js';

const MOST_HEADINGS = 40;

type Say = (english: string, indonesian: string) => string;

/** What a reader of the results should know of how the portfolio was read, although none of it is a warning. */
export function readingInWords(
  { columns, ignored_headings: ignored, numbered_rows }: Reading,
  say: Say = (english) => english,
): string[] {
  const more = ignored.length - MOST_HEADINGS;
  const list =
    ignored.slice(0, MOST_HEADINGS).join(', ') + (more > 0 ? say(` and ${more} more`, ` dan ${more} lainnya`) : '');
  const headedAs = (form: string): string[] => columns.flatMap((each) => (each.form === form && each.heading) || []);
  return [
    ...(ignored.length > 0 ? [say(`Ignored columns: ${list}.`, `Kolom yang diabaikan: ${list}.`)] : []),
    ...headedAs(FORM_NAMES.in_months).map((heading) =>
      say(
        `"${heading}" is read in months, as the end dates show.`,
        `"${heading}" dibaca dalam bulan, sesuai tanggal akhirnya.`,
      ),
    ),
    ...headedAs(FORM_NAMES.attained_age).map((heading) =>
      say(
        `"${heading}" is the age at the valuation date, so the age at issue comes from the birth date.`,
        `"${heading}" adalah usia pada tanggal valuasi, sehingga usia masuk dihitung dari tanggal lahir.`,
      ),
    ),
    ...(numbered_rows
      ? [
          say(
            'The rows are numbered in place of ids, so no policy can be followed from one run to the next, and there is no movement analysis.',
            'Baris diberi nomor sebagai pengganti nomor polis, sehingga polis tidak dapat ditelusuri antarproses dan tidak ada analisis mutasi.',
          ),
        ]
      : []),
  ];
}

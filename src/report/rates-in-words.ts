import { isRateFile, type RateFile, type RateTable } from '../actuarial/rates/rate-table.js';
import type { Report } from './report.js';

function fileInWords(
  { say }: Report,
  { file, column, unit, keys, rows }: RateFile,
  figure: (rate: number) => string,
): string {
  const values = rows.map(({ value }) => value).sort((a, b) => a - b);
  const [least, most] = [values[0], values[values.length - 1]].map(figure);
  const parts = [
    `${say('column', 'kolom')} ${column}${unit ? `, ${unit.replace('_', ' ')}` : ''}`,
    keys.length > 0 && `${say('by', 'menurut')} ${keys.map(({ name }) => name).join(', ')}`,
    `${rows.length} ${say(rows.length === 1 ? 'row' : 'rows', 'baris')}`,
    least === most ? least : `${least} ${say('to', 'sampai')} ${most}`,
  ];
  return `${file} (${parts.filter(Boolean).join('; ')})`;
}

/** One figure; a list by policy year; or a file with its keys and the span of its figures. They are shares, unless `figure` says. */
export function ratesInWords(
  report: Report,
  table: RateTable,
  figure = (rate: number): string => report.percent(rate),
): string {
  if (isRateFile(table)) return fileInWords(report, table, figure);
  const list = typeof table === 'number' ? [table] : table;
  if (list.length <= 1) return figure(list[0] ?? 0);
  return `${list.map(figure).join('; ')} (${report.say('by policy year, and the last for all later years', 'per tahun polis, dan yang terakhir untuk tahun-tahun berikutnya')})`;
}

export function amountsInWords(report: Report, table: RateTable, currency: string | undefined): string {
  return ratesInWords(report, table, (amount) => `${currency ?? ''} ${report.inWords(amount)}`.trim());
}

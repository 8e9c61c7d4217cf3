import type { Rates, Sex } from '../../actuarial/mortality-table.js';
import type { AgeBasis } from '../../calendar/policy-time.js';

/** How a table or curve file was understood. Each step of the reader adds what it decided. */
export interface Reading {
  sheet?: string;
  columns_used?: string[];
  columns_not_used?: string[];
  holds?: string;
  unit?: string;
  sexes?: string;
  layout?: string;
  ages?: string;
  terms?: string;
  /** Whole sentences. The file's name is put before each. */
  readonly warnings: string[];
}

/** What a file of any format gives. */
export interface FileRates {
  readonly male: Rates;
  readonly female: Rates;
  readonly title?: string;
  readonly ageBasis?: AgeBasis;
  /** Present if one set of rates serves both sexes: the texts that may say whose it is, the most telling first. */
  readonly labels?: readonly string[];
  /** The sex of one set of rates, where its column says so. */
  readonly sex?: Sex;
}

/** Users' text within a message, kept short. */
export function quoted(text: string): string {
  return `"${text.length > 80 ? `${text.slice(0, 80)}…` : text}"`;
}

export function listed(items: readonly string[], most = 12): string {
  return items.length > most ? `${items.slice(0, most).join(', ')} and ${items.length - most} more` : items.join(', ');
}

export function unitNamed(units: Readonly<Record<string, number>>, places: number): string | undefined {
  return Object.keys(units).find((unit) => units[unit] === places);
}

/** NaN if there are none, which fails every comparison. */
export function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

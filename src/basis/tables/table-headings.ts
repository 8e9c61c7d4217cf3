import type { Sex } from '../../actuarial/mortality-table.js';
import { InputError } from '../../errors.js';
import { squashed } from '../../files/forms/form.js';
import { type Grid, shown } from '../../files/grid.js';
import { refuseOtherTables } from './table-checks.js';

export interface RateColumn {
  readonly index: number;
  readonly heading: string;
  readonly kind: 'q' | 'l';
  readonly sex?: Sex;
  /** The decimal places that a stated rate is shifted by: 3 for per mille. */
  readonly places: number;
}

export interface TableHeadings {
  readonly ageIndex: number;
  readonly columns: readonly RateColumn[];
  readonly width: number;
  readonly body: Grid;
}

const AGE = /^(x|(attained)?age|usia|umur)(x|years?|tahun|thn)?$/;
const PER_MILLE =
  /‰|per ?mill?e?\b|per (1[,. ]?000(?![,. ]?\d)|thousand|seribu)|\b1[,.]?000 ?[x*×·_]? ?q|[x*×] ?1[,.]?000(?![,. ]?\d)/i;
const WORDS = {
  M: /\b(male|males|man|men|m|pria|laki|lelaki|lk)\b/,
  F: /\b(female|females|woman|women|f|w|wanita|perempuan)\b/,
  q: /\b(1000)?(qx?|rates?|mortality|mortalita|mortalitas|kematian|peluang)\b/,
  l: /\b(lx|l x|l|survivors|lives|living)\b/,
  other: /\b(px|p x|dx|d|ex|e|nx|cx|mx|mu|deaths|expectancy|expectation|survival|hidup)\b/,
};

const wordsOf = (heading: string): string =>
  heading
    .normalize('NFKC')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();

function classify(headings: readonly string[], ageIndex: number, titles: readonly string[]): RateColumn[] {
  const all = headings.map(wordsOf);
  const has = (letter: string): boolean => all.some((words) => words.split(' ').includes(letter));
  // P is perempuan beside L, and pria beside W.
  const pSex: Sex | undefined =
    has('p') && !all.includes('q') ? (has('w') ? 'M' : has('l') ? 'F' : undefined) : undefined;
  return all.flatMap((written, index): RateColumn[] => {
    let words = pSex === 'F' ? written.replace(/\bl\b(?! x)/, 'm') : written;
    if (pSex) words = words.replace(/\bp\b(?! x)/, pSex.toLowerCase());
    const sex = (['M', 'F'] as const).find((each) => WORDS[each].test(words));
    const kind = WORDS.other.test(words)
      ? undefined
      : WORDS.q.test(words)
        ? 'q'
        : WORDS.l.test(words)
          ? 'l'
          : sex && 'q';
    if (index === ageIndex || !kind) return [];
    const heading = headings[index];
    const places = heading.includes('%') ? 2 : [heading, ...titles].some((text) => PER_MILLE.test(text)) ? 3 : 0;
    return [{ index, heading, kind, sex, places }];
  });
}

/** The header is the row that names the age. A sex may stand above its columns, merged across them. */
export function findTableHeadings(grid: Grid): TableHeadings | undefined {
  const ageIn = (cells: readonly string[]): number => cells.findIndex((cell) => AGE.test(squashed(cell)));
  const at = grid.slice(0, 100).findIndex(({ cells }) => ageIn(cells) >= 0);
  if (at < 0) return undefined;
  const ageIndex = ageIn(grid[at].cells);
  const first = grid.findIndex(({ cells }, row) => row > at && /^\d/.test(shown(cells[ageIndex])));
  if (first < 0) return undefined;
  const above = grid[at - 1]?.cells ?? [];
  const start = at > 0 && !above[ageIndex] && above.filter(Boolean).length > 1 ? at - 1 : at;
  const rows = grid.slice(start, first).map(({ cells }) => cells.map(shown));
  const headings = Array.from({ length: Math.max(...rows.map((cells) => cells.length)) }, (_, index) => {
    const spanning = (cells: string[]): string => cells.slice(ageIndex + 1, index + 1).findLast(Boolean) ?? '';
    return rows
      .map((cells, row) => (row < rows.length - 1 ? spanning(cells) : (cells[index] ?? '')))
      .join(' ')
      .trim();
  });
  const titles = grid.slice(0, start).map(({ cells }) => cells.map(shown).join(' ').trim());
  for (const label of [...titles, ...headings]) refuseOtherTables(label);
  const columns = classify(headings, ageIndex, titles);
  if (columns.length === 0) {
    throw new InputError(`None of its headings (${headings.join(', ')}) is q, l, male or female.`);
  }
  return { ageIndex, columns, width: headings.findLastIndex(Boolean) + 1, body: grid.slice(first) };
}

import type { CivilDate } from '../../calendar/dates.js';
import { InputError } from '../../errors.js';
import { ERROR_CELL, isNil } from '../../files/forms/form.js';
import type { Column } from '../../portfolio/columns.js';
import { WordField } from '../../portfolio/fields/word-field.js';
import type { FileKind } from '../../portfolio/file-kind.js';
import { type Settlement, settle, settledLayout } from '../../portfolio/forms/settle.js';
import type { Evidence } from '../../portfolio/forms/survey.js';
import { surveyWhole } from '../../portfolio/forms/survey-whole.js';
import type { FileFacts } from '../../portfolio/header/read-header.js';
import type { Layout, ReadingSettings } from '../../portfolio/layout.js';
import { openPortfolio, type Portfolio, READ_CHUNK_BYTES } from '../../portfolio/open-portfolio.js';
import { PolicyReader } from '../../portfolio/policy-reader.js';
import { PORTFOLIO } from '../../portfolio/portfolio-kind.js';
import { type DraftHeader, draftHeader, NO_BASIS } from './header.js';

export const WORD_COLUMNS = [
  'sex',
  'sex2',
  'frequency',
  'status',
  'previous_status',
  'exit_reason',
  'currency',
] as const;
export type WordColumn = (typeof WORD_COLUMNS)[number];

/** A column with more different values than this holds something other than codes. */
export const MOST_CODES = 10_000;

export interface Word {
  readonly text: string;
  /** What the reader takes it for, or its Rejection. */
  readonly meaning: unknown;
  rows: number;
  /** Those of its rows that have a second life. */
  twoLives: number;
}

/** What the reader finds in a whole extract, with no basis to value it on. */
export interface Extract extends DraftHeader {
  /** What the user has said of it already. */
  readonly given: ReadingSettings;
  readonly facts: FileFacts;
  readonly layout: Layout;
  readonly evidence: Evidence;
  readonly settlement: Settlement;
  readonly rows: number;
  /** Rows of the wrong shape, whose words are not counted. */
  readonly damaged: number;
  readonly twoLives: number;
  /** The commonest first, for each such column that the file has. */
  readonly words: Partial<Record<WordColumn | 'product', readonly Word[]>>;
}

function countWords(
  portfolio: Portfolio,
  layout: Layout,
  date: CivilDate,
): Pick<Extract, 'rows' | 'damaged' | 'twoLives' | 'words'> {
  const { row, fields } = new PolicyReader(NO_BASIS, layout, date);
  const isRead = (column: Column): boolean => column in layout.columns;
  const counters = ([...WORD_COLUMNS, 'product'] as const).filter(isRead).map((column) => {
    const words = new Map<string, Word>();
    const field = new WordField(row, layout, column, (text) => {
      // `values` matches a word in any case, but two products may differ in case alone.
      const key = column === 'product' ? text : text.toLowerCase();
      if (!words.has(key) && words.size <= MOST_CODES + 1 && !text.startsWith(ERROR_CELL))
        words.set(key, { text, meaning: fields[column].read(), rows: 0, twoLives: 0 });
      return words.get(key);
    });
    return { column, words, field };
  });
  const secondLife = (['sex2', 'issue_age2', 'birth_date2'] as const)
    .filter(isRead)
    .map((column) => new WordField(row, layout, column, (text) => !isNil(text) && text !== '0'));

  let [rows, damaged, twoLives] = [0, 0, 0];
  for (const { bytes, start } of portfolio.chunks(READ_CHUNK_BYTES)) {
    for (row.load(bytes, start.line); row.nextFilled(); rows++) {
      if (row.damage()) {
        damaged++;
        continue;
      }
      const hasTwoLives = secondLife.some((field) => field.read());
      if (hasTwoLives) twoLives++;
      for (const { field } of counters) {
        const word = field.read();
        if (word) word.rows++;
        if (word && hasTwoLives) word.twoLives++;
      }
    }
  }
  const sorted = counters.map(({ column, words }) => [column, [...words.values()].sort((a, b) => b.rows - a.rows)]);
  return { rows, damaged, twoLives, words: Object.fromEntries(sorted) };
}

/** Reads the file as `check` does. `date` is about the valuation date, which places two-digit years. */
export async function readExtract(
  path: string,
  scratch: string,
  given: ReadingSettings,
  date: CivilDate,
): Promise<Extract> {
  let header!: DraftHeader;
  const kind: FileKind = {
    ...PORTFOLIO,
    mapColumns(found, firstRows) {
      header = draftHeader(found, firstRows, given);
      return header.mapping;
    },
  };
  const portfolio = await openPortfolio(path, scratch, given, NO_BASIS, undefined, kind);
  try {
    if (portfolio.isEmpty()) throw new InputError('The extract has no policies, so there is nothing to draft from.');
    const evidence = surveyWhole(portfolio, NO_BASIS, date);
    const settlement = settle(portfolio.layout, evidence);
    const layout = settledLayout(portfolio.layout, settlement);
    const counts = countWords(portfolio, layout, date);
    return { ...header, ...counts, given, facts: portfolio.facts, layout, evidence, settlement };
  } finally {
    portfolio.close();
  }
}

export const headingOf = ({ layout }: Extract, column: Column): string => layout.headers[layout.columns[column] ?? -1];

/** The reader's question about this key, if it had one. */
export function questionOn({ questions }: Extract, key: Extract['questions'][number]['key'], column?: Column) {
  return questions.find((question) => question.key === key && (!column || question.columns.includes(column)));
}

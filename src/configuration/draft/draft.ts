import { mkdirSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { METHOD_NAMES } from '../../basis/approaches.js';
import { lastMonth, parsePeriod } from '../../calendar/period.js';
import { inTemporaryFolder } from '../../files/disk.js';
import { BLANK } from '../../files/yaml/blanks.js';
import type { ReadingSettings } from '../../portfolio/layout.js';
import { takeSnapshot } from '../../portfolio/snapshot.js';
import { columnEntries, ignoredEntries, lacksFrequency } from './columns.js';
import { asText, blank, type Entry, quoted, rowCount, sectionOf, yamlLines } from './entries.js';
import { type Extract, questionOn, readExtract } from './extract.js';
import { allFormEntries } from './forms.js';
import { BASIS_NAME, DRAFT_AGAIN, ONLY_PRODUCT, productsEntry } from './products.js';
import { currencyEntry, valueEntries } from './words.js';

export interface Draft {
  readonly lines: readonly string[];
  /** The month that the file's name gives, if it gives one. */
  readonly period?: string;
}

/** A month, and not the start of a date: a file of 2026-01-05 is probably December's. */
const MONTH = /(?<!\d-?)20\d\d-(0[1-9]|1[0-2])(?![-_. ]?\d)/;

const BASIS: readonly Entry[] = [
  blank(
    'table',
    'A bundled mortality table, such as tmi-2019, or your own file. "reserves tables" lists the bundled ones.',
  ),
  blank('interest', 'The yearly valuation rate, written as 5% or 0.05.'),
  blank('method', `One of: ${METHOD_NAMES.join(', ')}.`),
  'A basis has more keys, such as expenses and lapses for gross_premium. With none of them stated, claims are paid at the end of the year, and a negative reserve is held at zero: see docs/configuration.md.',
];

/** What is found afresh in each file is shown and not set, so that it cannot outlive this extract. */
function sourceEntries({ facts, given, damaged }: Extract, file: string): Entry[] {
  const found = (['sheet', 'delimiter', 'encoding'] as const).flatMap((key): Entry[] => {
    const [value, shown] = [facts[key], given[key] === undefined];
    return value ? [{ key, value: asText(value), shown, beside: shown ? 'found in each extract' : undefined }] : [];
  });
  const beside = file.includes('{period}')
    ? '{period} stands for the month that is closed'
    : 'for one file a month, write {period} where its name has the month, as 2025-12';
  return [
    { key: 'file', value: quoted(file), beside },
    ...found,
    `The headings are on row ${facts.header_row}.`,
    ...(damaged > 0 ? [`The cells of ${rowCount(damaged)} cannot be told apart. "reserves check" says why.`] : []),
  ];
}

/** For the columns that a file may do without, if the configuration says so. */
function standInEntries(extract: Extract): Entry[] {
  const lacks = (column: 'policy_id' | 'product'): boolean =>
    Boolean(questionOn(extract, 'defaults', column)) && !questionOn(extract, 'columns', column);
  const ofId =
    "No heading is known as policy_id. Write false, and name its heading under columns. Or write true to use each row's number, which leaves a run with no movement analysis.";
  const ofProduct = `No heading is known as product. If every row is of one product, write ${ONLY_PRODUCT}. If a column holds the codes, ${DRAFT_AGAIN}.`;
  const ofFrequency =
    'The extract does not say how often premiums are paid. Write single, annual, semiannual, quarterly or monthly. If policies differ, the extract needs a column for it.';
  const month = questionOn(extract, 'defaults', 'issue_month');
  return [
    ...(lacks('policy_id') ? [blank('number_rows', ofId)] : []),
    ...sectionOf('defaults', [
      ...(lacks('product') ? [blank('product', ofProduct)] : []),
      ...(lacksFrequency(extract) ? [blank('frequency', ofFrequency)] : []),
      ...(month
        ? [blank('issue_month', 'The extract gives only the year of issue. Write the month to take, from 1 to 12.')]
        : []),
    ]),
  ];
}

function draftEntries(extract: Extract, name: string, file: string): Entry[] {
  return [
    `Drafted from ${quoted(name)}, which has ${rowCount(extract.rows)}. Paths are relative to this file.`,
    `Replace each ${BLANK}, as the comment above it says. Nothing is valued while one is left.`,
    '',
    { key: 'company', value: 'Your Company', shown: true, beside: 'printed on the report' },
    currencyEntry(extract),
    '',
    ...sectionOf('portfolio', [
      ...sourceEntries(extract, file),
      ...columnEntries(extract),
      ...ignoredEntries(extract),
      ...standInEntries(extract),
      ...allFormEntries(extract),
      ...valueEntries(extract),
    ]),
    '',
    ...sectionOf('bases', sectionOf(BASIS_NAME, BASIS), 'Your actuary sets the basis. Add more if products differ.'),
    '',
    productsEntry(extract),
    '',
    {
      key: 'gates',
      value: '{}',
      above: "A doubtful run, as on last month's extract or on half a file, is held for review: see docs/review.md.",
    },
  ];
}

/** A configuration for the extract at `path`, to be kept in `folder`, with a blank for all that the file cannot show. */
export async function draftConfiguration(path: string, folder: string, given: ReadingSettings = {}): Promise<Draft> {
  const name = basename(path);
  const period = MONTH.exec(name)?.[0];
  const month = period ? parsePeriod(period) : lastMonth();
  const extract = await inTemporaryFolder(async (scratch) => {
    const copies = join(scratch, 'copy');
    mkdirSync(copies);
    const { copy } = await takeSnapshot({ file: path }, copies, month);
    copy.close();
    return readExtract(copy.path, scratch, given, month.valuationDate);
  });
  // With the month in the path, no other month can be closed on this file by mistake.
  const file = relative(folder, join(dirname(path), name.replace(MONTH, '{period}'))).replaceAll(sep, '/');
  return { lines: yamlLines(draftEntries(extract, name, file)), period };
}

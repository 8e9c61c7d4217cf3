import { dirname, resolve } from 'node:path';
import { draftConfiguration } from '../src/configuration/draft/draft.js';
import { InputError } from '../src/errors.js';
import { suggestion } from '../src/files/suggestion.js';
import { BLANK, blanksInWords } from '../src/files/yaml/blanks.js';
import { YamlFile } from '../src/files/yaml/yaml-file.js';
import { COLUMN_NAMES, COLUMNS } from '../src/portfolio/columns.js';

export interface DraftFlags {
  readonly from?: string;
  readonly sheet?: string;
  readonly columns?: readonly string[];
}

function namedColumn(pair: string): [string, string] {
  const [, key, heading] = /^\s*([^=]+?)\s*=\s*(\S.*?)\s*$/s.exec(pair) ?? [];
  if (!key) throw new InputError(`--columns takes our name and your heading, as in product=Plan, not "${pair}".`);
  if (!Object.hasOwn(COLUMNS, key))
    throw new InputError(`--columns: "${key}" is not a known column. ${suggestion(key, COLUMN_NAMES)}`);
  return [key, heading];
}

/** The reader's advice names keys of a configuration, and there is none yet. */
function withFlags(error: unknown): never {
  if (!(error instanceof InputError)) throw error;
  throw new InputError(
    error.message.replace('under portfolio.sheet', 'with --sheet').replace(/^portfolio\.columns\./, '--columns '),
  );
}

/** The text of a draft that is to be written to `path`, and what to do with it. */
export async function draftOf(
  extract: string,
  path: string,
  { sheet, columns = [] }: DraftFlags,
  firstLine = '',
): Promise<{ text: string; next: string[] }> {
  const given = { sheet, columns: Object.fromEntries(columns.map(namedColumn)) };
  const draft = await draftConfiguration(resolve(extract), resolve(dirname(path)), given).catch(withFlags);
  const text = `${firstLine}${draft.lines.join('\n')}\n`;
  const blanks = new YamlFile(path, text).blanks();
  return {
    text,
    next: [
      `open config/close.yaml, read how the extract is understood, and replace each ${BLANK}:`,
      ...blanksInWords(blanks),
      `Then: reserves check --period ${draft.period ?? 'YYYY-MM'}${draft.period ? '' : ", with the extract's year and month"}`,
    ],
  };
}

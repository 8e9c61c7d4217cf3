import { type CheckResult, checkPortfolio } from '../../src/close/check-portfolio.js';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { withThousands } from '../../src/money/money.js';
import { readingInWords } from '../../src/portfolio/reading-in-words.js';
import { claimCountsInWords } from '../../src/report/technical-names.js';
import { configPath, type Flags, outFolder } from '../flags.js';
import { stopSignal } from '../terminal/exit.js';
import { print, printJson, table } from '../terminal/print.js';
import { exitCodeOf, reviewLines } from '../terminal/review-lines.js';

function readingLines({ reading, key_headings: keys }: Pick<CheckResult, 'reading' | 'key_headings'>): string[] {
  const kind =
    reading.format === 'xlsx'
      ? `Workbook, sheet "${reading.sheet}"`
      : `Text, ${reading.encoding}, separated by ${reading.delimiter}`;
  const columns = reading.columns.map(({ column, heading, examples, form, settled_by, default: fallback }) => {
    const shown = examples.map(({ written, read_as }) => (written === read_as ? written : `${written} → ${read_as}`));
    const notes = [form && `${form}${settled_by ? `, by ${settled_by}` : ''}`, fallback && `default ${fallback}`];
    return [column, heading ?? '', [shown.join(', '), ...notes].filter(Boolean).join('; ')];
  });
  const { total_row: total, ignored_headings: ignored } = reading;
  return [
    `${kind}${reading.gzip ? ', gzipped' : ''}; header on row ${reading.header_row}`,
    '',
    ...table([['Column', 'Heading', 'Read as'], ...columns], 3),
    ...(keys ? [`Rate files and basis rules go by: ${keys.join(', ')}`] : []),
    ...(ignored.length > 0 ? [`Ignored: ${ignored.join(', ')}`] : []),
    ...readingInWords({ ...reading, ignored_headings: [] }),
    ...(total?.agrees ? [`The total row (row ${total.row}) agrees with the data.`] : []),
  ];
}

function rejectLines({ rejects }: Pick<CheckResult, 'rejects'>): string[] {
  return rejects.map(
    ({ count, code, column, row, value, reason }) =>
      `Rejected: ${withThousands(count)} × ${code}${column && ` in ${column}`}, first "${value}" in row ${row}. ${reason}`,
  );
}

export async function check(flags: Partial<Flags>): Promise<void> {
  const configuration = await loadConfiguration(configPath(flags));
  // A query has to be cancelled on its server. The reading of a file may simply end with the process.
  const { settings } = configuration;
  const anyQuery = (settings.portfolio.postgres && !flags.portfolio) || (settings.claims?.postgres && !flags.claims);
  const signal = anyQuery ? stopSignal() : undefined;
  const result = await checkPortfolio(configuration, { ...flags, out: outFolder(flags), signal });
  const { read, valued, excluded, rejected } = result.counts;
  const { claims } = result;
  process.exitCode = exitCodeOf(result);
  if (flags.json) {
    printJson(result);
    return;
  }
  const [all, ...parts] = [read, valued, excluded, rejected].map(withThousands);
  print(
    ...reviewLines(result),
    ...readingLines(result),
    '',
    `At ${result.valuation_date}, of ${all} rows: ${parts[0]} to value, ${parts[1]} excluded, ${parts[2]} rejected.`,
    ...rejectLines(result),
    ...(claims
      ? ['', 'Claims register', ...readingLines(claims), '', claimCountsInWords(claims.counts), ...rejectLines(claims)]
      : []),
    ...result.warnings.map((warning) => `Warning: ${warning}`),
  );
}

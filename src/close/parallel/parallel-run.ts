import { join } from 'node:path';
import { type ParallelSettings, USUAL_PARALLEL_SETTINGS } from '../../configuration/parallel-schema.js';
import { InputError } from '../../errors.js';
import { makeFolder, remove } from '../../files/disk.js';
import { HashedFile } from '../../files/hashed-file.js';
import { type Layout, supplies } from '../../portfolio/layout.js';
import type { Book } from '../../portfolio/loaded-chunks.js';
import { inputOf, unchangedInput } from '../../record/archive.js';
import { RUN_FILES } from '../../record/manifest.js';
import type { FileDigest } from '../../record/run-request.js';
import type { ParallelTotals, WorstPolicy } from '../../valuation/summary/parallel-run.js';
import type { Summary } from '../../valuation/summary/summary.js';
import type { Attempt } from '../attempt.js';
import { Differences } from './differences.js';
import { withFormOfFigures } from './figures.js';
import { judge, toleranceIn } from './judge.js';
import { csvLine, PARALLEL_COLUMNS } from './lines-csv.js';
import { matchFiles } from './match-files.js';
import { ourRows, type ResultPaths } from './our-rows.js';
import type { Pair } from './pairs.js';
import { ofReportedFile, openReported, reportedRows } from './reported-file.js';
import { whyUnreadable } from './reported-input.js';

export interface ParallelRun {
  /** Absent if the figures could not be compared at all. A warning then says why. */
  readonly compared?: {
    readonly totals: ParallelTotals;
    readonly worst: readonly WorstPolicy[];
    readonly csv: FileDigest;
  };
  readonly warnings: readonly string[];
}

interface Valued {
  readonly attempt: Attempt;
  readonly settings: ParallelSettings;
  readonly book: Book;
  /** As the valuation read the portfolio. */
  readonly layout: Layout;
  readonly paths: ResultPaths;
  readonly summary: Summary;
}

/** Judges each pair, writes its line and adds it up. */
async function compare(
  { attempt, settings, book, summary }: Valued,
  pairs: AsyncIterable<Pair[]>,
  how: Pick<ParallelTotals, 'source' | 'whole_policies'>,
): Promise<NonNullable<ParallelRun['compared']>> {
  const currencies = [...new Set(summary.rows.map(({ currency }) => currency))].filter(Boolean);
  const usualCurrency = currencies.length === 1 ? currencies[0] : '';
  const differences = new Differences();
  const csv = new HashedFile(attempt.working(RUN_FILES.parallel)).empty();
  try {
    csv.append(Buffer.from(`${PARALLEL_COLUMNS}\n`));
    for await (const batch of pairs) {
      let text = '';
      for (const pair of batch) {
        const line = judge(pair, settings, book.assumptions.decimals, usualCurrency);
        differences.add(line);
        text += csvLine(line);
      }
      csv.append(Buffer.from(text));
    }
    await csv.flush();
  } finally {
    csv.close();
  }
  const { figure_for, tolerance } = settings;
  const tolerance_amount = Object.fromEntries(
    summary.reserves.map(({ currency }) => [currency, toleranceIn(settings, currency)]),
  );
  return {
    totals: { ...how, figure_for, tolerance, tolerance_amount, ...differences.totals() },
    worst: differences.worstPolicies(),
    csv: { name: RUN_FILES.parallel, sha256: csv.digest() },
  };
}

async function withColumn(valued: Valued): Promise<ParallelRun> {
  const { layout, warnings } = await withFormOfFigures(valued.book, valued.layout);
  async function* pairs(): AsyncGenerator<Pair[]> {
    for await (const rows of ourRows(valued.book, layout, valued.paths, true)) yield rows.map((ours) => ({ ours }));
  }
  return { compared: await compare(valued, pairs(), { source: 'column' }), warnings };
}

async function withFile(valued: Valued, path: string): Promise<ParallelRun> {
  const { attempt, settings, book, paths } = valued;
  if (valued.layout.numbered) throw new InputError('The rows are numbered in place of ids, so it cannot be matched.');
  const scratch = join(attempt.work, 'parallel');
  remove(scratch);
  makeFolder(scratch);
  const file = await openReported(path, scratch, settings, book.assumptions);
  try {
    const reported = { ...book, portfolio: file };
    const { layout, warnings } = await withFormOfFigures(reported, file.layout);
    const [weHaveCoverages, theyHave] = [valued.layout, layout].map(({ columns }) => 'coverage' in columns);
    const sides = {
      ours: ourRows(book, valued.layout, paths, false),
      theirs: reportedRows(reported, layout),
      rows: Math.max(book.portfolio.likelyRows(), file.likelyRows()),
      byCoverage: weHaveCoverages && theyHave,
    };
    const how = { source: 'file', whole_policies: weHaveCoverages !== theyHave || undefined } as const;
    const compared = await compare(valued, matchFiles(sides, scratch, attempt.signal), how);
    const { only_ours, only_reported, within, outside } = compared.totals.counts;
    const notes = [
      ...[...file.warnings, ...warnings].map(ofReportedFile),
      file.totalRow && `Its closing row, "${file.totalRow.text}", is taken as a total and left out.`,
      Math.min(only_ours, only_reported) > within + outside &&
        'Most ids are in only one of the two files. Check that they are written alike, with any leading zeros.',
      supplies(valued.layout, 'reported_reserve') && "It is used in place of the portfolio's reported_reserve.",
    ];
    return { compared, warnings: notes.flatMap((note) => (note ? `The file of reported reserves: ${note}` : [])) };
  } finally {
    file.close();
  }
}

/** Sets each reserve beside the old system's. Whatever is wrong with those figures costs the comparison, never the close. */
export async function parallelRun(given: Omit<Valued, 'settings'>): Promise<ParallelRun> {
  const { request, place, configuration } = given.attempt;
  const valued = { ...given, settings: configuration.settings.parallel_run ?? USUAL_PARALLEL_SETTINGS };
  const none = (why: string): ParallelRun => ({ warnings: [`There is no parallel run. ${why}`] });
  const archived = inputOf(request, 'reported');
  if (archived) {
    return withFile(valued, await unchangedInput(place, archived)).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      return none(`${archived.name} cannot be used. ${ofReportedFile(error.message)}`);
    });
  }
  const path = request.reported_file;
  if (path) return none(whyUnreadable(path) ?? `${path} could not be copied when the run began. Rerun it.`);
  if (supplies(given.layout, 'reported_reserve')) return withColumn(valued);
  return none('The portfolio has no reported_reserve column, and parallel_run names no file.');
}

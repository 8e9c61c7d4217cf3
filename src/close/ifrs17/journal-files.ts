import { toIso } from '../../calendar/dates.js';
import { InputError, RunFailure } from '../../errors.js';
import type { BookResults } from '../../ifrs17/book.js';
import { type Ifrs17Posting, journalCsv, postingsLess } from '../../ifrs17/journal.js';
import { storedResults } from '../../ifrs17/stored.js';
import { RUN_FILES } from '../../record/manifest.js';
import { recordedRuns } from '../../record/run-list.js';
import { lastApproved } from '../../record/run-of-record.js';
import { findFinishedRun, manifestOf } from '../../record/runs.js';
import type { Ifrs17Measured } from '../../valuation/ifrs17/summary.js';
import type { JournalEntry } from '../../valuation/technical/journal.js';
import type { Attempt } from '../attempt.js';

export interface JournalFiles {
  readonly manifest: Ifrs17Measured['journal'];
  readonly files: readonly (readonly [name: string, text: string])[];
  readonly warnings: readonly string[];
}

/** The period's journal, and beside it any correction: this journal less the one that was approved for the same close. */
export function journalFiles(
  { out, request, period }: Attempt,
  results: BookResults,
  postings: readonly Ifrs17Posting[],
): JournalFiles {
  const head = { run_id: request.run_id, date: toIso(period.valuationDate), isActual: results.not_actual.length === 0 };
  const entry: JournalEntry =
    results.from === results.period
      ? { entry: 'opening_balance' }
      : { entry: 'change', from_run: request.previous_run ?? undefined };
  const files = [[RUN_FILES.ifrs17_journal, journalCsv({ ...head, ...entry }, postings)] as const];
  const approved = lastApproved(recordedRuns(out), request)?.run_id;
  if (!approved) return { manifest: entry, files, warnings: [] };
  try {
    const place = findFinishedRun(out, approved);
    const posted = manifestOf(place).ifrs17?.status === 'measured' ? storedResults(place).journal : undefined;
    const correction = journalCsv(
      { ...head, entry: 'correction', from_run: approved },
      postingsLess(postings, posted ?? []),
    );
    return {
      manifest: { ...entry, corrects: approved },
      files: [...files, [RUN_FILES.ifrs17_correction, correction]],
      warnings: [],
    };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof RunFailure)) throw error;
    return {
      manifest: entry,
      files,
      warnings: [`The approved run ${approved} cannot be read, so there is no journal that corrects it.`],
    };
  }
}

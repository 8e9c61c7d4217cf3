import { join } from 'node:path';
import { monthName } from '../../calendar/dates.js';
import type { Period } from '../../calendar/period.js';
import type { Configuration } from '../../configuration/configuration.js';
import type { Ifrs17Settings } from '../../configuration/ifrs17-schema.js';
import { PeriodFiles } from '../../configuration/period-files.js';
import { InputError, RunFailure } from '../../errors.js';
import { flush, replaceFile } from '../../files/disk.js';
import { sha256, sha256OfFile } from '../../files/hashes.js';
import { type MeasuredBook, measureBook } from '../../ifrs17/book.js';
import { wayIn } from '../../ifrs17/checks.js';
import { postingsOf } from '../../ifrs17/journal.js';
import { Sources } from '../../ifrs17/sources.js';
import { stateBytes } from '../../ifrs17/state.js';
import type { StoredResults } from '../../ifrs17/stored.js';
import { summarise } from '../../ifrs17/summarise.js';
import type { Layout } from '../../portfolio/layout.js';
import { type Manifest, RUN_FILES } from '../../record/manifest.js';
import type { FileDigest } from '../../record/run-request.js';
import { type Ifrs17Summary, MISSING_IN_WORDS, notActualInWords } from '../../valuation/ifrs17/summary.js';
import type { Summary } from '../../valuation/summary/summary.js';
import type { Attempt } from '../attempt.js';
import { previousRun } from '../previous-run.js';
import { incurredRows } from './incurred-claims.js';
import { journalFiles } from './journal-files.js';
import { carriedFrom, monthsOfClose } from './opening.js';
import { ProjectedBook } from './projected-book.js';

/** A fault in its inputs stops IFRS 17, and leaves the statutory close to finish. */
function causeOf(error: unknown): string {
  if (error instanceof InputError || error instanceof RunFailure) return error.message;
  throw error;
}

/** The configuration with the period's curves and inputs among its tables, and why one of them could not be read. */
export async function withIfrs17Files(configuration: Configuration, period: Period): Promise<[Configuration, string?]> {
  const settings = configuration.settings.ifrs17 as Ifrs17Settings;
  const files = new PeriodFiles(configuration);
  const { month, lastClose } = monthsOfClose(settings, period);
  const sources = new Sources(settings, configuration.locate, files);
  const unread = await sources.collect(Math.min(month, lastClose + 1), month).then(() => undefined, causeOf);
  return [{ ...configuration, tableFiles: files.tableFiles }, unread];
}

/** All that is known of IFRS 17 before a policy is valued. Undefined before the transition. */
async function openBook(
  sources: Sources,
  configuration: Pick<Configuration, 'settings' | 'assumptions'>,
  period: Period,
  layout: Layout,
  opening: { readonly out: string; readonly run: string | null },
): Promise<ProjectedBook | undefined> {
  const { settings } = sources;
  const { month } = monthsOfClose(settings, period);
  if (month < (settings.transition?.month ?? 0)) return undefined;
  const carried = carriedFrom(opening.out, opening.run, settings, period);
  const book = await ProjectedBook.open(sources, configuration, period, layout, carried);
  if (book.period.rows.length > 0) return book;
  const name = sources.inputName(month);
  const fault = sources.has(name) ? `has no rows for this close of ${monthName(month)}` : 'is missing';
  throw new InputError(`The input file ${name} ${fault}. ${wayIn(month, period)}`);
}

/** For `check`: what would stop IFRS 17 before a policy is valued. */
export async function foreseenStops(
  configuration: Configuration,
  period: Period,
  layout: Layout,
  out: string,
  previous: string | undefined,
): Promise<string[]> {
  const sources = new Sources(configuration.settings.ifrs17 as Ifrs17Settings, configuration.locate);
  const run = previousRun(out, period, previous);
  return openBook(sources, configuration, period, layout, { out, run }).then(
    () => [...sources.warnings].map((warning) => `IFRS 17: ${warning}`),
    (error) => [`IFRS 17 would be missing from this close. ${causeOf(error)}`],
  );
}

export interface Ifrs17Part {
  readonly manifest?: Ifrs17Summary;
  readonly warnings: readonly string[];
  /** Writes its files under their working names, once the run has been reviewed. */
  write(head: Omit<Manifest, 'outputs'>): Promise<FileDigest[]>;
}

export interface Ifrs17Run {
  /** Present if the workers are to return vectors. */
  readonly book?: ProjectedBook;
  complete(summary: Summary): Promise<Ifrs17Part>;
}

const nothing = (warning: string, manifest?: Ifrs17Summary): Ifrs17Part => ({
  manifest,
  warnings: [warning],
  write: async () => [],
});

function missing(error: unknown): Ifrs17Part {
  const cause = causeOf(error);
  return nothing(`${MISSING_IN_WORDS} ${cause}`, { status: 'missing', cause });
}

function measuredPart(
  attempt: Attempt,
  book: ProjectedBook,
  summary: Summary,
  { results, state }: MeasuredBook,
): Ifrs17Part {
  const { settings, assumptions } = attempt.configuration;
  const { settings: ifrs17, warnings } = book.sources;
  const { decimals } = assumptions;
  const postings = ifrs17.ledger && postingsOf(ifrs17, results, decimals);
  const journal = postings && journalFiles(attempt, results, postings);
  const doubts = [...warnings, ...(journal?.warnings ?? [])];
  return {
    manifest: { ...summarise(results, decimals), journal: journal?.manifest },
    warnings: [...(results.not_actual.length > 0 ? [notActualInWords(results)] : []), ...doubts].map(
      (own) => `IFRS 17: ${own}`,
    ),
    async write(head) {
      // It is packed on another thread meanwhile.
      const packed = stateBytes(state);
      const { writePack } = await import('../../report/ifrs17/write-pack.js');
      const pack = attempt.working(RUN_FILES.ifrs17);
      const close = { manifest: head, summary, assumptions };
      await writePack({ ...settings, decimals, ifrs17, results, warnings: doubts, close }, pack);
      flush(pack);
      const files: (readonly [string, string | Buffer])[] = [
        [RUN_FILES.ifrs17_results, JSON.stringify({ ...results, journal: postings } satisfies StoredResults)],
        [RUN_FILES.ifrs17_state, await packed],
        [RUN_FILES.ifrs17_classes, book.classes()],
        ...(journal?.files ?? []),
      ];
      for (const [name, bytes] of files) replaceFile(attempt.working(name), bytes);
      return [
        { name: RUN_FILES.ifrs17, sha256: await sha256OfFile(pack) },
        ...files.map(([name, bytes]) => ({ name, sha256: sha256(bytes) })),
      ];
    },
  };
}

/** It reads only the run's own archive, so a resumed run has the same inputs. */
export async function prepareIfrs17(attempt: Attempt, layout: Layout): Promise<Ifrs17Run> {
  const { out, place, request, configuration, period } = attempt;
  const settings = configuration.settings.ifrs17 as Ifrs17Settings;
  const archived = new Map(
    request.inputs.map(({ reference, archived: path }) => [reference, join(place.directory, path)]),
  );
  const sources = new Sources(settings, (reference) => archived.get(reference) ?? '');
  try {
    if (request.ifrs17_unread) throw new InputError(request.ifrs17_unread);
    const book = await openBook(sources, configuration, period, layout, { out, run: request.previous_run });
    if (!book)
      return { complete: async () => nothing('IFRS 17 is not measured, since this period is before its transition.') };
    const measure = async (summary: Summary): Promise<Ifrs17Part> => {
      const own = book.completed(summary);
      const incurred =
        settings.incurred_claims === 'register' ? incurredRows(settings, configuration.assumptions, summary, own) : [];
      return measuredPart(
        attempt,
        book,
        summary,
        await measureBook(sources, { ...own, rows: [...own.rows, ...incurred] }),
      );
    };
    return { book: book.plan && book, complete: (summary) => measure(summary).catch(missing) };
  } catch (error) {
    const part = missing(error);
    return { complete: async () => part };
  }
}

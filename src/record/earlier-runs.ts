import { join } from 'node:path';
import { yearOf } from '../calendar/dates.js';
import { type Period, periodEnding } from '../calendar/period.js';
import { InputError, RunFailure } from '../errors.js';
import { readJson } from '../files/disk.js';
import type { Summary, YearToDate } from '../valuation/summary/summary.js';
import { yearToDate } from '../valuation/summary/year-to-date.js';
import {
  type EarlierReserves,
  inOrder,
  policyLines,
  type TechnicalLine,
} from '../valuation/technical/technical-lines.js';
import { archivedConfiguration } from './archive.js';
import { type Manifest, RUN_FILES } from './manifest.js';
import { haveSameTotals, type RecordedRun, recordedRuns } from './run-list.js';
import { latestBefore, runOfRecord } from './run-of-record.js';
import type { RunRequest } from './run-request.js';
import { findFinishedRun, manifestOf, type RunPlace, requestOf, summaryOf } from './runs.js';

/** The figures of a finished run, which even a pruned one keeps. */
export interface RunFigures {
  readonly place: RunPlace;
  readonly manifest: Manifest;
  readonly summary: Summary;
  readonly technical: readonly TechnicalLine[];
}

/** Undefined if there is no such run, or it cannot be read. A run of an earlier release has the policies' reserves alone. */
export async function figuresOfRun(out: string, run: string | null | undefined): Promise<RunFigures | undefined> {
  if (!run) return undefined;
  try {
    const place = findFinishedRun(out, run);
    const [manifest, summary] = [manifestOf(place), summaryOf(place)];
    const technical =
      summary.technical_reserves?.lines ??
      inOrder(policyLines(summary.reserves, (await archivedConfiguration(place, requestOf(place))).assumptions));
    return { place, manifest, summary, technical };
  } catch (error) {
    if (error instanceof InputError || error instanceof RunFailure) return undefined;
    throw error;
  }
}

export function asEarlier(run: RunFigures | undefined): EarlierReserves | undefined {
  return run && { valuation_date: run.manifest.valuation_date, lines: run.technical };
}

/** The opening run, the one that it opened from, and so on, as far back as `period`. */
function openingChain(runs: readonly RecordedRun[], id: string | null | undefined, period: string): RecordedRun[] {
  const run = runs.find(({ run_id }) => run_id === id);
  if (!run || run.period < period) return [];
  const request = run.period > period ? readJson<RunRequest>(join(run.directory, RUN_FILES.request)) : undefined;
  const earlier = runs.filter((other) => other.period < run.period);
  return [run, ...openingChain(earlier, request?.previous_run, period)];
}

/** The December run that the year to date starts from, or else the one preferred as an opening run is. */
export async function yearEndRun(
  out: string,
  period: Period,
  previous: RunFigures | undefined,
): Promise<{ yearEnd: RunFigures | undefined; warnings: string[] }> {
  const year = yearOf(period.valuationDate);
  const december = `${year - 1}-12`;
  if (previous?.manifest.period === december) return { yearEnd: previous, warnings: [] };
  const runs = recordedRuns(out);
  const chain = openingChain(runs, previous?.place.run_id, december);
  const run = [chain.at(-1), latestBefore(runs, periodEnding(year, 1, period.kind) as Period)].find(
    (own) => own?.period === december,
  );
  const replaced = chain.slice(1).findLast((own) => own.voided || !haveSameTotals(own, runOfRecord(runs, own) ?? own));
  const warnings = replaced
    ? [
        `The year to date rests on run ${replaced.run_id} of ${replaced.period}, which is no longer the run of record. Rerun the periods after it, in order.`,
      ]
    : [];
  return { yearEnd: await figuresOfRun(out, run?.run_id), warnings };
}

/** A summary's movements, in its policies' currencies or in one reporting currency. */
export type MovementView = (summary: Summary) => Pick<Summary, 'movement' | 'year_to_date'> | undefined;

/** The movement of `year` up to a run. One of an earlier release did not keep it, so its opening runs are followed back. */
export async function yearUpTo(
  out: string,
  run: RunFigures | undefined,
  year: string,
  view: MovementView,
): Promise<YearToDate | undefined> {
  const { previous_run, period } = run?.manifest ?? {};
  const own = run && period?.startsWith(year) ? view(run.summary) : undefined;
  if (own?.year_to_date || !own?.movement || !previous_run) return own?.year_to_date;
  const earlier = await yearUpTo(out, await figuresOfRun(out, previous_run.run_id), year, view);
  return yearToDate(earlier, previous_run.valuation_date, own.movement);
}

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { closeName } from '../calendar/period.js';
import { unlessMissing } from '../files/disk.js';
import { filesOf } from './check-files.js';
import { MENDING_A_BREAK, openBreaks } from './log-breaks.js';
import { isUsable } from './run-list.js';
import { isRunOfRecord } from './run-of-record.js';
import { manifestOf } from './runs.js';
import { type RunListing, staleInWords, staleRunsOfRecord } from './staleness.js';

/** Something in the record that is no longer as it was left, and that someone must mend. */
export interface RecordFault {
  readonly kind: 'log_break' | 'missing' | 'damaged' | 'stale';
  /** The same for as long as the fault is. */
  readonly id: string;
  readonly text: string;
  readonly run_id?: string;
  readonly period?: string;
}

/** Whether its files are there. Hashing them is the work of `verify`. */
function absentFiles(run: RunListing): string | undefined {
  const isAbsent = (name: string): boolean => {
    try {
      return !unlessMissing(() => statSync(join(run.directory, name)));
    } catch {
      // A lack of rights is a fault of the folder.
      return false;
    }
  };
  const absent = filesOf(manifestOf(run))
    .map(({ name }) => name)
    .filter(isAbsent);
  // Read again, in case it has just been pruned.
  return absent.length > 0 && !manifestOf(run).pruned ? `It lacks ${absent.join(', ')}.` : undefined;
}

function folderFault(run: RunListing, runs: readonly RunListing[]): RecordFault | undefined {
  const { run_id, period, missing, finished, voided, approved, directory } = run;
  if (!finished || voided) return undefined;
  const damage = isUsable(run) ? !run.pruned && isRunOfRecord(runs, run) && absentFiles(run) : run.message;
  if (!missing && !damage) return undefined;
  const kind = missing ? 'missing' : 'damaged';
  const state = `${approved ? 'The approved run' : 'Run'} ${run_id} of ${closeName(run)} is ${kind}.`;
  const advice = `${missing ? 'Put its folder back as' : 'Restore'} ${directory}, or run: reserves void ${run_id} --reason TEXT`;
  return { kind, id: run_id, text: [state, damage, advice].filter(Boolean).join(' '), run_id, period };
}

/** The last says how to mend them all. */
export function logFaults(out: string): RecordFault[] {
  return openBreaks(out).map(({ id, text }, at, all) => ({
    kind: 'log_break',
    id,
    text: at < all.length - 1 ? text : `${text} ${MENDING_A_BREAK}`,
  }));
}

export function runFaults(runs: readonly RunListing[]): RecordFault[] {
  return [
    ...runs.flatMap((run) => folderFault(run, runs) ?? []),
    ...staleRunsOfRecord(runs).map((run): RecordFault => {
      const id = [run.run_id, ...run.stale_because.map(({ code }) => code)].join(' ');
      return { kind: 'stale', id, text: staleInWords(run), run_id: run.run_id, period: run.period };
    }),
  ];
}

export function recordFaults(out: string, runs: readonly RunListing[]): RecordFault[] {
  return [...logFaults(out), ...runFaults(runs)];
}

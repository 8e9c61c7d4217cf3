import { closeName } from '../calendar/period.js';
import { MENDING_A_BREAK, openBreaks } from './log-breaks.js';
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

function folderFault(run: RunListing): RecordFault | undefined {
  const { run_id, period, missing, finished, voided, approved, directory } = run;
  if (!finished || voided || !(missing || run.status === 'damaged')) return undefined;
  const kind = missing ? 'missing' : 'damaged';
  const state = `${approved ? 'The approved run' : 'Run'} ${run_id} of ${closeName(run)} is ${kind}.`;
  const advice = `Put its folder back as ${directory}, or run: reserves void ${run_id} --reason TEXT`;
  return { kind, id: run_id, text: [state, run.message, advice].filter(Boolean).join(' '), run_id, period };
}

export function recordFaults(out: string, runs: readonly RunListing[]): RecordFault[] {
  const breaks = openBreaks(out);
  return [
    ...breaks.map(({ id, text }, at): RecordFault => {
      return { kind: 'log_break', id, text: at < breaks.length - 1 ? text : `${text} ${MENDING_A_BREAK}` };
    }),
    ...runs.flatMap((run) => folderFault(run) ?? []),
    ...staleRunsOfRecord(runs).map((run): RecordFault => {
      const id = [run.run_id, ...run.stale_because.map(({ code }) => code)].join(' ');
      return { kind: 'stale', id, text: staleInWords(run), run_id: run.run_id, period: run.period };
    }),
  ];
}

import { PERIOD_MONTHS, type Period, type PeriodKind, periodNamed, periodText } from '../calendar/period.js';
import { type AuditEntry, readAuditLog } from '../record/audit-log.js';
import { isSameClose } from '../record/run-list.js';
import { runOfRecord } from '../record/run-of-record.js';
import type { RunListing } from '../record/staleness.js';
import type { Scheduler } from './scheduler.js';
import { type Due, isCloseOf, wallText } from './timetable.js';

export const CLOSE_STATES = [
  'scheduled',
  'due',
  'overdue',
  'running',
  'failed',
  'refused',
  'cancelled',
  'void',
  'missing',
  'needs_review',
  'stale',
  'awaiting_approval',
  'approved',
] as const;
export type CloseState = (typeof CLOSE_STATES)[number];

/** Where the close of one period and kind stands. */
export interface CalendarEntry {
  readonly period: string;
  readonly period_kind: PeriodKind;
  readonly state: CloseState;
  /** On the clock of the schedule's zone. */
  readonly due_at?: string;
  /** What it is waiting for, or what is wrong. */
  readonly note?: string;
  readonly record?: RunListing;
  /** The newest run, if it is not the run of record. */
  readonly latest?: RunListing;
}

type Standing = Pick<CalendarEntry, 'state' | 'note'>;

/** A mistyped period must not stay in the calendar for ever. */
const REFUSAL_SHOWN_MILLISECONDS = 31 * 86_400_000;

const inWords = (causes: readonly { text: string }[]): string => causes.map(({ text }) => text).join(' ');

function standingOf(run: RunListing): Standing {
  if (run.missing) return { state: 'missing', note: 'The log records the run, and its folder is gone.' };
  if (run.status === 'damaged') return { state: 'missing', note: run.message };
  if (run.stale) return { state: 'stale', note: inWords(run.stale_because) };
  if (run.approved) return { state: 'approved' };
  const lost = run.approval_ended === 'lost' ? 'The log has lost its approval.' : undefined;
  const rows = (run.counts?.rejected ?? 0) + (run.claims_rejected ?? 0);
  const rejected = rows > 0 ? [{ text: `Rows rejected: ${rows}.` }] : [];
  const doubts = [...run.review, ...rejected];
  return doubts.length > 0
    ? { state: 'needs_review', note: inWords(doubts) }
    : { state: 'awaiting_approval', note: lost };
}

/** Of a period with no run of record, from its newest run. */
function standingWithout({ status, voided, message }: RunListing): Standing {
  if (voided) return { state: 'void', note: 'Its run is void. Close it by hand.' };
  if (status === 'running') return { state: 'running' };
  return { state: status === 'cancelled' ? 'cancelled' : 'failed', note: message };
}

function standingOfDue(due: Due, scheduler: Scheduler): Standing {
  if (due.at > scheduler.now()) return { state: 'scheduled' };
  const holdup = scheduler.holdup(due.period);
  return { state: holdup?.refused ? 'refused' : scheduler.pastDeadline(due) ? 'overdue' : 'due', note: holdup?.text };
}

/** The latest run of each period that was refused, and so left no folder. */
function refusalsIn(entries: readonly AuditEntry[]): Map<string, { period: Period; entry: AuditEntry }> {
  const starts = new Map(entries.filter(({ action }) => action === 'started').map((entry) => [entry.run_id, entry]));
  const refusals = entries
    .filter(({ action, at }) => action === 'refused' && Date.parse(at) > Date.now() - REFUSAL_SHOWN_MILLISECONDS)
    .map((entry) => {
      const kind = starts.get(entry.run_id)?.details?.period_kind as PeriodKind | undefined;
      return { period: periodNamed(String(entry.period), kind ?? 'monthly'), entry };
    });
  return new Map(refusals.map((refusal) => [periodText(refusal.period), refusal]));
}

/** Each close that is scheduled or has been tried, latest first. */
export function closeCalendar(out: string, runs: readonly RunListing[], scheduler?: Scheduler): CalendarEntry[] {
  const dues = new Map(scheduler?.dues(scheduler.now()).map((due) => [periodText(due.period), due]));
  const refusals = refusalsIn(readAuditLog(out));
  const periods = [
    ...[...dues.values(), ...refusals.values()].map(({ period }) => period),
    ...runs.map(({ period, period_kind }) => periodNamed(period, period_kind ?? 'monthly')),
  ];
  const entries = [...new Map(periods.map((period) => [periodText(period), period]))].map(([name, period]) => {
    const close = { period: period.name, period_kind: period.kind };
    const [due, refusal] = [dues.get(name), refusals.get(name)?.entry];
    const own = runs.filter((run) => isSameClose(run, close));
    const record = runOfRecord(own, close);
    // The schedule still owes a period that has had only trials.
    const isOwed =
      due &&
      scheduler &&
      !own.some((run) => run.status === 'running' || isCloseOf(period, run, scheduler.schedule.time_zone));
    const owed = isOwed ? standingOfDue(due, scheduler) : undefined;
    const refused = refusal && (refusal.run_id ?? '') > (own[0]?.run_id ?? '');
    let standing: Standing;
    if (refused && (owed || !record)) standing = { state: 'refused', note: String(refusal.details?.message) };
    else standing = owed ?? (record ? standingOf(record) : standingWithout(own[0]));
    const latest = own[0] === record ? undefined : own[0];
    return { ...close, ...standing, due_at: due && wallText(due.at), record, latest };
  });
  return entries.sort(
    (a, b) => b.period.localeCompare(a.period) || PERIOD_MONTHS[b.period_kind] - PERIOD_MONTHS[a.period_kind],
  );
}

import { existsSync, rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { PeriodKind } from '../calendar/period.js';

import { InputError, RunFailure } from '../errors.js';
import { namesIn, readJson } from '../files/disk.js';
import type { Summary } from '../valuation/summary/summary.js';
import { type AuditEntry, readAuditLog } from './audit-log.js';
import { isLocked, lockFolder } from './lock.js';
import { type Manifest, RUN_FILES } from './manifest.js';
import type { Origin, RunRequest } from './run-request.js';

// The folders are the record. A run works in `<id>.partial`, and one rename makes it a finished run.

export const PARTIAL = '.partial';
export const STATE_FILE = 'state.json';
export const RUN_ID = /^\d{8}-\d{6}-[0-9a-z]{4}$/;

export interface Progress {
  readonly stage: 'valuing' | 'movement' | 'reporting';
  readonly rows: number;
  /** Of this stage, from 0 to 1. */
  readonly share: number;
  readonly workers: number;
  /** Chunks sent and not yet answered. */
  readonly waiting: number;
}

/** Why an unfinished run stopped, or how far it has come. */
export interface RunState {
  readonly status?: 'interrupted' | 'failed' | 'cancelled';
  readonly message?: string;
  readonly progress?: Progress;
}

export interface RunPlace {
  readonly run_id: string;
  readonly period: string;
  readonly directory: string;
  readonly finished: boolean;
}

export interface RunListing extends RunPlace, Partial<Origin>, Omit<RunState, 'status'> {
  readonly period_kind?: PeriodKind;
  readonly status: Manifest['status'] | NonNullable<RunState['status']> | 'running' | 'damaged';
  readonly counts?: Manifest['counts'];
  /** Empty until the run has finished. */
  readonly totals: Manifest['totals'];
  /** It is the period's run of record. */
  readonly approved: boolean;
  readonly approved_by?: string;
}

/** Newest first. */
export function runPlaces(out: string): RunPlace[] {
  const periods = namesIn(out).filter((name) => /^\d{4}-\d\d$/.test(name));
  return periods
    .flatMap((period) =>
      namesIn(join(out, period)).map((name) => ({
        run_id: basename(name, PARTIAL),
        period,
        directory: resolve(out, period, name),
        finished: !name.endsWith(PARTIAL),
      })),
    )
    .filter(({ run_id }) => RUN_ID.test(run_id))
    .sort((a, b) => (a.run_id < b.run_id ? 1 : -1));
}

/** By its id, its folder, or enough of the start or end of its id. */
export function findRun(out: string, name: string): RunPlace {
  const wanted = basename(name, PARTIAL);
  const found = runPlaces(out).filter(({ run_id }) => wanted && (run_id.startsWith(wanted) || run_id.endsWith(wanted)));
  if (found.length === 1) return found[0];
  if (found.length === 0)
    throw new InputError(`There is no run ${name} in ${resolve(out)}. "reserves runs" lists them.`);
  throw new InputError(`${name} could be any of ${found.length} runs. Give more of the id.`);
}

export function findFinishedRun(out: string, name: string): RunPlace {
  const place = findRun(out, name);
  if (!place.finished) throw new InputError(`Run ${place.run_id} has not finished. "reserves runs" shows its state.`);
  return place;
}

function readPart<Value>({ directory, run_id }: RunPlace, name: string): Value {
  const value = readJson<Value & { format?: number }>(join(directory, name));
  if (!value) throw new RunFailure(`The ${name} of run ${run_id} is missing or damaged.`);
  if (Number(value.format) > 1)
    throw new RunFailure(`Run ${run_id} was written by a later release. Upgrade to open it.`);
  return value;
}

export const manifestOf = (place: RunPlace): Manifest => readPart(place, RUN_FILES.manifest);
export const summaryOf = (place: RunPlace): Summary => readPart(place, RUN_FILES.summary);
export const requestOf = (place: RunPlace): RunRequest => readPart(place, RUN_FILES.request);
export const stateOf = (place: RunPlace): RunState => readJson(join(place.directory, STATE_FILE)) ?? {};

/** The latest approval of a period names its run of record. */
export function approvalOf(entries: readonly AuditEntry[], period: string): AuditEntry | undefined {
  return entries.findLast((entry) => entry.action === 'approved' && entry.period === period);
}

export function describeRun(
  out: string,
  place: RunPlace,
  entries: readonly AuditEntry[] = readAuditLog(out),
): RunListing {
  const request = readJson<RunRequest>(join(place.directory, RUN_FILES.request));
  const { period_kind, started_by, started_at, reason, rerun_of, scheduled } = request ?? {};
  const origin = {
    ...place,
    period_kind,
    started_by,
    started_at,
    reason,
    rerun_of,
    scheduled,
    totals: {},
    approved: false,
  };
  if (!place.finished) {
    const running = isLocked(lockFolder(out, place.run_id));
    const state = stateOf(place);
    const whole = place.directory.slice(0, -PARTIAL.length);
    if (existsSync(whole)) return describeRun(out, { ...place, directory: whole, finished: true }, entries);
    return { ...origin, ...state, status: running ? 'running' : (state.status ?? 'interrupted') };
  }
  const manifest = readJson<Manifest>(join(place.directory, RUN_FILES.manifest));
  if (!manifest?.totals) return { ...origin, status: 'damaged', message: 'Its manifest is missing or damaged.' };
  const approval = approvalOf(entries, place.period);
  const approved = approval?.run_id === place.run_id;
  const { status, counts, totals } = manifest;
  return { ...origin, status, counts, totals, approved, approved_by: approved ? approval.actor : undefined };
}

export function listRuns(out: string): RunListing[] {
  const entries = readAuditLog(out);
  return runPlaces(out).map((place) => describeRun(out, place, entries));
}

/** The approved run, else the latest finished. */
export function runOfRecord(out: string, period: string): RunPlace | undefined {
  const finished = runPlaces(out).filter((place) => place.period === period && place.finished);
  const approved = finished.length > 1 ? approvalOf(readAuditLog(out), period)?.run_id : undefined;
  return finished.find(({ run_id }) => run_id === approved) ?? finished[0];
}

/** Removes all but what a run starts with, such as the results of an attempt that died while publishing. */
export function clearResults(directory: string, keep: readonly string[] = []): void {
  for (const name of namesIn(directory)) {
    if (![...keep, 'inputs', RUN_FILES.request].includes(name)) rmSync(join(directory, name), { recursive: true });
  }
}

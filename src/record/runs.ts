import { basename, join, resolve } from 'node:path';
import { InputError, RunFailure } from '../errors.js';
import { namesIn, readJson, remove } from '../files/disk.js';
import type { Summary } from '../valuation/summary/summary.js';
import { type AuditEntry, readAuditLog } from './audit-log.js';
import { type Manifest, RUN_FILES } from './manifest.js';
import type { RunRequest } from './run-request.js';

// The folders are the record. A run works in `<id>.partial`, and one rename makes it a finished run.

export const PARTIAL = '.partial';
export const STATE_FILE = 'state.json';
export const PERIOD_FOLDER = /^\d{4}-(0[1-9]|1[0-2])$/;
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

/** Newest first. A folder that lies under another period than the log gives it is not that run. */
export function runPlaces(out: string, entries: readonly AuditEntry[] = readAuditLog(out)): RunPlace[] {
  const logged = new Map(entries.map(({ run_id, period }) => [run_id, period]));
  const periods = namesIn(out).filter((name) => PERIOD_FOLDER.test(name));
  return periods
    .flatMap((period) =>
      namesIn(join(out, period)).map((name) => ({
        run_id: basename(name, PARTIAL),
        period,
        directory: resolve(out, period, name),
        finished: !name.endsWith(PARTIAL),
      })),
    )
    .filter(({ run_id, period }) => RUN_ID.test(run_id) && (logged.get(run_id) ?? period) === period)
    .sort((a, b) => (a.run_id < b.run_id ? 1 : -1));
}

/** By its id, its folder, or enough of the start or end of its id. */
export function runNamed<Run extends { readonly run_id: string }>(runs: readonly Run[], name: string): Run | undefined {
  const wanted = basename(name, PARTIAL);
  const found = runs.filter(({ run_id }) => wanted && (run_id.startsWith(wanted) || run_id.endsWith(wanted)));
  if (found.length > 1) throw new InputError(`${name} could be any of ${found.length} runs. Give more of the id.`);
  return found[0];
}

export function noSuchRun(out: string, name: string): InputError {
  return new InputError(`There is no run ${name} in ${resolve(out)}. "reserves runs" lists them.`);
}

export function findRun(out: string, name: string): RunPlace {
  const entries = readAuditLog(out);
  const place = runNamed(runPlaces(out, entries), name);
  if (place) return place;
  const logged = entries.findLast(({ action, run_id = '' }) => action === 'finished' && runNamed([{ run_id }], name));
  if (!logged) throw noSuchRun(out, name);
  const folder = resolve(out, String(logged.period), String(logged.run_id));
  throw new InputError(`Run ${logged.run_id} is in the log, but its folder is missing. Put it back as ${folder}.`);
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

/** Removes all but what a run starts with, such as the results of an attempt that died while publishing. */
export function clearResults(directory: string, keep: readonly string[] = []): void {
  for (const name of namesIn(directory)) {
    if (![...keep, 'inputs', RUN_FILES.request].includes(name)) remove(join(directory, name));
  }
}

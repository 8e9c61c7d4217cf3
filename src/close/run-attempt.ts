import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Configuration } from '../configuration/configuration.js';
import { explanationOf, InputError, RunFailure, systemCodeOf } from '../errors.js';
import { chooseExecutor, type ExecutorChoice } from '../execution/choose-executor.js';
import { makeFolderAndParents, remove } from '../files/disk.js';
import { hasLog, logAction, recordHasGone } from '../record/audit-log.js';
import { CANCEL_FILE } from '../record/cancel.js';
import { Lock, lockFolder } from '../record/lock.js';
import type { Manifest } from '../record/manifest.js';
import type { RunRequest } from '../record/run-request.js';
import { PARTIAL, type RunPlace } from '../record/runs.js';
import { Attempt } from './attempt.js';
import { type Observer, SILENT } from './observer.js';
import { valueRun } from './value-run.js';
import { WORKER_SCRIPTS } from './workers/scripts.js';

export interface RunOptions extends ExecutorChoice {
  readonly out?: string;
  /** Who is acting: RESERVES_USER, else the system's user, if none is given. */
  readonly by?: string;
  readonly observer?: Observer;
  readonly signal?: AbortSignal;
}

export interface CloseResult extends Manifest {
  readonly directory: string;
}

export interface AttemptSetup {
  readonly out: string;
  readonly place: RunPlace;
  readonly configuration: Configuration;
  readonly actor: string;
  readonly first: boolean;
  /** It may make the output folder. */
  readonly mayBeginRecord?: boolean;
  readonly portfolioBytes?: number;
  /** Readies the folder, once the lock is held. */
  begin(): Promise<RunRequest>;
}

const WATCH_MILLISECONDS = 100;
const NO_SPACE = ['ENOSPC', 'EDQUOT', 'EFBIG'];

class Stopped extends RunFailure {}

function explained(error: unknown, out: string): unknown {
  const code = systemCodeOf(error) ?? '';
  return NO_SPACE.includes(code)
    ? new RunFailure(`There is no space left to write in ${out} (${code}). Free some.`)
    : error;
}

/** Leaves word of why the attempt ended. Each step may fail too, on a full disk, and the first cause is what counts. */
async function recordFailure(
  { out, place, actor, first }: AttemptSetup,
  attempt: Attempt,
  error: unknown,
): Promise<unknown> {
  const { run_id, period, directory } = place;
  if (existsSync(join(directory, CANCEL_FILE))) return new RunFailure(`Run ${run_id} was cancelled.`);
  const message = explanationOf(error);
  const refused = first && error instanceof InputError;
  const status = error instanceof Stopped ? 'interrupted' : 'failed';
  try {
    if (!refused) attempt.setState({ status, message });
    // A refused run's folder goes only once the log says why, so that the run is never unknown.
    await logAction(out, { action: refused ? 'refused' : status, actor, run_id, period, details: { message } }).finally(
      () => refused && remove(directory),
    );
  } catch (second) {
    attempt.observer.warn(`The failure could not be recorded: ${explanationOf(second)}`);
  }
  if (error instanceof InputError || !(error instanceof RunFailure || systemCodeOf(error))) return error;
  return new RunFailure(`${message} The run is unfinished: "reserves resume ${run_id}" carries on with it.`);
}

/** Holds the run's lock for one attempt, stops it when told to, and records how it ended. */
export async function runAttempt(setup: AttemptSetup, options: RunOptions): Promise<CloseResult> {
  const { out, place, configuration, actor } = setup;
  const { observer = SILENT, signal } = options;
  const { execution, redis } = configuration.settings;
  observer.started?.(place.run_id);
  const executor = await chooseExecutor(
    WORKER_SCRIPTS,
    { ...options, redis: options.redis ?? redis },
    place.run_id,
    execution,
    observer,
    setup.portfolioBytes,
  );
  const stopper = new AbortController();
  const stop = (): void => {
    stopper.abort(new Stopped('The run was stopped.'));
    executor.abort(stopper.signal.reason);
  };
  let lock: Lock | undefined;
  const watch = setInterval(() => {
    if (lock?.lost || existsSync(join(place.directory, CANCEL_FILE))) stop();
  }, WATCH_MILLISECONDS);
  signal?.addEventListener('abort', stop);
  if (signal?.aborted) stop();
  let attempt: Attempt | undefined;
  try {
    if (setup.mayBeginRecord) makeFolderAndParents(out);
    lock = Lock.take(lockFolder(out, place.run_id));
    if (!lock) throw new InputError(`Run ${place.run_id} is still running.`);
    attempt = new Attempt(out, place, await setup.begin(), configuration, executor, observer, actor, stopper.signal);
    observer.recorded?.(place.run_id);
    const manifest = await valueRun(attempt);
    observer.finished?.({ status: manifest.status, counts: manifest.counts });
    return { ...manifest, directory: place.directory.slice(0, -PARTIAL.length) };
  } catch (error) {
    if (attempt && !hasLog(out))
      throw new RunFailure(`${recordHasGone(out)} Then "reserves resume ${place.run_id}" carries on with the run.`);
    throw attempt && !lock?.lost ? await recordFailure(setup, attempt, explained(error, out)) : explained(error, out);
  } finally {
    clearInterval(watch);
    signal?.removeEventListener('abort', stop);
    lock?.release();
    if (lock && !existsSync(place.directory)) remove(lockFolder(out, place.run_id));
    await executor.close();
  }
}

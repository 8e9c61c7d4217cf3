import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Period, periodNamed, periodText } from '../calendar/period.js';
import type { Configuration } from '../configuration/configuration.js';
import { controlPath } from '../configuration/configured-portfolio.js';
import { InputError } from '../errors.js';
import { asJson, readJson, replaceFile } from '../files/disk.js';
import { archivedConfiguration, inputOf, unchangedInput } from '../record/archive.js';
import { logAction } from '../record/audit-log.js';
import { CANCEL_FILE } from '../record/cancel.js';
import { type Manifest, RUN_FILES } from '../record/manifest.js';
import { actorOr, NO_PREVIOUS, type RunRequest, statedReason } from '../record/run-request.js';
import { clearResults, findRun, manifestOf, type RunPlace, requestOf, stateOf } from '../record/runs.js';
import { extractOf, registerOf, stampedNow } from '../record/staleness.js';
import { FIRST_RULES, RULES } from '../rules.js';
import { reportedPath } from './parallel/reported-input.js';
import { type CloseResult, type RunOptions, runAttempt } from './run-attempt.js';
import { type CloseOptions, type Provenance, runClose } from './run-close.js';

/** The run's archived configuration. Whatever is valued today is valued under today's rules. */
async function underTodaysRules(place: RunPlace): Promise<Configuration> {
  const request = requestOf(place);
  const rules = request.rules ?? FIRST_RULES;
  return archivedConfiguration(place, request, Math.max(rules, RULES)).catch((error) => {
    if (rules >= RULES || !(error instanceof InputError)) throw error;
    throw new InputError(
      `${error.message}\nRun ${place.run_id} was begun under earlier rules. Mend your own configuration, and give it to "reserves rerun ${place.run_id} --config FILE --reason TEXT".`,
    );
  });
}

/** Finishes a run from its own archive. One that has finished already is returned as it is. */
export async function resumeClose(run: string, options: RunOptions = {}): Promise<CloseResult> {
  const out = resolve(options.out ?? 'reports');
  const place = findRun(out, run);
  const { run_id, period, directory } = place;
  if (place.finished) return { ...manifestOf(place), directory };
  const actor = actorOr(options.by);
  const configuration = await underTodaysRules(place);
  async function begin(): Promise<RunRequest> {
    if (stateOf(place).status === 'cancelled' || existsSync(join(directory, CANCEL_FILE))) {
      throw new InputError(`Run ${run_id} was cancelled. Rerun it to value its inputs.`);
    }
    const request = requestOf(place);
    const begunUnder = request.rules ?? FIRST_RULES;
    // No figure that was worked out under other rules is kept.
    clearResults(directory, begunUnder === RULES ? ['work'] : []);
    const details = begunUnder === RULES ? undefined : { begun_under_rules: begunUnder, rules: RULES };
    await logAction(out, { action: 'resumed', actor, run_id, period, details });
    if (!details) return request;
    options.observer?.info(`Run ${run_id} began under earlier rules, so it is valued again from its first row.`);
    const corrected = { ...request, rules: RULES };
    replaceFile(join(directory, RUN_FILES.request), asJson(corrected));
    return corrected;
  }
  return runAttempt({ out, place, configuration, actor, first: false, begin }, options);
}

export interface RerunOptions extends RunOptions {
  readonly reason: string;
  /** Corrections. What is not given comes from the run's archive. */
  readonly portfolio?: string;
  readonly control?: string;
  readonly claims?: string;
  readonly reported?: string;
  readonly configuration?: Configuration;
  readonly previous?: string;
}

/** The archived register goes with its archived control file, and a corrected one with that file as it is now. */
async function registerInputs(
  place: RunPlace,
  period: Period,
  { settings }: Configuration,
  corrected: string | undefined,
): Promise<Pick<CloseOptions, 'claims' | 'claimsControl'> & { provenance: Provenance }> {
  const request = requestOf(place);
  const archived = corrected ? undefined : inputOf(request, 'claims');
  const control = archived && inputOf(request, 'claims_control');
  const claims_control_file = controlPath(settings.claims, undefined, period) ?? request.claims_control_file;
  const register = registerOf(request);
  return {
    claims: archived && (await unchangedInput(place, archived)),
    claimsControl: control ? await unchangedInput(place, control) : claims_control_file,
    provenance: { claims_control_file, claims_extract: register && corrected ? stampedNow(register) : register },
  };
}

/** What a rerun values: the run's archive, but for any corrections. */
export async function rerunInputs(
  out: string,
  run: string,
  corrections: Pick<RerunOptions, 'portfolio' | 'control' | 'claims' | 'reported' | 'configuration' | 'previous'>,
): Promise<CloseOptions & { provenance: Provenance }> {
  const place = findRun(out, run);
  const request = requestOf(place);
  const archived = inputOf(request, 'portfolio');
  const portfolio = corrections.portfolio ?? (archived && (await unchangedInput(place, archived)));
  if (!portfolio) throw new InputError(`Run ${place.run_id} stopped before it had archived its portfolio. Give one.`);
  const period = periodNamed(request.period, request.period_kind);
  const { settings } = corrections.configuration ?? {};
  const control_file = controlPath(settings?.portfolio, corrections.control, period) ?? request.control_file;
  // The archived portfolio goes with the archived control file, and a corrected one with that file as it is now.
  const sameControl = !corrections.control && !corrections.portfolio && inputOf(request, 'control');
  const reported_file = reportedPath(settings, corrections.reported, period) ?? request.reported_file;
  // The archived figures serve unless another file is named, or pruning has removed them.
  const isPruned = readJson<Manifest>(join(place.directory, RUN_FILES.manifest))?.pruned;
  const sameReported =
    !corrections.reported && reported_file === request.reported_file && !isPruned && inputOf(request, 'reported');
  const extract = extractOf(request);
  const configuration = corrections.configuration ?? (await underTodaysRules(place));
  const register =
    configuration.settings.claims && (await registerInputs(place, period, configuration, corrections.claims));
  return {
    claims: corrections.claims ?? register?.claims,
    claimsControl: register?.claimsControl,
    provenance: {
      ...register?.provenance,
      rerun_of: place.run_id,
      control_file,
      reported_file,
      extract: extract && corrections.portfolio ? stampedNow(extract) : extract,
    },
    portfolio,
    control: sameControl ? await unchangedInput(place, sameControl) : control_file,
    reported: sameReported ? await unchangedInput(place, sameReported) : reported_file,
    period: periodText(period),
    configuration,
    previous: corrections.previous ?? (request.previous_named ? (request.previous_run ?? NO_PREVIOUS) : undefined),
  };
}

/** A new run of the same period. The old one stays. */
export async function rerunClose(
  run: string,
  options: RerunOptions,
  provenance: Provenance = {},
): Promise<CloseResult> {
  const out = resolve(options.out ?? 'reports');
  const reason = statedReason(options.reason, 'A rerun');
  const { provenance: inherited, ...inputs } = await rerunInputs(out, run, options);
  return runClose({ ...options, ...inputs, reason, out }, { ...provenance, ...inherited });
}

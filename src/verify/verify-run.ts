import { isExplained, messageOf, systemCodeOf } from '../errors.js';
import { logAction } from '../record/audit-log.js';
import { checkFiles } from '../record/check-files.js';
import { correctionsFor } from '../record/corrections.js';
import { acknowledgedBreaks } from '../record/log-breaks.js';
import type { AppliedCorrection } from '../record/manifest.js';
import { recordedRun, recordedRuns } from '../record/run-list.js';
import { actorOr } from '../record/run-request.js';
import { findFinishedRun } from '../record/runs.js';
import { withStoredRun } from '../record/stored-run.js';
import { recomputeClaims } from './check-claims.js';
import { checkConversion } from './check-conversion.js';
import { checkJournal } from './check-journal.js';
import { checkReserves } from './check-reserves.js';
import { checkTechnical } from './check-technical.js';
import { checkTotals } from './check-totals.js';

export interface Verification {
  readonly run_id: string;
  readonly ok: boolean;
  /** Absent if every policy was recomputed. */
  readonly seed?: string;
  readonly recomputed: number;
  /** With a claims register: its used claims, all of which are added up again. */
  readonly claims_recomputed?: number;
  /** With IFRS 17: its groups, all of which are measured again, and those also set beside their policies. */
  readonly ifrs17_recomputed?: { readonly groups: number; readonly against_policies: number };
  readonly problems: readonly string[];
  /** Only its hashes could be checked. */
  readonly pruned?: true;
  /** That it is void or lacks its IFRS 17 part, and each acknowledged break in the log. */
  readonly notes: readonly string[];
  /** The run is checked under its own rules. These came later, and may change its figures. */
  readonly corrections: readonly AppliedCorrection[];
  /** The hash of the log's entry for this check. Absent if the folder cannot be written to. */
  readonly log_hash?: string;
}

export async function verifyRun(
  out: string,
  run: string,
  options: { all?: boolean; seed?: string; by?: string } = {},
): Promise<Verification> {
  const place = findFinishedRun(out, run);
  const { run_id, period } = place;
  const seed = options.all ? undefined : (options.seed ?? run_id);
  let recomputed = 0;
  let claims_recomputed: number | undefined;
  let ifrs17_recomputed: Verification['ifrs17_recomputed'];
  let isLacking = false;
  let corrections: AppliedCorrection[] = [];
  const { pruned, voided } = recordedRun(out, recordedRuns(out), run_id);
  const figureChecks = [
    () => checkTotals(place),
    () =>
      withStoredRun(place, async (stored) => {
        const { ifrs17 } = stored.manifest;
        const groups =
          ifrs17?.status === 'measured'
            ? await new (await import('./check-ifrs17.js')).Ifrs17Check(out, stored, ifrs17).choose(seed)
            : undefined;
        const result = await checkReserves(stored, seed, groups?.visit);
        ifrs17_recomputed = groups?.counts;
        isLacking = ifrs17?.status === 'missing';
        recomputed = result.recomputed;
        corrections = await correctionsFor(stored);
        const claims = await recomputeClaims(stored);
        if (stored.manifest.claims) claims_recomputed = claims.used;
        return [
          ...result.problems,
          ...claims.problems,
          ...(await checkConversion(stored)),
          ...(await checkTechnical(stored, claims.reserves)),
          ...(await checkJournal(stored)),
          ...(groups?.problems() ?? []),
        ];
      }),
  ];
  const found = new Set<string>();
  for (const check of [() => checkFiles(out, place), ...(pruned ? [] : figureChecks)]) {
    const problems = await check().catch((error) => {
      if (found.size > 0 || isExplained(error)) return [messageOf(error)];
      throw error;
    });
    for (const problem of problems) found.add(problem);
  }
  const ok = found.size === 0;
  // An auditor's copy may be read-only.
  const entry = await logAction(out, {
    action: 'verified',
    actor: actorOr(options.by),
    run_id,
    period,
    details: { ok, seed, recomputed },
  }).catch((error) => {
    if (!systemCodeOf(error)) throw error;
  });
  const notes = [
    ...(voided ? [`Run ${run_id} is void.`] : []),
    ...(isLacking ? ['Its IFRS 17 part is missing.'] : []),
    ...acknowledgedBreaks(out),
  ];
  return {
    run_id,
    ok,
    seed,
    recomputed,
    claims_recomputed,
    ifrs17_recomputed,
    problems: [...found],
    pruned: pruned || undefined,
    notes,
    corrections,
    log_hash: entry?.hash,
  };
}

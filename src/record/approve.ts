import { closeName } from '../calendar/period.js';
import { InputError, NotAllowed, ReasonNeeded } from '../errors.js';
import { type AuditEntry, decideAndLog } from './audit-log.js';
import { checkFiles } from './check-files.js';
import { isHeld, rejectedRows } from './manifest.js';
import { recordedRun } from './run-list.js';
import { approvedRun } from './run-of-record.js';
import { isSameActor } from './run-request.js';
import { findFinishedRun, manifestOf } from './runs.js';
import { listRuns, type RunListing } from './staleness.js';

/** Throws if this person cannot approve the run, whatever their reason. */
export function refuseApproval(run: RunListing, by: string): void {
  const { run_id, started_by = '' } = run;
  if (isSameActor(by, '')) throw new InputError('An approval needs the name of the approver.');
  if (isSameActor(by, started_by))
    throw new NotAllowed(`${started_by} prepared run ${run_id}, so someone else must approve it.`);
  if (run.approved) throw new InputError(`${run.approved_by} has already approved run ${run_id}.`);
  const obstacle = run.voided
    ? 'It is void.'
    : run.pruned
      ? 'It has been pruned.'
      : run.status === 'damaged' && run.message;
  if (obstacle) throw new InputError(`Run ${run_id} cannot be approved. ${obstacle}`);
}

/** Why the approval needs a reason, if it does. */
function needForReason(run: RunListing, standing: RunListing | undefined): string | undefined {
  const manifest = manifestOf(run);
  const asItIs = (state: string, causes: readonly { text: string }[] = []): string =>
    [`Run ${run.run_id} ${state}.`, ...causes.map(({ text }) => text), 'Give a reason to approve it as it is.'].join(
      ' ',
    );
  if (isHeld(manifest)) return asItIs('needs review', run.review);
  if (rejectedRows(manifest) > 0) return asItIs(`has rejected rows (${rejectedRows(manifest)})`);
  if (manifest.gated && run.stale) return asItIs('is stale', run.stale_because);
  return (
    standing && `Run ${standing.run_id} is the run of record for ${closeName(run)}. Give a reason to supersede it.`
  );
}

/** Makes a run the run of record of its period and kind. The approval is an entry in the log: the run's files stay. */
export async function approveRun(out: string, name: string, by: string, why?: string): Promise<AuditEntry> {
  const place = findFinishedRun(out, name);
  const { run_id, period } = place;
  const reason = why?.trim() || undefined;
  refuseApproval(recordedRun(out, listRuns(out), run_id), by);
  const [problem] = await checkFiles(out, place);
  if (problem) throw new InputError(`Run ${run_id} cannot be approved. ${problem}`);
  return decideAndLog(out, () => {
    const runs = listRuns(out);
    const run = recordedRun(out, runs, run_id);
    refuseApproval(run, by);
    const standing = approvedRun(runs, run);
    const need = reason ? undefined : needForReason(run, standing);
    if (need) throw new ReasonNeeded(need);
    const findings = [...run.review, ...run.stale_because].map(({ code }) => code);
    const details = {
      period_kind: run.period_kind,
      supersedes: standing?.run_id,
      despite: findings.length > 0 ? findings : undefined,
    };
    return { action: 'approved', actor: by.trim(), run_id, period, reason, details };
  });
}

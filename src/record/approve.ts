import { InputError, NotAllowed } from '../errors.js';
import { type AuditEntry, decideAndLog } from './audit-log.js';
import { checkFiles } from './check-files.js';
import { isSameActor } from './run-request.js';
import { approvalOf, findFinishedRun, manifestOf } from './runs.js';

/** Makes a run its period's run of record. The approval is an entry in the log: the run's files stay as they are. */
export async function approveRun(out: string, run: string, by: string, reason?: string): Promise<AuditEntry> {
  const place = findFinishedRun(out, run);
  const { run_id, period } = place;
  const manifest = manifestOf(place);
  const stated = reason?.trim() || undefined;
  if (isSameActor(by, '')) throw new InputError('An approval needs the name of the approver.');
  if (isSameActor(by, manifest.started_by)) {
    throw new NotAllowed(`${manifest.started_by} prepared run ${run_id}, so someone else must approve it.`);
  }
  if (manifest.counts.rejected > 0 && !stated) {
    throw new InputError(
      `Run ${run_id} has rejected rows (${manifest.counts.rejected}). Give a reason to approve it as it is.`,
    );
  }
  const [problem] = await checkFiles(out, place);
  if (problem) throw new InputError(`Run ${run_id} cannot be approved. ${problem}`);
  return decideAndLog(out, (entries) => {
    const standing = approvalOf(entries, period);
    if (standing?.run_id === run_id) throw new InputError(`${standing.actor} has already approved run ${run_id}.`);
    if (standing && !stated) {
      throw new InputError(`Run ${standing.run_id} is the run of record for ${period}. Give a reason to supersede it.`);
    }
    return {
      action: 'approved',
      actor: by.trim(),
      run_id,
      period,
      reason: stated,
      details: { supersedes: standing?.run_id },
    };
  });
}

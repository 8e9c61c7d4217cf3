import { InputError } from '../errors.js';
import { type AuditEntry, decideAndLog } from './audit-log.js';
import { recordedRun, recordedRuns } from './run-list.js';
import { statedReason } from './run-request.js';

/** Says for good that a run does not count. Its files stay, and it loses any approval. */
export function voidRun(out: string, name: string, by: string, why: string | undefined): Promise<AuditEntry> {
  const reason = statedReason(why, 'Voiding a run');
  const { run_id } = recordedRun(out, recordedRuns(out), name);
  return decideAndLog(out, () => {
    const { period, period_kind, finished, voided, approved_by } = recordedRun(out, recordedRuns(out), run_id);
    if (!finished) throw new InputError(`Run ${run_id} has not finished. Cancel it instead.`);
    if (voided) throw new InputError(`Run ${run_id} is void already.`);
    return {
      action: 'voided',
      actor: by,
      run_id,
      period,
      reason,
      details: { period_kind, was_approved_by: approved_by },
    };
  });
}

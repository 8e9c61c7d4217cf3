import { type AuditEntry, readAuditLog } from '../../record/audit-log.js';
import { isSameActor } from '../../record/run-request.js';
import { approvalOf, describeRun, type RunListing } from '../../record/runs.js';
import { mayAct } from '../../record/tokens.js';
import type { Backend } from '../backend.js';
import { type Content, figure, type Html, html, moment, notice, section, table } from '../html/html.js';
import { form, page, runLink, statusBadge } from '../html/layout.js';
import type { User } from '../route.js';
import { resultSections } from './run-results.js';

const STAGES = { valuing: 'Valuing', movement: 'Matching with the previous period', reporting: 'Writing the report' };

function progressOf({ progress }: RunListing): Html {
  const words = progress
    ? `${STAGES[progress.stage]}: ${figure(progress.rows)} rows. Workers: ${progress.workers}; chunks in the queue: ${progress.waiting}.`
    : 'Archiving the inputs, and waiting for a worker.';
  return html`<div id="live"><progress aria-label="Progress" ${progress && html`value="${progress.share}"`}></progress><p>${words}</p></div>
    <noscript><meta http-equiv="refresh" content="3"></noscript>`;
}

function approvalStep(run: RunListing, user: User, standing: AuditEntry | undefined): Content {
  if (run.approved) return html`<p>${run.approved_by} approved it as the run of record for ${run.period}.</p>`;
  const other =
    standing?.run_id &&
    html`<p>The run of record is ${runLink(standing.run_id)}. Approving this one supersedes it.</p>`;
  if (!mayAct(user.role, 'approver') || isSameActor(user.name, run.started_by ?? ''))
    return [other, html`<p>To become the run of record, it needs an approver other than ${run.started_by}.</p>`];
  const needed = Boolean(standing) || run.status === 'complete_with_rejects';
  const fields = html`<p>${run.status === 'complete' ? 'No row was rejected. Review the figures below, then approve it' : 'Or approve it as it is,'} as the run of record for ${run.period}.</p>
    <label>Reason for approving <small>${!needed && '(optional)'}</small><input name="reason" maxlength="1000" ${needed && 'required'}></label>
    <div class="actions"><button>Approve</button></div>`;
  return [other, form(user, `/runs/${run.run_id}/approve`, fields)];
}

/** Each state says what to do next. */
function nextStep(run: RunListing, user: User, standing: AuditEntry | undefined): Html {
  const button = (action: string, label: string, style = ''): Html =>
    form(user, `/runs/${run.run_id}/${action}`, html`<button class="${style}">${label}</button>`);
  const rerun = html`<a class="button quiet" href="/start?run=${run.run_id}">Rerun</a>`;
  const actions = (...buttons: Html[]): Content =>
    mayAct(user.role, 'operator')
      ? html`<div class="actions">${buttons}</div>`
      : !run.finished && html`<p class="soft">An operator can act on it.</p>`;
  const cancel = button('cancel', 'Cancel the run', 'quiet');
  switch (run.status) {
    case 'running':
      return notice(
        'plain',
        progressOf(run),
        html`<p>You can leave this page: the run carries on.</p>`,
        actions(cancel),
      );
    case 'failed':
    case 'interrupted':
      return notice(
        'bad',
        html`<p>${run.message ?? 'Its process ended before it had finished.'}</p><p>It has no totals yet. Mend the cause, then resume it: what it had valued is kept.</p>`,
        actions(button('resume', 'Resume'), cancel),
      );
    case 'cancelled':
    case 'damaged':
      return notice('plain', html`<p>${run.message} Rerun it to value its archived inputs.</p>`, actions(rerun));
    case 'complete_with_rejects':
      return notice(
        'warn',
        html`<p><strong>The totals leave out the rejected rows.</strong> Mend the rows listed below, and rerun with the corrected extract.</p>`,
        actions(rerun),
        approvalStep(run, user, standing),
      );
    default:
      return notice('good', approvalStep(run, user, standing), actions(rerun));
  }
}

export async function runPage(backend: Backend, user: User, runId: string): Promise<Html> {
  const entries = readAuditLog(backend.out);
  const run = describeRun(backend.out, backend.place(runId), entries);
  const trail = entries
    .filter(({ run_id, details }) => run_id === run.run_id || details?.supersedes === run.run_id)
    .map(({ at, action, actor, reason, details, run_id }) => [
      html`<time>${moment(at)}</time>`,
      run_id === run.run_id ? action : 'superseded',
      actor,
      reason ?? String(details?.message ?? ''),
    ]);
  const origin =
    run.rerun_of &&
    html` Rerun of ${runLink(run.rerun_of)}: <a href="/compare?before=${run.rerun_of}&amp;after=${run.run_id}">compare them</a>.`;
  return page(
    user,
    `Close of ${run.period}`,
    html`<h1>Close of ${run.period} ${statusBadge(run)}</h1>
      <p class="soft">Run ${run.run_id}, started by ${run.started_by} at ${moment(run.started_at)}${run.reason && ` (${run.reason})`}.${origin}</p>`,
    nextStep(run, user, approvalOf(entries, run.period)),
    run.counts && (await resultSections(run)),
    section('Audit trail', table('Audit trail', ['When', 'Action', 'By', 'Why'], trail)),
  );
}

import { closeName } from '../../calendar/period.js';
import { type AuditEntry, readAuditLog } from '../../record/audit-log.js';
import { listRuns, type RunListing, staleAfter } from '../../record/staleness.js';
import { mayAct } from '../../record/tokens.js';
import type { Backend } from '../backend.js';
import { statusBadges } from '../html/badges.js';
import { type Content, figure, type Html, html, list, moment, notice, section, table } from '../html/html.js';
import { form, page, runLink } from '../html/layout.js';
import type { User } from '../route.js';
import { approvalSection } from './approval.js';
import { reviewNotice } from './findings.js';
import { resultSections } from './run-results.js';

const STAGES = { valuing: 'Valuing', movement: 'Matching with the previous period', reporting: 'Writing the report' };

function progressOf({ progress }: RunListing): Html {
  const words = progress
    ? `${STAGES[progress.stage]}: ${figure(progress.rows)} rows. Workers: ${progress.workers}; chunks in the queue: ${progress.waiting}.`
    : 'Archiving the inputs, and waiting for a worker.';
  return html`<div id="live"><progress aria-label="Progress" ${progress && html`value="${progress.share}"`}></progress><p>${words}</p></div>
    <noscript><meta http-equiv="refresh" content="3"></noscript>`;
}

/** What is true of a finished run now, with the tone of the worst of it. */
function standingOf(run: RunListing, runs: readonly RunListing[]): ['good' | 'warn' | 'bad' | 'plain', Content] {
  const reserves = Object.entries(run.totals).map(([currency, { reserve }]) => `${currency} ${figure(reserve)}`);
  const later = staleAfter(runs, run.period).filter((each) =>
    each.stale_because.some(({ opening }) => opening === run.run_id),
  );
  const bad = [
    run.voided && html`<p><strong>This run is void.</strong> It cannot be approved, and no close opens from it.</p>`,
    run.missing &&
      html`<p><strong>The log records this run, and its folder is gone.</strong> ${reserves.length > 0 && `Its reserve was ${reserves.join(', ')}.`}</p>`,
    run.approval_ended === 'lost' &&
      html`<p><strong>The log has lost this run's approval.</strong> Approve it again.</p>`,
  ];
  const warnings = [
    run.status === 'complete_with_rejects' &&
      html`<p><strong>The totals leave out the rejected rows.</strong> Mend the rows listed below, and rerun with the corrected extract.</p>`,
    run.stale &&
      html`<p><strong>This run is stale.</strong> ${run.stale_because.map(({ text }) => `${text} `)}A rerun brings it up to date.</p>`,
    later.length > 0 && [
      html`<p>These later closes do not open from this run, so they are stale:</p>`,
      list(later.map((each) => html`${closeName(each)}, run ${runLink(each.run_id)}`)),
    ],
  ];
  const facts = [
    run.approved && html`<p>${run.approved_by} approved it as the run of record for ${closeName(run)}.</p>`,
    run.approval_ended === 'superseded' && html`<p>It was approved, and a later approval has superseded it.</p>`,
    run.pruned &&
      html`<p>Its personal data has been removed${run.archived_to && `, and the whole run is kept in ${run.archived_to}`}.</p>`,
    run.needs_review && html`<p>If the extract is wrong, rerun with the right one.</p>`,
  ];
  const words = [...bad, ...warnings, ...facts].filter(Boolean);
  const tone = bad.some(Boolean) ? 'bad' : warnings.some(Boolean) ? 'warn' : run.approved ? 'good' : 'plain';
  return [
    tone,
    words.length > 0 ? words : html`<p>No row was rejected. It is not approved: that is done below the figures.</p>`,
  ];
}

/** Each state says what to do next. */
function nextStep(run: RunListing, runs: readonly RunListing[], user: User): Html {
  const button = (action: string, label: string, style = ''): Html =>
    form(user, `/runs/${run.run_id}/${action}`, html`<button class="${style}">${label}</button>`);
  const rerun = html`<a class="button ${!run.stale && 'quiet'}" href="/start?run=${run.run_id}">Rerun</a>`;
  const actions = (...buttons: Html[]): Content =>
    mayAct(user.role, 'operator')
      ? html`<div class="actions">${buttons}</div>`
      : !run.finished && html`<p class="soft">An operator can act on it.</p>`;
  const cancel = button('cancel', 'Cancel the run', 'quiet');
  if (run.missing) return notice(...standingOf(run, runs));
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
    default:
      return notice(...standingOf(run, runs), actions(rerun));
  }
}

function auditTrail(run: RunListing, entries: readonly AuditEntry[], timeZone: string): Html {
  const supersedes = ({ details }: AuditEntry): boolean => details?.supersedes === run.run_id && !run.approved;
  const trail = entries
    .filter((entry) => entry.run_id === run.run_id || supersedes(entry))
    .map(({ at, action, actor, reason, details, run_id }) => [
      html`<time>${moment(at, timeZone)}</time>`,
      run_id === run.run_id ? action : 'superseded',
      actor,
      reason ?? String(details?.message ?? ''),
    ]);
  return section('Audit trail', table('Audit trail', ['When', 'Action', 'By', 'Why'], trail));
}

export async function runPage(backend: Backend, user: User, runId: string): Promise<Html> {
  const { out, timeZone } = backend;
  const runs = listRuns(out);
  const run = backend.run(runId, runs);
  const origin =
    run.rerun_of &&
    html` Rerun of ${runLink(run.rerun_of)}: <a href="/compare?before=${run.rerun_of}&amp;after=${run.run_id}">compare them</a>.`;
  return page(
    user,
    `Close of ${closeName(run)}`,
    html`<h1>Close of ${closeName(run)} ${statusBadges(run)}</h1>
      <p class="soft">Run ${run.run_id}, started by ${run.started_by} at ${moment(run.started_at, timeZone)}${run.reason && ` (${run.reason})`}.${origin}</p>`,
    reviewNotice(run.review, run.needs_review),
    nextStep(run, runs, user),
    run.counts && !run.missing && (await resultSections(run)),
    approvalSection(run, runs, user),
    auditTrail(run, readAuditLog(out), timeZone),
  );
}

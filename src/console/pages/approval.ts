import * as z from 'zod';
import { closeName } from '../../calendar/period.js';
import { approveRun, refuseApproval } from '../../record/approve.js';
import { companyTotalOf, isUsable } from '../../record/run-list.js';
import { approvedRun } from '../../record/run-of-record.js';
import { isSameActor } from '../../record/run-request.js';
import { listRuns, type RunListing, staleOnceApproved } from '../../record/staleness.js';
import { mayAct } from '../../record/tokens.js';
import { reason } from '../api/shapes.js';
import { type Content, figure, type Html, html, list, notice, section, table } from '../html/html.js';
import { form, page, runLink } from '../html/layout.js';
import { type Route, route, type User } from '../route.js';
import { countsInWords, reviewNotice } from './findings.js';

const reasonField = (value = ''): Html =>
  html`<label>Reason for approving <small>for the audit trail</small><input name="reason" required maxlength="1000" value="${value}"></label>`;

function supersedes(run: RunListing, runs: readonly RunListing[]): Content {
  const standing = approvedRun(runs, run);
  return standing && html`<p>The run of record is ${runLink(standing.run_id)}. Approving this one supersedes it.</p>`;
}

/** It stands below the findings and the figures, so that they are passed on the way to it. */
export function approvalSection(run: RunListing, runs: readonly RunListing[], user: User): Content {
  if (run.approved || run.pruned || !isUsable(run)) return undefined;
  const mayApprove = mayAct(user.role, 'approver') && !isSameActor(user.name, run.started_by ?? '');
  const fields = html`${reasonField()}<div class="actions"><button>Approve</button> <small>You confirm it on the next page.</small></div>`;
  return section(
    'Approval',
    supersedes(run, runs),
    mayApprove
      ? form(user, `/runs/${run.run_id}/approve`, fields)
      : html`<p>To become the run of record, it needs an approver other than ${run.started_by}.</p>`,
  );
}

function confirmationPage(run: RunListing, runs: readonly RunListing[], user: User, stated = ''): Html {
  const totals = Object.entries(run.totals).map(([currency, total]) => [
    currency,
    ...[total.reserve, total.policies].map(figure),
  ]);
  const company = companyTotalOf(run);
  if (company) totals.push([`All, in ${company.currency}`, figure(company.reserve), figure(run.counts?.valued ?? '')]);
  const later = staleOnceApproved(runs, run).map((each) => html`${closeName(each)}, run ${runLink(each.run_id)}`);
  const fields = html`<input type="hidden" name="confirmed" value="true">${reasonField(stated)}
    <div class="actions"><button>Confirm the approval</button><a class="button quiet" href="/runs/${run.run_id}">Go back</a></div>`;
  return page(
    user,
    'Confirm the approval',
    html`<h1>Approve ${closeName(run)}?</h1><p class="soft">Run ${run.run_id} is not approved until you confirm it.</p>`,
    reviewNotice(run.review),
    run.stale && notice('warn', html`<h2>This run is stale</h2>`, list(run.stale_because.map(({ text }) => text))),
    section(
      `You sign these figures as ${user.name}`,
      run.counts && html`<p>${countsInWords(run.counts, 'valued')}</p>`,
      table('Totals', ['Currency', 'Reserve', 'Policies'], totals, 1),
      supersedes(run, runs),
      later.length > 0 && [html`<p>These later closes will be stale, and will need a rerun:</p>`, list(later)],
      form(user, `/runs/${run.run_id}/approve`, fields),
    ),
  );
}

export const APPROVAL_ROUTE: Route<unknown> = route({
  method: 'POST',
  url: '/runs/:run/approve',
  role: 'approver',
  input: z.strictObject({ reason: reason.optional(), confirmed: z.stringbool().optional() }),
  async handle({ backend, user, params, input, reply }) {
    const runs = listRuns(backend.out);
    const run = backend.run(backend.finished(params.run).run_id, runs);
    refuseApproval(run, user.name);
    if (!input.confirmed || !input.reason) return confirmationPage(run, runs, user, input.reason);
    await approveRun(backend.out, run.run_id, user.name, input.reason);
    return reply.redirect(`/runs/${run.run_id}`, 303);
  },
});

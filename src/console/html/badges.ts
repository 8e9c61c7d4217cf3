import type { RunListing } from '../../record/staleness.js';
import type { CloseState } from '../../service/close-calendar.js';
import { type Html, html } from './html.js';

type Badge = readonly [words: string, tone: '' | 'good' | 'warn' | 'bad'];

const STATUSES: Record<RunListing['status'], Badge> = {
  running: ['Running', ''],
  complete: ['Complete', 'good'],
  complete_with_rejects: ['Incomplete: rows rejected', 'warn'],
  interrupted: ['Interrupted', 'bad'],
  failed: ['Failed', 'bad'],
  cancelled: ['Cancelled', ''],
  damaged: ['Damaged', 'bad'],
};

const STATES: Record<CloseState, Badge> = {
  scheduled: ['Scheduled', ''],
  due: ['Due', 'warn'],
  overdue: ['Overdue', 'bad'],
  running: STATUSES.running,
  failed: STATUSES.failed,
  refused: ['Refused', 'bad'],
  cancelled: STATUSES.cancelled,
  void: ['Void', 'bad'],
  missing: ['Missing', 'bad'],
  needs_review: ['Needs review', 'bad'],
  stale: ['Stale', 'warn'],
  awaiting_approval: ['Awaiting approval', ''],
  approved: ['Approved', 'good'],
};

const badge = ([words, tone]: Badge): Html => html`<span class="status ${tone}">${words}</span> `;

export const stateBadge = (state: CloseState): Html => badge(STATES[state]);

/** "Complete" is said only of a run that has nothing against it. */
export function statusBadges(run: RunListing): Html {
  const against: (Badge | false)[] = [
    run.voided && STATES.void,
    run.missing && STATES.missing,
    run.needs_review && STATES.needs_review,
    run.stale && STATES.stale,
    run.approval_ended === 'superseded' && ['Superseded', ''],
    run.approval_ended === 'lost' && ['Approval lost', 'bad'],
  ];
  const badges: (Badge | false)[] = [
    (run.status !== 'complete' || !against.some(Boolean)) && STATUSES[run.status],
    run.approved && (run.review.length > 0 ? ['Approved with findings', 'warn'] : STATES.approved),
    ...against,
    run.pruned && [run.archived_to ? 'Archived' : 'Pruned', ''],
  ];
  return html`${badges.map((each) => each && badge(each))}`;
}

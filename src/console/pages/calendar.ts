import { closeName, periodNamed, periodText } from '../../calendar/period.js';
import { Money, placesIn } from '../../money/money.js';
import { acknowledgedBreaks } from '../../record/log-breaks.js';
import { recordFaults } from '../../record/record-faults.js';
import { companyTotalOf } from '../../record/run-list.js';
import { periodBefore } from '../../record/run-of-record.js';
import { listRuns, type RunListing } from '../../record/staleness.js';
import { mayAct } from '../../record/tokens.js';
import type { CalendarEntry } from '../../service/close-calendar.js';
import type { Backend } from '../backend.js';
import { stateBadge, statusBadges } from '../html/badges.js';
import { type Content, figure, type Html, html, list, moment, notice, section, signed, table } from '../html/html.js';
import { page, runLink } from '../html/layout.js';
import type { User } from '../route.js';
import { trends } from './trend.js';

const LISTED_RUNS = 100;

const byCurrency = (run: RunListing | undefined, show: (currency: string, reserve: string) => Content): Content =>
  Object.entries(run?.totals ?? {}).map(([currency, { reserve }]) => html`<div>${show(currency, reserve)}</div>`);

function reserves(run: RunListing | undefined): Content {
  const company = run && companyTotalOf(run);
  return [
    byCurrency(run, (currency, reserve) => `${currency} ${figure(reserve)}`),
    company && html`<div>In all, ${company.currency} ${figure(company.reserve)}</div>`,
  ];
}

/** Over the close's own month, quarter or year. */
function changeOf({ period, period_kind, record }: CalendarEntry, calendar: readonly CalendarEntry[]): Content {
  const earlier = periodBefore(periodNamed(period, period_kind));
  const before = calendar.filter((entry) => entry.record && entry.period === earlier);
  const opening = (before.find((entry) => entry.period_kind === period_kind) ?? before.at(-1))?.record;
  return byCurrency(record, (currency, reserve) => {
    const was = opening?.totals[currency]?.reserve;
    return was ? signed(new Money(reserve).minus(was).toFixed(placesIn(reserve))) : '–';
  });
}

function offer({ state, record, latest, period, period_kind }: CalendarEntry): Content {
  const isMended =
    latest?.status === 'running' || (latest?.counts && !latest.stale && !latest.voided && !latest.approval_ended);
  if (state === 'stale') return !isMended && html`<a href="/start?run=${record?.run_id}">Rerun it</a>`;
  const name = periodText(periodNamed(period, period_kind));
  return (
    ['overdue', 'refused', 'void', 'cancelled'].includes(state) && html`<a href="/start?period=${name}">Close it</a>`
  );
}

/** A long note shows its first sentence, and opens to the rest. */
function noteOf(note: string): Html {
  const [, first, rest] = /^(.*?\.) (.{80,})$/s.exec(note) ?? [];
  return rest
    ? html`<details class="note"><summary>${first}</summary>${rest}</details>`
    : html`<div class="note">${note}</div>`;
}

function calendarRow(entry: CalendarEntry, calendar: readonly CalendarEntry[], user: User): Content[] {
  const { period, period_kind, state, due_at, note, record, latest } = entry;
  const isAwaited = due_at && ['scheduled', 'due', 'overdue', 'refused'].includes(state);
  const approval = record?.approved
    ? `approved by ${record.approved_by}${record.review.length > 0 ? ', with findings' : ''}`
    : 'not approved';
  return [
    html`<time>${period}</time><br><small>${period_kind}</small>`,
    html`${stateBadge(state)}${isAwaited && html`<small><time>${due_at}</time></small> `}${mayAct(user.role, 'operator') && offer(entry)}
      ${note && noteOf(note)}`,
    [
      record && html`${runLink(record.run_id)}<br><small>${approval}</small>`,
      latest && html`<div><small>Latest: ${runLink(latest.run_id)}</small> ${record && statusBadges(latest)}</div>`,
    ],
    reserves(record),
    changeOf(entry, calendar),
  ];
}

export function calendarPage(backend: Backend, user: User): Html {
  const { out, service, timeZone } = backend;
  const runs = listRuns(out);
  const calendar = backend.calendar(runs);
  const next = service.scheduler?.next();
  const { company } = service.configuration.settings;
  const schedule = next ? `The next scheduled close is of ${next.period}, at ${next.at}.` : 'No close is scheduled.';
  // A stale run is plain from its row.
  const faults = recordFaults(out, runs).filter(({ kind }) => kind !== 'stale');
  const acknowledged = acknowledgedBreaks(out);
  const first = mayAct(user.role, 'operator')
    ? html`<a class="button" href="/start">Start the first close</a>`
    : 'Ask an operator to start the first close.';
  const rows = calendar.map((entry) => calendarRow(entry, calendar, user));
  const runRows = runs
    .slice(0, LISTED_RUNS)
    .map((run) => [
      runLink(run.run_id),
      html`<time>${closeName(run)}</time>`,
      statusBadges(run),
      html`${run.started_by} <small><time>${moment(run.started_at, timeZone)}</time></small>`,
      reserves(run),
    ]);
  return page(
    user,
    'Close calendar',
    html`<h1>Close calendar</h1><p class="soft">${company && `${company}. `}${schedule} Times are in ${timeZone}.</p>`,
    faults.length > 0 && notice('bad', html`<h2>The record needs attention</h2>`, list(faults.map(({ text }) => text))),
    runs.length === 0 && notice('plain', html`<p>No period has been closed yet.</p><p>${first}</p>`),
    rows.length > 0 &&
      section('Closes', table('Closes', ['Period', 'State', 'Run of record', 'Reserve', 'Change'], rows, 3)),
    trends(calendar),
    runs.length > 0 && section('Runs', table('Runs', ['Run', 'Period', 'Status', 'Started by', 'Reserve'], runRows, 4)),
    acknowledged.length > 0 && section('Acknowledged breaks in the log', list(acknowledged)),
  );
}

import { Money, placesIn } from '../../money/money.js';
import type { RunListing } from '../../record/runs.js';
import { mayAct } from '../../record/tokens.js';
import type { Backend, PeriodListing } from '../backend.js';
import { lineChart } from '../html/charts.js';
import { type Content, figure, type Html, html, moment, notice, section, signed, table } from '../html/html.js';
import { page, runLink, statusBadge } from '../html/layout.js';
import type { User } from '../route.js';

const TREND_PERIODS = 36;
const LISTED_RUNS = 100;

const byCurrency = (run: RunListing | undefined, show: (currency: string, reserve: string) => Content): Content =>
  Object.entries(run?.totals ?? {}).map(([currency, { reserve }]) => html`<div>${show(currency, reserve)}</div>`);
const reserves = (run: RunListing | undefined): Content =>
  byCurrency(run, (currency, reserve) => `${currency} ${figure(reserve)}`);

function periodRow({ period, record, runs }: PeriodListing, before: RunListing | undefined): Content[] {
  const change = byCurrency(record, (currency, reserve) => {
    const opening = before?.totals[currency]?.reserve;
    return opening ? signed(new Money(reserve).minus(opening).toFixed(placesIn(reserve))) : '–';
  });
  const later =
    runs[0] !== record &&
    html`<div><small>Latest: ${runLink(runs[0].run_id)}</small> ${record && statusBadge(runs[0])}</div>`;
  const standing =
    record &&
    html`${runLink(record.run_id)}<br><small>${record.approved ? `approved by ${record.approved_by}` : 'not approved'}</small>`;
  return [period, statusBadge(record ?? runs[0]), [standing, later], reserves(record), change];
}

function trends(periods: readonly PeriodListing[]): Html[] {
  const records = periods
    .flatMap(({ record }) => record ?? [])
    .slice(0, TREND_PERIODS)
    .reverse();
  return [...new Set(records.flatMap(({ totals }) => Object.keys(totals)))].flatMap((currency) => {
    const own = records.filter(({ totals }) => totals[currency]);
    const title = `Reserve by period, ${currency}`;
    return own.length > 1
      ? section(
          title,
          lineChart(
            title,
            own.map(({ period }) => period),
            [own.map(({ totals }) => Number(totals[currency].reserve))],
          ),
        )
      : [];
  });
}

export function periodsPage(backend: Backend, user: User): Html {
  const periods = backend.periods();
  const next = backend.service.scheduler?.next();
  const { company } = backend.service.configuration.settings;
  const schedule = next ? `The next scheduled close is of ${next.period}, at ${next.at}.` : 'No close is scheduled.';
  const head = html`<h1>Periods</h1><p class="soft">${company && `${company}. `}${schedule}</p>`;
  if (periods.length === 0) {
    const step = mayAct(user.role, 'operator')
      ? html`<a class="button" href="/start">Start the first close</a>`
      : 'Ask an operator to start the first close.';
    return page(user, 'Periods', head, notice('plain', html`<p>No period has been closed yet.</p><p>${step}</p>`));
  }
  const rows = periods.map((period, index) =>
    periodRow(period, periods.slice(index + 1).find(({ record }) => record)?.record),
  );
  const runs = periods.flatMap((period) => period.runs).slice(0, LISTED_RUNS);
  const runRows = runs.map((run) => [
    runLink(run.run_id),
    html`<time>${run.period}</time>`,
    statusBadge(run),
    html`${run.started_by} <small><time>${moment(run.started_at)}</time></small>`,
    reserves(run),
  ]);
  return page(
    user,
    'Periods',
    head,
    section('Runs of record', table('Periods', ['Period', 'Status', 'Run', 'Reserve', 'Change'], rows, 3)),
    trends(periods),
    section('Runs', table('Runs', ['Run', 'Period', 'Status', 'Started by', 'Reserve'], runRows, 4)),
  );
}

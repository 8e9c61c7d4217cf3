import { PERIOD_MONTHS, periodNamed, periodShifted } from '../../calendar/period.js';
import type { CalendarEntry } from '../../service/close-calendar.js';
import { lineChart } from '../html/charts.js';
import { type Html, html, section } from '../html/html.js';

const TREND_PERIODS = 36;

/** One point for each period of the shortest kind that is closed, so that a period with no run is a gap. */
export function trends(calendar: readonly CalendarEntry[]): Html[] {
  const closed = calendar
    .filter(({ record }) => Object.keys(record?.totals ?? {}).length > 0)
    .toSorted((a, b) => PERIOD_MONTHS[a.period_kind] - PERIOD_MONTHS[b.period_kind]);
  const names = closed.map(({ period }) => period).sort();
  if (new Set(names).size < 2) return [];
  const last = periodNamed(names.at(-1) as string, closed[0].period_kind);
  const labels = Array.from({ length: TREND_PERIODS }, (_, back) => periodShifted(last, -back)?.name)
    .filter((name) => name >= names[0])
    .reverse();
  const totals = labels.map((name) => closed.find(({ period }) => period === name)?.record?.totals);
  const gaps = labels.filter((_, at) => !totals[at]);
  return [...new Set(totals.flatMap((own) => Object.keys(own ?? {})))].map((currency) => {
    const title = `Reserve by period, ${currency}`;
    const line = totals.map((own) => own && Number(own[currency]?.reserve ?? 0));
    return section(
      title,
      lineChart(title, labels, [line]),
      gaps.length > 0 && html`<p class="soft">No run: ${gaps.join(', ')}.</p>`,
    );
  });
}

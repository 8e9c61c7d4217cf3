import { movementNames, waterfall } from '../../report/movement-names.js';
import type { MovementLine, ReserveMovement } from '../../valuation/summary/summary.js';
import { figure, type Html, html, signed, table } from './html.js';

const MOST_LABELS = 5;
const share = (value: number): string => `${(100 * value).toFixed(2)}%`;

type Line = readonly (number | undefined)[];

/** The runs of points that have no gap between them, each point as its index and value. */
function stretchesOf(line: Line): [number, number][][] {
  const stretches: [number, number][][] = [];
  for (const [index, value] of line.entries()) {
    if (value === undefined) continue;
    if (line[index - 1] === undefined) stretches.push([]);
    stretches.at(-1)?.push([index, value]);
  }
  return stretches;
}

/** Placed by percentages, so that it fills any width while its text keeps its size. */
export function lineChart(title: string, labels: readonly string[], series: readonly Line[]): Html {
  const values = series.flat().filter((value) => value !== undefined);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const step = 10 ** Math.floor(Math.log10(most - least || Math.abs(most) || 1));
  const unit = (most - least) / step > 5 ? 2 * step : (most - least) / step < 2 ? step / 2 : step;
  const [low, high] = [Math.floor(least / unit) * unit, (Math.floor(most / unit) + 1) * unit];
  const x = (index: number): number => (labels.length > 1 ? index / (labels.length - 1) : 0.5);
  const y = (value: number): number => (high - value) / (high - low);
  const levels = Array.from({ length: Math.round((high - low) / unit) + 1 }, (_, index) => low + index * unit);
  const every = Math.ceil(labels.length / MOST_LABELS);
  const short = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 5 });
  return html`<div class="plot"><svg class="chart" role="img" aria-label="${title}">
    ${levels.map((level) => html`<line class="grid" x1="0" x2="100%" y1="${share(y(level))}" y2="${share(y(level))}"/><text x="-22" y="${share(y(level))}" dy="-5">${short.format(level)}</text>`)}
    ${labels.map((label, index) => index % every === 0 && html`<text x="${share(x(index))}" y="100%" dy="20" text-anchor="middle">${label}</text>`)}
    <svg viewBox="0 0 1 1" preserveAspectRatio="none" overflow="visible">${series.map((line, number) =>
      stretchesOf(line).map(
        (points) =>
          html`<polyline class="line ${number > 0 && 'second'}" points="${points.map(([index, value]) => `${x(index).toFixed(4)},${y(value).toFixed(4)}`).join(' ')}"/>`,
      ),
    )}</svg>
    ${series.length === 1 && series[0].map((value, index) => value !== undefined && html`<circle r="3.5" cx="${share(x(index))}" cy="${share(y(value))}"/>`)}
  </svg></div>`;
}

/** A table with a bar on each row, which reads the same by eye and by screen reader. */
export function waterfallTable(
  currency: string,
  movement: ReserveMovement,
  year?: { from: string; movement: ReserveMovement },
): Html {
  const { bars, least } = waterfall(movement);
  const levels = bars.map(({ to }) => to);
  const [low, high] = [least ?? Math.min(0, ...levels), Math.max(0, ...levels)];
  const x = (value: number): number => Math.max(0, value - low) / (high - low || 1);
  const names = movementNames((english) => english);
  const ofYear = year ? waterfall(year.movement).bars : [];
  const rows = (Object.keys(year?.movement ?? movement) as MovementLine[]).flatMap((line) => {
    const bar = bars.find((own) => own.line === line);
    if (!bar && !ofYear.some((own) => own.line === line)) return [];
    const shown = (own: ReserveMovement): string => (bar?.kind === 'total' ? figure : signed)(own[line] ?? '0');
    const drawn =
      bar &&
      html`<svg class="bar" aria-hidden="true"><rect class="${bar.kind}-bar" height="100%" x="${share(Math.min(0.995, x(Math.min(bar.from, bar.to))))}" width="${share(Math.max(0.005, Math.abs(x(bar.to) - x(bar.from))))}"/></svg>`;
    return [[names[line], drawn, shown(movement), ...(year ? [shown(year.movement)] : [])]];
  });
  const headings = ['Line', '', currency, ...(year ? [`Since ${year.from}`] : [])];
  const cut = least !== undefined && html`<p><small>The bars start at ${figure(least)}, not at zero.</small></p>`;
  return html`${table(`Movement in ${currency}`, headings, rows, 2, 1)}${cut}`;
}

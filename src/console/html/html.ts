import { withThousands } from '../../money/money.js';
import { wallText, wallTime } from '../../service/timetable.js';

/** Markup that is safe to send. The `html` tag makes it, and escapes every value that is not markup already. */
export class Html {
  constructor(readonly text: string) {}
}

export type Content = Html | string | number | false | null | undefined | readonly Content[];

function markup(content: Content): string {
  if (content instanceof Html) return content.text;
  if (Array.isArray(content)) return content.map(markup).join('');
  if (content === false || content === null || content === undefined) return '';
  return String(content).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.reduce((text, part, index) => text + markup(values[index - 1]) + part));
}

export const figure = (amount: string | number): string => withThousands(amount).replace('-', '−');
export const signed = (amount: string): string => (Number(amount) > 0 ? '+' : '') + figure(amount);

export function moment(time: string | undefined, timeZone: string): string {
  return time && Date.parse(time) ? `${wallText(wallTime(new Date(time), timeZone))} ${timeZone}` : '';
}

/** Columns from `firstFigure` on are set right. On a phone, a wide table's rows become cards, so that no figure is cut off. */
export function table(
  label: string,
  headings: readonly string[],
  rows: readonly (readonly Content[])[],
  firstFigure = headings.length,
  totals = 0,
): Html {
  const kind = (at: number): string => (at >= firstFigure ? 'figure' : '');
  const body = rows.map(
    (row, index) =>
      html`<tr class="${index >= rows.length - totals ? 'total' : ''}">${row.map((cell, at) => html`<td class="${kind(at)}" data-label="${headings[at]}"><div>${cell}</div></td>`)}</tr>`,
  );
  return html`<div class="scroll" role="region" aria-label="${label}" tabindex="0"><table class="${headings.length > 3 && 'wide'}">
    <thead><tr>${headings.map((heading, at) => html`<th scope="col" class="${kind(at)}">${heading}</th>`)}</tr></thead>
    <tbody>${body}</tbody></table></div>`;
}

export function section(title: string, ...content: Content[]): Html {
  return html`<section><h2>${title}</h2>${content}</section>`;
}

export function notice(tone: 'good' | 'warn' | 'bad' | 'plain', ...content: Content[]): Html {
  return html`<div class="notice ${tone}">${content}</div>`;
}

export function list(items: readonly Content[]): Html {
  return html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>`;
}

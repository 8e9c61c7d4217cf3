import { readingInWords } from '../../portfolio/reading-in-words.js';
import type { Findings, ReviewFinding } from '../../record/manifest.js';
import { type Content, figure, html, list, notice, section, table } from '../html/html.js';

export function countsInWords({ read, valued, excluded, rejected }: Findings['counts'], valuedAs: string): string {
  return `${figure(read)} rows read: ${figure(valued)} ${valuedAs}, ${figure(excluded)} excluded, ${figure(rejected)} rejected.`;
}

export function reviewNotice(review: readonly ReviewFinding[] = [], isOpen = true): Content {
  const heading = isOpen ? 'Review these findings before anyone signs' : 'Findings of the review';
  return (
    review.length > 0 &&
    notice(isOpen ? 'bad' : 'warn', html`<h2>${heading}</h2>`, list(review.map(({ text }) => text)))
  );
}

function rejectSection(what: string, rejects: Findings['rejects'] = []): Content {
  const rows = rejects.map(({ code, column, row, value, reason, count }) => [
    code.replaceAll('_', ' '),
    column,
    `Row ${row}: ${value}`,
    reason,
    figure(count),
  ]);
  const headings = ['Reason', 'Column', 'First', 'How to mend it', 'Rows'];
  return rows.length > 0 && section(`${what}, by reason`, table(what, headings, rows, 4));
}

export function findingSections({ rejects, warnings, reading, claims }: Findings): Content {
  return [
    warnings.length > 0 && notice('warn', list(warnings)),
    readingInWords(reading).map((note) => html`<p class="soft">${note}</p>`),
    rejectSection('Rejected rows', rejects),
    rejectSection('Rejected claims', claims?.rejects),
  ];
}

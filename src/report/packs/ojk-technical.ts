import { groupedBy } from '../../valuation/summary/grouped-by.js';
import { hasOtherReserves, type TechnicalLine } from '../../valuation/technical/technical-lines.js';
import type { Sheet } from '../layout/sheet.js';
import type { Report } from '../report.js';
import { noteEarlier } from '../sheets/earlier-reserves.js';
import { addAdjustments, addTechnicalRows, noteTechnical, tieTechnical } from '../sheets/technical.js';
import { type TechnicalRow, technicalRows } from '../technical-rows.js';

export const NOT_THE_FILING = 'Skedul pendukung, bukan laporan resmi. Belum dibandingkan dengan formulir resmi OJK.';

/** The solvency test leaves these out. */
const isApart = ({ kind, guaranteed }: TechnicalLine): boolean => kind === 'unit_funds' && !guaranteed;

/** The technical reserves by kind and line, with the unit funds that have no guarantee apart. */
export function ojkTechnicalSheets(report: Report): Sheet[] {
  const { say, run } = report;
  const technical = run.summary.technical_reserves;
  if (!technical || !(hasOtherReserves(run.summary) || technical.lines.some(isApart))) return [];
  const sheet = report.sheet('Cadangan Teknis', 'Cadangan teknis', false);
  sheet.paragraph(NOT_THE_FILING, 'warning');
  noteTechnical(report, sheet);
  const parts = [
    {
      title: 'Selain dana PAYDI tanpa jaminan',
      rows: technicalRows(say, technical, 'kind_and_line', (line) => !isApart(line)),
    },
    { title: 'Dana PAYDI tanpa jaminan', rows: technicalRows(say, technical, 'kind_and_line', isApart) },
  ].filter(({ rows }) => rows.length > 0);
  const tables = parts.map(({ title, rows }) => {
    if (parts.length > 1) sheet.section(title);
    return addTechnicalRows(report, sheet, technical, 'kind_and_line', rows);
  });
  if (parts.length > 1) {
    sheet.paragraph(
      'Dana ini tidak diperhitungkan dalam uji solvabilitas. Dana produk yang memiliki maturity_guarantee termasuk dalam tabel pertama.',
      'note',
    );
    sheet.section('Seluruh cadangan teknis');
    const totals = parts.flatMap(({ title, rows }) =>
      groupedBy(rows, ({ currency }) => currency).map(
        (own): TechnicalRow => ({
          currency: own[0].currency,
          labels: [title, ''],
          members: own.flatMap(({ members }) => members),
        }),
      ),
    );
    tables.push(addTechnicalRows(report, sheet, technical, 'kind_and_line', totals));
  }
  for (const table of tables.slice(-1)) tieTechnical(report, sheet, table);
  addAdjustments(report, sheet, technical);
  noteEarlier(report, sheet, technical);
  return [sheet];
}

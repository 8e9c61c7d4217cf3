import { Money } from '../../money/money.js';
import { hasOtherReserves } from '../../valuation/technical/technical-lines.js';
import { marked } from '../compared-runs.js';
import { grouped, reserveColumns } from '../groups.js';
import { count, date, text } from '../layout/cell.js';
import type { Sheet } from '../layout/sheet.js';
import type { TableColumn } from '../layout/table.js';
import { resultInWords } from '../parallel-names.js';
import type { Report } from '../report.js';
import { addCompanyTotal } from './company-total.js';
import { earlierColumns, noteEarlier } from './earlier-reserves.js';
import { addTechnicalSummary } from './technical.js';
import { addTrend } from './trend.js';

/** To the right of the reserve in column D: that of the opening run, and of the last year-end if that is another. */
function earlierFigures(report: Report): TableColumn<{ currency: string }>[] {
  const { say, run } = report;
  const { previous, year_end } = run.summary.technical_reserves ?? {};
  if (!previous && !year_end) return [];
  const today = { place: 3, reserve: (currency: string) => run.manifest.totals[currency].reserve };
  const noRun = (heading: string) => [{ heading, cell: () => text(say('No run', 'Tidak ada proses'), 'right') }];
  const opening = previous
    ? earlierColumns(report, previous, today, 4)
    : noRun(say('Previous period', 'Periode sebelumnya'));
  if (previous?.valuation_date === year_end?.valuation_date) return opening;
  const place = 4 + opening.length;
  return [
    ...opening,
    ...(year_end ? earlierColumns(report, year_end, today, place) : noRun(say('Last year-end', 'Akhir tahun lalu'))),
  ];
}

export function summarySheet(report: Report): Sheet {
  const { say, run } = report;
  const { manifest } = run;
  const sheet = report.sheet(say('Summary', 'Ringkasan'), say('Reserve valuation', 'Valuasi cadangan'));
  const { review = [] } = manifest;
  if (review.length > 0) {
    sheet.paragraph(say('REVIEW these findings before you sign', 'TINJAU temuan ini sebelum menandatangani'), 'alarm');
    for (const finding of review) sheet.paragraph(finding.text, 'warning');
    sheet.add();
  }
  if (manifest.company) sheet.fact(say('Company', 'Perusahaan'), manifest.company);
  sheet.fact(say('Valuation date', 'Tanggal valuasi'), date(manifest.valuation_date));
  sheet.fact(
    say('Run', 'Proses'),
    `${manifest.run_id} (reserve-close ${manifest.version}, ${say('rules', 'aturan')} ${manifest.rules})`,
  );
  sheet.fact(say('Portfolio', 'Portofolio'), manifest.inputs[0].name);
  const register = manifest.inputs.find(({ role }) => role === 'claims');
  if (register) sheet.fact(say('Claims register', 'Register klaim'), register.name);
  sheet.fact(
    say('Started by', 'Dimulai oleh'),
    [manifest.started_by, manifest.started_at, manifest.reason].filter(Boolean).join(' · '),
  );
  const complete = manifest.status === 'complete';
  const withoutRejects =
    review.length > 0
      ? say('No row was rejected, but it needs review', 'Tidak ada baris ditolak, tetapi perlu ditinjau')
      : say('Complete: no row was rejected', 'Lengkap: tidak ada baris ditolak');
  sheet.fact('Status', complete ? withoutRejects : 'INCOMPLETE');

  addTechnicalSummary(report, sheet);
  sheet.section(
    hasOtherReserves(run.summary)
      ? say("Of which the policies' reserves", 'Di antaranya cadangan polis')
      : say('Reserves', 'Cadangan'),
  );
  const columns = reserveColumns(report).filter(
    ({ key }) => key !== 'valuation_premium' && key !== 'unfloored_reserve',
  );
  const lines = grouped(run.summary.reserves, () => '');
  const { firstRow } = report.table(sheet, [...columns, ...earlierFigures(report)], lines, { totals: false });
  for (const [index, { currency }] of lines.entries()) {
    const figure = { reference: sheet.reference(`D${firstRow + index}`), amount: manifest.totals[currency].reserve };
    report.ties.push({ sheet: sheet.name, currency, measure: 'reserve', figure });
  }
  noteEarlier(report, sheet, run.summary.technical_reserves);
  if (manifest.previous_run && manifest.movement) {
    const since = manifest.previous_run.valuation_date;
    sheet.section(`${say('Change since', 'Perubahan sejak')} ${since}`);
    const changes = Object.entries(manifest.movement).map(([currency, movement]) => ({ currency, ...movement }));
    const change = (line: (typeof changes)[number]): string =>
      report.total(line.currency, [new Money(line.closing).minus(line.opening).toFixed()]);
    const columns: TableColumn<(typeof changes)[number]>[] = [
      { heading: marked(report, say('Opening reserve', 'Cadangan awal'), since), money: (line) => line.opening },
      { heading: say('Change', 'Perubahan'), money: change },
      { heading: say('Closing reserve', 'Cadangan akhir'), money: (line) => line.closing },
    ];
    report.table(sheet, columns, changes, { totals: false });
  }
  addCompanyTotal(report, sheet);

  sheet.section(say('Rows of the portfolio', 'Baris portofolio'));
  const { read, valued, excluded, rejected } = manifest.counts;
  const first = sheet.add(text(say('Valued', 'Dinilai')), count(valued));
  sheet.add(text(say('Excluded', 'Dikecualikan')), count(excluded));
  const last = sheet.add(text(say('Rejected', 'Ditolak')), count(rejected));
  sheet.add(text(say('Read', 'Dibaca'), 'total'), {
    ...count(read),
    formula: `SUM(B${first}:B${last})`,
    style: 'total',
  });

  if (manifest.parallel_run) {
    sheet.section(say('Parallel run', 'Uji paralel'));
    sheet.paragraph(resultInWords(say, manifest.parallel_run, (number) => report.inWords(number)));
  }

  if (manifest.warnings.length > 0) sheet.section(say('Warnings', 'Peringatan'));
  for (const warning of manifest.warnings) sheet.paragraph(warning, 'warning');

  sheet.section(say('Sign-off: name, signature and date', 'Pengesahan: nama, tanda tangan dan tanggal'));
  for (const role of [say('Prepared by', 'Disusun oleh'), say('Approved by', 'Disetujui oleh')]) {
    sheet.rows.push({ cells: [text(role, 'signature'), text('', 'signature')], spans: true });
  }
  addTrend(report, sheet);
  return sheet;
}

/** A link to each sheet that is in sight. */
export function addContents({ say }: Report, summary: Sheet, sheets: readonly Sheet[]): void {
  summary.section(say('The other sheets', 'Lembar lainnya'));
  for (const sheet of sheets) if (!sheet.hidden) summary.link(sheet);
}

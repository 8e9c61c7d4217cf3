import { hasForeignCurrency } from '../../valuation/reporting/converted.js';
import { hasOtherReserves, type TechnicalReserves } from '../../valuation/technical/technical-lines.js';
import { marked } from '../compared-runs.js';
import type { Sheet } from '../layout/sheet.js';
import type { PlacedTable, TableColumn, TableOptions } from '../layout/table.js';
import type { Report } from '../report.js';
import { businessLineName } from '../technical-names.js';
import { type Cut, labelHeadings, type TechnicalRow, technicalColumns, technicalRows } from '../technical-rows.js';
import { noteEarlier } from './earlier-reserves.js';

export function addTechnicalRows(
  report: Report,
  sheet: Sheet,
  technical: TechnicalReserves,
  cut: Cut,
  rows: readonly TechnicalRow[],
  options?: TableOptions,
): PlacedTable {
  const columns: TableColumn<TechnicalRow>[] = [
    ...labelHeadings(report.say, cut).map((heading, at) => ({
      heading,
      text: ({ labels }: TechnicalRow) => labels[at],
    })),
    ...technicalColumns(report.say, technical, report.decimals).map(({ heading, key, date, amount }) => ({
      heading: marked(report, heading, date),
      key,
      money: amount,
    })),
  ];
  return report.table(sheet, columns, rows, options);
}

/** Lists a table's gross and net totals on the controls sheet. */
export function tieTechnical(
  report: Report,
  sheet: Sheet,
  table: PlacedTable,
  totals = report.run.manifest.technical_reserves,
): void {
  const { say } = report;
  for (const [currency, { total, net }] of Object.entries(totals ?? {})) {
    for (const [key, name, expected] of [
      ['now gross', say('technical reserves, gross', 'cadangan teknis bruto'), total],
      ['now net', say('technical reserves, net', 'cadangan teknis neto'), net],
    ]) {
      const figure = table.total(currency, key);
      if (figure) report.checks.push({ currency, label: `${sheet.name}: ${name}`, figure, expected });
    }
  }
}

/** For the Summary: the whole company's, if it has a reporting currency. */
export function addTechnicalSummary(report: Report, sheet: Sheet): void {
  const { say, run } = report;
  if (!hasOtherReserves(run.summary)) return;
  const { reporting } = run.manifest;
  const whole =
    reporting?.technical_reserves && hasForeignCurrency(reporting)
      ? { [reporting.currency]: reporting.technical_reserves }
      : undefined;
  const technical = (whole ? run.summary.reporting : run.summary)?.technical_reserves as TechnicalReserves;
  const within = whole
    ? say(`, all currencies in ${reporting?.currency}`, `, semua mata uang dalam ${reporting?.currency}`)
    : '';
  const titles = {
    kind: say('Technical reserves by kind', 'Cadangan teknis per jenis'),
    line: say('Technical reserves by line', 'Cadangan teknis per lini usaha'),
  };
  for (const cut of ['kind', 'line'] as const) {
    sheet.section(titles[cut] + within);
    const table = addTechnicalRows(report, sheet, technical, cut, technicalRows(say, technical, cut));
    if (cut !== 'kind') continue;
    tieTechnical(report, sheet, table, whole);
    noteEarlier(report, sheet, technical);
  }
  for (const when of ['previous', 'year_end'] as const) {
    const date = technical[when] ? undefined : run.summary.technical_reserves?.[when]?.valuation_date;
    const note = say(
      `The run at ${date} has no exchange rates. It is on the Technical reserves sheet, in its own currencies.`,
      `Proses per ${date} tidak memiliki kurs. Angkanya ada di lembar Cadangan teknis, dalam mata uang asalnya.`,
    );
    if (date) sheet.paragraph(note, 'note');
  }
  noteTechnical(report, sheet);
}

/** What the totals leave out. */
export function noteTechnical({ say, run }: Report, sheet: Sheet): void {
  if (run.manifest.claims) return;
  sheet.paragraph(
    say(
      'The run has no claims register, so no claims reserve is worked out.',
      'Proses ini tidak memiliki register klaim, sehingga cadangan klaim tidak dihitung.',
    ),
    'note',
  );
}

export function addAdjustments(report: Report, sheet: Sheet, { lines }: TechnicalReserves): void {
  const { say } = report;
  const adjustments = lines.filter(({ kind }) => kind === 'adjustments');
  if (adjustments.length === 0) return;
  sheet.section(say('Amounts set outside the model', 'Jumlah yang ditetapkan di luar model'));
  for (const { name, line, currency, gross, ceded, reason } of adjustments) {
    const share = Number(ceded) === 0 ? '' : ` (${say('ceded', 'reasuransi')} ${report.inWords(ceded)})`;
    sheet.paragraph(`${name}, ${businessLineName(say, line)}, ${currency} ${report.inWords(gross)}${share}: ${reason}`);
  }
}

export function technicalSheets(report: Report): Sheet[] {
  const { say, run } = report;
  const technical = run.summary.technical_reserves;
  if (!technical || !hasOtherReserves(run.summary)) return [];
  const sheet = report.sheet(
    say('Technical reserves', 'Cadangan teknis'),
    say('Technical reserves by kind and line', 'Cadangan teknis per jenis dan lini usaha'),
    false,
  );
  const rows = technicalRows(say, technical, 'kind_and_line');
  tieTechnical(report, sheet, addTechnicalRows(report, sheet, technical, 'kind_and_line', rows, { main: true }));
  noteTechnical(report, sheet);
  addAdjustments(report, sheet, technical);
  noteEarlier(report, sheet, technical);
  return [sheet];
}

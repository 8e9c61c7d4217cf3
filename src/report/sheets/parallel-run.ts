import { Money } from '../../money/money.js';
import {
  DURATION_BANDS,
  notCompared,
  type OutcomeTotals,
  type ParallelTotals,
  type ProductDifferences,
  SPREAD_EDGES,
  type WorstPolicy,
} from '../../valuation/summary/parallel-run.js';
import { explainCommand } from '../explain-command.js';
import { type Cell, count, EMPTY, text } from '../layout/cell.js';
import { COLOURS } from '../layout/chart-xml.js';
import type { Sheet } from '../layout/sheet.js';
import type { TableColumn } from '../layout/table.js';
import { adjustmentName } from '../names.js';
import { outcomeNames, patternInWords, resultInWords } from '../parallel-names.js';
import type { Report, Say } from '../report.js';

const shareCell = (share: number | null | undefined): Cell =>
  typeof share === 'number' ? { value: share, format: '0.000%' } : EMPTY;

function amountColumns<Row extends Record<'reserve' | 'reported' | 'difference', string>>(
  say: Say,
): TableColumn<Row>[] {
  const shareOf = ({ difference, reported }: Row): number | null =>
    Number(reported)
      ? new Money(difference)
          .div(reported)
          .times(Math.sign(Number(reported)))
          .toNumber()
      : null;
  return [
    { heading: say('Our reserve', 'Cadangan kita'), money: (row) => row.reserve },
    { heading: say('Reported', 'Sistem lama'), money: (row) => row.reported },
    { heading: say('Difference', 'Selisih'), money: (row) => row.difference },
    { heading: '%', cell: (row) => shareCell(shareOf(row)) },
  ];
}

function addTerms(report: Report, sheet: Sheet, totals: ParallelTotals): void {
  const { say, run } = report;
  const differs = totals.counts.outside + notCompared(totals) > 0;
  sheet.paragraph(
    resultInWords(say, totals, (number) => report.inWords(number)),
    differs ? 'warning' : 'wrapped',
  );
  const share = report.percent(totals.tolerance);
  const amounts = Object.entries(totals.tolerance_amount)
    .map(([code, amount]) => `${code} ${report.inWords(amount)}`)
    .join('; ');
  const forRow = totals.figure_for === 'row';
  const sentences = [
    say(
      `A difference is our reserve, before reinsurance, less the reported one. It is within the tolerance if it is at most ${share} of the reported figure, or at most this amount for each policy: ${amounts}.`,
      `Selisih adalah cadangan kita, sebelum reasuransi, dikurangi angka sistem lama. Selisih dalam toleransi jika paling besar ${share} dari angka sistem lama, atau paling besar jumlah ini per polis: ${amounts}.`,
    ),
    run.summary.extras.includes('policy_count') &&
      say(
        `A model point's reported figure is taken as that of ${forRow ? 'the whole row' : 'one policy, and multiplied by its count'}.`,
        `Angka sistem lama untuk model point dianggap untuk ${forRow ? 'seluruh baris' : 'satu polis, lalu dikalikan jumlah polisnya'}.`,
      ),
    totals.whole_policies &&
      say(
        "Only one of the two files has coverages, so each policy's are added together, under the product of its base cover or else its first.",
        'Hanya satu berkas yang memuat manfaat, sehingga manfaat tiap polis dijumlahkan, pada produk manfaat dasarnya atau, jika tidak ada, yang pertama.',
      ),
    say('Every row is in parallel-run.csv.', 'Setiap baris ada di parallel-run.csv.'),
  ];
  sheet.paragraph(sentences.filter(Boolean).join(' '), 'note');
}

function addProducts(report: Report, sheet: Sheet, { products }: ParallelTotals): void {
  const { say } = report;
  const labels: TableColumn<ProductDifferences>[] = [
    { heading: say('Product', 'Produk'), text: (row) => row.product },
    { heading: 'Basis', text: (row) => row.basis },
  ];
  sheet.section(say('Differences by product and basis', 'Selisih per produk dan basis'));
  report.table(
    sheet,
    [
      ...labels,
      ...amountColumns<ProductDifferences>(say),
      { heading: say('Differences without signs', 'Selisih mutlak'), money: (row) => row.absolute_difference },
      { heading: say('Compared', 'Dibandingkan'), count: (row) => row.compared },
      { heading: say('Within the tolerance', 'Dalam toleransi'), count: (row) => row.within },
    ],
    products,
  );

  sheet.section(say('Lean, and the difference by years in force', 'Arah selisih, dan selisih menurut durasi'));
  const bands = DURATION_BANDS.map((first, at): TableColumn<ProductDifferences> => {
    const years = at + 1 < DURATION_BANDS.length ? `${first}–${DURATION_BANDS[at + 1] - 1}` : `${first}+`;
    return { heading: `${years} ${say('years', 'tahun')}`, cell: (row) => shareCell(row.by_duration[at]) };
  });
  const sides: TableColumn<ProductDifferences>[] = [
    { heading: say('Ours higher', 'Kita lebih tinggi'), count: (row) => row.higher },
    { heading: say('Ours lower', 'Kita lebih rendah'), count: (row) => row.lower },
  ];
  report.table(sheet, [...labels, ...bands, ...sides], products, { totals: false });
  for (const row of products) {
    const pattern = patternInWords(say, row);
    if (pattern) sheet.paragraph(`${row.product}, basis ${row.basis}, ${row.currency}: ${pattern}`, 'warning');
  }
  sheet.paragraph(
    say(
      'Differences that lean one way, or change with duration, point to a convention: the age basis, the timing of claims, the interim reserve or the method. Scattered ones point to the data.',
      'Selisih yang searah, atau berubah menurut durasi, menunjuk pada konvensi: basis usia, waktu klaim, cadangan interim atau metode. Selisih yang acak menunjuk pada data.',
    ),
    'note',
  );
}

/** Our side of this table adds up to the run's reserve, which the controls check. */
function addOutcomes(report: Report, sheet: Sheet, { outcomes, source }: ParallelTotals): void {
  const { say, run } = report;
  type Row = Omit<OutcomeTotals, 'outcome'> & { label: string };
  const names = outcomeNames(say);
  const labelled = outcomes.map((own): Row => ({ ...own, label: names[own.outcome] }));
  const floors = Object.entries(run.manifest.totals).flatMap(([currency, { floor_adjustment: reserve }]): Row[] =>
    reserve ? [{ currency, label: adjustmentName(say), rows: 0, reported_rows: 0, reserve }] : [],
  );
  const counts: TableColumn<Row>[] = [
    { heading: say('Rows of the portfolio', 'Baris portofolio'), count: (row) => row.rows },
    ...(source === 'file'
      ? [{ heading: say('Rows of the second file', 'Baris berkas kedua'), count: (row: Row) => row.reported_rows }]
      : []),
  ];
  const label: TableColumn<Row> = { heading: say('Outcome', 'Hasil'), text: (row) => row.label };
  const amounts: TableColumn<Row>[] = [
    { heading: say('Our reserve', 'Cadangan kita'), key: 'reserve', money: (row) => row.reserve ?? '0' },
    { heading: say('Reported', 'Sistem lama'), money: (row) => row.reported ?? '0' },
  ];
  sheet.section(say('What became of every row', 'Hasil setiap baris'));
  const known = [...labelled.filter(({ currency }) => currency), ...floors];
  if (known.length > 0) report.tieAll(sheet, report.table(sheet, [label, ...counts, ...amounts], known));
  const unknown = labelled.filter(({ currency }) => !currency);
  if (unknown.length === 0) return;
  sheet.paragraph(
    say(
      'The currency of these rows is not known, so their figures are not added up.',
      'Mata uang baris berikut tidak diketahui, sehingga angkanya tidak dijumlahkan.',
    ),
    'note',
  );
  report.table(sheet, [label, ...counts], unknown, { totals: false });
}

function addSpread(report: Report, sheet: Sheet, { spread }: ParallelTotals): void {
  const { say } = report;
  const edges = SPREAD_EDGES.map((edge) => report.percent(edge));
  const side = (sign: string): string[] => [
    ...edges.map((edge, at) => `${at === 0 ? '0' : sign + edges[at - 1]} ${say('to', 's.d.')} ${sign}${edge}`),
    `${say('beyond', 'melebihi')} ${sign}${edges.at(-1)}`,
  ];
  const labels = [...side('−').reverse(), say('equal', 'sama'), ...side('+')];
  const title = say(
    'Policies by their difference, as a share of the reported figure',
    'Polis menurut selisihnya terhadap angka sistem lama',
  );
  sheet.section(say('The spread of the differences', 'Sebaran selisih'));
  const first = sheet.rowAfterChart + 1;
  sheet.chart({
    kind: 'columns',
    title,
    categories: sheet.range('B', first, labels),
    series: [{ name: say('Policies', 'Polis'), colour: COLOURS.main, ...sheet.range('C', first, spread) }],
  });
  sheet.add(
    text('', 'heading'),
    text(say('Difference', 'Selisih'), 'heading'),
    text(say('Policies', 'Polis'), 'figureHeading'),
  );
  for (const [at, label] of labels.entries()) sheet.add(EMPTY, text(label), count(spread[at]));
}

function worstSheet(report: Report, worst: readonly WorstPolicy[], out: string): Sheet {
  const { say, run } = report;
  const sheet = report.sheetInFull(
    say('Largest differences', 'Selisih terbesar'),
    say('The largest differences of the parallel run', 'Selisih terbesar pada uji paralel'),
  );
  const columns: TableColumn<WorstPolicy>[] = [
    { heading: say('Policy', 'Polis'), text: (row) => row.id },
    ...(worst.some((row) => row.coverage)
      ? [{ heading: say('Coverage', 'Manfaat'), text: (row: WorstPolicy) => row.coverage }]
      : []),
    { heading: say('Product', 'Produk'), text: (row) => row.product },
    { heading: 'Basis', text: (row) => row.basis },
    { heading: say('Duration', 'Durasi'), count: (row) => row.duration },
    ...amountColumns<WorstPolicy>(say),
    {
      heading: say('Command that shows our working', 'Perintah untuk melihat perhitungan kita'),
      text: (row) => explainCommand(row, run.manifest, out),
    },
  ];
  report.table(sheet, columns, worst, { main: true, totals: false });
  return sheet;
}

export function parallelSheets(report: Report): Sheet[] {
  const { say, run } = report;
  const totals = run.summary.parallel_run;
  if (!totals) return [];
  const sheet = report.sheetInFull(
    say('Parallel run', 'Uji paralel'),
    say("Parallel run: our reserves against the old system's", 'Uji paralel: cadangan kita terhadap sistem lama'),
  );
  addTerms(report, sheet, totals);
  if (totals.products.length > 0) addProducts(report, sheet, totals);
  addOutcomes(report, sheet, totals);
  if (totals.products.length > 0) addSpread(report, sheet, totals);
  return run.worst?.policies.length ? [sheet, worstSheet(report, run.worst.policies, run.worst.out)] : [sheet];
}

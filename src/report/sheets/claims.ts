import type {
  ClaimRowGroup,
  ClaimsRunOff,
  ClaimsSummary,
  IbnrEstimate,
  LineKey,
  OutstandingClaims,
  RUN_OFF_AMOUNTS,
} from '../../claims/claims-summary.js';
import { readingInWords } from '../../portfolio/reading-in-words.js';
import { EMPTY } from '../layout/cell.js';
import type { Sheet } from '../layout/sheet.js';
import type { TableColumn } from '../layout/table.js';
import type { Report } from '../report.js';
import { businessLineName, ibnrMethodName } from '../technical-names.js';
import { triangleSheet } from './triangle.js';

const lineColumn = ({ say }: Report): TableColumn<LineKey> => ({
  heading: say('Line', 'Lini usaha'),
  text: ({ line }) => businessLineName(say, line),
});

function amountColumns<Name extends string>(headings: Record<Name, string>): TableColumn<Record<Name, string>>[] {
  return (Object.keys(headings) as Name[]).map((key) => ({ heading: headings[key], key, money: (row) => row[key] }));
}

function addOutstanding(report: Report, sheet: Sheet, { outstanding }: ClaimsSummary): void {
  const { say } = report;
  sheet.paragraph(say('Outstanding claims', 'Klaim dalam proses penyelesaian'), 'section');
  const columns: TableColumn<OutstandingClaims>[] = [
    lineColumn(report),
    { heading: say('Product', 'Produk'), text: ({ product }) => product },
    { heading: say('Claims', 'Klaim'), count: ({ claims }) => claims },
    ...amountColumns({
      amount: say('Their amount', 'Nilai klaim'),
      paid: say('Paid so far', 'Sudah dibayar'),
      outstanding: say('Outstanding', 'Belum dibayar'),
      ceded: say('Of which ceded', 'Bagian reasuransi'),
    }),
  ];
  report.table(sheet, columns, outstanding);
}

function methodInWords(report: Report, { method, share, triangle }: IbnrEstimate): string {
  const { say } = report;
  const name = ibnrMethodName(say, method);
  if (!triangle) return `${name}: ${report.percent(share ?? 0)}`;
  const grain = { month: say('months', 'bulan'), quarter: say('quarters', 'triwulan'), year: say('years', 'tahun') }[
    triangle.grain
  ];
  const margin = triangle.confidence
    ? `, ${say('margin at', 'marjin pada')} ${report.percent(triangle.confidence)}`
    : '';
  return `${name}, ${triangle.origins.length} ${grain}${margin}`;
}

function addIbnr(report: Report, sheet: Sheet, { ibnr }: ClaimsSummary): void {
  const { say } = report;
  sheet.section(say('Incurred but not reported (IBNR)', 'Klaim yang sudah terjadi tetapi belum dilaporkan (IBNR)'));
  const columns: TableColumn<IbnrEstimate>[] = [
    lineColumn(report),
    { heading: say('Method', 'Metode'), text: (estimate) => methodInWords(report, estimate) },
    ...amountColumns({ reported: say('Claims that it rests on', 'Klaim yang menjadi dasar'), ibnr: 'IBNR' }),
    {
      heading: say('Standard error', 'Galat baku'),
      cell: ({ currency, triangle }) =>
        triangle ? { ...report.money(currency, triangle.standard_error), exact: undefined } : EMPTY,
    },
    ...amountColumns({
      margin: say('Margin', 'Marjin'),
      ceded_ibnr: say('IBNR ceded', 'IBNR reasuransi'),
      ceded_margin: say('Margin ceded', 'Marjin reasuransi'),
    }),
  ];
  report.table(sheet, columns, ibnr);
  sheet.paragraph(
    say(
      "The reinsurer has the same share of the IBNR as of the claims that it rests on. The standard error is Mack's, of the chain ladder, also under Bornhuetter-Ferguson.",
      'Bagian reasuransi atas IBNR sama dengan bagiannya atas klaim yang menjadi dasar. Galat baku adalah galat Mack untuk chain ladder, juga pada Bornhuetter-Ferguson.',
    ),
    'note',
  );
}

function addRunOff(report: Report, sheet: Sheet, { run_off }: ClaimsSummary): void {
  const { say, run } = report;
  const date = run.summary.technical_reserves?.previous?.valuation_date;
  if (!run_off) return;
  sheet.section(say(`How the estimate of ${date} has run off`, `Perkembangan estimasi per ${date}`));
  const headings: Record<(typeof RUN_OFF_AMOUNTS)[number], string> = {
    outstanding_then: say('Outstanding then', 'Dalam proses saat itu'),
    ibnr_then: say('IBNR then', 'IBNR saat itu'),
    paid_since: say('Paid since on those outstanding', 'Dibayar sejak itu'),
    still_outstanding: say('Still outstanding', 'Masih dalam proses'),
    reported_since: say('Reported since', 'Dilaporkan sejak itu'),
    still_ibnr: say('Still IBNR', 'Masih IBNR'),
    surplus: say('Surplus, or shortfall (−)', 'Lebih, atau kurang (−)'),
  };
  report.table<ClaimsRunOff>(sheet, [lineColumn(report), ...amountColumns(headings)], run_off);
  sheet.paragraph(
    say(
      'For the claims that were incurred by that date, gross and without the margin. The surplus is the first two amounts less the next four.',
      'Untuk klaim yang terjadi sampai tanggal itu, bruto dan tanpa marjin. Selisihnya adalah dua jumlah pertama dikurangi empat jumlah berikutnya.',
    ),
    'note',
  );
}

function addRows(report: Report, sheet: Sheet, { rows }: ClaimsSummary): void {
  const { say, run } = report;
  sheet.section(say('Rows of the register', 'Baris register klaim'));
  const outcomes = {
    used: say('Used', 'Dipakai'),
    excluded: say('Excluded', 'Dikecualikan'),
    rejected: say('Rejected', 'Ditolak'),
  };
  const named = rows.map((group) => ({ ...group, currency: group.currency || '?' }));
  const parts = Object.keys(outcomes).flatMap((wanted) => named.filter(({ outcome }) => outcome === wanted));
  const columns: TableColumn<ClaimRowGroup>[] = [
    { heading: say('Outcome', 'Hasil'), text: ({ outcome }) => outcomes[outcome as keyof typeof outcomes] },
    { heading: say('Reason', 'Alasan'), text: ({ code }) => code },
    { heading: say('Rows', 'Baris'), key: 'rows', count: (group) => group.rows },
    { heading: say('Amount', 'Nilai klaim'), key: 'amount', money: ({ amount }) => amount },
  ];
  const table = report.table(sheet, columns, parts);
  for (const { currency, amount } of named.filter(({ outcome }) => outcome === 'read')) {
    const figure = table.total(currency, 'amount');
    if (figure)
      report.checks.push({
        currency,
        label: `${sheet.name}: ${say('amount read', 'nilai yang dibaca')}`,
        figure,
        expected: amount,
      });
  }
  for (const note of run.manifest.claims ? readingInWords(run.manifest.claims.reading, say) : [])
    sheet.paragraph(note, 'note');
}

export function claimsSheets(report: Report): Sheet[] {
  const { say, run } = report;
  const { claims } = run.summary;
  if (!claims) return [];
  const sheet = report.sheet(say('Claims', 'Klaim'), say('The claims reserve', 'Cadangan klaim'), false);
  for (const add of [addOutstanding, addIbnr, addRunOff, addRows]) add(report, sheet, claims);
  const triangles = claims.ibnr.flatMap((estimate) => {
    if (!estimate.triangle) return [];
    const { sheet: own, ibnr } = triangleSheet(report, estimate, estimate.triangle);
    // Excel's sum may round the other way.
    report.checks.push({
      currency: estimate.currency,
      label: `${own.name}: IBNR`,
      figure: ibnr,
      expected: estimate.ibnr,
      rounded: true,
    });
    return own;
  });
  return [sheet, ...triangles];
}

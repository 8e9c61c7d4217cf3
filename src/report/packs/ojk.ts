import { isUnitLinked } from '../../actuarial/products/index.js';
import { type Assumptions, LINES, named, type Product } from '../../basis/assumptions.js';
import { OJK_LINES } from '../../basis/lines.js';
import type { ClassGroup, ReserveGroup, Summary } from '../../valuation/summary/summary.js';
import { marked } from '../compared-runs.js';
import { grouped, moneyColumn } from '../groups.js';
import type { Sheet } from '../layout/sheet.js';
import type { TableColumn } from '../layout/table.js';
import { methodName } from '../names.js';
import { fundLimits } from '../product-in-words.js';
import type { Report } from '../report.js';
import { controlsSheet } from '../sheets/controls.js';
import { NOT_THE_FILING, ojkTechnicalSheets } from './ojk-technical.js';

const PREMIUMS = {
  single: 'Premi Tunggal',
  paid_up: 'Paid-Up',
  regular: 'Reguler',
  adjustment: 'Penyesuaian batas bawah',
};

type Entry = Omit<ClassGroup, 'premiums'> & {
  readonly premiums: string;
  readonly line: string;
  readonly statutory: boolean;
};

interface Row {
  readonly currency: string;
  readonly line: (typeof LINES)[number];
  readonly premiums: keyof typeof PREMIUMS;
  readonly now: readonly Entry[];
  readonly before: readonly Entry[];
}

/** A product is on today's line in both periods, so that the two columns compare. */
function entriesOf({ classes, reserves }: Summary, own: Assumptions, today: Assumptions): Entry[] {
  const adjustments = reserves
    .filter((group) => group.adjustment)
    .map((group) => ({ ...group, premiums: 'adjustment', maturing_within_year: '0' }));
  return [...classes, ...adjustments].map((group) => ({
    ...group,
    line: (named(today.products, group.product) ?? named(own.products, group.product)).line,
    statutory: ['gross_premium', 'unearned_premium'].includes(named(own.bases, group.basis).method),
  }));
}

/** The premium reserve of unit-linked products and any others on their line, in its two parts. */
function fundSheets(report: Report): Sheet[] {
  const { summary, assumptions } = report.run;
  const productOf = ({ product }: ReserveGroup): Product => named(assumptions.products, product);
  if (!summary.reserves.map(productOf).some(isUnitLinked)) return [];
  const groups = summary.reserves.filter(
    (group) => isUnitLinked(productOf(group)) || productOf(group).line === 'unit_linked',
  );
  const elsewhere = new Set(groups.map(productOf).filter(({ line }) => line !== 'unit_linked'));
  const sheet = report.sheet('PAYDI', 'Cadangan premi PAYDI');
  sheet.paragraph(NOT_THE_FILING, 'warning');
  sheet.paragraph(fundLimits(report), 'note');
  for (const { name, line } of elsewhere)
    sheet.paragraph(`Pada rincian cadangan premi, ${name} termasuk lini ${OJK_LINES[line]}.`, 'note');
  const columns = [
    { heading: 'Produk', text: ({ first }: { first: ReserveGroup }) => first.product },
    moneyColumn<ReserveGroup>(report, 'Cadangan unit (akumulasi dana)', 'unit_reserve'),
    moneyColumn<ReserveGroup>(report, 'Cadangan non-unit', 'non_unit_reserve'),
    moneyColumn<ReserveGroup>(report, 'Cadangan premi', 'reserve'),
  ];
  report.table(
    sheet,
    columns,
    grouped(groups, ({ product }) => product),
    { main: true },
  );
  return [sheet];
}

export function ojkPack(report: Report): Sheet[] {
  const { summary, assumptions, previous, manifest } = report.run;
  const now = entriesOf(summary, assumptions, assumptions);
  const before = previous ? entriesOf(previous.summary, previous.assumptions, assumptions) : [];
  const sheet = report.sheet('Rincian Cadangan Premi', 'Rincian cadangan premi');
  sheet.paragraph(NOT_THE_FILING, 'warning');
  const foreign = report.currencies.filter((currency) => currency !== 'IDR');
  if (foreign.length > 0) {
    sheet.paragraph(
      `Polis dalam ${foreign.join(', ')} belum dikonversi ke rupiah. Atur reporting_currency: IDR dan exchange_rates.`,
      'warning',
    );
  }
  const others = [...new Set(now.filter((entry) => !entry.statutory).map((entry) => entry.basis))];
  if (others.length > 0) {
    const list = others
      .map((name) => `${name} (${methodName(report.say, named(assumptions.bases, name).method)})`)
      .join(', ');
    sheet.paragraph(
      'PERHATIAN: sebagian cadangan tidak dihitung dengan valuasi premi bruto (gross premium valuation), basis wajib di Indonesia.',
      'alarm',
    );
    sheet.paragraph(`Basis tersebut: ${list}.`, 'warning');
  }
  sheet.paragraph(
    manifest.previous_run
      ? `Periode sebelumnya: ${manifest.previous_run.valuation_date}.`
      : 'Tidak ada proses periode sebelumnya.',
    'note',
  );

  const lines = LINES.filter(
    (line) => line !== 'unit_linked' || [...now, ...before].some((entry) => entry.line === line),
  );
  const rows = [...new Set([...now, ...before].map((entry) => entry.currency))].sort().flatMap((currency) =>
    lines.flatMap((line) =>
      (Object.keys(PREMIUMS) as Row['premiums'][]).map((premiums): Row => {
        const fits = (entry: Entry): boolean =>
          entry.currency === currency && entry.line === line && entry.premiums === premiums;
        return { currency, line, premiums, now: now.filter(fits), before: before.filter(fits) };
      }),
    ),
  );
  const amount = (heading: string, of: (row: Row) => string[], key?: string): TableColumn<Row> => ({
    heading,
    key,
    money: (row) => report.total(row.currency, of(row)),
  });
  const prior = marked(report, 'Cadangan premi periode sebelumnya', manifest.previous_run?.valuation_date);
  const columns: TableColumn<Row>[] = [
    { heading: 'Lini usaha', text: (row) => OJK_LINES[row.line] },
    { heading: 'Cara bayar', text: (row) => PREMIUMS[row.premiums] },
    {
      heading: 'Jumlah polis',
      key: 'policies',
      count: (row) => row.now.reduce((count, entry) => count + entry.policies, 0),
    },
    amount('Uang pertanggungan', (row) => row.now.map((entry) => entry.sum_assured), 'sum_assured'),
    amount('Cadangan premi', (row) => row.now.map((entry) => entry.reserve), 'reserve'),
    ...(previous ? [amount(prior, (row) => row.before.map((entry) => entry.reserve), 'before')] : []),
    amount('Jatuh tempo dalam satu tahun', (row) => row.now.map((entry) => entry.maturing_within_year)),
    ...(others.length > 0
      ? [amount('Bukan basis premi bruto', (row) => row.now.flatMap((entry) => (entry.statutory ? [] : entry.reserve)))]
      : []),
  ];
  const shown = rows.filter((row) => row.premiums !== 'adjustment' || row.now.length + row.before.length > 0);
  const table = report.table(sheet, columns, shown, { main: true });
  report.tieAll(sheet, table);
  for (const currency of report.currencies) {
    const figure = table.total(currency, 'before');
    if (figure) report.openingTies.push({ currency, figure });
  }
  return [...ojkTechnicalSheets(report), sheet, ...fundSheets(report), controlsSheet(report)];
}

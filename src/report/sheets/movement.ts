import { columnName } from '../../files/workbook/column-name.js';
import {
  type ExhibitLine,
  NEW_BUSINESS_LINES,
  type ProductMovement,
  type ReserveMovement,
} from '../../valuation/summary/summary.js';
import { comparisonNotes } from '../compared-runs.js';
import { type Cell, count, text } from '../layout/cell.js';
import { type Chart, COLOURS } from '../layout/chart-xml.js';
import type { Sheet } from '../layout/sheet.js';
import {
  addStatement,
  byCurrency,
  noPreviousRun,
  type StatementColumn,
  type StatementLine,
  withYear,
} from '../line-table.js';
import { exhibitNames, movementNames, waterfall } from '../movement-names.js';
import type { Report } from '../report.js';
import { basisChangeSheet } from './basis-change.js';
import { experienceSheet } from './experience.js';
import { noteRestatement, restatementSheets } from './restatement.js';

/** Shown only where they are not zero, since most books have none. */
const OCCASIONAL = ['expenses', 'benefit_payments', 'expected_lapses', 'rejected', 'at_issue'];
const PRODUCTS_ACROSS = 5;

function linesOf(
  names: Record<string, string>,
  products: readonly Partial<ProductMovement>[],
  part: StatementColumn['part'] | 'new_business',
): StatementLine[] {
  const used = (line: string): boolean =>
    products.some((product) => Number((product[part] as Record<string, string>)[line]) !== 0);
  return Object.keys(products[0][part] ?? {})
    .filter((line) => line !== 'closing' && (!OCCASIONAL.includes(line) || used(line)))
    .map((line) => [names[line], part === 'new_business' ? `new.${line}` : line]);
}

/** Stacked columns: an unseen base, then each bar's parts above and below zero. */
function waterfallChart(report: Report, data: Sheet, currency: string, total: ReserveMovement): Chart {
  const { say } = report;
  const { bars, least } = waterfall(total);
  const parts = [
    ['base', 'none'],
    ['total', COLOURS.main],
    ['up', COLOURS.up],
    ['up', COLOURS.up],
    ['down', COLOURS.down],
    ['down', COLOURS.down],
  ];
  const rows = bars.map(({ from, to, kind }) => {
    const [low, high] = [Math.min(from, to), Math.max(from, to)];
    const sides = [Math.max(0, high) - Math.max(0, low), Math.min(0, low) - Math.min(0, high)];
    return [
      low > 0 ? low : Math.min(0, high),
      kind === 'total' ? to : 0,
      ...(kind === 'up' ? sides : [0, 0]),
      ...(kind === 'down' ? sides : [0, 0]),
    ];
  });
  const labels = bars.map(({ line }) => movementNames(say)[line]);
  const first = 1 + data.add(text(currency, 'heading'), ...parts.map(([name]): Cell => text(name, 'figureHeading')));
  for (const [index, row] of rows.entries()) data.add(text(labels[index]), ...row.map(count));
  const cut = least === undefined ? '' : say(' (the axis does not start at zero)', ' (sumbu tidak mulai dari nol)');
  return {
    kind: 'stacked',
    title: `${say('Movement of the reserve', 'Mutasi cadangan')}, ${report.amounts.name(currency)}${cut}`,
    format: report.amounts.format(currency),
    categories: data.range('A', first, labels),
    series: parts.map(([name, colour], at) => ({
      name,
      colour,
      ...data.range(
        columnName(at + 1),
        first,
        rows.map((row) => row[at]),
      ),
    })),
    least,
  };
}

export function movementSheets(report: Report): { sheets: Sheet[]; chartData: Sheet[] } {
  const { say, run } = report;
  const sheet = report.sheet(say('Movement', 'Mutasi'), say('Movement of the reserve', 'Mutasi cadangan'));
  const { previous_run } = run.manifest;
  if (!previous_run) return { sheets: [noPreviousRun(report, sheet)], chartData: [] };
  const byProduct = report.sheet(
    say('Movement by product', 'Mutasi per produk'),
    say('Movement of the reserve by product', 'Mutasi cadangan per produk'),
  );
  const inForce = report.sheet(
    say('Policy movement', 'Mutasi polis'),
    say('Movement of policies and sum assured', 'Mutasi polis dan uang pertanggungan'),
  );
  const data = report.sheet(
    say('Chart data', 'Data grafik'),
    say('The bars of the movement chart', 'Batang grafik mutasi'),
  );
  data.hidden = true;
  const names = movementNames(say);
  const exhibit: Record<ExhibitLine, string> = exhibitNames(say);
  const totals = run.manifest.movement ?? {};
  const source = say(
    `From ${previous_run.valuation_date}, run ${previous_run.run_id}. Each line has its own formula; the residual is what they leave unexplained.`,
    `Dari ${previous_run.valuation_date}, proses ${previous_run.run_id}. Setiap baris memiliki rumusnya sendiri; selisih adalah sisanya.`,
  );
  const notes = comparisonNotes(report, previous_run.valuation_date, run.summary.year_to_date?.from);
  sheet.paragraph(`${source} ${notes}`.trim(), notes ? 'warning' : 'note');
  if (run.convertedTo) {
    sheet.paragraph(
      say(
        'The opening reserve is at the opening rates, and the other lines at the closing rates. Exchange differences are the opening reserve times the change in the rate.',
        'Cadangan awal memakai kurs awal, dan baris lainnya memakai kurs akhir. Selisih kurs adalah cadangan awal dikalikan perubahan kurs.',
      ),
      'note',
    );
  }
  noteRestatement(report, sheet);

  for (const [currency, products] of byCurrency(report)) {
    const whole: StatementColumn = { heading: say('Reserve', 'Cadangan'), key: 'reserve', products, part: 'reserve' };
    const both = withYear(report, currency, whole);
    // The year has every line that the period has.
    const all = both.toReversed().flatMap((column) => column.products);
    const lines = linesOf(names, all, 'reserve');
    const table = addStatement(report, sheet, currency, lines, both, names.closing);
    report.tie(sheet, currency, table);
    report.openingTies.push({
      currency,
      figure: { reference: sheet.reference(`C${table.firstRow}`), amount: totals[currency].opening },
    });
    sheet.chart(waterfallChart(report, data, currency, totals[currency]));

    for (const { heading, products: own } of both) {
      if (both.length > 1) byProduct.paragraph(`${heading}, ${currency}`, 'section');
      for (let first = 0; first < own.length; first += PRODUCTS_ACROSS) {
        const columns = own
          .slice(first, first + PRODUCTS_ACROSS)
          .map((each) => ({ ...whole, heading: each.product ?? '', products: [each] }));
        addStatement(report, byProduct, currency, lines, columns, names.closing);
        byProduct.add();
      }
    }
    const counts: StatementColumn[] = [
      { heading: say('Policies', 'Polis'), key: 'policies', products, part: 'policies' },
      { heading: say('Sum assured', 'Uang pertanggungan'), key: 'sum_assured', products, part: 'sum_assured' },
    ];
    report.tie(
      inForce,
      currency,
      addStatement(
        report,
        inForce,
        currency,
        linesOf({ ...names, ...exhibit }, all, 'sum_assured'),
        withYear(report, currency, ...counts),
        exhibit.closing,
      ),
    );
    inForce.section(say('The reserve of new business, from issue', 'Cadangan bisnis baru, sejak terbit'));
    const fresh = linesOf(
      { ...names, [NEW_BUSINESS_LINES[0]]: say('Value at issue', 'Nilai saat terbit') },
      products,
      'new_business',
    );
    addStatement(report, inForce, currency, fresh, [whole], names.new_business);
    inForce.add();
  }
  const corrections = run.convertedTo ? [] : restatementSheets(report);
  return {
    sheets: [sheet, byProduct, inForce, basisChangeSheet(report), experienceSheet(report), ...corrections],
    chartData: [data],
  };
}

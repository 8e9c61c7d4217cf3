import { columnName } from '../../files/workbook/column-name.js';
import { text } from '../layout/cell.js';
import type { Sheet } from '../layout/sheet.js';
import type { Report, Say } from '../report.js';
import { extraNames } from './components.js';
import { PolicyListing, TEXT_COLUMNS } from './policy-listing.js';

const EXCEL_ROWS = 1_048_576;

function headings(say: Say): Record<string, string> {
  return {
    policy_id: say('Policy', 'Polis'),
    coverage: say('Coverage', 'Manfaat'),
    product: say('Product', 'Produk'),
    basis: 'Basis',
    currency: say('Currency', 'Mata uang'),
    sum_assured: say('Sum assured', 'Uang pertanggungan'),
    duration: say('Duration', 'Durasi'),
    net_premium: say('Net premium', 'Premi neto'),
    valuation_premium: say('Valuation premium', 'Premi valuasi'),
    terminal_reserve: say('Terminal reserve', 'Cadangan terminal'),
    next_terminal_reserve: say('Next terminal reserve', 'Cadangan terminal berikutnya'),
    unfloored_reserve: say('Reserve before floor', 'Cadangan sebelum batas bawah'),
    reserve: say('Reserve', 'Cadangan'),
  };
}

export function policySheets(report: Report, sheetRows = EXCEL_ROWS): Sheet[] {
  const { say, run } = report;
  const { valued } = run.manifest.counts;
  const limit = run.settings.report.detail_limit;
  const [name, title] = [say('Policies', 'Polis'), say('Policy detail', 'Rincian polis')];
  if (limit !== 'all' && valued > limit) {
    const sheet = report.sheetInFull(name, title);
    const [all, most] = [valued, limit].map((number) => report.inWords(number));
    sheet.paragraph(
      say(
        `The ${all} policies are in policies.csv, beside this workbook. It lists up to ${most}; set report.detail_limit to list more.`,
        `Seluruh ${all} polis ada di policies.csv, di samping berkas ini. Lembar ini memuat hingga ${most}; atur report.detail_limit untuk menambahnya.`,
      ),
    );
    return [sheet];
  }

  const extras = run.summary.extras.flatMap((extra) =>
    extraNames(say)[extra] ? [[extra, extraNames(say)[extra]]] : [],
  );
  const labels: Record<string, string> = { ...headings(say), ...Object.fromEntries(extras) };
  const names = Object.keys(labels);
  const listing = new PolicyListing(run.policiesFile, names, report.decimals);
  const { longest, anyAsText } = listing.survey();
  const widths = longest.map((length, at) => Math.min(60, (at < TEXT_COLUMNS ? 1.2 : 1.3) * length + 2));
  const sheets: Sheet[] = [];
  const spans: ((column: string) => string)[] = [];
  let left = valued;
  do {
    const sheet = report.sheetInFull(sheets.length === 0 ? name : `${name} ${sheets.length + 1}`, title);
    const header = sheet.add(
      ...names.map((column, at) => text(labels[column], at < TEXT_COLUMNS ? 'heading' : 'figureHeading')),
    );
    const rows = Math.min(left, sheetRows - header);
    left -= rows;
    sheet.frozenRow = header;
    sheet.filter = `A${header}:${columnName(names.length - 1)}${header + rows}`;
    sheet.leastWidths.push(...widths);
    sheet.more = (styleNumber) => listing.rows(header + 1, rows, report.currencies, styleNumber);
    sheets.push(sheet);
    if (rows > 0) spans.push((column) => sheet.reference(`${column}${header + 1}:${column}${header + rows}`));
  } while (left > 0);
  for (const currency of anyAsText ? [] : report.currencies) {
    const { reserve, floor_adjustment = 0 } = run.manifest.totals[currency];
    const sums = spans.map((span) => `SUMIF(${span('E')},"${currency}",${span('M')})`);
    const figure = { reference: [...sums, floor_adjustment].join('+'), amount: reserve };
    report.ties.push({ sheet: name, currency, measure: 'reserve', figure });
  }
  return sheets;
}

import type { FlowColumn } from '../../actuarial/projection/lines.js';
import type { CashFlowYear } from '../../valuation/summary/summary.js';
import { COLOURS } from '../layout/chart-xml.js';
import type { Sheet } from '../layout/sheet.js';
import type { TableColumn } from '../layout/table.js';
import type { Report } from '../report.js';

/** Later years are a long thin tail: the table has them, the chart does not. */
const CHARTED_YEARS = 51;

export function runOffSheets(report: Report): Sheet[] {
  const { say, run } = report;
  const sheet = report.sheet('Run-off', say('Run-off of the reserve', 'Run-off cadangan'));
  if (run.summary.run_off.length === 0) {
    sheet.paragraph(
      say(
        'The run-off was not projected. Set report.run_off to true.',
        'Run-off tidak diproyeksikan. Atur report.run_off menjadi true.',
      ),
    );
    return [sheet];
  }
  sheet.paragraph(
    say(
      "The reserve expected at each anniversary of the valuation date, with no new business, on each basis's own decrements. Statutory items are not projected.",
      'Cadangan yang diharapkan pada setiap ulang tahun tanggal valuasi, tanpa bisnis baru, menurut dekremen tiap basis. Pos wajib tidak diproyeksikan.',
    ),
    'note',
  );
  const firstYear = Number(run.manifest.valuation_date.slice(0, 4));
  for (const currency of report.currencies) {
    const own = run.summary.run_off.filter((series) => series.currency === currency);
    const rows = own[0].reserves.map((_, years) => ({
      currency,
      years,
      reserve: report.total(
        currency,
        own.map(({ reserves }) => reserves[years]),
      ),
    }));
    const charted = rows.slice(0, CHARTED_YEARS);
    const first = sheet.rowAfterChart + 1;
    sheet.chart({
      kind: 'columns',
      title: `${say('Expected reserve by year', 'Cadangan yang diharapkan per tahun')}, ${report.amounts.name(currency)}`,
      format: report.amounts.format(currency),
      categories: sheet.range(
        'C',
        first,
        charted.map(({ years }) => firstYear + years),
      ),
      series: [
        {
          name: currency,
          colour: COLOURS.main,
          ...sheet.range(
            'D',
            first,
            charted.map(({ reserve }) => Number(reserve)),
          ),
        },
      ],
    });
    const columns: TableColumn<(typeof rows)[number]>[] = [
      { heading: say('Years ahead', 'Tahun ke'), cell: ({ years }) => ({ value: years }) },
      { heading: say('Year', 'Tahun'), cell: ({ years }) => ({ value: firstYear + years, format: '0' }) },
      { heading: say('Reserve', 'Cadangan'), money: (row) => row.reserve },
    ];
    report.table(sheet, columns, rows, { totals: false });
    report.ties.push({
      sheet: sheet.name,
      currency,
      measure: 'reserve',
      figure: { reference: sheet.reference(`D${first}`), amount: rows[0].reserve },
    });
  }
  return [sheet];
}

export function cashFlowSheets(report: Report): Sheet[] {
  const { say, run } = report;
  if (run.summary.cash_flows.length === 0) return [];
  const sheet = report.sheet(say('Cash flows', 'Arus kas'), say('Projected cash flows', 'Proyeksi arus kas'));
  sheet.paragraph(
    say(
      'Policies on gross premium bases, with margins and before floors, by year from the valuation date. Outgo is positive. A claim counts in the year of death.',
      'Polis berbasis premi bruto, dengan marjin dan sebelum batas bawah, per tahun sejak tanggal valuasi. Arus keluar positif. Klaim dihitung pada tahun kematian.',
    ),
    'note',
  );
  const anyFunds = run.summary.extras.includes('unit_reserve');
  if (anyFunds) {
    sheet.paragraph(
      say(
        "For unit-linked policies these are the company's own flows. Premiums are those not allocated, with the fund's charges; surrenders are the charges kept. The unit reserve is not in the present value.",
        'Untuk PAYDI, ini adalah arus kas perusahaan sendiri. Premi adalah bagian yang tidak dialokasikan beserta biaya dana; nilai tebus adalah biaya penebusan. Cadangan unit tidak termasuk dalam nilai kini.',
      ),
      'note',
    );
  }
  const anyIllness = run.assumptions.products.some(
    ({ incidence, claim_rates }) => (incidence ?? claim_rates) !== undefined,
  );
  const flows: Record<FlowColumn, string> = {
    premiums: anyFunds ? say('Premiums and charges', 'Premi dan biaya dana') : say('Premiums', 'Premi'),
    claims: anyIllness ? say('Claims', 'Klaim') : say('Death claims', 'Klaim meninggal'),
    survival_benefits: say('Survival benefits', 'Manfaat hidup'),
    surrenders: say('Surrenders', 'Nilai tebus'),
    expenses: say('Expenses', 'Biaya'),
  };
  const names = Object.keys(flows) as (keyof typeof flows)[];
  for (const { currency, years, duration, duration_of_outgo, duration_of_premiums } of run.summary.cash_flows) {
    const term = (label: string, value: number | undefined): string =>
      `${label} ${value === undefined ? '–' : report.inWords(value.toFixed(2))}`;
    const terms = [
      term(say('liability', 'liabilitas'), duration),
      term(say('benefits and expenses', 'manfaat dan biaya'), duration_of_outgo),
      term(say('premiums', 'premi'), duration_of_premiums),
    ];
    sheet.section(`${say('Duration in years', 'Durasi dalam tahun')}, ${currency}: ${terms.join('; ')}`);
    const columns: TableColumn<CashFlowYear & { currency: string }>[] = [
      { heading: say('Year', 'Tahun'), cell: ({ year }) => ({ value: year }) },
      ...names.map((name) => ({ heading: flows[name], money: (row: CashFlowYear) => row[name] })),
      {
        heading: say('Net outgo', 'Arus keluar neto'),
        money: (row) =>
          report.total(
            currency,
            names.map((name) => row[name]),
          ),
      },
      { heading: say('Present value', 'Nilai kini'), money: (row) => row.present_value },
    ];
    report.table(
      sheet,
      columns,
      years.map((year) => ({ ...year, currency })),
    );
  }
  return [sheet];
}

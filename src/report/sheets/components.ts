import type { Extra } from '../../valuation/policy-columns.js';
import type { ReserveGroup } from '../../valuation/summary/summary.js';
import type { Adequacy } from '../../valuation/summary/totals.js';
import { grouped, moneyColumn } from '../groups.js';
import type { Sheet } from '../layout/sheet.js';
import { fundLimits } from '../product-in-words.js';
import type { Report, Say } from '../report.js';

export function extraNames(say: Say): Partial<Record<Extra, string>> {
  return {
    policy_count: say('Policies represented', 'Polis yang diwakili'),
    cost_of_insurance_excess: say('Cost of insurance floor', 'Batas bawah biaya asuransi'),
    deficiency_reserve: say('Deficiency reserve', 'Cadangan defisiensi'),
    cash_value_excess: say('Cash value floor', 'Batas bawah nilai tunai'),
    unearned_premium: say('Unearned premium', 'Premi yang belum merupakan pendapatan'),
    deferred_premium_asset: say('Net deferred premium asset', 'Aset premi neto tangguhan'),
    best_estimate: say('Best estimate', 'Estimasi terbaik'),
    margin: say('Margin for adverse deviation', 'Marjin risiko pemburukan'),
    ceded_reserve: say('Ceded', 'Direasuransikan'),
    net_reserve: say('Net of reinsurance', 'Retensi sendiri'),
    unit_reserve: say('Unit reserve', 'Cadangan unit'),
    non_unit_reserve: say('Non-unit reserve', 'Cadangan non-unit'),
    overdue_premium: say('Overdue premium', 'Premi tertunggak'),
  };
}

export function componentsSheets(report: Report): Sheet[] {
  const { say, run } = report;
  const names = extraNames(say);
  const extras = run.summary.extras.filter((extra) => names[extra] && extra !== 'policy_count');
  if (extras.length === 0) return [];
  const sheet = report.sheet(
    say('Components', 'Komponen'),
    say('Statutory items, margins and reinsurance', 'Pos wajib, marjin dan reasuransi'),
  );
  const columns = [
    { heading: say('Product', 'Produk'), text: ({ first }: { first: ReserveGroup }) => first.product },
    moneyColumn<ReserveGroup>(report, say('Reserve (gross)', 'Cadangan (bruto)'), 'reserve'),
    ...extras.map((extra) => moneyColumn<ReserveGroup>(report, names[extra] as string, extra)),
  ];
  report.tieAll(
    sheet,
    report.table(
      sheet,
      columns,
      grouped(run.summary.reserves, ({ product }) => product),
      { main: true },
    ),
  );
  sheet.add();
  sheet.paragraph(
    say(
      'Floors, the deficiency reserve and margins are included in the reserve. Unearned premium is shown, not added. The deferred premium asset is not deducted.',
      'Batas bawah, cadangan defisiensi dan marjin termasuk dalam cadangan. Premi yang belum merupakan pendapatan hanya ditampilkan. Aset premi tangguhan tidak dikurangkan.',
    ),
    'note',
  );
  if (extras.includes('overdue_premium'))
    sheet.paragraph(
      say('Overdue premium is shown, and is not deducted.', 'Premi tertunggak hanya ditampilkan, tidak dikurangkan.'),
      'note',
    );
  if (extras.includes('unit_reserve')) sheet.paragraph(fundLimits(report), 'note');
  return [sheet];
}

export function adequacySheets(report: Report): Sheet[] {
  const { say, run } = report;
  const lines: readonly (Adequacy & { policy_currency?: string })[] = run.manifest.adequacy ?? [];
  if (lines.length === 0) return [];
  const sheet = report.sheet(say('Adequacy', 'Kecukupan'), say('Adequacy test', 'Uji kecukupan liabilitas'));
  const deferred = {
    heading: say('Less: deferred premium', 'Dikurangi: premi tangguhan'),
    money: (line: Adequacy) => line.deferred_premium ?? '0',
  };
  report.table(
    sheet,
    [
      {
        heading: say('Product', 'Produk'),
        text: ({ product, policy_currency }) => (policy_currency ? `${product} (${policy_currency})` : product),
      },
      { heading: say('Reserve held', 'Cadangan yang dibentuk'), money: (line) => line.reserve },
      ...(lines[0].deferred_premium === undefined ? [] : [deferred]),
      { heading: say('Gross premium reserve', 'Cadangan premi bruto'), money: (line) => line.gross_premium_reserve },
      { heading: say('Shortfall', 'Kekurangan'), money: (line) => line.shortfall },
    ],
    lines,
    { main: true },
  );
  sheet.add();
  sheet.paragraph(
    say(
      'Policies on tested bases only. A shortfall is not added to the reserve.',
      'Hanya polis pada basis yang diuji. Kekurangan tidak ditambahkan ke cadangan.',
    ),
    'note',
  );
  return [sheet];
}

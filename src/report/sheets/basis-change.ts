import { BASIS_STEPS } from '../../valuation/movement/basis-steps.js';
import type { ProductMovement } from '../../valuation/summary/summary.js';
import type { Sheet } from '../layout/sheet.js';
import type { TableColumn } from '../layout/table.js';
import { addStatement, byCurrency, type StatementLine, withYear } from '../line-table.js';
import { basisStepNames, movementNames } from '../movement-names.js';
import type { Report } from '../report.js';

export function basisChangeSheet(report: Report): Sheet {
  const { say, run } = report;
  const sheet = report.sheet(
    say('Change of basis', 'Perubahan basis'),
    say('The change of basis, step by step', 'Perubahan basis per langkah'),
    false,
  );
  sheet.paragraph(
    say(
      "The opening policies are moved to today's assumptions in this order, before floors. The first step is no change in the basis: the same curve and inflation count from a later date.",
      'Polis awal dipindahkan ke asumsi saat ini dengan urutan berikut, sebelum batas bawah. Langkah pertama bukan perubahan basis: kurva dan inflasi yang sama dihitung dari tanggal yang lebih baru.',
    ),
    'note',
  );
  const names = basisStepNames(say);
  const anyUnsplit = run.summary.year_to_date?.movement.some(
    (own) => Number(own.change_of_basis?.not_split ?? 0) !== 0,
  );
  const lines = [...BASIS_STEPS, ...(anyUnsplit ? (['not_split'] as const) : [])].map(
    (step): StatementLine => [names[step], `basis.${step}`],
  );
  for (const [currency, products] of byCurrency(report)) {
    const columns = withYear(report, currency, {
      heading: say('Reserve', 'Cadangan'),
      key: 'reserve',
      products,
      part: 'reserve',
    });
    const table = addStatement(report, sheet, currency, lines, columns, movementNames(say).change_of_basis);
    const [figure, expected] = [table.total(currency, 'reserve'), run.manifest.movement?.[currency]?.change_of_basis];
    if (figure && expected) report.checks.push({ currency, label: sheet.name, figure, expected });
    sheet.add();
  }
  const movement = run.summary.movement ?? [];
  const moved = BASIS_STEPS.filter((step) => movement.some((own) => Number(own.change_of_basis?.[step]) !== 0));
  if (moved.length === 0) return sheet;
  sheet.paragraph(say('This period, by product', 'Periode ini, per produk'), 'section');
  const columns: TableColumn<ProductMovement>[] = [
    { heading: say('Product', 'Produk'), text: ({ product }) => product },
    ...moved.map((step) => ({
      heading: names[step],
      money: (own: ProductMovement) => own.change_of_basis?.[step] ?? '0',
    })),
  ];
  report.table(sheet, columns, movement);
  return sheet;
}

import { Money } from '../../money/money.js';
import type { Series } from '../../valuation/summary/summary.js';
import { SHARE_FORMAT } from '../layout/cell.js';
import type { Sheet } from '../layout/sheet.js';
import type { TableColumn } from '../layout/table.js';
import type { Report } from '../report.js';

export function sensitivitySheets(report: Report): Sheet[] {
  const { say, run } = report;
  const { sensitivities } = run.assumptions;
  if (sensitivities.length === 0) return [];
  const sheet = report.sheet(
    say('Sensitivities', 'Sensitivitas'),
    say('The reserve under each sensitivity', 'Cadangan pada setiap sensitivitas'),
  );
  const baseOf = ({ currency, product }: Series): string =>
    report.total(
      currency,
      run.summary.reserves.flatMap((group) =>
        group.currency === currency && group.product === product ? group.reserve : [],
      ),
    );
  const columns: TableColumn<Series>[] = [
    { heading: say('Product', 'Produk'), text: (line) => line.product },
    { heading: say('Base', 'Dasar'), key: 'reserve', money: baseOf },
    ...sensitivities.map(({ name }, at) => ({
      heading: name,
      key: `#${at}`,
      money: (line: Series) => line.reserves[at],
    })),
  ];
  const table = report.table(sheet, columns, run.summary.sensitivities, { main: true });
  report.tieAll(sheet, table);

  sheet.section(say('Change from the base', 'Perubahan dari dasar'));
  const changes = report.currencies.flatMap((currency) =>
    sensitivities.map(({ name }, at) => {
      const [base, own] = [table.total(currency, 'reserve'), table.total(currency, `#${at}`)];
      const change = new Money(own?.amount ?? 0).minus(base?.amount ?? 0);
      return { currency, name, base, change, formula: `${own?.reference}-${base?.reference}` };
    }),
  );
  report.table(
    sheet,
    [
      { heading: say('Sensitivity', 'Sensitivitas'), text: (line) => line.name },
      {
        heading: say('Change', 'Perubahan'),
        cell: ({ currency, change, formula }) => ({ ...report.money(currency, change.toFixed()), formula }),
      },
      {
        heading: '%',
        cell: ({ base, change }, row) => ({
          value: Number(base?.amount) ? change.toNumber() / Math.abs(Number(base?.amount)) : 0,
          formula: `IF(${base?.reference}=0,0,C${row}/ABS(${base?.reference}))`,
          format: SHARE_FORMAT,
        }),
      },
    ],
    changes,
    { totals: false },
  );
  sheet.section(say('What each one changes', 'Yang diubah oleh masing-masing'));
  for (const { name, changes: settings } of sensitivities) sheet.paragraph(`${name} – ${settings}`);
  return [sheet];
}

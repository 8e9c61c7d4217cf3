import { columnName } from '../../files/workbook/column-name.js';
import { sumOf } from '../../money/money.js';
import type { Experience, YearMovement } from '../../valuation/summary/summary.js';
import { EXITS, type Exit, exitNames, experienceRows } from '../experience-rows.js';
import { type Cell, SHARE_FORMAT } from '../layout/cell.js';
import type { Sheet } from '../layout/sheet.js';
import type { TableColumn } from '../layout/table.js';
import { yearHeading } from '../line-table.js';
import type { Report } from '../report.js';

type Row = ReturnType<typeof experienceRows>['expected'][number];

const COUNT_FORMAT = '#,##0.00';

/** The column at `place` is the ratio of the two before it. */
function ratioColumn(
  heading: string,
  place: number,
  actual: keyof Experience,
  expected: keyof Experience,
): TableColumn<Row> {
  const cell = (rows: readonly Row[], number: number): Cell => {
    const [top, bottom] = [actual, expected].map((key) => sumOf(rows.map((row) => row[key])));
    const [above, below] = [place - 2, place - 1].map((at) => columnName(at) + number);
    const value = bottom.isZero() ? 0 : top.div(bottom).toNumber();
    return { value, formula: `IF(${below}=0,0,${above}/${below})`, format: SHARE_FORMAT };
  };
  return { heading, cell: (row, number) => cell([row], number), total: cell };
}

function addExits(report: Report, sheet: Sheet, title: string, movement: readonly YearMovement[], exit: Exit): void {
  const { say } = report;
  const { count, amount } = EXITS[exit];
  const { expected, others } = experienceRows(movement, exit);
  const product: TableColumn<Row> = { heading: say('Product', 'Produk'), text: (row) => row.product };
  const actualCount: TableColumn<Row> = {
    heading: say('Actual policies', 'Polis aktual'),
    count: (row) => Number(row[count]),
  };
  const actualAmount: TableColumn<Row> = {
    heading: say('Actual amount', 'Jumlah aktual'),
    money: (row) => row[amount],
  };
  const ratio = say('Actual / expected', 'Aktual / harapan');
  sheet.section(`${exitNames(say)[exit]}: ${title}`);
  if (expected.length > 0) {
    const columns = [
      product,
      actualCount,
      {
        heading: say('Expected policies', 'Polis yang diharapkan'),
        count: (row: Row) => Number(row[`expected_${count}`]),
        format: COUNT_FORMAT,
      },
      ratioColumn(ratio, 4, count, `expected_${count}`),
      actualAmount,
      { heading: say('Expected amount', 'Jumlah yang diharapkan'), money: (row: Row) => row[`expected_${amount}`] },
      ratioColumn(ratio, 7, amount, `expected_${amount}`),
    ];
    report.table(sheet, columns, expected);
  }
  if (others.length === 0 && expected.length > 0) return;
  sheet.paragraph(
    others.length > 0
      ? say('The basis of these products expects none.', 'Basis produk berikut tidak mengharapkannya.')
      : say('None was expected, and there was none.', 'Tidak ada yang diharapkan, dan tidak ada yang terjadi.'),
    'note',
  );
  const blank: TableColumn<Row> = { heading: '', text: () => '' };
  if (others.length > 0) report.table(sheet, [product, actualCount, blank, blank, actualAmount], others);
}

export function experienceSheet(report: Report): Sheet {
  const { say, run } = report;
  const { movement = [], year_to_date: year } = run.summary;
  const sheet = report.sheet(
    say('Actual and expected', 'Aktual dan harapan'),
    say('Actual and expected deaths and lapses', 'Kematian dan pembatalan: aktual dan harapan'),
    false,
  );
  sheet.paragraph(
    say(
      "Expected is what today's basis, without its margins, expects of the opening policies and the new ones. The amount is the cover, without any bonus or fund. Actual exits are those that the portfolio's statuses show.",
      'Harapan dihitung dengan basis saat ini tanpa marjin, atas polis awal dan polis baru. Jumlahnya adalah uang pertanggungan, tanpa bonus atau dana. Angka aktual mengikuti status dalam portofolio.',
    ),
    'note',
  );
  const periods = [
    { title: say('this period', 'periode ini'), movement },
    ...(year?.experience_from && yearHeading(report)
      ? [{ title: (yearHeading(report, year.experience_from) as string).toLowerCase(), movement: year.movement }]
      : []),
  ];
  for (const { title, movement } of periods) {
    const gone = sumOf(movement.flatMap(({ policies }) => [policies.vanished, policies.rejected])).neg();
    if (gone.isZero()) continue;
    const count = report.inWords(gone.toFixed());
    sheet.paragraph(
      say(
        `Policies that vanished with no status or were rejected, ${title}: ${count}. They are in no actual figure here.`,
        `Polis yang hilang tanpa status atau ditolak, ${title}: ${count}. Polis itu tidak termasuk dalam angka aktual.`,
      ),
      'warning',
    );
  }
  for (const exit of Object.keys(EXITS) as Exit[])
    for (const own of periods) addExits(report, sheet, own.title, own.movement, exit);
  return sheet;
}

import type { GroupResults } from '../../actuarial/ifrs17/disclosures.js';
import { columnName } from '../../files/workbook/column-name.js';
import { text } from '../layout/cell.js';
import { COLOURS } from '../layout/chart-xml.js';
import type { Sheet } from '../layout/sheet.js';
import { coverageLines, sideName, termNames } from './names.js';
import type { Book, Figure, Line, Pack } from './pack.js';
import { presented } from './statements.js';

type Column = readonly [heading: string, figure: (results: GroupResults) => number];

export function csmSheet(pack: Pack): Sheet {
  const { say } = pack;
  return pack.sheet('CSM', say('The contractual service margin, by group', 'Marjin jasa kontraktual, per kelompok'));
}

/** Each group's roll-forward across its row, under a chart of their total. `csm` is as for paragraph 109. */
export function addCsm(pack: Pack, sheet: Sheet, { currency }: Book, csm: readonly (Figure | undefined)[]): void {
  const { say } = pack;
  const terms = termNames(say);
  const steps: Column[] = [
    [terms.opening, ({ opening }) => opening.csm],
    [say('New contracts', 'Kontrak baru'), ({ steps: own }) => own.new_csm],
    [say('Interest', 'Bunga'), ({ steps: own }) => own.csm_interest],
    [say('Changes in estimates', 'Perubahan estimasi'), ({ steps: own }) => own.csm_change],
    [say('Released', 'Dilepas'), ({ steps: own }) => -own.csm_release],
  ];
  const headings = steps.map(([heading]) => heading);
  for (const [at, isHeld] of [false, true].entries()) {
    const closing = csm[at];
    if (!closing) continue;
    const groups = pack.inputs.results.groups.filter(
      (own) => own.currency === currency && own.model !== 'paa' && (own.model === 'held') === isHeld,
    );
    const lines = groups.map((own) => ({
      key: own.name,
      label: own.name,
      amounts: steps.map(([, figure]) => figure(presented(own))),
    }));
    const totals = steps.map((_, step) => lines.reduce((sum, { amounts }) => sum + amounts[step], 0));
    const name = sideName(say, isHeld);
    if (!isHeld) {
      // The table follows the chart: a blank row, its headings, then its lines.
      const header = sheet.rowAfterChart + 1;
      // Beside the two balances, a period's movements would be too small to see.
      const [from, until] = pack.isAtTransition ? [0, steps.length + 1] : [1, steps.length];
      const across = (row: number): string =>
        sheet.reference(`$${columnName(from + 1)}$${row}:$${columnName(until)}$${row}`);
      const values = [...totals, totals.reduce((sum, amount) => sum + amount)].slice(from, until);
      sheet.chart({
        kind: 'columns',
        title: [say('Movement of the CSM', 'Mutasi CSM'), currency].filter(Boolean).join(', '),
        categories: { reference: across(header), values: [...headings, terms.closing].slice(from, until) },
        series: [{ name: 'CSM', colour: COLOURS.main, reference: across(header + lines.length + 1), values }],
      });
    }
    const total: Line = { key: 'total', label: say('Total', 'Jumlah'), sum: lines.map(({ key }) => key) };
    const placed = pack.table(sheet, currency, name, headings, [...lines, total], terms.closing);
    pack.control(
      currency,
      `${name}: ${say("the groups' CSMs roll to that of 101", 'mutasi CSM kelompok sama dengan 101')}`,
      placed('total'),
      closing,
    );
  }
}

/** One row for each group, to filter and to add up. */
export function groupsSheet(pack: Pack): Sheet {
  const { say } = pack;
  const terms = termNames(say);
  const sheet = pack.sheet(
    say('Groups', 'Kelompok'),
    say('Each group', 'Setiap kelompok'),
    say(
      'Reinsurance held has its signs reversed, so an asset is below zero. Under premium allocation, the present value and risk adjustment only test for a loss.',
      'Tanda reasuransi milikan dibalik, sehingga aset bertanda negatif. Pada pendekatan alokasi premi, nilai kini dan penyesuaian risiko hanya untuk menguji kerugian.',
    ),
  );
  const columns: Column[] = [
    [terms.pv, ({ closing }) => closing.pv],
    [terms.risk, ({ closing }) => closing.risk],
    ['CSM', ({ closing }) => closing.csm],
    [terms.incurred, ({ closing }) => closing.incurred_claims],
    [say('Liability', 'Liabilitas'), ({ closing }) => closing.liability],
    [terms.loss, ({ closing }) => closing.loss_component],
    [coverageLines(say, false).revenue, ({ statement }) => statement.revenue],
    [say('Service expenses', 'Beban jasa'), ({ statement }) => statement.service_expenses],
    [say('Finance expenses', 'Beban keuangan'), ({ statement }) => statement.finance_expenses],
    [say('Profit', 'Laba'), ({ statement }) => statement.profit],
    [say('Expenses in OCI', 'Beban di OCI'), ({ statement }) => statement.oci_expenses],
  ];
  const labels = [say('Group', 'Kelompok'), say('Currency', 'Mata uang'), 'Model'];
  sheet.add();
  sheet.frozenRow = sheet.add(
    ...labels.map((label) => text(label, 'heading')),
    ...columns.map(([heading]) => text(heading, 'figureHeading')),
  );
  sheet.frozenColumns = 1;
  for (const own of pack.inputs.results.groups) {
    const results = presented(own);
    sheet.add(
      text(own.name),
      text(own.currency),
      text(own.model),
      ...columns.map(([, figure]) => pack.money(own.currency, figure(results))),
    );
  }
  sheet.filter = `A${sheet.frozenRow}:${columnName(labels.length + columns.length - 1)}${sheet.nextRow - 1}`;
  return sheet;
}

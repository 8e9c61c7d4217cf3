import { decimalsOf } from '../../money/money.js';
import { type Cell, text } from '../layout/cell.js';
import type { Sheet } from '../layout/sheet.js';
import { writeWorkbook } from '../layout/write-workbook.js';
import { addNewContracts, addRelease, addRevenue, analysisSheets } from './analyses.js';
import { addBridge, bridgeSheet } from './bridge.js';
import { choicesSheet } from './choices.js';
import { addCsm, csmSheet, groupsSheet } from './groups.js';
import { added, Pack, type PackInputs } from './pack.js';
import { addReconciliations, reconciliationSheets } from './reconciliations.js';
import { addPosition, addProfit, positionSheet, profitSheet } from './statements.js';

/** Floating point keeps about 15 digits of a currency's largest figure, and a table adds many of those. */
const NOISE = 1e-13;

function controlsSheet(pack: Pack): Sheet {
  const { say } = pack;
  const sheet = pack.sheet(
    say('Controls', 'Kontrol'),
    say('Controls', 'Kontrol'),
    say(
      'Each side is a formula on the other sheets, or a figure of the measurement. A closing balance is measured apart from the lines that lead to it.',
      'Setiap sisi adalah rumus ke lembar lain, atau angka hasil pengukuran. Saldo akhir diukur terpisah dari baris yang menuju kepadanya.',
    ),
  );
  const [agrees, differs] = [say('OK', 'SESUAI'), say('DIFFERS', 'BERBEDA')];
  const headings = [
    say('Currency', 'Mata uang'),
    say('Control', 'Kontrol'),
    say('One side', 'Sisi pertama'),
    say('The other', 'Sisi kedua'),
    say('Difference', 'Selisih'),
    say('Result', 'Hasil'),
  ];
  const count = sheet.nextRow + 1;
  const [first, last] = [count + 3, count + 2 + pack.controls.length];
  const rows = pack.controls.map(({ currency, label, sides }, at): Cell[] => {
    const row = first + at;
    const largest = Math.max(
      ...pack.controls.flatMap((own) => (own.currency === currency ? Math.abs(own.sides[1].amount) : [])),
    );
    const allowed = Number((10 ** -decimalsOf(pack.inputs.decimals, currency) / 2 + NOISE * largest).toPrecision(2));
    const difference = sides[0].amount - sides[1].amount;
    return [
      text(currency),
      text(label, 'wrapped'),
      ...sides.map(({ amount, formula }) => pack.money(currency, amount, formula || undefined)),
      pack.money(currency, Math.abs(difference), `ABS(C${row}-D${row})`),
      {
        ...text(Math.abs(difference) <= allowed ? agrees : differs, 'right'),
        formula: `IF(E${row}<=${allowed.toFixed(9)},"${agrees}","${differs}")`,
      },
    ];
  });
  const failures = {
    value: rows.filter((cells) => cells[5].value === differs).length,
    formula: `${rows.length}-COUNTIF(F${first}:F${Math.max(first, last)},"${agrees}")`,
  };
  sheet.add();
  sheet.add(
    ...[
      text(''),
      text(say('Controls that differ', 'Kontrol yang berbeda')),
      text(''),
      text(''),
      text(''),
      failures,
    ].map((cell): Cell => ({ ...cell, style: 'total' })),
  );
  sheet.add();
  sheet.frozenRow = sheet.add(...headings.map((heading, at) => text(heading, at < 2 ? 'heading' : 'figureHeading')));
  for (const cells of rows) sheet.add(...cells);
  return sheet;
}

export function packSheets(inputs: PackInputs): Sheet[] {
  const pack = new Pack(inputs);
  const { say } = pack;
  const { close } = inputs;
  const [position, profit, csm, bridge] = [positionSheet, profitSheet, csmSheet, bridgeSheet].map((make) => make(pack));
  const reconciliations = reconciliationSheets(pack);
  const { revenue, fresh, release } = analysisSheets(pack);
  for (const book of pack.books) {
    const { currency } = book;
    const balances = addPosition(pack, position, book);
    const income = addProfit(pack, profit, book);
    const totals = addReconciliations(pack, reconciliations, book);
    const closing = balances('net', 0);
    pack.control(
      currency,
      say('100 closes at the position', 'Saldo akhir 100 sama dengan posisi'),
      totals.closing,
      closing,
    );
    if (!pack.isAtTransition) {
      const label = say(
        'The change in the position is the cash, less comprehensive income',
        'Perubahan posisi adalah kas, dikurangi penghasilan komprehensif',
      );
      pack.control(currency, label, added([balances('net', 1), totals.cash], income('comprehensive', 0)), closing);
    }
    addRevenue(pack, revenue, book, income('revenue', 0));
    addNewContracts(pack, fresh, book);
    addRelease(pack, release, book, totals.csm);
    addCsm(pack, csm, book, totals.csm);
    if (close) addBridge(pack, bridge, close, book, closing);
  }
  const figures = [position, profit, ...reconciliations, revenue, fresh, release, csm, groupsSheet(pack)];
  return [...figures, ...(close ? [bridge] : []), choicesSheet(pack), controlsSheet(pack)];
}

export function writePack(inputs: PackInputs, path: string): Promise<void> {
  const { close, results } = inputs;
  const footer = [close?.manifest.run_id ?? results.period, results.not_actual.length > 0 && 'NOT ACTUAL']
    .filter(Boolean)
    .join(' ');
  return writeWorkbook(packSheets(inputs), path, footer);
}

import { decimalsOf, Money } from '../../money/money.js';
import { readingInWords } from '../../portfolio/reading-in-words.js';
import { type Cell, money, text } from '../layout/cell.js';
import type { Sheet } from '../layout/sheet.js';
import { MEASURES, type Report } from '../report.js';

/** Excel adds in 15 digits, so a difference within this share of a figure is its own rounding. */
const EXCEL_NOISE = 1e-13;

/** Each sheet's totals against the run's, which are the exact sums of policies.csv and of any floor adjustment. */
export function controlsSheet(report: Report): Sheet {
  const { say, run } = report;
  const sheet = report.sheetInFull(say('Controls', 'Kontrol'), say('Controls', 'Kontrol'));
  const names = {
    policies: say('policies', 'polis'),
    sum_assured: say('sum assured', 'uang pertanggungan'),
    reserve: say('reserve', 'cadangan'),
  };
  const [agrees, differs] = [say('OK', 'SESUAI'), say('DIFFERS', 'BERBEDA')];
  const heading = (words: string, at: number): Cell => text(words, at < 2 ? 'heading' : 'figureHeading');
  const controls: (Report['checks'][number] & { counted: boolean })[] = [
    ...MEASURES.flatMap((measure) => report.ties.filter((tie) => tie.measure === measure)).map(
      ({ sheet: name, currency, measure, figure }) => {
        const expected = String(run.manifest.totals[currency]?.[measure] ?? 0);
        return { label: `${name}: ${names[measure]}`, currency, figure, expected, counted: measure === 'policies' };
      },
    ),
    ...report.openingTies.map(({ currency, figure }) => {
      const expected = report.total(
        currency,
        run.previous?.summary.reserves.flatMap((group) => (group.currency === currency ? group.reserve : [])) ?? [],
      );
      return {
        label: say('Opening reserve: the previous run', 'Cadangan awal: proses sebelumnya'),
        currency,
        figure,
        expected,
        counted: false,
      };
    }),
    ...report.checks.map((each) => ({ ...each, counted: false })),
    ...report.differences.map((each) => ({ ...each, expected: '0', counted: true })),
  ];
  sheet.paragraph(
    say(
      "Each figure is a formula on its sheet. The run's totals are the exact sums of policies.csv, with any product floor adjustment.",
      'Setiap angka adalah rumus ke lembarnya. Jumlah proses adalah penjumlahan eksak policies.csv, beserta penyesuaian batas bawah produk.',
    ),
    'note',
  );
  const headings = [
    say('Currency', 'Mata uang'),
    say('Control', 'Kontrol'),
    say('On the sheet', 'Pada lembar'),
    say("The run's total", 'Jumlah proses'),
    say('Difference', 'Selisih'),
    say('Result', 'Hasil'),
  ];
  sheet.frozenRow = sheet.add(...headings.map(heading));
  let failures = 0;
  const line = ({ currency, label, figure, expected, rounded }: Report['checks'][number], places: number): void => {
    const row = sheet.nextRow;
    const difference = new Money(figure.amount).minus(expected);
    if (!difference.isZero()) failures++;
    sheet.add(
      text(currency),
      text(label),
      { ...money(figure.amount, places), formula: figure.reference },
      money(expected, places),
      { ...money(difference.toFixed(), places), formula: `ROUND(C${row}-D${row},${places})` },
      {
        ...text(difference.isZero() ? agrees : differs, 'right'),
        formula: `IF(ABS(E${row})<=ABS(D${row})*${EXCEL_NOISE.toExponential().toUpperCase()}${rounded ? `+${10 ** -places}` : ''},"${agrees}","${differs}")`,
      },
    );
  };
  for (const control of controls) line(control, control.counted ? 0 : decimalsOf(report.decimals, control.currency));
  const formula = `ROWS(F${sheet.frozenRow}:F${sheet.nextRow - 1})-1-COUNTIF(F${sheet.frozenRow}:F${sheet.nextRow - 1},"${agrees}")`;
  const last: Cell[] = [
    text(''),
    text(say('Controls that differ', 'Kontrol yang berbeda')),
    text(''),
    text(''),
    text(''),
    { value: failures, formula },
  ];
  sheet.add(...last.map((cell): Cell => ({ ...cell, style: 'total' })));
  const notes = readingInWords(run.manifest.reading, say);
  if (notes.length > 0) sheet.section(say('How the portfolio was read', 'Cara portofolio dibaca'));
  for (const note of notes) sheet.paragraph(note);
  return sheet;
}

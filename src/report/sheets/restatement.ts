import { Money } from '../../money/money.js';
import type { RestatedProduct } from '../../record/manifest.js';
import type { Sheet } from '../layout/sheet.js';
import type { TableColumn } from '../layout/table.js';
import type { Report } from '../report.js';

/** The part of the movement that comes from corrections to the rules. */
export function restatementSheets(report: Report): Sheet[] {
  const { say, run } = report;
  const { restatement } = run.manifest;
  if (!restatement) return [];
  const sheet = report.sheetInFull(
    say('Corrections', 'Koreksi'),
    say('Corrections within the movement', 'Koreksi di dalam mutasi'),
  );
  sheet.paragraph(
    say(
      `The opening reserve was worked out under rules ${restatement.opening_rules}. These corrections have come since:`,
      `Cadangan awal dihitung dengan aturan ${restatement.opening_rules}. Koreksi berikut berlaku sesudahnya:`,
    ),
  );
  for (const { text } of restatement.corrections) sheet.paragraph(`• ${text}`);
  sheet.add();
  if (restatement.products.length === 0) {
    const unknown = say(
      "Today's rules refuse the inputs of the previous run, so the amount is not known.",
      'Aturan saat ini menolak masukan proses sebelumnya, sehingga besarnya tidak diketahui.',
    );
    sheet.paragraph(unknown, 'warning');
    return [sheet];
  }
  const { products, corrections } = restatement;
  const misread = corrections.some(({ code }) => code === 'portfolio_reading');
  const changeOfBasis = ({ currency, product }: RestatedProduct): string =>
    run.summary.movement?.find((own) => own.currency === currency && own.product === product)?.reserve
      .change_of_basis ?? '0';
  const tied: TableColumn<RestatedProduct>[] = [
    {
      heading: say('Other changes of basis', 'Perubahan basis lainnya'),
      money: (line) =>
        report.total(line.currency, [changeOfBasis(line), new Money(line.change_before_floors).neg().toFixed()]),
    },
    {
      heading: say('Change of basis in the movement', 'Perubahan basis dalam mutasi'),
      money: (line) => report.total(line.currency, [changeOfBasis(line)]),
    },
  ];
  const net: TableColumn<RestatedProduct> = {
    heading: say('Correction net of reinsurance', 'Koreksi retensi sendiri'),
    money: (line) => line.change_in_net ?? line.change,
  };
  const columns: TableColumn<RestatedProduct>[] = [
    { heading: say('Product', 'Produk'), text: (line) => line.product },
    { heading: say('Opening reserve, as reported', 'Cadangan awal yang dilaporkan'), money: (line) => line.reported },
    { heading: say("Under today's rules", 'Dengan aturan saat ini'), money: (line) => line.restated },
    { heading: say('Correction', 'Koreksi'), money: (line) => line.change },
    { heading: say('Of which before floors', 'Sebelum batas bawah'), money: (line) => line.change_before_floors },
    ...(misread ? [] : tied),
    ...(products[0].change_in_net === undefined ? [] : [net]),
  ];
  report.table(sheet, columns, products, { main: true });
  sheet.add();
  sheet.paragraph(
    say(
      'The correction is measured on the bases and products of the previous run. The part before floors is within the change of basis, and the rest within the change in floors. A portfolio that was misread shows instead in the lines of the policies concerned.',
      'Koreksi diukur dengan basis dan produk proses sebelumnya. Bagian sebelum batas bawah termasuk dalam perubahan basis, dan sisanya dalam perubahan batas bawah. Portofolio yang salah dibaca tampak pada baris polis yang bersangkutan.',
    ),
    'note',
  );
  return [sheet];
}

/** For a statement whose lines include them. */
export function noteRestatement({ say, run }: Report, sheet: Sheet): void {
  if (!run.manifest.restatement) return;
  sheet.paragraph(
    say(
      'These lines include corrections to the rules, which are no change of basis. The Corrections sheet of the report gives their amounts.',
      'Baris berikut memuat koreksi aturan, yang bukan perubahan basis. Besarnya ada pada lembar Koreksi dalam laporan.',
    ),
    'warning',
  );
}

import type { RestatedProduct } from '../../record/manifest.js';
import type { Sheet } from '../layout/sheet.js';
import type { TableColumn } from '../layout/table.js';
import type { Report } from '../report.js';

/** The part of the movement that comes from corrections to the rules. */
export function restatementSheets(report: Report): Sheet[] {
  const { say, run } = report;
  const { restatement } = run.manifest;
  if (!restatement) return [];
  const sheet = report.sheet(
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
  const columns: TableColumn<RestatedProduct>[] = [
    { heading: say('Product', 'Produk'), text: (line) => line.product },
    { heading: say('Opening reserve, as reported', 'Cadangan awal yang dilaporkan'), money: (line) => line.reported },
    { heading: say("Under today's rules", 'Dengan aturan saat ini'), money: (line) => line.restated },
    { heading: say('Correction', 'Koreksi'), money: (line) => line.change },
    { heading: say('Of which before floors', 'Sebelum batas bawah'), money: (line) => line.change_before_floors },
  ];
  report.table(sheet, columns, restatement.products, { main: true });
  sheet.add();
  sheet.paragraph(
    say(
      'The part before floors is within the change of basis, and the rest within the change in floors. A portfolio that was misread shows instead in the lines of the policies concerned.',
      'Bagian sebelum batas bawah termasuk dalam perubahan basis, dan sisanya dalam perubahan batas bawah. Portofolio yang salah dibaca tampak pada baris polis yang bersangkutan.',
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

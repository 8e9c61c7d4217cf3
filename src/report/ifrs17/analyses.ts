import { BAND_NAMES, type GroupResults, REVENUE_LINES } from '../../actuarial/ifrs17/disclosures.js';
import { sumBy } from '../../actuarial/ifrs17/vector.js';
import type { NamedResults } from '../../ifrs17/book.js';
import type { Sheet } from '../layout/sheet.js';
import { coverageLines, modelName, revenueLines, sideName, termNames } from './names.js';
import type { Book, Figure, Line, Pack } from './pack.js';
import { presented } from './statements.js';

// The tables of paragraphs 106, 107 and 109.

export function analysisSheets(pack: Pack): Record<'revenue' | 'fresh' | 'release', Sheet> {
  const { say } = pack;
  return {
    revenue: pack.sheet(
      say('Revenue (106)', 'Pendapatan (106)'),
      say('Insurance revenue (paragraph 106)', 'Pendapatan asuransi (paragraf 106)'),
    ),
    fresh: pack.sheet(
      say('New contracts (107)', 'Kontrak baru (107)'),
      say(
        'Contracts recognised in the period (paragraphs 107 and 108)',
        'Kontrak yang diakui pada periode ini (paragraf 107 dan 108)',
      ),
      say(
        'At their dates of recognition, without those under premium allocation.',
        'Pada tanggal pengakuannya, tanpa kontrak dengan pendekatan alokasi premi.',
      ),
    ),
    release: pack.sheet(
      say('CSM release (109)', 'Pelepasan CSM (109)'),
      say(
        'When the CSM is expected in profit or loss (paragraph 109)',
        'Saat CSM diperkirakan diakui dalam laba rugi (paragraf 109)',
      ),
      say(
        'The closing CSM is shared by the coverage units to come, with no later interest.',
        'CSM akhir dibagi menurut unit pertanggungan mendatang, tanpa bunga selanjutnya.',
      ),
    ),
  };
}

export function addRevenue(pack: Pack, sheet: Sheet, { currency, issued }: Book, statement: Figure): void {
  if (issued.length === 0) return;
  const { say } = pack;
  const lines: Line[] = [
    ...REVENUE_LINES.map((key) => ({
      key,
      label: revenueLines(say)[key],
      amounts: issued.map(({ results }) => results.p106[key]),
    })),
    { key: 'paa', label: modelName(say, 'paa'), amounts: issued.map(({ results }) => results.steps.premium_earned) },
    { key: 'total', label: coverageLines(say, false).revenue, sum: [...REVENUE_LINES, 'paa'] },
  ];
  const placed = pack.table(
    sheet,
    currency,
    sideName(say, false),
    issued.map(({ portfolio }) => portfolio),
    lines,
  );
  pack.control(
    currency,
    say('106 adds up to the revenue', 'Jumlah 106 sama dengan pendapatan'),
    placed('total'),
    statement,
  );
}

export function addNewContracts(pack: Pack, sheet: Sheet, { currency, issued, held }: Book): void {
  const { say } = pack;
  const terms = termNames(say);
  const groups = pack.inputs.results.groups.filter((own) => own.currency === currency);
  const isOnerous = ({ name }: NamedResults): boolean => name.split('/')[2] === 'onerous';
  const ours = groups.filter(({ model }) => model !== 'held');
  const sides: [boolean, string[], NamedResults[][]][] = [
    [
      false,
      [say('Not onerous', 'Tidak merugi'), say('Onerous', 'Merugi')],
      [ours.filter((own) => !isOnerous(own)), ours.filter(isOnerous)],
    ],
    [true, [say('Total', 'Jumlah')], [groups.filter(({ model }) => model === 'held')]],
  ];
  for (const [isHeld, headings, columns] of sides) {
    if ((isHeld ? held : issued).length === 0) continue;
    const line = (key: keyof GroupResults['p107'], label: string): Line => ({
      key,
      label,
      amounts: columns.map((own) => sumBy(own, (group) => presented(group).p107[key])),
    });
    const placed = pack.table(sheet, currency, sideName(say, isHeld), headings, [
      line(
        'outflows',
        isHeld
          ? say('Present value of recoveries', 'Nilai kini pemulihan')
          : say('Present value of outflows', 'Nilai kini arus kas keluar'),
      ),
      ...(isHeld ? [] : [line('of_which_acquisition', say('   of which acquisition', '   di antaranya akuisisi'))]),
      line('inflows', say('Present value of premiums', 'Nilai kini premi')),
      line('risk', terms.risk),
      line('csm', terms.csm),
      {
        key: 'total',
        label: isHeld
          ? say('Loss recovered at recognition', 'Kerugian yang dipulihkan saat pengakuan')
          : say('Loss at recognition', 'Kerugian saat pengakuan'),
        sum: ['outflows', 'inflows', 'risk', 'csm'],
      },
    ]);
    const loss = sumBy(columns.flat(), (group) => presented(group).p107.loss);
    const label = `107, ${sideName(say, isHeld)}: ${say('the loss as it was measured', 'kerugian menurut pengukuran')}`;
    pack.control(currency, label, placed('total'), { formula: '', amount: loss });
  }
}

/** `csm` is paragraph 101's closing CSM, of contracts issued and of reinsurance held. */
export function addRelease(
  pack: Pack,
  sheet: Sheet,
  { currency, issued, held }: Book,
  csm: readonly (Figure | undefined)[],
): void {
  const { say } = pack;
  for (const [at, side] of [issued.filter(({ model }) => model !== 'paa'), held].entries()) {
    const closing = csm[at];
    if (!closing) continue;
    const lines = BAND_NAMES.map((key) => ({
      key,
      label:
        key === 'later'
          ? say('Later', 'Sesudahnya')
          : say(key === '6-10' ? 'Years 6 to 10' : `Year ${key}`, `Tahun ${key.replace('-', ' sampai ')}`),
      amounts: side.map((own) => presented(own).p109[key]),
    }));
    const name = sideName(say, side === held);
    const total = { key: 'total', label: termNames(say).csm, sum: BAND_NAMES };
    const placed = pack.table(
      sheet,
      currency,
      name,
      side.map(({ portfolio }) => portfolio),
      [...lines, total],
    );
    pack.control(
      currency,
      `${name}: ${say('109 adds up to the CSM', 'jumlah 109 sama dengan CSM')}`,
      placed('total'),
      closing,
    );
  }
}

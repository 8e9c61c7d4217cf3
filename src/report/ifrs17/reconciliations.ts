import { addedFigures, COMPONENT_LINES, COVERAGE_LINES } from '../../actuarial/ifrs17/disclosures.js';
import type { PortfolioResults } from '../../ifrs17/state.js';
import type { Sheet } from '../layout/sheet.js';
import { componentLines, coverageHeadings, coverageLines, sideName, termNames } from './names.js';
import { added, type Book, type Figure, type Line, type Pack, type Placed } from './pack.js';
import { presented } from './statements.js';

export function reconciliationSheets(pack: Pack): [Sheet, Sheet] {
  const { say } = pack;
  const signs = say('A liability is above zero, and an asset below.', 'Liabilitas bertanda positif dan aset negatif.');
  return [
    pack.sheet(
      say('Coverage and claims (100)', 'Pertanggungan dan klaim (100)'),
      say(
        'Remaining coverage and incurred claims (paragraph 100)',
        'Sisa pertanggungan dan klaim yang terjadi (paragraf 100)',
      ),
      signs,
    ),
    pack.sheet(
      say('Components (101)', 'Komponen (101)'),
      say(
        'Present value, risk adjustment and CSM (paragraph 101)',
        'Nilai kini, penyesuaian risiko dan CSM (paragraf 101)',
      ),
      `${signs} ${say('Premium allocation has no such table.', 'Pendekatan alokasi premi tidak memiliki tabel ini.')}`,
    ),
  ];
}

/** One reconciliation, with the control that each column leads from its opening balance to its closing one. */
function addTable(
  pack: Pack,
  sheet: Sheet,
  title: string,
  portfolios: readonly PortfolioResults[],
  table: 'p100' | 'p101',
): Placed {
  const { say } = pack;
  const { currency, model } = portfolios[0];
  const terms = termNames(say);
  const all = portfolios.map(presented);
  const whole: Record<string, Record<string, number>> = addedFigures(all.map((own) => own[table]));
  const [headings, keys, labels]: [string[], readonly string[], Record<string, string>] =
    table === 'p100'
      ? [coverageHeadings(say, model === 'held'), COVERAGE_LINES, coverageLines(say, model === 'held')]
      : [[terms.pv, terms.risk, terms.csm], COMPONENT_LINES, componentLines(say)];
  const balance = (date: 'opening' | 'closing'): Line[] => {
    const assets = all.filter((own) => own[date].liability < 0).map((own): object => own[table][date]);
    const part = {
      label: say('   of which portfolios that are assets', '   di antaranya portofolio yang merupakan aset'),
    };
    return [
      { key: date, label: terms[date], amounts: Object.values(whole[date]), isBold: true },
      ...(all.length > 1 && assets.length > 0 ? [{ ...part, amounts: Object.values(addedFigures(assets)) }] : []),
    ];
  };
  const lines = keys.map((key) => ({ key, label: labels[key], amounts: Object.values(whole[key]) }));
  const placed = pack.table(sheet, currency, title, headings, [...balance('opening'), ...lines, ...balance('closing')]);
  for (const [at, heading] of headings.entries()) {
    if (![...keys, 'opening', 'closing'].some((key) => placed(key, at).amount !== 0)) continue;
    const [first, last] = [keys[0], keys.at(-1) as string].map((key) => placed(key, at).formula);
    const moves = {
      formula: `SUM(${first}:${last.split('!').at(-1)})`,
      amount: added(keys.map((key) => placed(key, at))).amount,
    };
    pack.control(
      currency,
      `${table.slice(1)}, ${title}: ${heading}`,
      added([placed('opening', at), moves]),
      placed('closing', at),
    );
  }
  return placed;
}

/** Returns the totals of paragraph 100's closing balances and cash, and paragraph 101's closing CSM of each side. */
export function addReconciliations(
  pack: Pack,
  [byCoverage, byComponent]: readonly Sheet[],
  { currency, issued, held }: Book,
): { closing: Figure; cash: Figure; csm: (Figure | undefined)[] } {
  const { say } = pack;
  const totals: Placed[] = [];
  const csm = [issued, held].map((side) => {
    const name = sideName(say, side === held);
    const measured = side.filter(({ model }) => model !== 'paa');
    const whole = side.length > 1 ? addTable(pack, byCoverage, name, side, 'p100') : undefined;
    let components = measured.length > 1 ? addTable(pack, byComponent, name, measured, 'p101') : undefined;
    for (const own of side) {
      const first = addTable(pack, byCoverage, own.portfolio, [own], 'p100');
      if (!whole) totals.push(first);
      if (own.model === 'paa') continue;
      const second = addTable(pack, byComponent, own.portfolio, [own], 'p101');
      components ??= second;
      pack.control(
        currency,
        `${own.portfolio}: ${say('100 and 101 close at the same total', 'saldo akhir 100 dan 101 sama')}`,
        first('closing'),
        second('closing'),
      );
    }
    if (whole) totals.push(whole);
    return components?.('closing', 2);
  });
  return {
    closing: added(totals.map((placed) => placed('closing'))),
    cash: added(totals.flatMap((placed) => ['premiums', 'acquisition_paid', 'claims_paid'].map((key) => placed(key)))),
    csm,
  };
}

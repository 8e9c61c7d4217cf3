import { type Statement, scaledFigures } from '../../actuarial/ifrs17/disclosures.js';
import { sumBy } from '../../actuarial/ifrs17/vector.js';
import type { PortfolioResults } from '../../ifrs17/state.js';
import type { Sheet } from '../layout/sheet.js';
import { coverageHeadings, coverageLines } from './names.js';
import type { Book, Line, Pack, Placed } from './pack.js';

/** Reinsurance held is shown with its signs reversed, so that an asset is below zero. */
export const presented = ({ model, results }: PortfolioResults): PortfolioResults['results'] =>
  model === 'held' ? scaledFigures(results, -1) : results;

export function positionSheet(pack: Pack): Sheet {
  const { say } = pack;
  return pack.sheet(
    say('Position', 'Posisi'),
    say('Statement of financial position', 'Laporan posisi keuangan'),
    say(
      'A portfolio is an asset or a liability as a whole (78). In the table by portfolio, an asset is below zero.',
      'Setiap portofolio adalah aset atau liabilitas secara keseluruhan (78). Pada tabel per portofolio, aset bertanda negatif.',
    ),
  );
}

/** Its `net` is the liabilities less the assets: at the close in column 0, and at the opening in column 1. */
export function addPosition(pack: Pack, sheet: Sheet, { currency, issued, held }: Book): Placed {
  const { say } = pack;
  const { period, from } = pack.inputs.results;
  const dates = pack.isAtTransition ? (['closing'] as const) : (['closing', 'opening'] as const);
  const line = (key: string, label: string, portfolios: readonly PortfolioResults[], sign: number): Line => ({
    key,
    label,
    amounts: dates.map((date) => sumBy(portfolios, (own) => Math.max(0, sign * presented(own)[date].liability))),
  });
  const all = [...issued, ...held];
  const lines = [
    line('a', say('Insurance contract assets', 'Aset kontrak asuransi'), issued, -1),
    line('b', say('Reinsurance contract assets', 'Aset kontrak reasuransi'), held, -1),
    { label: say('Assets', 'Aset'), sum: ['a', 'b'] },
    line('c', say('Insurance contract liabilities', 'Liabilitas kontrak asuransi'), issued, 1),
    line('d', say('Reinsurance contract liabilities', 'Liabilitas kontrak reasuransi'), held, 1),
    { label: say('Liabilities', 'Liabilitas'), sum: ['c', 'd'] },
    {
      key: 'net',
      label: say('Liabilities less assets', 'Liabilitas dikurangi aset'),
      amounts: dates.map((date) => sumBy(all, (own) => presented(own)[date].liability)),
      isBold: true,
    },
    {
      label: say('Accumulated finance expenses in OCI', 'Akumulasi beban keuangan di OCI'),
      amounts: dates.map((date) => sumBy(all, (own) => presented(own)[date].oci)),
    },
  ];
  const statement = pack.table(
    sheet,
    currency,
    say('At the end of', 'Pada akhir'),
    [period, from].slice(0, dates.length),
    lines,
    false,
  );
  const portfolios = all.map((own) => ({
    key: `/${own.portfolio}`,
    label: own.portfolio,
    amounts: Object.values(presented(own).p100.closing),
  }));
  const total = { key: 'total', label: say('Total', 'Jumlah'), sum: portfolios.map(({ key }) => key) };
  const parts = pack.table(sheet, currency, say('By portfolio', 'Per portofolio'), coverageHeadings(say, false), [
    ...portfolios,
    total,
  ]);
  pack.control(
    currency,
    say('The portfolios add up to the position', 'Jumlah portofolio sama dengan posisi'),
    parts('total'),
    statement('net', 0),
  );
  return statement;
}

export function profitSheet(pack: Pack): Sheet {
  const { say } = pack;
  return pack.sheet(
    say('Profit or loss', 'Laba rugi'),
    say(
      'Statement of profit or loss and other comprehensive income',
      'Laporan laba rugi dan penghasilan komprehensif lain',
    ),
    say(
      'Income is above zero, and an expense below. Investment income, and costs that are not attributable, are not here.',
      'Penghasilan bertanda positif dan beban negatif. Hasil investasi dan biaya yang tidak dapat diatribusikan tidak termasuk.',
    ),
  );
}

/** A column is some portfolios, less any others. */
type Column = readonly [now: readonly PortfolioResults[], before?: readonly PortfolioResults[]];

function profitLines({ say }: Pack, columns: readonly Column[]): Line[] {
  const line = (key: string, label: string, isHeld: boolean, name: keyof Statement): Line => {
    const of = (portfolios: readonly PortfolioResults[] = []): number =>
      sumBy(portfolios, (own) => ((own.model === 'held') === isHeld ? presented(own).statement[name] : 0));
    return {
      key,
      label,
      amounts: columns.map(([now, before]) => (name === 'revenue' ? 1 : -1) * (of(now) - of(before))),
    };
  };
  return [
    line('revenue', coverageLines(say, false).revenue, false, 'revenue'),
    line('a', say('Insurance service expenses', 'Beban jasa asuransi'), false, 'service_expenses'),
    line('b', coverageLines(say, true).revenue, true, 'revenue'),
    line(
      'c',
      say('Amounts recoverable from reinsurers', 'Jumlah terpulihkan dari reasuradur'),
      true,
      'service_expenses',
    ),
    { key: 'service', label: say('Insurance service result', 'Hasil jasa asuransi'), sum: ['revenue', 'a', 'b', 'c'] },
    line(
      'd',
      say('Insurance finance income or expenses', 'Penghasilan atau beban keuangan asuransi'),
      false,
      'finance_expenses',
    ),
    line(
      'e',
      say('Reinsurance finance income or expenses', 'Penghasilan atau beban keuangan reasuransi'),
      true,
      'finance_expenses',
    ),
    {
      key: 'profit',
      label: say('Profit, before investment income', 'Laba, sebelum hasil investasi'),
      sum: ['service', 'd', 'e'],
    },
    line('f', say('Insurance finance in OCI', 'Keuangan asuransi di OCI'), false, 'oci_expenses'),
    line('g', say('Reinsurance finance in OCI', 'Keuangan reasuransi di OCI'), true, 'oci_expenses'),
    { key: 'comprehensive', label: say('Comprehensive income', 'Penghasilan komprehensif'), sum: ['profit', 'f', 'g'] },
  ];
}

/** Column 0 is the whole span of the measurement. */
export function addProfit(pack: Pack, sheet: Sheet, { currency, issued, held }: Book): Placed {
  const { say } = pack;
  const { from, earlier } = pack.inputs.results;
  const all = [...issued, ...held];
  const before = earlier?.portfolios.filter((own) => own.currency === currency);
  const period = say('This period', 'Periode ini');
  const headings = earlier ? [say('Year to date', 'Tahun berjalan'), period] : [period];
  const columns: Column[] = before ? [[all], [all, before]] : [[all]];
  const statement = pack.table(
    sheet,
    currency,
    `${say('The company, since the end of', 'Perusahaan, sejak akhir')} ${from}`,
    headings,
    profitLines(pack, columns),
    false,
  );
  for (const side of all.length > 1 ? [issued, held].filter(({ length }) => length > 0) : []) {
    const lines = profitLines(
      pack,
      side.map((own) => [[own]]),
    );
    const unused = side === held ? ['revenue', 'a', 'd', 'f'] : ['b', 'c', 'e', 'g'];
    const title = `${say('By portfolio, since the end of', 'Per portofolio, sejak akhir')} ${from}`;
    pack.table(
      sheet,
      currency,
      title,
      side.map(({ portfolio }) => portfolio),
      lines.filter(({ key = '' }) => !unused.includes(key)),
    );
  }
  return statement;
}

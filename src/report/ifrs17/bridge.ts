import { sumBy } from '../../actuarial/ifrs17/vector.js';
import { isUnitLinked } from '../../actuarial/products/index.js';
import { named } from '../../basis/assumptions.js';
import type { PortfolioResults } from '../../ifrs17/state.js';
import type { ReserveGroup } from '../../valuation/summary/summary.js';
import type { Sheet } from '../layout/sheet.js';
import { sideName, termNames } from './names.js';
import { added, type Book, type Figure, type Line, type Pack, type PackInputs } from './pack.js';
import { presented } from './statements.js';

type Close = NonNullable<PackInputs['close']>;

export function bridgeSheet(pack: Pack): Sheet {
  const { say } = pack;
  return pack.sheet(
    say('Bridge', 'Rekonsiliasi'),
    say('From the statutory reserve to the IFRS 17 liability', 'Dari cadangan statutori ke liabilitas PSAK 117'),
    say(
      "The line of other differences is what the others leave. It holds a different basis, curve or timing of claims, a unit fund's growth at the curve, and any portfolio whose vectors come from a file.",
      'Baris perbedaan lain adalah sisanya. Isinya perbedaan basis, kurva atau saat klaim, pertumbuhan dana unit menurut kurva, dan portofolio yang arus kasnya berasal dari berkas.',
    ),
  );
}

/** A portfolio's statutory reserve, and what is taken out of it on the way to its best estimate. */
function statutoryOf(
  pack: Pack,
  { summary, assumptions }: Close,
  { portfolio, currency, model }: PortfolioResults,
): number[] {
  const { portfolios } = pack.inputs.ifrs17;
  const { products } = portfolios[portfolios[portfolio].covers ?? portfolio];
  const sumOf = (amount: (group: ReserveGroup) => number): number =>
    sumBy(summary.reserves, (group) =>
      group.currency === currency && products.includes(group.product) ? amount(group) : 0,
    );
  const productOf = ({ product }: ReserveGroup) => named(assumptions.products, product);
  if (model === 'held')
    return [-sumOf((group) => (productOf(group).reinsurance ? Number(group.ceded_reserve) : 0)), 0, 0, 0];
  return [
    sumOf(({ reserve }) => Number(reserve)),
    sumOf(({ reserve, unfloored_reserve }) => Number(unfloored_reserve) - Number(reserve)),
    -sumOf(({ margin = 0 }) => Number(margin)),
    -sumOf((group) => (isUnitLinked(productOf(group)) ? 0 : Number(group.overdue_premium ?? 0))),
  ];
}

/** `position` is the closing liabilities less assets. */
export function addBridge(
  pack: Pack,
  sheet: Sheet,
  close: Close,
  { currency, issued, held }: Book,
  position: Figure,
): void {
  const { say } = pack;
  const terms = termNames(say);
  const tables = [issued, held].flatMap((side) => {
    if (side.length === 0) return [];
    const statutory = side.map((own) => statutoryOf(pack, close, own));
    const closings = side.map((own) => ({ ...presented(own).closing, isAllocated: own.model === 'paa' }));
    const stated = (key: string, label: string, at: number): Line => ({
      key,
      label,
      amounts: statutory.map((own) => own[at]),
    });
    const measured = (key: string, label: string, of: (own: (typeof closings)[number]) => number): Line => ({
      key,
      label,
      amounts: closings.map(of),
    });
    const others = closings.map(
      (own, at) => (own.isAllocated ? own.unearned : own.pv) - sumBy(statutory[at], (amount) => amount),
    );
    const lines: Line[] = [
      stated(
        'reserve',
        side === held
          ? say("The treaties' statutory value", 'Nilai statutori treaty')
          : say("The policies' statutory reserve", 'Cadangan statutori polis'),
        0,
      ),
      ...(side === held
        ? []
        : [
            stated('floors', say('Floors and other statutory items', 'Batas bawah dan pos statutori lain'), 1),
            stated('margins', say('Margins for adverse deviation', 'Marjin deviasi'), 2),
            stated('overdue', say('Overdue premiums', 'Premi tertunggak'), 3),
          ]),
      { key: 'others', label: say('Other differences', 'Perbedaan lain'), amounts: others },
      {
        key: 'pv',
        label: say('Present value, or unearned premium', 'Nilai kini, atau premi yang belum merupakan pendapatan'),
        sum: ['reserve', 'floors', 'margins', 'overdue', 'others'],
      },
      measured('risk', terms.risk, (own) => (own.isAllocated ? 0 : own.risk)),
      measured('csm', terms.csm, (own) => own.csm),
      measured(
        'paa',
        say('Premium allocation: loss, less acquisition', 'Alokasi premi: kerugian, dikurangi akuisisi'),
        (own) => (own.isAllocated ? own.loss_component - own.acquisition : 0),
      ),
      measured('incurred', terms.incurred, (own) => own.incurred_claims),
      {
        key: 'total',
        label: say('IFRS 17 liability', 'Liabilitas PSAK 117'),
        sum: ['pv', 'risk', 'csm', 'paa', 'incurred'],
      },
    ];
    return pack.table(
      sheet,
      currency,
      sideName(say, side === held),
      side.map(({ portfolio }) => portfolio),
      lines,
    );
  });
  pack.control(
    currency,
    say('The bridge ends at the position', 'Rekonsiliasi berakhir pada posisi'),
    added(tables.map((placed) => placed('total'))),
    position,
  );
  if (issued.length === 0) return;
  const measured = Object.values(pack.inputs.ifrs17.portfolios).flatMap(({ products }) => products);
  const outside = sumBy(close.summary.reserves, (own) =>
    own.currency === currency && !measured.includes(own.product) ? Number(own.reserve) : 0,
  );
  const label = say('Statutory reserve of products outside IFRS 17', 'Cadangan statutori produk di luar PSAK 117');
  const rest =
    outside === 0
      ? []
      : [
          pack.table(
            sheet,
            currency,
            label,
            [say('Total', 'Jumlah')],
            [{ key: 'outside', label, amounts: [outside] }],
          )('outside'),
        ];
  const whole = { formula: '', amount: Number(close.manifest.totals[currency]?.reserve ?? 0) };
  pack.control(
    currency,
    say("The bridge starts from the run's reserve", 'Rekonsiliasi berawal dari cadangan proses'),
    added([tables[0]('reserve'), ...rest]),
    whole,
  );
}

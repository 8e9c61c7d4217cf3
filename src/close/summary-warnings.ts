import { isNetPremium } from '../basis/approaches.js';
import { named } from '../basis/assumptions.js';
import type { Configuration } from '../configuration/configuration.js';
import { decimalsOf, Money, percent, sumOf, withThousands } from '../money/money.js';
import { groupedBy, productId } from '../valuation/summary/grouped-by.js';
import { movementTotals } from '../valuation/summary/movement.js';
import type { ProductMovement, Summary } from '../valuation/summary/summary.js';
import { adequacyOf } from '../valuation/summary/totals.js';
import { MOST_GROUPS, OTHER_GROUPS } from '../valuation/tally.js';

const RESIDUAL_LIMIT = 0.001;
const USUAL_THRESHOLD = 0.25;
/** A product's swing is passed over if it is less than this share of its currency's reserve. */
const MATERIAL = 0.005;
const FEW_POLICIES = 10;

function movementWarnings(movement: readonly ProductMovement[], { settings, assumptions }: Configuration): string[] {
  const threshold = settings.report.movement_threshold ?? USUAL_THRESHOLD;
  const counts = movementTotals(movement, 'policies', assumptions.decimals);
  return Object.entries(movementTotals(movement, 'reserve', assumptions.decimals)).flatMap(([currency, total]) => {
    const warnings: string[] = [];
    const size = Money.max(new Money(total.opening).abs(), new Money(total.closing).abs());
    const amount = (value: string): string => `${currency} ${withThousands(value)}`;
    const products = movement
      .filter((line) => line.currency === currency)
      .map(({ product, reserve }) => [product, reserve] as const);
    for (const [name, { opening, closing }] of [
      [`the ${currency} book`, total] as const,
      ...(products.length > 1 ? products : []),
    ]) {
      const change = new Money(closing).minus(opening);
      if (Number(opening) === 0 || change.abs().lte(size.times(Math.min(MATERIAL, threshold)))) continue;
      const share = change.div(new Money(opening).abs());
      if (share.abs().lte(threshold)) continue;
      warnings.push(
        `The reserve of ${name} moved by ${percent(share)}, from ${amount(opening)} to ${amount(closing)}, past the threshold of ${percent(threshold)}.`,
      );
    }
    // The policies that left were rolled too, so they add to the residual.
    const released = sumOf([
      total.released_by_death,
      total.released_by_maturity,
      total.released_by_surrender,
      total.released_by_lapse,
    ]);
    const rolled = Money.max(size, new Money(total.closing).minus(released).abs());
    if (new Money(total.residual).abs().gt(rolled.times(RESIDUAL_LIMIT))) {
      warnings.push(
        `The movement leaves ${amount(total.residual)} unexplained, over ${percent(RESIDUAL_LIMIT)} of the reserve.`,
      );
    }
    const { vanished, appeared, residual } = counts[currency];
    if (Number(residual) !== 0)
      warnings.push(
        `The count of ${currency} policies in the movement is out by ${withThousands(residual)}, so its lines are not to be relied on.`,
      );
    if (Number(vanished) !== 0)
      warnings.push(
        `Policies gone from the portfolio with no status: ${withThousands(-vanished)}, which moves the reserve before floors by ${amount(total.vanished)}.`,
      );
    if (Number(appeared) !== 0)
      warnings.push(
        `Policies that appeared with an old issue date: ${withThousands(appeared)}, which moves the reserve before floors by ${amount(total.appeared)}.`,
      );
    return warnings;
  });
}

/** A few young policies often have negative reserves. A whole product seldom does, by over a year's premiums. */
function flooredProducts({ reserves }: Summary, { assumptions }: Configuration): string[] {
  const projected = reserves.filter(({ basis }) => named(assumptions.bases, basis).method === 'gross_premium');
  return groupedBy(projected, productId).flatMap((groups) => {
    const { currency, product } = groups[0];
    const total = (measure: 'policies' | 'net_premium' | 'unfloored_reserve' | 'reserve'): Money =>
      sumOf(groups.map((group) => group[measure]));
    const unfloored = total('unfloored_reserve');
    if (total('policies').lt(FEW_POLICIES) || !total('reserve').isZero()) return [];
    if (unfloored.plus(total('net_premium')).gte(0)) return [];
    const amount = withThousands(unfloored.toFixed(decimalsOf(assumptions.decimals, currency)));
    return `The whole reserve of ${product} is floored to zero, from ${currency} ${amount}. Check that its premiums are really still to come: a single premium that is read as a yearly one has this effect.`;
  });
}

/** What the totals show that is worth a look. */
export function summaryWarnings(summary: Summary, configuration: Configuration): string[] {
  const { assumptions, settings } = configuration;
  const shortfalls = adequacyOf(summary, assumptions)
    .filter(({ shortfall }) => Number(shortfall) > 0)
    .map(
      ({ currency, product, shortfall }) =>
        `${product} fails its adequacy test by ${currency} ${withThousands(shortfall)}, which is not in the reserve.`,
    );
  const margins = groupedBy(summary.reserves, productId).flatMap((groups) => {
    const { currency, product } = groups[0];
    const margin = sumOf(groups.map((group) => group.margin ?? 0));
    const amount = withThousands(margin.neg().toFixed(decimalsOf(assumptions.decimals, currency)));
    return margin.lt(0)
      ? `The margins lower the reserve of ${product} by ${currency} ${amount}, so they are not adverse. Check the sign of margins.lapse, and whether the interest margin suits this product.`
      : [];
  });
  const others = [...new Set(summary.reserves.map(({ basis }) => basis))].filter((name) =>
    assumptions.bases.some((basis) => basis.name === name && isNetPremium(basis.method)),
  );
  const foreign = [...new Set(summary.reserves.map(({ currency }) => currency))].filter((code) => code !== 'IDR');
  const crowded = summary.groups.length > MOST_GROUPS;
  return [
    ...movementWarnings(summary.movement ?? [], configuration),
    ...shortfalls,
    ...margins,
    ...flooredProducts(summary, configuration),
    ...(settings.packs.includes('ojk') && others.length > 0
      ? [`Indonesia's statutory basis is gross premium valuation, and these bases are not: ${others.join(', ')}.`]
      : []),
    ...(settings.packs.includes('ojk') && !settings.reporting_currency && foreign.length > 0
      ? [
          `The OJK pack should be in rupiah, and shows the policies in ${foreign.join(', ')} unconverted. Set reporting_currency: IDR and exchange_rates.`,
        ]
      : []),
    ...(crowded
      ? [`group_by makes over ${withThousands(MOST_GROUPS)} groups; the rest are added up as ${OTHER_GROUPS}.`]
      : []),
  ];
}

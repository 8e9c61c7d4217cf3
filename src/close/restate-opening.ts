import { withPortfolio } from '../configuration/configured-portfolio.js';
import type { Settings } from '../configuration/schema.js';
import { InputError } from '../errors.js';
import { type Decimals, decimalsOf, sumOf, withThousands } from '../money/money.js';
import type { ReadingSettings } from '../portfolio/layout.js';
import { archivedConfiguration, archivedPortfolio } from '../record/archive.js';
import { changesIn, netChanges } from '../record/compare-products.js';
import { correctionsFor } from '../record/corrections.js';
import type { RestatedProduct, Restatement } from '../record/manifest.js';
import { requestOf } from '../record/runs.js';
import type { StoredRun } from '../record/stored-run.js';
import { type Correction, RULES } from '../rules.js';
import { groupedBy } from '../valuation/summary/grouped-by.js';
import type { ReserveGroup } from '../valuation/summary/summary.js';
import { valueInline } from './value-inline.js';

const NO_CHANGE_TO_RESERVES: readonly Correction[] = ['adequacy_net_of_deferred', 'movement_exits'];

/** The reserves that a rerun would give. This happens once after an upgrade, so it stays on this thread. */
async function underTodaysRules(
  { place, manifest }: StoredRun,
  { columns, ignore }: ReadingSettings,
  signal: AbortSignal,
): Promise<readonly ReserveGroup[]> {
  const request = requestOf(place);
  const archived = await archivedConfiguration(place, request, RULES);
  const options = {
    period: manifest.period,
    portfolio: await archivedPortfolio(place, request),
  };
  const valuedWith = (portfolio: Settings['portfolio']): Promise<readonly ReserveGroup[]> =>
    withPortfolio(
      { ...archived, settings: { ...archived.settings, portfolio } },
      options,
      async (opened, { valuationDate }, all) => {
        const assumptions = { ...all, sensitivities: [], runOff: false };
        const { summary } = await valueInline(opened, { runId: place.run_id, valuationDate, assumptions }, signal);
        return summary.reserves;
      },
    );
  // Today's word on the headings holds for the old file too, if it has them.
  const then = archived.settings.portfolio;
  const today = {
    ...then,
    columns: { ...columns, ...then.columns },
    ignore: [...(then.ignore ?? []), ...(ignore ?? [])],
  };
  return valuedWith(today).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    return valuedWith(then);
  });
}

function byProduct(sides: (readonly ReserveGroup[])[], decimals: Decimals): RestatedProduct[] {
  const unfloored = changesIn(sides, (group) => group.unfloored_reserve, decimals);
  const net = netChanges(sides, decimals);
  return changesIn(sides, (group) => group.reserve, decimals).map(
    ({ currency, product, before, after, change }, at) => ({
      currency,
      product,
      reported: before,
      restated: after,
      change,
      change_before_floors: unfloored[at].change,
      change_in_net: net.at(at)?.change,
    }),
  );
}

/** Undefined unless a correction changes the opening run's reserve. `today` is how this run reads its portfolio. */
export async function restateOpening(
  run: StoredRun,
  today: ReadingSettings,
  signal: AbortSignal,
): Promise<Restatement | undefined> {
  const corrections = (await correctionsFor(run)).filter(({ code }) => !NO_CHANGE_TO_RESERVES.includes(code));
  if (corrections.length === 0) return undefined;
  const { rules: opening_rules, decimals } = run.configuration.assumptions;
  const misread = corrections.some(({ code }) => code === 'portfolio_reading');
  try {
    const products = byProduct(
      [run.summary.reserves, await underTodaysRules(run, misread ? today : {}, signal)],
      decimals,
    );
    const changed = products.some((own) => [own.change, own.change_before_floors, own.change_in_net ?? 0].some(Number));
    return changed ? { opening_rules, corrections, products } : undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { opening_rules, corrections, products: [] };
  }
}

export function restatementWarning(
  { corrections, products }: Restatement,
  { place, configuration }: StoredRun,
): string {
  const amounts = groupedBy(products, ({ currency }) => currency).map((own) => {
    const { currency } = own[0];
    const [gross, net] = [own.map((each) => each.change), own.map((each) => each.change_in_net ?? each.change)].map(
      (changes) => withThousands(sumOf(changes).toFixed(decimalsOf(configuration.assumptions.decimals, currency))),
    );
    return `${currency} ${gross}${net === gross ? '' : ` (${net} net of reinsurance)`}`;
  });
  const effect =
    amounts.length > 0
      ? `On its own bases and products, they change its reserve by ${amounts.join(' and ')}. The movement includes that correction, and then any change that you have made since.`
      : "Today's rules refuse its inputs, so their part of the movement is not known.";
  const codes = corrections.map(({ code }) => code).join(', ');
  return `The previous run was made before corrections to the rules (${codes}). ${effect} To restate it, rerun ${place.run_id}: see docs/upgrading.md.`;
}

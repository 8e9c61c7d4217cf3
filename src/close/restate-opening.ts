import { setImmediate } from 'node:timers/promises';
import { withPortfolio } from '../configuration/configured-portfolio.js';
import { InputError } from '../errors.js';
import { inlineExecutor } from '../execution/inline-executor.js';
import { type Decimals, decimalsOf, type Money, sumOf, withThousands } from '../money/money.js';
import { READ_CHUNK_BYTES } from '../portfolio/open-portfolio.js';
import { archivedConfiguration, inputOf, unchangedInput } from '../record/archive.js';
import { correctionsFor } from '../record/corrections.js';
import type { RestatedProduct, Restatement } from '../record/manifest.js';
import type { ArchivedInput } from '../record/run-request.js';
import { requestOf } from '../record/runs.js';
import type { StoredRun } from '../record/stored-run.js';
import { type Correction, RULES } from '../rules.js';
import { groupedBy } from '../valuation/summary/grouped-by.js';
import type { ReserveGroup } from '../valuation/summary/summary.js';
import { conclude } from './findings.js';
import { gather } from './gather.js';
import { TaskRunner } from './workers/tasks.js';

const NO_CHANGE_TO_RESERVES: readonly Correction[] = ['adequacy_net_of_deferred', 'movement_exits'];

/** The reserves that a rerun would give. This happens once after an upgrade, so it stays on this thread. */
async function underTodaysRules({ place, manifest }: StoredRun, signal: AbortSignal): Promise<readonly ReserveGroup[]> {
  const request = requestOf(place);
  const configuration = await archivedConfiguration(place, request, RULES);
  const portfolio = await unchangedInput(place, inputOf(request, 'portfolio') as ArchivedInput);
  const receiver = { take: () => setImmediate().then(() => signal.throwIfAborted()), restart() {} };
  return withPortfolio(
    configuration,
    { period: manifest.period, portfolio },
    async (opened, { valuationDate }, all) => {
      const assumptions = { ...all, sensitivities: [], runOff: false };
      const executor = inlineExecutor(new TaskRunner({ runId: place.run_id, valuationDate, assumptions }));
      const gathered = await gather(executor, opened, READ_CHUNK_BYTES, receiver);
      return conclude(opened, gathered, assumptions, valuationDate).summary.reserves;
    },
  );
}

function byProduct(was: readonly ReserveGroup[], is: readonly ReserveGroup[], decimals: Decimals): RestatedProduct[] {
  const reported = new Set(was);
  return groupedBy([...was, ...is], ({ currency, product }) => currency + product).map((groups) => {
    const { currency, product } = groups[0];
    const totals = (measure: 'reserve' | 'unfloored_reserve'): Money[] =>
      [true, false].map((side) =>
        sumOf(groups.flatMap((group) => (reported.has(group) === side ? group[measure] : []))),
      );
    const text = (amount: Money): string => amount.toFixed(decimalsOf(decimals, currency));
    const [[before, after], [unflooredBefore, unflooredAfter]] = [totals('reserve'), totals('unfloored_reserve')];
    return {
      currency,
      product,
      reported: text(before),
      restated: text(after),
      change: text(after.minus(before)),
      change_before_floors: text(unflooredAfter.minus(unflooredBefore)),
    };
  });
}

/** Undefined unless a correction changes the opening run's reserve. */
export async function restateOpening(run: StoredRun, signal: AbortSignal): Promise<Restatement | undefined> {
  const corrections = (await correctionsFor(run)).filter(({ code }) => !NO_CHANGE_TO_RESERVES.includes(code));
  if (corrections.length === 0) return undefined;
  const { rules: opening_rules, decimals } = run.configuration.assumptions;
  try {
    const products = byProduct(run.summary.reserves, await underTodaysRules(run, signal), decimals);
    const changed = products.some((own) => Number(own.change) !== 0 || Number(own.change_before_floors) !== 0);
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
    const places = decimalsOf(configuration.assumptions.decimals, own[0].currency);
    return `${own[0].currency} ${withThousands(sumOf(own.map(({ change }) => change)).toFixed(places))}`;
  });
  const effect =
    amounts.length > 0
      ? `They change its reserve by ${amounts.join(' and ')}, so that much of the movement is a correction, not a change of basis.`
      : "Today's rules refuse its inputs, so their part of the movement is not known.";
  const codes = corrections.map(({ code }) => code).join(', ');
  return `The previous run was made before corrections to the rules (${codes}). ${effect} To restate it, rerun ${place.run_id}: see docs/upgrading.md.`;
}

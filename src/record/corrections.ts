import { anyAboveZero } from '../actuarial/rates/rate-table.js';
import { type Assumptions, type Basis, named } from '../basis/assumptions.js';
import { InputError, messageOf } from '../errors.js';
import { sumOf } from '../money/money.js';
import { supplies } from '../portfolio/layout.js';
import { CORRECTIONS, type Correction, isCorrected, RULES } from '../rules.js';
import type { ReserveGroup } from '../valuation/summary/summary.js';
import { archivedConfiguration } from './archive.js';
import type { AppliedCorrection } from './manifest.js';
import { readingDifferences } from './reading-differences.js';
import { requestOf } from './runs.js';
import type { StoredRun } from './stored-run.js';

/** Whether a correction bears on a run; or, for its inputs, what would be read differently. */
type Test = (run: StoredRun) => boolean | Promise<string[]>;

/** True if it holds for the valued policies of some product and basis. */
function forSome(test: (basis: Basis, run: StoredRun, group: ReserveGroup) => boolean): Test {
  return (run) =>
    run.summary.reserves.some((group) => test(named(run.configuration.assumptions.bases, group.basis), run, group));
}

function hasLapses({ lapse, adequacy_test }: Basis, run: StoredRun): boolean {
  if (adequacy_test !== undefined) return hasLapses(named(run.configuration.assumptions.bases, adequacy_test), run);
  return anyAboveZero(lapse);
}

async function tableDifferences({ place, configuration }: StoredRun): Promise<string[]> {
  const ratesOf = ({ tables }: Assumptions, { table, curve }: Basis): string =>
    JSON.stringify([tables[table]?.male, tables[table]?.female, curve]);
  try {
    const [was, is] = [configuration, await archivedConfiguration(place, requestOf(place), RULES)].map(
      ({ assumptions }) => assumptions,
    );
    return was.bases
      .filter((basis) => ratesOf(was, basis) !== ratesOf(is, named(is.bases, basis.name)))
      .map(({ name }) => `Basis ${name} gets other rates from its files.`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [messageOf(error)];
  }
}

const BEARS_ON: Record<Correction, Test> = {
  portfolio_reading: readingDifferences,
  table_reading: tableDifferences,
  lapse_by_month: forSome(hasLapses),
  cash_value_kept: forSome(
    (basis, run, { product }) =>
      hasLapses(basis, run) &&
      supplies(run.layout, 'cash_value') &&
      named(run.configuration.assumptions.products, product).surrender_values === undefined,
  ),
  product_floor: forSome(
    ({ floor, cash_value_floor }, _, { ceded_reserve = 0 }) =>
      floor === 'product' && (cash_value_floor || Number(ceded_reserve) !== 0),
  ),
  deficiency_with_floor: forSome(
    (_, __, { reserve, unfloored_reserve, deficiency_reserve = 0, cash_value_excess = 0 }) =>
      Number(deficiency_reserve) > 0 && sumOf([unfloored_reserve, deficiency_reserve, cash_value_excess]).lt(reserve),
  ),
  adequacy_net_of_deferred: forSome(({ adequacy_test, interim }) => adequacy_test !== undefined && interim === 'mean'),
  movement_exits: ({ manifest, layout }) => manifest.movement !== undefined && supplies(layout, 'status'),
};

/** The corrections since a run's own rules, up to `rules`, that may change one of its figures. */
export async function correctionsFor(run: StoredRun, rules: number = RULES): Promise<AppliedCorrection[]> {
  const found: AppliedCorrection[] = [];
  for (const code of Object.keys(CORRECTIONS) as Correction[]) {
    if (isCorrected(run.configuration.assumptions.rules, code) || !isCorrected(rules, code)) continue;
    const bears = await BEARS_ON[code](run);
    const details = Array.isArray(bears) ? bears : [];
    if (bears === true || details.length > 0)
      found.push({ code, text: [CORRECTIONS[code].text, ...details].join(' ') });
  }
  return found;
}

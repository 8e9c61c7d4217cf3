import { join } from 'node:path';
import type { Assumptions } from '../basis/assumptions.js';
import type { CivilDate } from '../calendar/dates.js';
import { Policy } from '../portfolio/policy.js';
import { PolicyReader } from '../portfolio/policy-reader.js';
import { RUN_FILES } from '../record/manifest.js';
import { readResultCsv } from '../record/result-csv.js';
import { type StoredRun, UnvaluedRowNumbers } from '../record/stored-run.js';
import { Random } from '../sample/random.js';
import { type Exact, exact } from './independent/exact.js';
import { MissingRate } from './independent/plain-rates.js';
import { recompute } from './independent/recompute.js';

export const SAMPLE_SIZE = 200;
const MOST_PROBLEMS = 20;
/** The engine's float64 factors may be this far from the truth, against the policy's amounts. */
const FLOAT_ERROR = 1e-12;

async function* rowsOf(path: string): AsyncGenerator<Record<string, string>> {
  for await (const rows of readResultCsv(path)) yield* rows;
}

/** Only some closes have these. */
const OPTIONAL_COLUMNS = ['unit_reserve', 'non_unit_reserve', 'ceded_reserve', 'net_reserve', 'overdue_premium'];
/** Each pair adds up to the reserve exactly. */
const PARTS_OF_RESERVE = [
  ['unit_reserve', 'non_unit_reserve'],
  ['ceded_reserve', 'net_reserve'],
];

/** How far rounding may move a column, in minor units: a half for each amount in it that is rounded by itself. */
function roundingOf(column: string, { productBasis: { product, basis }, cededShare, fundValue }: Policy): number {
  // Units times a price is seldom a whole number.
  const fund = exact(String(fundValue)).isInteger() ? 0 : 0.5;
  const reserve = 0.5 + fund + (basis.deficiency_reserve ? 0.5 : 0);
  const byColumn: Record<string, number> = {
    next_terminal_reserve: product.benefit === 'unit_linked' ? 1 : 0.5,
    unfloored_reserve: 0.5 + fund,
    reserve,
    unit_reserve: fund,
    non_unit_reserve: reserve,
    ceded_reserve: 0.5 + cededShare * reserve + (product.reinsurance ? fund : 0),
    net_reserve: 0.5 + reserve,
  };
  return byColumn[column] ?? 0.5;
}

/** What is wrong with a policy's row of policies.csv. */
export function differencesIn(
  policy: Policy,
  row: Record<string, string>,
  assumptions: Assumptions,
  valuationDate: CivilDate,
): string[] {
  const { decimals } = policy.currency;
  const { sumAssured, grossPremium = 0, vestedBonus, fundValue, premiumsPaid = 0 } = policy;
  const size = [sumAssured, grossPremium, vestedBonus, fundValue, premiumsPaid].map(Number).reduce((a, b) => a + b);
  const stated = (column: string): Exact =>
    /^-?\d+(\.\d+)?$/.test(row[column]) ? exact(row[column]).times(10 ** decimals) : exact(Number.NaN);
  let figures: ReturnType<typeof recompute>;
  try {
    figures = recompute(policy, assumptions, valuationDate);
  } catch (error) {
    if (error instanceof MissingRate) return [`Policy ${row.policy_id}: ${error.message}`];
    throw error;
  }
  const wrong = Object.entries(figures).flatMap(([column, value]) => {
    if (value === undefined || (OPTIONAL_COLUMNS.includes(column) && !(column in row))) return [];
    if (value === null) return row[column] === '' ? [] : `${column} is ${row[column]}, and should be blank.`;
    const allowed = roundingOf(column, policy) + FLOAT_ERROR * (size + Math.abs(value.toNumber()));
    if (stated(column).minus(value).abs().lte(allowed)) return [];
    return `${column} is ${row[column]}, and recomputes as ${value.div(10 ** decimals).toFixed(decimals)}.`;
  });
  const uneven = PARTS_OF_RESERVE.filter(
    ([part, rest]) => part in row && !stated(part).plus(stated(rest)).eq(stated('reserve')),
  ).map(([part, rest]) => `${part} and ${rest} do not add up to the reserve.`);
  return (wrong.length > 0 ? wrong : uneven).map((problem) => `Policy ${row.policy_id}: ${problem}`);
}

/**
 * Walks the archived portfolio beside policies.csv, so that every row is accounted for, and recomputes the first policy
 * of each product and basis and a seeded sample of the rest. Without a seed, every policy.
 */
export async function checkReserves(
  run: StoredRun,
  seed: string | undefined,
  visit?: (policy: Policy, row: Record<string, string>) => void,
): Promise<{ recomputed: number; problems: string[] }> {
  const reader = new PolicyReader(run.configuration.assumptions, run.layout, run.valuationDate);
  const [results, unvalued] = [
    rowsOf(join(run.place.directory, RUN_FILES.policies)),
    new UnvaluedRowNumbers(run.place),
  ];
  const [random, kindsSeen, problems] = [new Random(seed ?? ''), new Set<number>(), [] as string[]];
  let recomputed = 0;
  try {
    for (const { bytes, start, next } of run.portfolio.chunks(1 << 20)) {
      const skipped = new Set(await unvalued.before(next.line));
      for (reader.row.load(bytes, start.line); reader.next() && problems.length < MOST_PROBLEMS; ) {
        if (skipped.has(reader.row.line)) continue;
        const [policy, { value: row }] = [reader.judge(), await results.next()];
        if (
          !(policy instanceof Policy) ||
          row?.policy_id !== reader.fields.policy_id.toString() ||
          row.basis !== policy.productBasis.basis.name
        ) {
          return {
            recomputed,
            problems: [...problems, `Row ${reader.row.line} of the portfolio does not match its row in policies.csv.`],
          };
        }
        visit?.(policy, row);
        const chosen =
          random.next() * run.manifest.counts.valued < SAMPLE_SIZE ||
          seed === undefined ||
          !kindsSeen.has(policy.productBasis.number);
        if (!chosen) continue;
        kindsSeen.add(policy.productBasis.number);
        recomputed++;
        problems.push(...differencesIn(policy, row, run.configuration.assumptions, run.valuationDate));
      }
    }
    if (problems.length === 0 && !(await results.next()).done)
      problems.push('policies.csv has more policies than the portfolio.');
    return { recomputed, problems };
  } finally {
    await Promise.all([results.return(undefined), unvalued.close()]);
  }
}

import { join } from 'node:path';
import { Policy } from '../portfolio/policy.js';
import { PolicyReader } from '../portfolio/policy-reader.js';
import { RUN_FILES } from '../record/manifest.js';
import { readResultCsv } from '../record/result-csv.js';
import { type StoredRun, UnvaluedRowNumbers } from '../record/stored-run.js';
import { Random } from '../sample/random.js';
import { exact } from './independent/exact.js';
import { recompute } from './independent/recompute.js';

export const SAMPLE_SIZE = 200;
const MOST_PROBLEMS = 20;
/** The engine's float64 factors may be this far from the truth, against the policy's amounts. */
const FLOAT_ERROR = 1e-12;

async function* rowsOf(path: string): AsyncGenerator<Record<string, string>> {
  for await (const rows of readResultCsv(path)) yield* rows;
}

function differencesIn(policy: Policy, row: Record<string, string>, run: StoredRun): string[] {
  const { decimals } = policy.currency;
  const size = Number(policy.sumAssured) + Number(policy.grossPremium ?? 0);
  return Object.entries(recompute(policy, run.configuration.assumptions, run.valuationDate)).flatMap(
    ([column, value]) => {
      if (value === undefined) return [];
      // A deficiency reserve is rounded by itself before it is added.
      const rounding = column === 'reserve' && policy.productBasis.basis.deficiency_reserve ? 1 : 0.5;
      const stated = /^-?[\d.]+$/.test(row[column]) ? exact(row[column]).times(10 ** decimals) : exact(Number.NaN);
      if (
        stated
          .minus(value)
          .abs()
          .lte(rounding + FLOAT_ERROR * (size + Math.abs(value.toNumber())))
      )
        return [];
      return `Policy ${row.policy_id}: ${column} is ${row[column]}, and recomputes as ${value.div(10 ** decimals).toFixed(decimals)}.`;
    },
  );
}

/**
 * Walks the archived portfolio beside policies.csv, so that every row is accounted for, and recomputes the first policy
 * of each product and basis and a seeded sample of the rest. Without a seed, every policy.
 */
export async function checkReserves(
  run: StoredRun,
  seed: string | undefined,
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
        const chosen =
          random.next() * run.manifest.counts.valued < SAMPLE_SIZE ||
          seed === undefined ||
          !kindsSeen.has(policy.productBasis.number);
        if (!chosen) continue;
        kindsSeen.add(policy.productBasis.number);
        recomputed++;
        problems.push(...differencesIn(policy, row, run));
      }
    }
    if (problems.length === 0 && !(await results.next()).done)
      problems.push('policies.csv has more policies than the portfolio.');
    return { recomputed, problems };
  } finally {
    await Promise.all([results.return(undefined), unvalued.close()]);
  }
}

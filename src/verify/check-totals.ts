import { join } from 'node:path';
import { sumOf } from '../money/money.js';
import { RUN_FILES } from '../record/manifest.js';
import { readResultCsv } from '../record/result-csv.js';
import { manifestOf, type RunPlace, summaryOf } from '../record/runs.js';

const MEASURES = ['policies', 'sum_assured', 'reserve'] as const;

/** An amount with its currency's decimals, as a whole number. Anything else is −1, which spoils a total visibly. */
const units = (amount: string | number): bigint =>
  /^-?\d+(\.\d+)?$/.test(String(amount)) ? BigInt(String(amount).replace('.', '')) : -1n;

async function rowsIn(path: string): Promise<number> {
  let count = 0;
  for await (const rows of readResultCsv(path, [])) count += rows.length;
  return count;
}

/** Adds policies.csv up again, by currency and by product, and counts the other two files. Returns what is wrong. */
export async function checkTotals(place: RunPlace): Promise<string[]> {
  const [{ counts, totals }, summary] = [manifestOf(place), summaryOf(place)];
  const differences = new Map<string, bigint[]>();
  const add = (name: string, line: Record<(typeof MEASURES)[number], string | number>, sign: bigint): void => {
    const sums = differences.get(name) ?? [0n, 0n, 0n];
    for (const [at, measure] of MEASURES.entries()) sums[at] += sign * units(line[measure]);
    differences.set(name, sums);
  };
  let valued = 0;
  for await (const rows of readResultCsv(join(place.directory, RUN_FILES.policies), [
    'currency',
    'product',
    ...MEASURES,
  ])) {
    valued += rows.length;
    for (const { currency, product, sum_assured, reserve } of rows) {
      for (const name of [currency, `${product} in ${currency}`]) add(name, { policies: 1, sum_assured, reserve }, 1n);
    }
  }
  for (const [currency, total] of Object.entries(totals)) add(currency, total, -1n);
  for (const group of summary.reserves)
    add(
      group.adjustment ? group.currency : `${group.product} in ${group.currency}`,
      group,
      group.adjustment ? 1n : -1n,
    );
  const problems = [...differences].flatMap(([name, sums]) =>
    MEASURES.flatMap((measure, at) =>
      sums[at] === 0n ? [] : `policies.csv does not add up to the ${measure} of ${name}.`,
    ),
  );

  const [excluded, rejected] = await Promise.all(
    [RUN_FILES.excluded, RUN_FILES.rejects].map((name) => rowsIn(join(place.directory, name))),
  );
  const found = { valued, excluded, rejected, read: sumOf([valued, excluded, rejected]).toNumber() };
  for (const [what, count] of Object.entries(found) as [keyof typeof found, number][]) {
    if (count !== counts[what])
      problems.push(`The files hold ${count} rows ${what}, and the manifest says ${counts[what]}.`);
  }
  return problems;
}

import { join } from 'node:path';
import { isRateFile } from '../actuarial/rates/rate-table.js';
import type { Assumptions } from '../basis/assumptions.js';
import type { Settings } from '../configuration/schema.js';
import { InputError } from '../errors.js';
import { sha256 } from '../files/hashes.js';
import { type Decimals, withThousands } from '../money/money.js';
import { archivedConfiguration, inputOf } from './archive.js';
import { comparePolicies, type PolicyChanges } from './compare-policies.js';
import {
  type AmountChange,
  type Ifrs17Changes,
  ifrs17Changes,
  netChanges,
  type ProductChange,
  reserveChanges,
  shortfallChanges,
  technicalChanges,
} from './compare-products.js';
import { correctionsFor } from './corrections.js';
import { type AppliedCorrection, type Manifest, RUN_FILES } from './manifest.js';
import { findFinishedRun, manifestOf, requestOf, summaryOf } from './runs.js';
import { withStoredRun } from './stored-run.js';

export interface Comparison extends PolicyChanges {
  readonly before: Pick<Manifest, 'run_id' | 'period' | 'period_kind' | 'version' | 'build'> & {
    readonly rules: number;
  };
  readonly after: Comparison['before'];
  readonly same_release: boolean;
  readonly same_portfolio: boolean;
  /** False where rows are numbered in place of ids, and the files differ, or a run is pruned. Every policy then counts as removed or added. */
  readonly policies_matched: boolean;
  /** One of the runs has no policies left to match. */
  readonly pruned?: true;
  readonly products: readonly ProductChange[];
  /** The same by currency, with no product. */
  readonly totals: readonly Omit<ProductChange, 'product'>[];
  /** The whole company, where both runs have the same reporting currency. */
  readonly company?: Omit<ProductChange, 'product'>;
  /** By product, where either run has reinsurance, or an adequacy test. */
  readonly net_reserves: readonly AmountChange[];
  readonly shortfalls: readonly AmountChange[];
  /** Where either run has more than the policies' reserves: each kind and the total, named in place of a product. */
  readonly technical_reserves?: readonly AmountChange[];
  readonly ifrs17?: Ifrs17Changes;
  readonly assumptions: readonly { readonly setting: string; readonly before: string; readonly after: string }[];
  /** Those that only one of the two runs was made under, and that bear on the other. */
  readonly corrections: readonly AppliedCorrection[];
}

/** Every setting by its path, such as bases.current.interest. A table, curve or rate file is told by a hash of its rates. */
function flattened(
  { bases, products, tables, ...rest }: Assumptions,
  { portfolio, claims, ifrs17 }: Settings,
  { reporting, inputs }: Manifest,
): Map<string, string> {
  const settings = new Map<string, string>();
  const readingOf = ({ file, postgres, control, ...reading }: Partial<Settings['portfolio']>): object => reading;
  const hashOf = (rates: unknown): string => sha256(JSON.stringify(rates)).slice(0, 12);
  const add = (path: string, value: unknown): void => {
    if (value === undefined || path.endsWith('.name') || path.endsWith('.anyOf')) return;
    if (path.endsWith('.curve')) settings.set(path, hashOf(value));
    else if (isRateFile(value))
      settings.set(
        path,
        `${value.file} ${hashOf([value.keys.map(({ name }) => name), value.rows.map(({ when, value }) => [when, value])])}`,
      );
    else if (typeof value !== 'object' || value === null) settings.set(path, String(value));
    else for (const [key, inner] of Object.entries(value)) add(path ? `${path}.${key}` : key, inner);
  };
  add('', {
    currency: rest.currency,
    decimals: rest.decimals,
    portfolio: readingOf(portfolio),
    claims: claims && readingOf(claims),
    fund_prices: rest.fundPrices?.prices,
  });
  add('', { reporting_currency: reporting?.currency, exchange_rates: reporting?.rates });
  if (ifrs17) {
    // Its files are told by their hashes, under the names that the configuration gives them.
    const files = [
      ifrs17.inputs,
      ...Object.values({ ...ifrs17.curve }),
      ...Object.values({ ...ifrs17.transition?.locked_curves }),
    ];
    const stems = files.map(({ file }) => file.split(/\{period\}|\{cohort\}|#/));
    for (const { reference = '', sha256: hash } of inputs)
      if (
        stems.some(
          ([start, end = '']) => reference.startsWith(start) && (reference.endsWith(end) || reference === start),
        )
      )
        settings.set(`ifrs17 file ${reference}`, hash.slice(0, 12));
    add('ifrs17', { ...ifrs17, currency: undefined, ledger: undefined, curve: undefined, curves: ifrs17.curve });
  }
  for (const basis of bases) {
    const table = tables[basis.table];
    add(`bases.${basis.name}`, {
      ...basis,
      rules: undefined,
      multipliers: undefined,
      rates: table && hashOf([table.male, table.female]),
    });
  }
  for (const product of products) add(`products.${product.name}`, { ...product, surrenderBasis: undefined });
  return settings;
}

const releaseOf = ({ version, build, rules }: Comparison['before']): string => `${build ?? version} (rules ${rules})`;

function companyChange(manifests: readonly Manifest[], decimals: Decimals): Comparison['company'] {
  const [was, is] = manifests.map(({ reporting }) => reporting);
  if (!was || was.currency !== is?.currency) return undefined;
  const sides = [was, is].map(({ currency, total }) => [{ ...total, currency, product: '' }]);
  const [{ product, ...change }] = reserveChanges(sides, decimals);
  return change;
}

export async function compareRuns(out: string, first: string, second: string, top = 20): Promise<Comparison> {
  const runs = [first, second].map((name) => findFinishedRun(out, name));
  const requests = runs.map(requestOf);
  const configurations = await Promise.all(runs.map((run, at) => archivedConfiguration(run, requests[at])));
  const assumptions = configurations.map((own) => own.assumptions);
  const manifests = runs.map(manifestOf);
  const pruned = manifests.some((manifest) => manifest.pruned) || undefined;
  const [before, after] = manifests.map(({ run_id, period, period_kind, version, build }, at) => ({
    run_id,
    period,
    period_kind,
    rules: assumptions[at].rules,
    version,
    build,
  }));
  const rules = Math.max(before.rules, after.rules);
  const older = assumptions.findIndex((own) => own.rules < rules);
  const corrections =
    older < 0 || manifests[older].pruned ? [] : await withStoredRun(runs[older], (run) => correctionsFor(run, rules));
  // The same files read under the same rules, so that a corrected reading is not taken for a changed assumption.
  if (corrections.some(({ code }) => code === 'table_reading')) {
    const reread = await archivedConfiguration(runs[older], requests[older], rules).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
    if (reread) assumptions[older] = reread.assumptions;
  }
  const [was, is] = assumptions.map((own, at) => flattened(own, configurations[at].settings, manifests[at]));
  const [beforeFile, afterFile] = runs.map(({ directory }) => join(directory, RUN_FILES.policies));
  const same_portfolio = inputOf(requests[0], 'portfolio')?.sha256 === inputOf(requests[1], 'portfolio')?.sha256;
  const numbered = manifests.filter(({ reading }) => reading.numbered_rows).length;
  const policies_matched = !pruned && (numbered === 0 || (numbered === 2 && same_portfolio));
  const [removed, added] = manifests.map(({ counts }) => counts.valued);
  const reserves = runs.map((run) => summaryOf(run).reserves);
  const { decimals } = assumptions[1];
  const unmatched = { policies: { added, removed, changed: 0, unchanged: 0 }, largest_changes: [] };
  return {
    before,
    after,
    same_release: releaseOf(before) === releaseOf(after),
    same_portfolio,
    policies_matched,
    pruned,
    products: reserveChanges(reserves, decimals),
    totals: reserveChanges(
      reserves.map((groups) => groups.map((group) => ({ ...group, product: '' }))),
      decimals,
    ).map(({ product, ...total }) => total),
    company: companyChange(manifests, decimals),
    net_reserves: netChanges(reserves, decimals),
    shortfalls: shortfallChanges(
      manifests.map(({ adequacy = [] }) => adequacy),
      decimals,
    ),
    technical_reserves: technicalChanges(manifests, decimals),
    ifrs17: ifrs17Changes(manifests, decimals),
    assumptions: [...new Set([...was.keys(), ...is.keys()])]
      .filter((setting) => was.get(setting) !== is.get(setting))
      .map((setting) => ({ setting, before: was.get(setting) ?? '', after: is.get(setting) ?? '' })),
    corrections,
    ...(policies_matched ? await comparePolicies(beforeFile, afterFile, top) : unmatched),
  };
}

/** The products, then a line for each currency's total, and any for the company. */
export function productsAndTotals({ products, totals, company }: Comparison): ProductChange[] {
  const whole = company ? [{ ...company, product: 'Whole company' }] : [];
  return [...products, ...totals.map((total) => ({ ...total, product: 'Total' })), ...whole];
}

/** For runs that are not of the same release. */
export function releasesInWords({ before, after }: Comparison): string {
  return `The runs were made by different releases: ${releaseOf(before)}, then ${releaseOf(after)}.`;
}

/** What the corrections account for, in a sentence that leads the list of them. */
export function correctionsInWords({ before, after, same_portfolio, assumptions }: Comparison): string {
  const alone = same_portfolio && assumptions.length === 0 && before.period === after.period;
  const share = alone ? 'The whole change is a correction' : 'Part of the change may be a correction';
  return `${share}, since the runs were made under rules ${before.rules} and ${after.rules}:`;
}

export function policiesInWords({ policies, policies_matched, pruned }: Comparison): string {
  if (pruned) return 'The policies cannot be matched, because a run has been pruned.';
  if (!policies_matched) return 'The policies cannot be matched, because rows are numbered in place of ids.';
  const counts = Object.entries(policies).map(([what, count]) => `${withThousands(count)} ${what}`);
  return `Policies: ${counts.join(', ')}.`;
}

/** Why their IFRS 17 figures are not set side by side, if they are not. */
export function ifrs17InWords({ ifrs17 }: Comparison): string[] {
  const isLacking = ifrs17 && [ifrs17.before, ifrs17.after].some((status) => status !== 'measured');
  return isLacking
    ? [`IFRS 17 is ${ifrs17.before} in the first run and ${ifrs17.after} in the second, so it is not compared.`]
    : [];
}

/** The other amounts by product, each under its name, where the runs have them. */
export function otherAmounts({
  net_reserves,
  shortfalls,
  technical_reserves = [],
  ifrs17,
}: Comparison): [string, readonly AmountChange[]][] {
  const all: [string, readonly AmountChange[]][] = [
    ['Technical reserves', technical_reserves],
    ['Net of reinsurance', net_reserves],
    ['Adequacy shortfall', shortfalls],
    ['IFRS 17', ifrs17?.totals ?? []],
    ['IFRS 17 CSM, of the groups that differ', ifrs17?.csm ?? []],
  ];
  return all.filter(([, lines]) => lines.length > 0);
}

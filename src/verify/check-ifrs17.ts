import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { closingState, continuesYear } from '../actuarial/ifrs17/measure.js';
import { isUnitLinked } from '../actuarial/products/index.js';
import { type Basis, named } from '../basis/assumptions.js';
import { groupKey, groupName } from '../configuration/ifrs17-groups.js';
import type { Ifrs17Settings } from '../configuration/ifrs17-schema.js';
import { choicesOf, treatiesOver } from '../configuration/ifrs17-settings.js';
import { InputError } from '../errors.js';
import type { BookState } from '../ifrs17/state.js';
import { storedState } from '../ifrs17/stored.js';
import { decimalsOf, fixed } from '../money/money.js';
import type { Policy } from '../portfolio/policy.js';
import { RUN_FILES } from '../record/manifest.js';
import { readResultCsv } from '../record/result-csv.js';
import { findFinishedRun, requestOf } from '../record/runs.js';
import type { StoredRun } from '../record/stored-run.js';
import { Random } from '../sample/random.js';
import type { Ifrs17Measured } from '../valuation/ifrs17/summary.js';
import { GROUP_COLUMN } from '../valuation/policy-columns.js';
import { SAMPLE_SIZE } from './check-reserves.js';
import { remeasure } from './independent/ifrs17.js';
import { recompute } from './independent/recompute.js';

const MOST_PROBLEMS = 20;
/** Against the size of a group's flows: the error of floating point, and that of giving each month one mean time. */
const FLOAT_ERROR = 1e-12;
const TIMING_ERROR = 1e-5;

/** Measures every group again from the run's state, and sets whole groups beside their policies' best estimates. */
export class Ifrs17Check {
  private readonly settings: Ifrs17Settings;
  private readonly state: BookState;
  private readonly bases = new Map<string, Basis>();
  /** By group: the best estimates of its policies so far, in minor units, and how many they are. */
  private readonly estimates = new Map<string, { sum: number; policies: number }>();
  private readonly chosen = new Set<string>();

  constructor(
    private readonly out: string,
    private readonly run: StoredRun,
    private readonly measured: Ifrs17Measured,
  ) {
    this.settings = run.configuration.settings.ifrs17 as Ifrs17Settings;
    this.state = storedState(run.place);
  }

  get counts(): { groups: number; against_policies: number } {
    return { groups: Object.keys(this.measured.groups).length, against_policies: this.estimates.size };
  }

  /** Without a seed, every group; otherwise some that together have a sample's worth of policies. Funds grow otherwise here, so none has one. */
  async choose(seed: string | undefined): Promise<this> {
    const { products } = this.run.configuration.assumptions;
    const sizes = new Map<string, number>();
    for await (const rows of readResultCsv(join(this.run.place.directory, RUN_FILES.policies), [GROUP_COLUMN]))
      for (const { [GROUP_COLUMN]: group } of rows) if (group) sizes.set(group, (sizes.get(group) ?? 0) + 1);
    const random = new Random(seed ?? '');
    let room = seed === undefined ? Number.POSITIVE_INFINITY : SAMPLE_SIZE;
    for (const { group, size } of [...sizes]
      .map(([group, size]) => ({ group, size, place: random.next() }))
      .sort((a, b) => a.place - b.place)) {
      const own = this.settings.portfolios[group.split('/')[0]];
      if (size > room || own.model === 'paa' || own.products.some((name) => isUnitLinked(named(products, name))))
        continue;
      this.chosen.add(group);
      room -= size;
    }
    return this;
  }

  readonly visit = (policy: Policy, row: Record<string, string>): void => {
    const group = row[GROUP_COLUMN];
    if (!this.chosen.has(group) || !this.state.groups[group]) return;
    const { assumptions } = this.run.configuration;
    const { product, basis: own } = policy.productBasis;
    const name = product.ifrs17_basis ?? this.settings.basis ?? own.name;
    const id = `${name} ${policy.currency.code}`;
    const { curve } = this.state.groups[group].period;
    const basis = this.bases.get(id) ?? {
      ...named(assumptions.bases, name),
      margins: undefined,
      claims: 'immediate',
      floor: 'none',
      curve,
    };
    this.bases.set(id, basis);
    const figures = recompute(
      Object.assign(policy.copy(), { productBasis: { ...policy.productBasis, basis } }),
      assumptions,
      this.run.valuationDate,
    );
    const add = (to: string, amount: number): void => {
      const { sum = 0, policies = 0 } = this.estimates.get(to) ?? {};
      this.estimates.set(to, { sum: sum + amount, policies: policies + 1 });
    };
    add(group, Number(figures.unfloored_reserve) - Number(figures.overdue_premium));
    const key = groupKey(group, assumptions.currency);
    const [held] = product.reinsurance ? treatiesOver(this.settings, key.portfolio) : [];
    if (held && Number(figures.ceded_reserve) !== 0)
      add(groupName({ ...key, portfolio: held }, assumptions.currency), Number(figures.ceded_reserve));
  };

  /** Once every policy has been visited. */
  problems(): string[] {
    const names = new Set([
      ...Object.keys(this.measured.groups),
      ...Object.keys(this.state.groups),
      ...this.chosen,
      ...this.estimates.keys(),
    ]);
    return [...[...names].flatMap((name) => this.differencesIn(name)), ...this.breaks()].slice(0, MOST_PROBLEMS);
  }

  private differencesIn(name: string): string[] {
    const [stated, record] = [this.measured.groups[name], this.state.groups[name]];
    if (!stated || !record)
      return this.estimates.has(name) || stated || record
        ? [`The IFRS 17 group ${name} is not in both the manifest and the state.`]
        : [];
    const places = decimalsOf(this.run.configuration.assumptions.decimals, stated.currency);
    const { size, ...figures } = remeasure(choicesOf(this.settings, name.split('/')[0]), record);
    const all: Record<string, string> = { ...stated.closing, ...stated.statement };
    const wrong = Object.entries(figures).flatMap(([figure, amount]) =>
      Math.abs(Number(all[figure]) - amount) <= 10 ** -places + FLOAT_ERROR * size
        ? []
        : `${figure} is ${all[figure]}, and recomputes as ${fixed(amount, places)}.`,
    );
    const estimate = this.estimates.get(name);
    if (
      estimate &&
      !(Math.abs(figures.pv - estimate.sum / 10 ** places) <= TIMING_ERROR * size + estimate.policies / 10 ** places)
    )
      wrong.push(
        `pv is ${all.pv}, and its policies' best estimates come to ${fixed(estimate.sum / 10 ** places, places)}.`,
      );
    return wrong.map((problem) => `IFRS 17 group ${name}: ${problem}`);
  }

  /** Each group opens with what the run before it left. That run may have been moved away since. */
  private breaks(): string[] {
    const { previous_run } = requestOf(this.run.place);
    let before: BookState;
    try {
      if (!previous_run || this.measured.from === this.measured.period) return [];
      before = storedState(findFinishedRun(this.out, previous_run));
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
    return Object.entries(before.groups).flatMap(([name, last]) => {
      const left = continuesYear(this.settings, before.month) ? last.opening : closingState(last);
      const opening = this.state.groups[name]?.opening;
      const isSame = opening
        ? isDeepStrictEqual([opening.balances, opening.incurred], [left.balances, left.incurred])
        : !Object.values(left.balances).some(Boolean);
      return isSame ? [] : `IFRS 17 group ${name} does not open with what run ${previous_run} left.`;
    });
  }
}

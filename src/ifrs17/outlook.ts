import { PROJECTED_TYPES } from '../actuarial/ifrs17/flows/policy-flows.js';
import type { Tranche } from '../actuarial/ifrs17/group.js';
import { dueIn } from '../actuarial/ifrs17/measure.js';
import {
  type Amounts,
  byName,
  type Flow,
  hasAny,
  totalsOf,
  type Vector,
  withRisk,
} from '../actuarial/ifrs17/vector.js';
import { listed } from '../basis/tables/reading.js';
import { monthName } from '../calendar/dates.js';
import { type GroupKey, groupKey } from '../configuration/ifrs17-groups.js';
import { riskSharesOf } from '../configuration/ifrs17-settings.js';
import { InputError } from '../errors.js';
import { groupedBy } from '../valuation/summary/grouped-by.js';
import { refuseFaultyVectors, vectorsInFile } from './file-vectors.js';
import type { InputRow } from './input-rows.js';
import type { Sources } from './sources.js';
import type { BookState, GroupRecord } from './state.js';

/** A group's vectors, from the workers or from the file. */
export interface Vectors {
  readonly expected: Vector;
  /** By month of issue. */
  readonly issued: ReadonlyMap<number, Vector>;
  /** Of its policies: their unit funds, their statutory reserve, and their overdue premiums. */
  readonly fund?: number;
  readonly reserve?: number;
  readonly overdue?: number;
}

/** One close: the months after `lastClose`, up to `month`. At transition the two are the same. */
export interface BookPeriod {
  readonly month: number;
  readonly lastClose: number;
  readonly previous: BookState | undefined;
  readonly rows: readonly InputRow[];
  /** The portfolios whose vectors come from the projection, and those vectors by group. */
  readonly projected?: { readonly portfolios: readonly string[]; readonly groups: ReadonlyMap<string, Vectors> };
}

/** What is expected of a group, before anything actual is known. */
export interface Outlook extends GroupKey, Omit<Vectors, 'issued'> {
  readonly name: string;
  readonly last: GroupRecord | undefined;
  readonly tranches: readonly Tranche[];
  readonly due: Amounts;
  readonly units: readonly Flow[];
  /** It has a balance, a new contract or something to come. */
  readonly isLive: boolean;
}

export const namesOf = (groups: readonly Pick<Outlook, 'name'>[]): string =>
  listed(
    groups.map(({ name }) => name),
    5,
  );

/** The groups of each portfolio and currency. */
export const byPortfolio = <Group extends Pick<GroupKey, 'portfolio' | 'currency'>>(
  groups: readonly Group[],
): Group[][] => groupedBy(groups, ({ portfolio, currency }) => `${currency}/${portfolio}`);

export function hasBalance({ closing, period }: GroupRecord): boolean {
  const { pv, risk, investment } = period.incurred;
  return [...Object.values(closing.balances), pv, risk, investment].some(Boolean) || hasAny(period.expected);
}

/** Contracts that come late are recognised as the period starts, with what has fallen due on them since their issue. */
function byRecognition(issued: Vectors['issued'], first: number): [number, Vector][] {
  const months = [...new Set([...issued.keys()].map((month) => Math.max(month, first)))].sort((a, b) => a - b);
  return months.map((month) => {
    const parts = [...issued].filter(([own]) => Math.max(own, first) === month).map(([, vector]) => vector);
    if (parts.length === 1 && issued.has(month)) return [month, parts[0]];
    const moved = byName(PROJECTED_TYPES, (type) =>
      parts.flatMap((part) => part[type] ?? []).map((flow): Flow => (flow[0] < first ? [first, 0, flow[2]] : flow)),
    );
    return [month, moved];
  });
}

/** Every group that the close has, in the order of their names. */
export async function outlooksOf(sources: Sources, period: BookPeriod): Promise<Outlook[]> {
  const { settings, warnings } = sources;
  const { month, lastClose, previous, projected } = period;
  const shares = riskSharesOf(settings);
  const vectors = new Map([...vectorsInFile(period, warnings), ...(projected?.groups ?? [])]);
  const named = period.rows.flatMap(({ group }) => group ?? []);
  const names = [...new Set([...Object.keys(previous?.groups ?? {}), ...vectors.keys(), ...named])].sort();
  const outlooks: Outlook[] = [];
  const unrecognised: string[] = [];
  for (const name of names) {
    const key = groupKey(name, settings.currency);
    const last = previous?.groups[name];
    const own: Vectors = vectors.get(name) ?? { expected: {}, issued: new Map() };
    const isProjected = projected?.portfolios.includes(key.portfolio);
    if (!isProjected) refuseFaultyVectors(name, last, own, month);
    const completed = (vector: Vector): Vector => {
      if (vector.risk || !(shares || hasAny(vector, ['claims', 'expenses']))) return vector;
      if (shares) return withRisk(vector, shares);
      throw new InputError(
        `A vector of ${name} for ${monthName(month)} has no risk adjustment. Give its risk rows, or set ifrs17.risk_adjustment.`,
      );
    };

    let issued = byRecognition(own.issued, lastClose + 1);
    if (!last && issued.length === 0 && month > lastClose && hasAny(own.expected)) {
      if (!isProjected)
        throw new InputError(
          `The previous close of ${name} is missing: it has a closing vector for ${monthName(month)}, but no earlier balance and no new contracts. Give its earlier periods, or its balances at transition.`,
        );
      unrecognised.push(name);
      issued = [[lastClose + 1, own.expected]];
    }
    const tranches: Tranche[] = [];
    for (const [first, vector] of issued) {
      const curve = await sources.trancheCurve(key.currency, first, month);
      tranches.push({
        month: first,
        curve,
        expected: completed(vector),
        late: first >= 12 * key.cohort + 12 || undefined,
      });
    }
    const due = dueIn(last?.period.expected ?? {}, tranches, month);
    const isLive = (last !== undefined && hasBalance(last)) || tranches.length > 0 || hasAny(own.expected);
    const { fund, reserve, overdue } = own;
    const expected = completed(own.expected);
    outlooks.push({
      ...key,
      name,
      last,
      tranches,
      expected,
      due: totalsOf(due),
      units: due.units ?? [],
      isLive,
      fund,
      reserve,
      overdue,
    });
  }
  if (unrecognised.length > 0)
    warnings.add(
      `These groups were in no earlier close and have no new contracts, so they are recognised now from their closing cash flows: ${listed(unrecognised)}.`,
    );
  return outlooks;
}

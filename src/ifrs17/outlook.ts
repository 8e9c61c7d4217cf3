import { PROJECTED_TYPES } from '../actuarial/ifrs17/flows/policy-flows.js';
import type { Tranche } from '../actuarial/ifrs17/group.js';
import { dueIn } from '../actuarial/ifrs17/measure.js';
import {
  type Amounts,
  byName,
  FLOW_TYPES,
  type Flow,
  type FlowType,
  restAfter,
  totalsOf,
  type Vector,
  withRisk,
} from '../actuarial/ifrs17/vector.js';
import { listed } from '../basis/tables/reading.js';
import { monthName } from '../calendar/dates.js';
import { type GroupKey, groupKey } from '../configuration/ifrs17-groups.js';
import { riskSharesOf } from '../configuration/ifrs17-settings.js';
import { InputError } from '../errors.js';
import { groupsByKey } from '../valuation/summary/grouped-by.js';
import { type InputRow, isVectorRow, refuseRow } from './input-rows.js';
import type { Sources } from './sources.js';
import type { BookState, GroupRecord } from './state.js';

/** A group's vectors, from the workers or from the file. */
export interface Vectors {
  readonly expected: Vector;
  /** By month of issue. */
  readonly issued: ReadonlyMap<number, Vector>;
  /** Of its policies: their unit funds, and their statutory reserve. */
  readonly fund?: number;
  readonly reserve?: number;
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

const hasAny = (vector: Vector, types: readonly FlowType[] = FLOW_TYPES): boolean =>
  types.some((type) => vector[type]?.some(([, , amount]) => amount !== 0));

export function hasBalance({ closing, period }: GroupRecord): boolean {
  const { pv, risk, investment } = period.incurred;
  return [...Object.values(closing.balances), pv, risk, investment].some(Boolean) || hasAny(period.expected);
}

function vectorOf(rows: readonly InputRow[]): Vector {
  const byType = [...groupsByKey(rows, ({ type }) => type)];
  return Object.fromEntries(
    byType.map(([type, own]) => [type, own.map(({ month, at, amount }) => [month, at, amount])]),
  );
}

function vectorsInFile({ rows, month, lastClose, projected }: BookPeriod): Map<string, Vectors> {
  const own = rows.filter((row) => isVectorRow(row) && (row.kind === 'new' ? month > lastClose : row.period === month));
  for (const row of own) {
    if (projected?.portfolios.includes(row.portfolio))
      refuseRow(row, `the vectors of ${row.portfolio} come from its policies, so it takes no ${row.kind} rows.`);
    if (row.kind === 'new' && (row.issued as number) <= lastClose)
      refuseRow(
        row,
        `contracts issued in ${monthName(row.issued as number)} belong to an earlier close than this one, which starts after ${monthName(lastClose)}.`,
      );
  }
  const byGroup = [...groupsByKey(own, ({ group }) => group as string)].map(([name, all]): [string, Vectors] => {
    const tranches = groupsByKey(
      all.filter(({ kind }) => kind === 'new'),
      ({ issued }) => String(issued),
    );
    const issued = new Map([...tranches].map(([first, flows]) => [Number(first), vectorOf(flows)]));
    return [name, { expected: vectorOf(all.filter(({ kind }) => kind === 'expected')), issued }];
  });
  return new Map(byGroup);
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

/** A vector of the file that has lost its rows would release the whole CSM. */
function refuseGaps(name: string, last: GroupRecord | undefined, { expected, issued }: Vectors, month: number): void {
  const foreseen = [last?.period.expected ?? {}, ...issued.values()];
  if (Object.keys(expected).length === 0 && foreseen.some((vector) => hasAny(restAfter(vector, month))))
    throw new InputError(
      `${name} has cover still to come, and no expected rows for ${monthName(month)}. If all its contracts have ended, give it one expected row with the amount 0.`,
    );
  if ([expected, ...issued.values()].some((vector) => hasAny(vector, ['claims', 'expenses']) && !vector.units))
    throw new InputError(
      `A vector of ${name} for ${monthName(month)} has claims or expenses, and no coverage units. Give its units rows, or one with the amount 0 if no cover is left.`,
    );
}

/** Every group that the close has, in the order of their names. */
export async function outlooksOf(sources: Sources, period: BookPeriod): Promise<Outlook[]> {
  const { settings, warnings } = sources;
  const { month, lastClose, previous, projected } = period;
  const shares = riskSharesOf(settings);
  const vectors = new Map([...vectorsInFile(period), ...(projected?.groups ?? [])]);
  const named = period.rows.flatMap(({ group }) => group ?? []);
  const names = [...new Set([...Object.keys(previous?.groups ?? {}), ...vectors.keys(), ...named])].sort();
  const outlooks: Outlook[] = [];
  const unrecognised: string[] = [];
  for (const name of names) {
    const key = groupKey(name, settings.currency);
    const last = previous?.groups[name];
    const own: Vectors = vectors.get(name) ?? { expected: {}, issued: new Map() };
    const isProjected = projected?.portfolios.includes(key.portfolio);
    if (!isProjected) refuseGaps(name, last, own, month);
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
    const { fund, reserve } = own;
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
    });
  }
  if (unrecognised.length > 0)
    warnings.add(
      `These groups were in no earlier close and have no new contracts, so they are recognised now from their closing cash flows: ${listed(unrecognised)}.`,
    );
  return outlooks;
}

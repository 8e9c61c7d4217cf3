import { INCURRED_BALANCES, INCURRED_CHANGES, type Model } from '../actuarial/ifrs17/group.js';
import { CASH_TYPES, CLASSES, FLOW_TYPES } from '../actuarial/ifrs17/vector.js';
import { quoted } from '../basis/tables/reading.js';
import { monthName } from '../calendar/dates.js';
import { groupName } from '../configuration/ifrs17-groups.js';
import type { Ifrs17Settings } from '../configuration/ifrs17-schema.js';
import { InputError } from '../errors.js';
import { squashed } from '../files/forms/form.js';
import { suggestion } from '../files/suggestion.js';
import { withThousands } from '../money/money.js';

export const KINDS = {
  actual: [...CASH_TYPES, 'units'],
  incurred: [...INCURRED_BALANCES, ...INCURRED_CHANGES],
  opening: ['csm', 'loss_component', 'acquisition', 'unearned'],
  underlying: ['return', 'loss', 'loss_component'],
  expected: FLOW_TYPES,
  new: FLOW_TYPES,
} as const;
export type Kind = keyof typeof KINDS;

/** What a row is about: a group, or else all the groups of a portfolio in one currency. */
export interface Subject {
  readonly portfolio: string;
  readonly currency: string;
  readonly group?: string;
}

/** A row of the input file. Months are as `monthIndex` counts them. */
export interface InputRow extends Subject {
  /** Where it stands, for a message. */
  readonly file: string;
  readonly row?: number;
  readonly period: number;
  /** The first month, if its period is written as a quarter or a year. */
  readonly since?: number;
  readonly kind: Kind;
  readonly type: string;
  readonly issued?: number;
  readonly month?: number;
  readonly at: number;
  readonly amount: number;
  /** It is marked as an expected amount in place of an actual one. */
  readonly isStandIn?: boolean;
}

export function refuseRow({ file, row }: Pick<InputRow, 'file' | 'row'>, fault: string): never {
  throw new InputError(`${file}${row ? `, row ${row}` : ''}: ${fault}`);
}

/** Each pair is a row, and the earlier one that says the same. */
export function repeatsInWords(repeats: readonly (readonly [InputRow, InputRow])[]): string {
  const [[row, twin]] = repeats;
  const more = repeats.length > 1 ? ` In all, ${withThousands(repeats.length)} rows repeat another.` : '';
  return `In ${row.file}, row ${row.row} repeats row ${twin.row}, and both count.${more}`;
}

export function subjectName({ portfolio, currency, group }: Subject, { currency: usual = '' }: Ifrs17Settings): string {
  return group ?? (currency === usual ? portfolio : `${portfolio}/${currency}`);
}

/** From portfolio[/cohort/class][/currency], in any capitals. A text is what is wrong with it. */
export function subjectIn(written: string, settings: Ifrs17Settings): Subject | string {
  const [first, ...parts] = written.split('/').map((part) => part.trim());
  const names = Object.keys(settings.portfolios);
  const portfolio = names.find((name) => name.toLowerCase() === first.toLowerCase());
  if (!portfolio) return `${quoted(first)} is not under ifrs17.portfolios. ${suggestion(first, names)}`;
  const currency = /^[A-Z]{3}$/i.test(parts.at(-1) ?? '')
    ? (parts.pop() as string).toUpperCase()
    : (settings.currency ?? '');
  if (parts.length === 0) return { portfolio, currency };
  const own = CLASSES.find((name) => name === parts[1]?.toLowerCase());
  if (parts.length !== 2 || !/^(19|2\d)\d\d$/.test(parts[0]) || !own)
    return `${quoted(written)} is not a group. Write portfolio/cohort/class, such as ${portfolio}/2025/remaining. The classes are ${CLASSES.join(', ')}.`;
  const group = groupName({ portfolio, cohort: Number(parts[0]), class: own, currency }, settings.currency);
  return { portfolio, currency, group };
}

/** The one of `words` that a cell is, whatever its capitals and spaces. */
export function wordAmong<Word extends string>(cell: string, words: readonly Word[]): Word | undefined {
  return words.find((word) => word === cell) ?? words.find((word) => squashed(word) === squashed(cell));
}

const ONLY_UNDER: Record<string, readonly Model[]> = {
  'opening csm': ['general', 'vfa', 'held'],
  'opening loss_component': ['general', 'vfa', 'held'],
  'opening unearned': ['paa'],
  'underlying return': ['vfa'],
  'underlying loss': ['held'],
  'underlying loss_component': ['held'],
};

export const isVectorRow = ({ kind }: Pick<InputRow, 'kind'>): boolean => kind === 'expected' || kind === 'new';

/** What is wrong with a row by itself, if anything. */
export function faultIn(row: InputRow, settings: Ifrs17Settings): string | undefined {
  const { kind, type, group, issued, month, period, amount, at } = row;
  const { model, covers } = settings.portfolios[row.portfolio];
  const cohort = Number(group?.split('/')[1]);
  const needsMonth = isVectorRow(row) || type === 'units';
  if (amount !== 0 && !(ONLY_UNDER[`${kind} ${type}`]?.includes(model) ?? true))
    return `the portfolio ${row.portfolio} has model: ${model}, which has no ${kind} ${type}.`;
  if (kind === 'underlying' && covers && amount !== 0)
    return `${row.portfolio} covers ${covers}, whose losses are taken as they are measured. Remove the row.`;
  if (!group && (needsMonth || kind === 'opening' || (kind === 'underlying' && type !== 'return')))
    return `${kind} ${type} needs a whole group, such as ${row.portfolio}/2025/remaining.`;
  if (12 * cohort > period) return `the cohort ${cohort} comes after the period.`;
  if (needsMonth && month === undefined) return `${kind} ${type} needs its month.`;
  if (!(at >= 0 && at <= 1)) return 'at must be from 0, the start of the month, to 1, its end.';
  if (amount < 0 && (type === 'units' || (kind === 'opening' && model !== 'held' && /csm|loss/.test(type))))
    return `${type} cannot be negative.`;
  if (kind === 'expected' && (month as number) <= period)
    return `${monthName(month as number)} is not after the period. The closing vector holds only what is still to come.`;
  if (kind === 'actual' && month !== undefined && month > period) return `${monthName(month)} is after the period.`;
  if (kind !== 'new') return undefined;
  if (issued === undefined) return 'new needs the month in which its contracts were issued.';
  if (issued > period) return `the contracts are issued in ${monthName(issued)}, after the period.`;
  if (Math.floor(issued / 12) !== cohort)
    return `contracts issued in ${monthName(issued)} are not of the cohort ${cohort}.`;
  return (month as number) < issued ? `${monthName(month as number)} is before the month of issue.` : undefined;
}

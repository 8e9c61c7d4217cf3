import { existsSync } from 'node:fs';
import { readSmallFile, refusedAs, sheetsOf } from '../basis/tables/rate-file.js';
import { InputError } from '../errors.js';
import { shown, textOf } from '../files/grid.js';
import type { FileKind } from './file-kind.js';
import { isAmount } from './total-row.js';

/** What the extract holds, by the word of the system that wrote it. */
export interface ControlLine {
  /** Absent where the line is for the whole file. */
  readonly currency?: string;
  readonly rows: number;
  /** The sum of the kind's amounts, as it is written. */
  readonly sum: string;
}

export interface ControlFile {
  readonly path: string;
  /** Absent if there is no such file. */
  readonly bytes?: Buffer;
  readonly lines: readonly ControlLine[];
}

/** Without case, spaces or marks. */
const NAMES = {
  rows: /^(total|numberof|jumlah)?(rows?|records?|policies|policy|baris|polis|claims?|klaim)(count)?$|^count$/,
  sum_assured: /^(total|jumlah)?(sumassured|suminsured|uangpertanggungan|up)(total)?$/,
  amount: /^(total)?(claim)?(amount|nilai(klaim)?)(total)?$/,
  currency: /^(currency|ccy|matauang)$/,
};
type ControlledAmount = FileKind['amount'];
const shape = (amount: ControlledAmount): string => `Write the headings rows,${amount} and the two figures under them.`;

type Entries = readonly (readonly [name: string, value: string])[];

const isNamed = (key: keyof typeof NAMES, name: string): boolean =>
  NAMES[key].test(name.toLowerCase().replace(/[^a-z]/g, ''));

function lineFrom(amount: ControlledAmount, entries: Entries): ControlLine {
  const stated = (key: keyof typeof NAMES): string | undefined => {
    const found = entries.filter(([name]) => isNamed(key, name));
    if (found.length > 1) throw new InputError(`It states ${key} ${found.length} times. ${shape(amount)}`);
    return found[0]?.[1];
  };
  const [rows, sum, currency] = [
    shown(stated('rows')).replace(/[.,]00?$/, ''),
    stated(amount) ?? '',
    stated('currency'),
  ];
  if (!rows || !sum) throw new InputError(`It states no ${rows ? amount : 'rows'}. ${shape(amount)}`);
  if (!/^(\d{1,15}|\d{1,3}([.,\s]\d{3})+)$/.test(rows)) throw new InputError(`"${rows}" is not a count of rows.`);
  if (!isAmount(sum)) throw new InputError(`"${shown(sum)}" is not an amount.`);
  if (currency && !/^[A-Z]{3}$/i.test(currency)) throw new InputError(`"${currency}" is not a currency code.`);
  return { currency: currency?.toUpperCase() || undefined, rows: Number(rows.replace(/\D/g, '')), sum };
}

/** Lines of `name: value` or `name=value`; or a flat JSON object, whose numbers are kept as they are written. */
function namedValues(text: string): Entries {
  const pair = text.trimStart().startsWith('{')
    ? /"([^"]{1,100})"\s*:\s*("[^"]*"|[^\s,{}[\]]+)/g
    : /^([A-Za-z][\w \t-]{0,100})[:=](.*)$/gm;
  return [...text.matchAll(pair)].map(([, name, value]) => [name, value.trim().replace(/^(["'])(.*)\1$/, '$2')]);
}

async function linesIn(bytes: Buffer, path: string, amount: ControlledAmount): Promise<ControlLine[]> {
  const [{ name: sheet, grid }] = await sheetsOf(bytes, path, undefined);
  const named = sheet === undefined ? namedValues(textOf(bytes)) : [];
  if (named.some(([name]) => isNamed('rows', name))) return [lineFrom(amount, named)];
  const at = grid.findIndex(({ cells }) =>
    (['rows', amount] as const).every((key) => cells.some((cell) => isNamed(key, cell))),
  );
  const wider = (width: number, from: number): void => {
    const long = grid.slice(from).find(({ cells }) => cells.slice(width).some(Boolean));
    if (long) throw new InputError(`Row ${long.row} has too many values. Write its figures without thousands marks.`);
  };
  if (at < 0) {
    const line = lineFrom(
      amount,
      grid.map(({ cells: [name, value = ''] }) => [name, value]),
    );
    wider(2, 0);
    return [line];
  }
  const headings = grid[at].cells;
  wider(headings.length, at);
  const lines = grid.slice(at + 1).map(({ cells }) =>
    lineFrom(
      amount,
      headings.map((name, field) => [name, cells[field] ?? '']),
    ),
  );
  if (lines.length === 0) throw new InputError(`It has no figures. ${shape(amount)}`);
  if (new Set(lines.map(({ currency }) => currency)).size < lines.length)
    throw new InputError('It has several rows of figures, so each needs a currency of its own.');
  return lines;
}

export async function readControlFile(path: string, amount: ControlledAmount = 'sum_assured'): Promise<ControlFile> {
  if (!existsSync(path)) return { path, lines: [] };
  const bytes = readSmallFile('control file', path);
  return {
    path,
    bytes,
    lines: await refusedAs(`The control file ${path} cannot be used.`, () => linesIn(bytes, path, amount)),
  };
}

import { basename } from 'node:path';
import type { Assumptions } from '../../basis/assumptions.js';
import { toIso } from '../../calendar/dates.js';
import { InputError } from '../../errors.js';
import { SURVEY_NEEDED } from '../../files/forms/form.js';
import { toMoney } from '../../money/minor-units.js';
import { decimalsOf, sumOf } from '../../money/money.js';
import { asMoney } from '../../money/totals-table.js';
import { CLAIM_COLUMN_NAMES, type ClaimColumn } from '../../portfolio/columns.js';
import { DateField } from '../../portfolio/fields/date-field.js';
import type { Field } from '../../portfolio/fields/field.js';
import { KeyField } from '../../portfolio/fields/key-field.js';
import { AmountField } from '../../portfolio/fields/number-fields.js';
import { type SignReader, signReader } from '../../portfolio/forms/cell-signs.js';
import { type Settlement, settle, settledLayout } from '../../portfolio/forms/settle.js';
import { addEvidence, type Evidence, evidenceIn, needsSurvey } from '../../portfolio/forms/survey.js';
import type { Layout, ReadingSettings } from '../../portfolio/layout.js';
import { type Book, loadedChunks } from '../../portfolio/loaded-chunks.js';
import { openPortfolio, type Portfolio } from '../../portfolio/open-portfolio.js';
import { Rejection } from '../../portfolio/outcomes.js';
import { type Reading, readingOf } from '../../portfolio/reading.js';
import { checkTotalRow } from '../../portfolio/total-row.js';
import type { ClaimRowGroup, RegisterFindings } from '../claims-summary.js';
import { ClaimLists } from './claim-lists.js';
import { ClaimReader } from './claim-reader.js';
import { ClaimTally, type HeldClaims } from './claim-tally.js';
import { ofRegister, REGISTER } from './register-kind.js';

/** Takes each chunk's rows of the lists. */
export interface ListWriter {
  restart(): void;
  take(lists: ClaimLists): void;
}

export interface ReadRegister {
  readonly tally: ClaimTally;
  readonly layout: Layout;
  readonly rows: readonly ClaimRowGroup[];
  readonly findings: RegisterFindings;
  readonly warnings: readonly string[];
}

async function surveyRegister(book: Book): Promise<Settlement> {
  const { layout } = book.portfolio;
  const { row, fields, latestDate } = new ClaimReader(book.assumptions, layout, book.valuationDate);
  const unsettled = CLAIM_COLUMN_NAMES.filter((column) => needsSurvey(layout, column)).map((column) => fields[column]);
  const readerOf = (field: Field): SignReader => signReader(row, field, latestDate);
  const evidence: Evidence = {};
  for await (const _ of loadedChunks(book, row)) addEvidence(evidence, evidenceIn(row, unsettled, readerOf));
  return settle(layout, evidence);
}

function readAs({ fields, currency, latestDate }: ClaimReader, column: ClaimColumn): string | undefined {
  const field = fields[column];
  if (field instanceof KeyField) {
    field.load();
    return field.toString();
  }
  if (field instanceof DateField) {
    const date = field.read(latestDate);
    return typeof date === 'number' && date !== 0 ? toIso(date) : undefined;
  }
  if (field instanceof AmountField) {
    const amount = currency && field.read(currency);
    return amount === undefined || amount instanceof Rejection
      ? undefined
      : toMoney(amount, currency?.decimals ?? 0).toFixed();
  }
  const value = field.read();
  if (value === undefined || value instanceof Rejection) return undefined;
  if (typeof value !== 'object') return String(value);
  return 'product' in value ? value.product.name : value.code;
}

function rowGroups({ rows }: ClaimTally, { decimals }: Assumptions): ClaimRowGroup[] {
  return rows
    .sorted()
    .map(({ key, totals }) => ({
      ...key,
      rows: Number(totals.rows.value),
      ...asMoney(totals, ['amount'], decimalsOf(decimals, key.currency)),
    }))
    .filter((group) => group.rows > 0);
}

const rowsOf = (groups: readonly ClaimRowGroup[], wanted: ClaimRowGroup['outcome']): number =>
  groups.reduce((count, { outcome, rows }) => count + (outcome === wanted ? rows : 0), 0);

async function readSettled(
  book: Book,
  settlement: Settlement | undefined,
  held?: HeldClaims,
  writer?: ListWriter,
): Promise<ReadRegister> {
  const { portfolio: file, assumptions } = book;
  const layout = settledLayout(file.layout, settlement);
  const reader = new ClaimReader(assumptions, layout, book.valuationDate);
  const tally = new ClaimTally(reader, file.likelyRows(), held);
  let lastRow = file.firstRow.line;
  writer?.restart();
  for await (const _ of loadedChunks(book, reader.row)) {
    const lists = new ClaimLists(reader);
    tally.addChunk(lists);
    tally.rejects.refuseDoubts(settlement?.doubts);
    writer?.take(lists);
    lastRow = reader.row.nextLine;
  }

  const read = rowGroups(tally, assumptions).filter(({ outcome }) => outcome === 'read');
  const sum = sumOf(read.map(({ amount }) => amount));
  const total = file.totalRow && checkTotalRow(file.totalRow, lastRow, REGISTER, layout, rowsOf(read, 'read'), sum);
  if (total?.reject) {
    tally.rejects.add(total.reject);
    tally.rows.line({ outcome: 'read', code: '', currency: '' }).rows.add(1);
    tally.rows.line({ outcome: 'rejected', code: total.reject.code, currency: '' }).rows.add(1);
    const lists = new ClaimLists(reader);
    lists.reject(total.reject);
    writer?.take(lists);
  }
  const rows = rowGroups(tally, assumptions);
  const reading = readingOf(file, layout, settlement, reader, CLAIM_COLUMN_NAMES, (column) => readAs(reader, column));
  return {
    tally,
    layout,
    rows,
    findings: {
      counts: {
        read: rowsOf(rows, 'read'),
        used: rowsOf(rows, 'used'),
        excluded: rowsOf(rows, 'excluded'),
        rejected: rowsOf(rows, 'rejected'),
      },
      reading: { ...reading, total_row: total?.reading },
      rejects: tally.rejects.toJSON(),
      last_reported: tally.lastReported > 0 ? toIso(tally.lastReported) : undefined,
      held_before: held && { claims: held.ids.size, vanished: held.ids.size - tally.heldFound },
    },
    warnings: [
      ...file.warnings,
      ...(settlement?.warnings ?? []),
      ...tally.doubts.sentences(),
      ...(total?.warnings ?? []),
    ],
  };
}

/** A clean register takes one pass, on this thread. One with a cell that depends on its column's form is surveyed first. */
export async function readRegister(book: Book, held?: HeldClaims, writer?: ListWriter): Promise<ReadRegister> {
  try {
    return await readSettled(book, undefined, held, writer);
  } catch (error) {
    if (error !== SURVEY_NEEDED) throw error;
    return readSettled(book, await surveyRegister(book), held, writer);
  }
}

/** Has whatever is wrong said of the register, and not of the portfolio. */
export async function asRegister<Result>(work: () => Promise<Result>, opening = ''): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(opening + ofRegister(error.message)) : error;
  }
}

/** Opens it for as long as it is used. With a finished run's `recorded` reading, it is read as that run read it. */
export function withRegister<Result>(
  path: string,
  scratch: string,
  settings: ReadingSettings,
  assumptions: Assumptions,
  recorded: Reading | undefined,
  use: (file: Portfolio) => Promise<Result>,
): Promise<Result> {
  return asRegister(
    async () => {
      const file = await openPortfolio(path, scratch, settings, { ...assumptions, groupBy: [] }, recorded, REGISTER);
      return use(file).finally(() => file.close());
    },
    `The claims register ${basename(path)} cannot be used. `,
  );
}

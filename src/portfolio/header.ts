import type { Assumptions } from '../basis/assumptions.js';
import { InputError } from '../errors.js';
import { COLUMN_NAMES, type Column } from './columns.js';
import type { Layout } from './layout.js';
import { LIMITS } from './limits.js';
import { RowScanner } from './text/row-scanner.js';
import type { Place, TextFile } from './text/text-file.js';

const COMMA = 44;

export function readHeader(file: TextFile, assumptions: Assumptions): { layout: Layout; firstRow: Place } {
  const scanner = new RowScanner(COMMA).load(file.read(0, LIMITS.rowBytes));
  scanner.next();
  if (scanner.blankFrom(0)) throw new InputError('The portfolio is empty.');
  const headers = Array.from({ length: scanner.fieldCount }, (_, field) => scanner.text(field).trim());
  const columns: Partial<Record<Column, number>> = {};
  for (const column of COLUMN_NAMES) if (headers.includes(column)) columns[column] = headers.indexOf(column);
  const needed: Column[][] = [['policy_id'], ['product'], ['issue_date'], ['sum_assured'], ['sex']];
  needed.push(['issue_age', 'birth_date']);
  if (!assumptions.currency) needed.push(['currency']);
  const missing = needed.filter((choices) => choices.every((column) => columns[column] === undefined));
  if (missing.length > 0) {
    throw new InputError(`The portfolio has no column ${missing.map((choices) => choices.join(' or ')).join(', ')}.`);
  }
  return {
    layout: { delimiter: COMMA, headers, columns },
    firstRow: { offset: scanner.position, line: scanner.nextLine },
  };
}

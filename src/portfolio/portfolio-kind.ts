import { COLUMN_NAMES, type Column } from './columns.js';
import type { FileKind } from './file-kind.js';
import { mapColumns, matchHeadings } from './header/map-columns.js';
import { missingColumns } from './header/missing-columns.js';

export const PORTFOLIO: FileKind = {
  name: 'extract',
  rows: 'policies',
  columns: COLUMN_NAMES,
  id: 'policy_id',
  amount: 'sum_assured',
  amountInWords: 'a sum assured',
  details: ['issue_date', 'issue_year', 'months_in_force', 'sex', 'birth_date'],
  matchHeadings,
  missing: (known, settings) => missingColumns(known as Column[], settings),
  mapColumns,
};

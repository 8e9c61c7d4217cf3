import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { MortalityTable } from '../../actuarial/mortality-table.js';
import { InputError, unreadable } from '../../errors.js';
import { type Grid, sheetGrids, textGrid, textOf } from '../../files/grid.js';
import { LIMITS } from '../../files/limits.js';
import { isWorkbook } from '../../files/workbook/signature.js';
import type { LoadedTable } from './bundled.js';
import { plainTable } from './plain-table.js';
import { fromSoa, isSoaExport, readSoaExport, readXtbml } from './soa-table.js';
import { findTableHeadings } from './table-headings.js';

export function readSmallFile(what: string, path: string): Buffer {
  try {
    if (statSync(path).size <= LIMITS.tableBytes) return readFileSync(path);
  } catch (error) {
    throw unreadable(what, path, error);
  }
  throw new InputError(`The ${what} ${path} is larger than the limit of ${LIMITS.tableBytes} bytes.`);
}

function tableIn(grid: Grid, name: string): MortalityTable | undefined {
  if (isSoaExport(grid)) return fromSoa(readSoaExport(grid), name);
  const headings = findTableHeadings(grid);
  return headings && plainTable(headings, name);
}

async function parse(bytes: Buffer, path: string, name: string, sheet?: string): Promise<MortalityTable | undefined> {
  if (!isWorkbook(bytes, 'It')) {
    const text = textOf(bytes);
    return /^\s*</.test(text) ? fromSoa(readXtbml(text), name) : tableIn(textGrid(text), name);
  }
  const sheets = [...(await sheetGrids(path, sheet))].filter(
    ([, grid]) => isSoaExport(grid) || findTableHeadings(grid),
  );
  if (sheets.length < 2) return sheets[0] && tableIn(sheets[0][1], name);
  const names = sheets.map(([each]) => each);
  throw new InputError(`The sheets ${names.join(', ')} each hold a table. Name one, as in ${name}#${names[0]}.`);
}

export async function tableFromFile(
  path: string,
  reference: string,
  name: string,
  sheet?: string,
): Promise<LoadedTable> {
  const bytes = readSmallFile('table', path);
  try {
    const table = await parse(bytes, path, name, sheet);
    if (table) return { table, files: [{ name: basename(reference), bytes, reference }] };
    throw new InputError('It has no column headed age, x, usia or umur with rates beside it.');
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`${name} cannot be used as a mortality table. ${error.message}`)
      : error;
  }
}

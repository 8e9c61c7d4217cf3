import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import ExcelJS from 'exceljs';
import JSZip from 'jszip';
import { workspace } from './cli.js';

export async function readWorkbook(path) {
  return new ExcelJS.Workbook().xlsx.readFile(path);
}

/** A sheet's rows as plain values; a formula gives its cached result. */
export function rowsOf(workbook, name) {
  const rows = [];
  workbook.getWorksheet(name).eachRow((row) => {
    const cells = Array.from({ length: row.cellCount }, (_, at) => row.getCell(at + 1));
    rows.push(cells.filter((cell) => cell.master === cell).map((cell) => (cell.formula ? cell.result : cell.value)));
  });
  return rows;
}

/** Converts files in one start of LibreOffice, and returns the new paths. */
export async function convert(paths, extension, options = []) {
  const folder = workspace();
  const profile = `-env:UserInstallation=file://${join(folder, 'profile')}`;
  await promisify(execFile)('soffice', [
    profile,
    '--headless',
    ...options,
    '--convert-to',
    extension,
    '--outdir',
    folder,
    ...paths,
  ]);
  return paths.map((path) => join(folder, basename(path).replace(/\w+$/, extension)));
}

/** Strips every cached value, lets `edit` change the sheets' XML, and has LibreOffice work the formulas out. */
export async function recalculated(paths, edit = (xml) => xml) {
  const folder = workspace();
  const stripped = [];
  for (const [index, path] of paths.entries()) {
    const zip = await JSZip.loadAsync(readFileSync(path));
    for (const part of zip.file(/worksheets\/sheet\d+\.xml$/)) {
      zip.file(part.name, edit((await part.async('string')).replace(/<\/f><v>[^<]*<\/v>/g, '</f>'), part.name));
    }
    stripped.push(join(folder, `${index}.xlsx`));
    writeFileSync(stripped[index], await zip.generateAsync({ type: 'nodebuffer' }));
  }
  return Promise.all((await convert(stripped, 'xlsx')).map(readWorkbook));
}

export function formulasOf(workbook) {
  const formulas = [];
  workbook.eachSheet((sheet) =>
    sheet.eachRow((row) =>
      row.eachCell((cell) => {
        if (cell.formula) formulas.push({ sheet: sheet.name, address: cell.address, result: cell.result });
      }),
    ),
  );
  return formulas;
}

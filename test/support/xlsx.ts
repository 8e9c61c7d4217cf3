import ExcelJS from 'exceljs';
import JSZip from 'jszip';

/** A workbook as a library writes it. `edit` may restyle each sheet. */
export async function workbookOf(sheets, edit = () => {}) {
  const workbook = new ExcelJS.Workbook();
  for (const [name, rows] of Object.entries(sheets)) {
    const sheet = workbook.addWorksheet(name);
    sheet.addRows(rows);
    edit(sheet, workbook);
  }
  return Buffer.from(await workbook.xlsx.writeBuffer());
}

const RELATIONSHIPS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const relations = (...pairs) =>
  `<Relationships>${pairs.map(([type, target], id) => `<Relationship Id="r${id}" Type="${RELATIONSHIPS}/${type}" Target="${target}"/>`).join('')}</Relationships>`;

/**
 * The XML of a workbook, by part. A cell is text, or XML if it starts with `<`; a row is cells, or XML.
 * Style 1 is a date, style 2 is 000000, and style 3 has the number format `format`.
 */
export function workbookParts(rows, { properties = '', strings = '', prologue = '', ...more } = {}) {
  const { format = 'General', calculation = '', afterData = '' } = more;
  const data = rows.map((row) => (typeof row === 'string' ? row : `<row>${cellsXml(row)}</row>`)).join('');
  return {
    '_rels/.rels': relations(['officeDocument', 'xl/workbook.xml']),
    'xl/_rels/workbook.xml.rels': relations(
      ['worksheet', '/xl/one.xml'],
      ['styles', 'styles.xml'],
      ['sharedStrings', 'texts.xml'],
    ),
    'xl/workbook.xml':
      `<x:workbook><x:workbookPr ${properties}/><x:sheets><x:sheet name="Data" r:id="r0"/></x:sheets>` +
      `<x:calcPr ${calculation}/></x:workbook>`,
    'xl/styles.xml':
      `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000000"/><numFmt numFmtId="165" formatCode='${format}'/></numFmts>` +
      '<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>' +
      '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>',
    'xl/texts.xml': `<sst>${strings}</sst>`,
    'xl/one.xml': `${prologue}<worksheet><sheetData>${data}</sheetData>${afterData}</worksheet>`,
  };
}

export function cellsXml(cells) {
  return cells.map((cell) => (cell.startsWith('<') ? cell : `<c t="inlineStr"><is><t>${cell}</t></is></c>`)).join('');
}

/** The same parts always give the same bytes. */
export function zipOf(parts, compression = 'DEFLATE') {
  const zip = new JSZip();
  for (const [name, content] of Object.entries(parts))
    zip.file(name, content, { date: new Date('2025-12-31'), createFolders: false });
  return zip.generateAsync({ type: 'nodebuffer', compression, compressionOptions: { level: 1 } });
}

export const rawWorkbook = (rows, options = {}) => zipOf(workbookParts(rows, options));

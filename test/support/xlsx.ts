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

/** A workbook from its XML. A cell is text, or XML if it starts with `<`. Style 1 is a date, and style 2 is 000000. */
export function rawWorkbook(rows, { properties = '', strings = '', prologue = '' } = {}) {
  const cell = (value) => (value.startsWith('<') ? value : `<c t="inlineStr"><is><t>${value}</t></is></c>`);
  const data = rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('');
  return new JSZip()
    .file('_rels/.rels', relations(['officeDocument', 'xl/workbook.xml']))
    .file(
      'xl/_rels/workbook.xml.rels',
      relations(['worksheet', '/xl/one.xml'], ['styles', 'styles.xml'], ['sharedStrings', 'texts.xml']),
    )
    .file(
      'xl/workbook.xml',
      `<x:workbook><x:workbookPr ${properties}/><x:sheets><x:sheet name="Data" r:id="r0"/></x:sheets></x:workbook>`,
    )
    .file(
      'xl/styles.xml',
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000000"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>' +
        '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>',
    )
    .file('xl/texts.xml', `<sst>${strings}</sst>`)
    .file('xl/one.xml', `${prologue}<worksheet><sheetData>${data}</sheetData></worksheet>`)
    .generateAsync({ type: 'nodebuffer', compression: 'DEFLATE', compressionOptions: { level: 1 } });
}

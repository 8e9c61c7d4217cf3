import { columnName } from '../../files/workbook/column-name.js';
import type { Pages } from './pages.js';
import type { Sheet } from './sheet.js';
import { escaped, HEAD, OFFICE } from './xml.js';

/** In twentieths of a point. */
const WINDOW = 'xWindow="0" yWindow="0" windowWidth="24000" windowHeight="13500"';

/** A4:M9 as $A$4:$M$9. */
const absolute = (range: string): string => range.replace(/[A-Z]+|\d+/g, (part) => `$${part}`);

const definedName = (attributes: string, references: readonly string[]): string =>
  `<definedName ${attributes}>${escaped(references.join(','))}</definedName>`;

function definedNamesOf(sheet: Sheet, index: number, { titleColumns, titleRow }: Pages): string[] {
  const { filter } = sheet;
  const names = [...sheet.names].map(([name, cell]) => definedName(`name="${name}"`, [sheet.reference(cell)]));
  const addOwn = (name: string, ranges: readonly string[], more = ''): void => {
    const references = ranges.map((range) => sheet.reference(absolute(range)));
    if (ranges.length > 0) names.push(definedName(`name="_xlnm.${name}" localSheetId="${index}"${more}`, references));
  };
  addOwn('_FilterDatabase', filter ? [filter] : [], ' hidden="1"');
  addOwn('Print_Titles', [
    ...(titleColumns ? [`A:${columnName(titleColumns - 1)}`] : []),
    ...(titleRow ? [`${titleRow}:${titleRow}`] : []),
  ]);
  return names;
}

/**
 * The part that lists the sheets. Excel expects a window, and a hidden name for the range of each filter.
 * exceljs can neither hide a name nor quote an apostrophe in a sheet's name, so the part is written here.
 */
export function workbookXml(sheets: readonly Sheet[], pages: readonly Pages[]): string {
  const entries = sheets.map(
    ({ name, hidden }, index) =>
      `<sheet name="${escaped(name)}" sheetId="${index + 1}"${hidden ? ' state="hidden"' : ''} r:id="rId${index + 1}"/>`,
  );
  const names = sheets.flatMap((sheet, index) => definedNamesOf(sheet, index, pages[index]));
  return [
    `${HEAD}<workbook xmlns="${OFFICE}/spreadsheetml/2006/main" xmlns:r="${OFFICE}/officeDocument/2006/relationships">`,
    '<fileVersion appName="xl" lastEdited="5" lowestEdited="5" rupBuild="9303"/>',
    '<workbookPr defaultThemeVersion="164011" filterPrivacy="1"/>',
    `<bookViews><workbookView ${WINDOW}/></bookViews>`,
    `<sheets>${entries.join('')}</sheets>`,
    names.length > 0 ? `<definedNames>${names.join('')}</definedNames>` : '',
    '<calcPr calcId="171027"/></workbook>',
  ].join('');
}

import { readFileSync, writeFileSync } from 'node:fs';
import JSZip from 'jszip';
import { chartXml, drawingXml, relationsXml } from './chart-xml.js';
import type { Sheet } from './sheet.js';

const TYPES = 'application/vnd.openxmlformats-officedocument';

/** exceljs has no charts, so their parts are added to its zip. The parts that do not change stay compressed. */
export async function addCharts(sheets: readonly Sheet[], path: string): Promise<void> {
  if (sheets.every(({ charts }) => charts.length === 0)) return;
  const zip = await JSZip.loadAsync(readFileSync(path));
  const write = (name: string, xml: string): void => void zip.file(name, Buffer.from(xml), { createFolders: false });
  const insert = async (name: string, before: string, xml: string): Promise<void> =>
    write(
      name,
      String(await zip.file(name)?.async('nodebuffer')).replace(before, () => xml + before),
    );
  let types = '';
  let count = 0;
  const addPart = (name: string, type: string, xml: string): string => {
    write(`xl/${name}`, xml);
    types += `<Override PartName="/xl/${name}" ContentType="${TYPES}.${type}+xml"/>`;
    return `../${name}`;
  };
  for (const [index, sheet] of sheets.entries()) {
    if (sheet.charts.length === 0) continue;
    const number = index + 1;
    const charts = sheet.charts.map(({ chart }) =>
      addPart(`charts/chart${++count}.xml`, 'drawingml.chart', chartXml(chart)),
    );
    const drawing = addPart(
      `drawings/drawing${number}.xml`,
      'drawing',
      drawingXml(
        sheet.charts.map(({ row }) => row),
        sheet.widths().length,
      ),
    );
    write(`xl/drawings/_rels/drawing${number}.xml.rels`, relationsXml('chart', charts));
    write(`xl/worksheets/_rels/sheet${number}.xml.rels`, relationsXml('drawing', [drawing]));
    await insert(`xl/worksheets/sheet${number}.xml`, '</worksheet>', '<drawing r:id="rId1"/>');
  }
  await insert('[Content_Types].xml', '</Types>', types);
  writeFileSync(path, await zip.generateAsync({ type: 'nodebuffer', compression: 'DEFLATE' }));
}

import { posix } from 'node:path';
import { pipeline } from 'node:stream/promises';
import theme from 'exceljs/lib/xlsx/xml/theme1.js';
import { writeStream } from '../../files/disk.js';
import { chartXml, drawingXml } from './chart-xml.js';
import { pagesOf } from './pages.js';
import type { Sheet } from './sheet.js';
import { SheetWriter } from './sheet-writer.js';
import { workbookXml } from './workbook-xml.js';
import { HEAD, OFFICE } from './xml.js';
import { type ZipEntry, zipped } from './zip.js';

const OFFICE_TYPE = 'application/vnd.openxmlformats-officedocument';
const PACKAGE_TYPE = 'application/vnd.openxmlformats-package';

/** Each kind of part, by the name of a relation to it, with its content type. */
const KINDS = {
  officeDocument: `${OFFICE_TYPE}.spreadsheetml.sheet.main`,
  worksheet: `${OFFICE_TYPE}.spreadsheetml.worksheet`,
  styles: `${OFFICE_TYPE}.spreadsheetml.styles`,
  sharedStrings: `${OFFICE_TYPE}.spreadsheetml.sharedStrings`,
  theme: `${OFFICE_TYPE}.theme`,
  drawing: `${OFFICE_TYPE}.drawing`,
  chart: `${OFFICE_TYPE}.drawingml.chart`,
  'core-properties': `${PACKAGE_TYPE}.core-properties`,
};

interface Part extends ZipEntry {
  readonly kind: keyof typeof KINDS;
  /** The parts that it refers to, as rId1 and so on. */
  readonly parts?: readonly Part[];
}

function propertiesXml(): string {
  const names = `xmlns:cp="${OFFICE}/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"`;
  const created = `<dcterms:created xsi:type="dcterms:W3CDTF">${new Date().toISOString().slice(0, 19)}Z</dcterms:created>`;
  return `${HEAD}<cp:coreProperties ${names}><dc:creator>reserve-close</dc:creator>${created}</cp:coreProperties>`;
}

function relationsOf(name: string, parts: readonly Part[]): ZipEntry {
  const { dir, base } = posix.parse(name);
  const relations = parts.map((part, at) => {
    const family =
      part.kind === 'core-properties' ? 'package/2006/relationships/metadata' : 'officeDocument/2006/relationships';
    const target = posix.relative(`/${dir}`, `/${part.name}`);
    return `<Relationship Id="rId${at + 1}" Type="${OFFICE}/${family}/${part.kind}" Target="${target}"/>`;
  });
  return {
    name: posix.join(dir, '_rels', `${base}.rels`),
    content: `${HEAD}<Relationships xmlns="${OFFICE}/package/2006/relationships">${relations.join('')}</Relationships>`,
  };
}

function typesOf(parts: readonly Part[]): ZipEntry {
  const types = [
    `<Default Extension="rels" ContentType="${PACKAGE_TYPE}.relationships+xml"/>`,
    '<Default Extension="xml" ContentType="application/xml"/>',
    ...parts.map(({ name, kind }) => `<Override PartName="/${name}" ContentType="${KINDS[kind]}+xml"/>`),
  ];
  const content = `${HEAD}<Types xmlns="${OFFICE}/package/2006/content-types">${types.join('')}</Types>`;
  return { name: '[Content_Types].xml', content };
}

function workbookPart(sheets: readonly Sheet[], footer: string): Part {
  const writer = new SheetWriter(footer);
  const pages = sheets.map(pagesOf);
  let charts = 0;
  const worksheets = sheets.map((sheet, index): Part => {
    const parts = sheet.charts.map(
      ({ chart }): Part => ({ kind: 'chart', name: `xl/charts/chart${++charts}.xml`, content: chartXml(chart) }),
    );
    const rows = sheet.charts.map(({ row }) => row);
    const name = `xl/drawings/drawing${index + 1}.xml`;
    return {
      kind: 'worksheet',
      name: `xl/worksheets/sheet${index + 1}.xml`,
      content: writer.xmlOf(sheet, pages[index]),
      parts:
        parts.length > 0 ? [{ kind: 'drawing', name, content: drawingXml(rows, pages[index].columns), parts }] : [],
    };
  });
  return {
    kind: 'officeDocument',
    name: 'xl/workbook.xml',
    content: workbookXml(sheets, pages),
    parts: [
      ...worksheets,
      { kind: 'styles', name: 'xl/styles.xml', content: writer.styles.xml },
      { kind: 'sharedStrings', name: 'xl/sharedStrings.xml', content: writer.sharedStrings.xml },
      { kind: 'theme', name: 'xl/theme/theme1.xml', content: theme },
    ],
  };
}

const withItsParts = (part: Part): Part[] => [part, ...(part.parts ?? []).flatMap(withItsParts)];

export async function writeWorkbook(sheets: readonly Sheet[], path: string, footer: string): Promise<void> {
  const top: Part[] = [
    workbookPart(sheets, footer),
    { kind: 'core-properties', name: 'docProps/core.xml', content: propertiesXml() },
  ];
  const all = top.flatMap(withItsParts);
  const relations = all.flatMap(({ name, parts = [] }) => (parts.length > 0 ? relationsOf(name, parts) : []));
  const file = writeStream(path);
  // Windows renames no folder with an open file in it.
  const closed = new Promise<void>((resolve) => file.once('close', resolve));
  await pipeline(zipped([typesOf(all), relationsOf('', top), ...relations, ...all]), file).finally(() => closed);
}

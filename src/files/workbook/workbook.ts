import { posix } from 'node:path';
import { InputError } from '../../errors.js';
import { LIMITS } from '../limits.js';
import { type Style, styleOf, unescaped } from './cells.js';
import { type SheetRow, sheetHandlers, type TallMerge } from './sheet-rows.js';
import { damaged, ZipParts } from './zip-parts.js';

// The streaming reader of exceljs misreads split multi-byte text, ISO date cells, rich text and date1904="true"
// without a word, so workbooks are read here.

export interface Workbook {
  readonly sheets: readonly { readonly name: string; readonly hidden: boolean }[];
  readonly date1904: boolean;
  /** In batches. `merges` is filled, by column, once the sheet has been read to its end. */
  rows(sheet: string, merges?: Map<number, TallMerge>): AsyncGenerator<SheetRow[]>;
  close(): void;
}

interface Relation {
  readonly id: string;
  readonly type: string;
  readonly part: string;
}

async function relationsOf(parts: ZipParts, owner: string): Promise<Relation[]> {
  const folder = posix.dirname(owner);
  const list = posix.join(folder, '_rels', `${posix.basename(owner)}.rels`);
  const relations: Relation[] = [];
  if (!parts.has(list)) return relations;
  await parts.read(list, {
    open(_, { Id = '', Type = '', Target }) {
      if (Target)
        relations.push({ id: Id, type: posix.basename(Type), part: posix.resolve('/', folder, Target).slice(1) });
    },
  });
  return relations;
}

async function sharedStrings(parts: ZipParts, part: string): Promise<string[]> {
  const strings: string[] = [];
  let runs = '';
  let phonetic = false;
  await parts.read(part, {
    open: (name) => (phonetic ||= name === 'rPh'),
    close(name, text) {
      if (name === 't' && !phonetic) runs += text;
      else if (name === 'rPh') phonetic = false;
      else if (name === 'si') {
        if (strings.push(unescaped(runs)) > LIMITS.workbookTexts) {
          throw new InputError(
            `The workbook passes the limit of ${LIMITS.workbookTexts} distinct texts. Save it as CSV.`,
          );
        }
        runs = '';
      }
    },
  });
  return strings;
}

async function cellStyles(parts: ZipParts, part: string): Promise<Style[]> {
  const codes = new Map<number, string | undefined>();
  const styles: Style[] = [];
  let section = '';
  await parts.read(part, {
    open(name, { numFmtId = 0, formatCode }) {
      const id = Number(numFmtId);
      if (['numFmts', 'cellXfs', 'cellStyleXfs', 'dxfs'].includes(name)) section = name;
      else if (name === 'numFmt' && section === 'numFmts') codes.set(id, formatCode);
      else if (name === 'xf' && section === 'cellXfs') styles.push(styleOf(id, codes.get(id)));
    },
  });
  return styles;
}

async function describe(parts: ZipParts): Promise<Workbook> {
  const main = (await relationsOf(parts, '')).find(({ type }) => type === 'officeDocument')?.part;
  if (!main?.endsWith('workbook.xml')) {
    throw new InputError(
      'The file is a zip archive, .ods or .xlsb, not an .xlsx workbook. Unpack it, or save it as .xlsx.',
    );
  }
  const relations = await relationsOf(parts, main);
  const sheets: { name: string; hidden: boolean; part: string }[] = [];
  let date1904 = false;
  await parts.read(main, {
    open(name, attributes) {
      if (name === 'workbookPr') date1904 ||= ['1', 'true'].includes(attributes.date1904 ?? '');
      if (name !== 'sheet') return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      const part = relations.find((relation) => relation.id === id && relation.type === 'worksheet')?.part;
      if (part) sheets.push({ name: attributes.name ?? '', hidden: /hidden/i.test(attributes.state ?? ''), part });
    },
  });
  const [texts, formats] = ['sharedStrings', 'styles'].map(
    (type) => relations.find((each) => each.type === type)?.part,
  );
  const context = {
    strings: texts && parts.has(texts) ? await sharedStrings(parts, texts) : [],
    styles: formats ? await cellStyles(parts, formats) : [],
    system: date1904 ? 1904 : 1900,
  } as const;
  return {
    sheets,
    date1904,
    async *rows(sheet, merges = new Map()) {
      const rows: SheetRow[] = [];
      const part = sheets.find(({ name }) => name === sheet)?.part ?? sheet;
      for await (const _ of parts.stream(part, LIMITS.sheetBytes, sheetHandlers(context, rows, merges)))
        yield rows.splice(0);
    },
    close: () => parts.close(),
  };
}

export async function openWorkbook(path: string): Promise<Workbook> {
  let parts: ZipParts | undefined;
  try {
    parts = await ZipParts.open(path);
    return await describe(parts);
  } catch (error) {
    parts?.close();
    throw damaged(error);
  }
}

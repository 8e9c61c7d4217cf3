import { InputError } from '../../errors.js';
import { LIMITS } from '../limits.js';
import { cellOf, NEVER_CALCULATED, unescaped } from './cells.js';
import { relationsOf } from './relations.js';
import { emptyNotes, type SheetNotes, SheetReader, type SheetRow } from './sheet-rows.js';
import { cellStyles } from './styles.js';
import { uncorrectedCell } from './uncorrected-cell.js';
import { damaged, ZipParts } from './zip-parts.js';

// The streaming reader of exceljs misreads split multi-byte text, ISO date cells, rich text and date1904="true"
// without a word, so workbooks are read here.

export interface Workbook {
  readonly sheets: readonly { readonly name: string; readonly hidden: boolean }[];
  readonly date1904: boolean;
  /** It was saved without calculating, so its formulas may hold old results. */
  readonly stale: boolean;
  /** In batches. `notes` is complete once the sheet has been read to its end. */
  rows(sheet: string, notes?: SheetNotes): AsyncGenerator<SheetRow[]>;
  close(): void;
}

const isTrue = (text = ''): boolean => /^(1|true|on)$/i.test(text);
const isFalse = (text = ''): boolean => /^(0|false|off)$/i.test(text);

const notAWorkbook = (): InputError =>
  new InputError('The file is a zip archive, .ods or .xlsb, not an .xlsx workbook. Unpack it, or save it as .xlsx.');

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

/** Whether any formula of the sheet has a result other than 0 or blank. */
async function wasCalculated(parts: ZipParts, part: string): Promise<boolean> {
  let [formula, found] = [false, false];
  const blocks = parts.stream(part, LIMITS.sheetBytes, {
    open: (name) => (formula = name === 'f' || (formula && name !== 'c')),
    close: (name, text) => (found ||= formula && name === 'v' && Number(text) !== 0),
  });
  for await (const _ of blocks) if (found) break;
  return found;
}

async function describe(parts: ZipParts, uncorrected: boolean): Promise<Workbook> {
  const main = (await relationsOf(parts, '')).find(({ type }) => type === 'officeDocument')?.part;
  if (!main || /\.bin$/i.test(main)) throw notAWorkbook();
  const relations = await relationsOf(parts, main);
  const sheets: { name: string; hidden: boolean; part: string }[] = [];
  let root: string | undefined;
  let [date1904, stale] = [false, false];
  // A program that calculates says how it did.
  let calculatesOnLoad = true;
  await parts.read(main, {
    open(name, attributes) {
      root ??= name;
      if (root !== 'workbook' && !uncorrected) throw notAWorkbook();
      if (name === 'workbookPr')
        date1904 ||= uncorrected ? ['1', 'true'].includes(attributes.date1904 ?? '') : isTrue(attributes.date1904);
      else if (name === 'calcPr') {
        const { calcMode, calcOnSave, calcCompleted, fullCalcOnLoad } = attributes;
        stale = (calcMode === 'manual' && isFalse(calcOnSave)) || isFalse(calcCompleted);
        calculatesOnLoad = isTrue(fullCalcOnLoad);
      } else if (name === 'sheet') {
        const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
        const relation = relations.find((each) => each.id === id);
        const sheet = { name: attributes.name ?? '', hidden: /hidden/i.test(attributes.state ?? '') };
        if (relation?.type === 'worksheet') sheets.push({ ...sheet, part: relation.part });
        else if (!relation && !sheet.hidden && !uncorrected) throw new Error(`its sheet "${sheet.name}" is missing`);
      }
    },
  });
  const [texts, formats] = ['sharedStrings', 'styles'].map(
    (type) => relations.find((each) => each.type === type)?.part,
  );
  const context = {
    strings: texts && parts.has(texts) ? await sharedStrings(parts, texts) : [],
    styles: formats ? await cellStyles(parts, formats, uncorrected) : [],
    system: date1904 ? 1904 : 1900,
    cellOf: uncorrected ? uncorrectedCell : cellOf,
    uncorrected,
  } as const;
  return {
    sheets,
    date1904,
    stale,
    async *rows(sheet, notes = emptyNotes()) {
      const part = sheets.find(({ name }) => name === sheet)?.part ?? sheet;
      const reader = new SheetReader(context, notes);
      let calculated = calculatesOnLoad && !uncorrected ? undefined : true;
      for await (const _ of parts.stream(part, LIMITS.sheetBytes, reader)) {
        // A library that cannot calculate, such as XlsxWriter, gives every formula 0 and leaves the work to Excel.
        for (const [cells, column] of reader.zeroFormulas.splice(0)) {
          calculated ??= await wasCalculated(parts, part);
          if (!calculated) cells[column] = NEVER_CALCULATED;
        }
        yield reader.rows.splice(0);
      }
    },
    close: () => parts.close(),
  };
}

function partsOf(path: string, uncorrected: boolean): Promise<ZipParts> {
  return ZipParts.open(path, !uncorrected).catch((error) => Promise.reject(damaged(error)));
}

/**
 * For a small workbook. Every CRC is checked first, so the caller may stop reading wherever it likes.
 * `uncorrected` reads it as the first rules did, mistakes included, for a stored run that was made under them.
 */
export async function openWorkbook(path: string, uncorrected = false): Promise<Workbook> {
  const parts = await partsOf(path, uncorrected);
  try {
    await parts.checkRest();
    return await describe(parts, uncorrected);
  } catch (error) {
    parts.close();
    throw damaged(error);
  }
}

/** For a large one. A part's CRC is checked as it is read and the rest afterwards, so no sheet is unpacked twice. */
export async function withWorkbook<Result>(
  path: string,
  uncorrected: boolean,
  use: (workbook: Workbook) => Promise<Result>,
): Promise<Result> {
  const parts = await partsOf(path, uncorrected);
  try {
    // If the reading failed because of damage, the damage is the cause to name.
    return await describe(parts, uncorrected)
      .then(use)
      .finally(() => parts.checkRest());
  } finally {
    parts.close();
  }
}

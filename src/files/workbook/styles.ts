import { SIGN } from '../forms/amounts.js';
import type { ZipParts } from './zip-parts.js';

/** What a number format says of the value. */
export interface Style {
  readonly date: boolean;
  /** What zeros pad it to. */
  readonly width: number;
  /** It is shown times 100. */
  readonly percent: boolean;
  /** Text after the number that changes its meaning, as in 0"%" or 0 "bulan". */
  readonly unit: string;
  /** The currency sign or code that it is shown with. */
  readonly sign?: string;
  /** The format, if it calls the number as it stands thousands or millions. */
  readonly scale?: string;
}

export const GENERAL: Style = { date: false, width: 0, percent: false, unit: '' };

const isBuiltInDate = (id: number): boolean =>
  (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 31) || (id >= 34 && id <= 36) || (id >= 50 && id <= 58);

const UNIT = /(?:[0#]|general)\s*(%|months?|bulan|bln)\.?\s*$/i;
const SCALE = /(?<![a-z])(ribu|rb|juta|jt|mil[iy]ar|thousands?|millions?|mn|billions?|bn)\b/i;
const CURRENCY = new RegExp(`(?<![A-Za-z])${SIGN}(?![A-Za-z])`);

function styleOf(id: number, code: string | undefined): Style {
  if (code === undefined) return { ...GENERAL, date: isBuiltInDate(id), percent: id === 9 || id === 10 };
  if (/^0+$/.test(code)) return { ...GENERAL, width: code.length };
  const bare = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  if (/[dy]|mmm/i.test(bare) && !/[0#]/.test(bare.replace(/s\.0+/i, ''))) return { ...GENERAL, date: true };
  if (bare.includes('%')) return { ...GENERAL, percent: true };
  const shown = code.split(';')[0].replace(/[_*].|["\\]/g, '');
  const unit = UNIT.exec(shown)?.[1] ?? '';
  // [$USD-409] is a sign and a locale. Other brackets hold a colour or a condition.
  const sign = CURRENCY.exec(shown.replace(/\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]/g, '$1'))?.[0];
  // A comma after the last digit shows a whole amount in thousands.
  const isScaled = SCALE.test(shown) || /[0#]"[.,]000/.test(code);
  const scale = isScaled && !/[0#],(?![0#,]*[0#])/.test(bare.split(';')[0]) ? shown.trim() : undefined;
  return { ...GENERAL, unit: unit.length > 1 ? ` ${unit}` : unit, sign, scale };
}

/** By a cell's `s` attribute. */
export async function cellStyles(parts: ZipParts, part: string, uncorrected: boolean): Promise<Style[]> {
  const formats = new Map<number, Style>();
  const styles: Style[] = [];
  let section = '';
  // Some programs write a style twice: as their own Choice, and as a Fallback for everyone else.
  let inChoice = false;
  await parts.read(part, {
    open(name, { numFmtId = 0, formatCode }) {
      const id = Number(numFmtId);
      if (name === 'Choice') inChoice = !uncorrected;
      else if (['numFmts', 'cellXfs', 'cellStyleXfs', 'dxfs'].includes(name)) section = name;
      else if (name === 'numFmt' && section === 'numFmts') formats.set(id, styleOf(id, formatCode));
      else if (name === 'xf' && section === 'cellXfs' && !inChoice)
        styles.push(formats.get(id) ?? styleOf(id, undefined));
    },
    close: (name) => (inChoice &&= name !== 'Choice'),
  });
  return styles;
}

import type { Rates, Sex } from '../../actuarial/mortality-table.js';
import type { SpotCurve } from '../../actuarial/projection/discounting.js';
import { InputError } from '../../errors.js';
import { squashed } from '../../files/forms/form.js';
import { wordsOf } from '../../files/forms/units.js';
import { type Grid, sheetGrids, shown, textGrid, textOf } from '../../files/grid.js';
import { isWorkbook } from '../../files/workbook/signature.js';
import { pointsIn, spotCurve } from './curve-points.js';
import type { FileRates } from './reading.js';
import { cellsOf, ratesIn } from './series.js';
import { isSoaExport, readSoaExport, readXtbml, type SoaTable } from './soa-formats.js';
import { soaNames, statedRates } from './soa-table.js';

// Which columns and units a run under rules 1 took, so that it opens with the same rates. Its files were accepted then,
// so nothing is checked here. These words must never change: today's are in table-words.ts and files/forms/units.ts.

const AGE = /^(x|(attained)?age|usia|umur)(x|years?|tahun|thn)?$/;
const PER_MILLE =
  /‰|per ?mill?e?\b|per (1[,. ]?000(?![,. ]?\d)|thousand|seribu)|\b1[,.]?000 ?[x*×·_]? ?q|[x*×] ?1[,.]?000(?![,. ]?\d)/i;
const MALE = /\b(males?|m[ae]n|m|pria|laki|lelaki|lk)\b/;
const FEMALE = /\b(females?|wom[ae]n|f|w|wanita|perempuan)\b/;
const Q = /\b(1000)?(qx?|rates?|mortality|mortalitas?|kematian|peluang)\b/;
const L = /\b(lx?|survivors|lives|living)\b/;
const NEITHER = /\b(px|p x|dx?|ex?|nx|cx|mx|mu|deaths|expectancy|expectation|survival|hidup)\b/;

async function gridsOf(bytes: Buffer, path: string, sheet?: string): Promise<Grid[]> {
  return isWorkbook(bytes, 'It')
    ? [...(await sheetGrids(path, sheet, 5000, true)).values()]
    : [textGrid(textOf(bytes))];
}

function plainRates(grid: Grid): FileRates | undefined {
  const rows = grid.map(({ cells }) => cells.map(shown));
  const isAge = (cell: string): boolean => AGE.test(squashed(cell));
  const at = rows.slice(0, 100).findIndex((cells) => cells.some(isAge));
  const ageIndex = rows[at]?.findIndex(isAge);
  const first = rows.findIndex((cells, row) => row > at && /^\d/.test(cells[ageIndex] ?? ''));
  if (first < 0) return undefined;
  const top = at > 0 && !rows[at - 1][ageIndex] && rows[at - 1].filter(Boolean).length > 1 ? at - 1 : at;
  const headings = Array.from(
    { length: Math.max(...rows.slice(top, first).map(({ length }) => length)) },
    (_, index) => {
      const above = rows.slice(top, first - 1).map((cells) => cells.slice(ageIndex + 1, index + 1).findLast(Boolean));
      return [...above, rows[first - 1][index]].join(' ').trim();
    },
  );
  const perMille = rows.slice(0, top).some((cells) => PER_MILLE.test(cells.join(' ')));
  const all = headings.map(wordsOf);
  const has = (letter: string): boolean => all.some((words) => words.split(' ').includes(letter));
  const p = has('p') && !all.includes('q') ? (has('w') ? 'm' : has('l') ? 'f' : 'p') : 'p';
  const columns = all.flatMap((written, index) => {
    const words = written.replace(/\bl\b(?! x)/, p === 'f' ? 'm' : 'l').replace(/\bp\b(?! x)/, p);
    const sex = MALE.test(words) ? 'M' : FEMALE.test(words) ? 'F' : undefined;
    if (index === ageIndex || NEITHER.test(words) || !(sex || Q.test(words) || L.test(words))) return [];
    const heading = headings[index];
    const places = heading.includes('%') ? 2 : perMille || PER_MILLE.test(heading) ? 3 : 0;
    const kind = L.test(words) && !Q.test(words) ? ('l' as const) : ('q' as const);
    return [{ heading, sex, kind, places, cells: cellsOf(grid.slice(first), ageIndex, index) }];
  });
  const ratesOf = (sex: Sex): Rates => {
    const usable = columns.some((each) => each.sex === sex) ? columns.filter((each) => each.sex === sex) : columns;
    return ratesIn(usable.find(({ kind }) => kind === 'q') ?? usable[0]);
  };
  return columns.length > 0 ? { male: ratesOf('M'), female: ratesOf('F') } : undefined;
}

export async function firstRulesTable(bytes: Buffer, path: string, sheet?: string): Promise<FileRates> {
  const soaRates = (table: SoaTable): FileRates => {
    const rates = statedRates(table.parts);
    return { ...soaNames(table), male: rates, female: rates };
  };
  if (!isWorkbook(bytes, 'It') && /^\s*</.test(textOf(bytes))) return soaRates(readXtbml(textOf(bytes)));
  for (const grid of await gridsOf(bytes, path, sheet)) {
    const rates = isSoaExport(grid) ? soaRates(readSoaExport(grid)) : plainRates(grid);
    if (rates) return rates;
  }
  throw new InputError('It holds no rates.');
}

export async function firstRulesCurve(bytes: Buffer, path: string): Promise<SpotCurve> {
  const [grid] = await gridsOf(bytes, path);
  const isTerm = (cell: string): boolean =>
    /^(term|tenor|maturity|duration|years?|months?|t|tahun|bulan|jangka)(\b|_)/i.test(cell);
  const isRate = (cell: string): boolean =>
    /spot|rate|yield|zero|interest|bunga|imbal/i.test(cell) && !/forward|par(\b|_)|discount|factor/i.test(cell);
  const at = grid.findIndex(({ cells }) => cells.length > 1 && cells.some(isTerm));
  const headings = grid[at]?.cells ?? [];
  const termAt = headings.findIndex(isTerm);
  const rateAt = headings.findIndex((cell, index) => index !== termAt && isRate(cell));
  const points = pointsIn(grid.slice(at + 1), termAt, rateAt);
  const termUnit = /month|bulan/i.test(headings[termAt]) ? 'months' : 'years';
  return spotCurve(points, { termUnit, places: /%|percent|persen/i.test(headings[rateAt]) ? 2 : 0 });
}

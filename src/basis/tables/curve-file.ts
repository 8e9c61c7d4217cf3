import type { SpotCurve } from '../../actuarial/projection/discounting.js';
import { InputError } from '../../errors.js';
import { type Grid, sheetGrids, shown, textGrid, textOf } from '../../files/grid.js';
import { isWorkbook } from '../../files/workbook/signature.js';

const TERM = /^(term|tenor|maturity|duration|years?|months?|t|tahun|bulan|jangka)\b/i;
const RATE = /spot|rate|yield|zero|interest|bunga|imbal/i;
const NOT_SPOT = /forward|par\b|discount|factor/i;

function curveIn(grid: Grid): SpotCurve {
  const words = (cell: string): string => cell.replaceAll('_', ' ');
  const at = grid.findIndex(({ cells }) => cells.length > 1 && cells.some((cell) => TERM.test(words(cell))));
  const headings = grid[at]?.cells.map(words) ?? [];
  const termAt = headings.findIndex((cell) => TERM.test(cell));
  const rates = headings.flatMap((cell, index) =>
    index !== termAt && RATE.test(cell) && !NOT_SPOT.test(cell) ? index : [],
  );
  if (rates.length !== 1) throw new InputError('It needs a column headed term, and one column headed rate or spot.');
  const [rateAt] = rates;
  const curve = grid.slice(at + 1).flatMap(({ row, cells }): [number, number][] => {
    const [term, rate] = [termAt, rateAt].map((index) => shown(cells[index]).replace(',', '.'));
    if (!/^[\d.]/.test(term) && !/\d/.test(rate)) return [];
    const [, length, unit = headings[termAt]] =
      /^(\d*\.?\d+(?:e[+-]?\d+)?)\s*(m|y|months?|years?|bulan|tahun)?$/i.exec(term) ?? [];
    const percent = rate.endsWith('%') || /%|percent|persen/i.test(headings[rateAt]);
    const years = Number(length) / (/^m$|month|bulan/i.test(unit) ? 12 : 1);
    const spot = Number.parseFloat(rate) / (percent ? 100 : 1);
    if (!(years <= 200) || !/^-?\d*\.?\d+(e[+-]?\d+)?\s*%?$/i.test(rate) || /^\d/.test(shown(cells[headings.length]))) {
      throw new InputError(`Row ${row} is not a term and a rate.`);
    }
    if (spot < -0.05 || spot >= 0.5)
      throw new InputError(`Row ${row}: ${rate} is not a likely rate. Write 6.5% or 0.065.`);
    return years > 0 ? [[years, spot]] : [];
  });
  curve.sort(([a], [b]) => a - b);
  const repeated = curve.find(([years], index) => years === curve[index - 1]?.[0]);
  if (repeated) throw new InputError(`The term ${repeated[0]} is given twice.`);
  if (curve.length === 0) throw new InputError('It holds no rates.');
  return curve;
}

/** A column of terms, in years unless marked as months, and one of effective yearly spot rates. */
export async function curveFromFile(bytes: Buffer, path: string): Promise<SpotCurve> {
  try {
    return curveIn(
      isWorkbook(bytes, 'It') ? [...(await sheetGrids(path, undefined)).values()][0] : textGrid(textOf(bytes)),
    );
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`${path} cannot be used as a spot curve. ${error.message}`)
      : error;
  }
}

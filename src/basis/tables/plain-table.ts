import type { MortalityTable, Rates, Sex } from '../../actuarial/mortality-table.js';
import { InputError } from '../../errors.js';
import { readAmount } from '../../files/forms/amounts.js';
import { isNil } from '../../files/forms/form.js';
import { shown } from '../../files/grid.js';
import { Money } from '../../money/money.js';
import { checkedRates, withoutGaps } from './table-checks.js';
import type { RateColumn, TableHeadings } from './table-headings.js';

const MARKS = ['decimal_point', 'decimal_comma'] as const;

function ratesUnder(mark: (typeof MARKS)[number], { ageIndex, body }: TableHeadings, column: RateColumn): Rates {
  const byAge = body.flatMap(({ row, cells }): [number, number | undefined][] => {
    const age = /^(\d+)(?:[.,]0+)?\+?$/.exec(shown(cells[ageIndex]))?.[1];
    const cell = cells[column.index] ?? '';
    if (age === undefined) {
      if (!/^\d/.test(shown(cell)) && !/^\d/.test(shown(cells[ageIndex]))) return [];
      throw new InputError(`Row ${row}: "${shown(cells[ageIndex])}" is not a single age.`);
    }
    if (isNil(cell)) return [[Number(age), undefined]];
    const [, number, unit] = /^(.*?)\s*([%‰]?)$/s.exec(cell) as string[];
    const { meanings } = readAmount(number);
    const text = 'always' in meanings ? meanings.always : meanings[mark];
    if (text === undefined)
      throw new InputError(`Row ${row}: "${shown(cell)}" under ${column.heading} is not a number.`);
    const places = unit ? (unit === '%' ? 2 : 3) : column.places;
    return [[Number(age), new Money(text).div(10 ** places).toNumber()]];
  });
  const { firstAge, values } = withoutGaps(byAge);
  if (column.kind === 'q') return checkedRates({ firstAge, ultimate: values });
  const rising = values.findIndex((lives, at) => lives > values[at - 1]);
  if (rising >= 0) throw new InputError(`The survivors under ${column.heading} rise at age ${firstAge + rising}.`);
  // q_x = 1 − l_{x+1}/l_x, so the last l gives no rate.
  const ultimate = values.slice(0, -1).flatMap((lives, at) => (lives > 0 ? [(lives - values[at + 1]) / lives] : []));
  if (ultimate.length === 0) throw new InputError('It holds no rates.');
  return checkedRates({ firstAge, ultimate });
}

/** The column is read under both decimal marks. One must fail, or both must give the same rates. */
function ratesIn(headings: TableHeadings, column: RateColumn): Rates {
  const problems: Error[] = [];
  const [first, second] = MARKS.flatMap((mark) => {
    try {
      return [ratesUnder(mark, headings, column)];
    } catch (error) {
      problems.push(error as Error);
      return [];
    }
  });
  // The mark that read further is the file's own, so its complaint is the real one.
  const reach = ({ message }: Error): number => Number(/^Row (\d+)/.exec(message)?.[1] ?? Number.MAX_SAFE_INTEGER);
  if (!first) throw problems.sort((a, b) => reach(b) - reach(a))[0];
  if (second?.ultimate.some((rate, at) => Math.abs(rate - first.ultimate[at]) > 1e-14)) {
    throw new InputError(
      `The numbers under ${column.heading} can be read two ways. Write them without thousands marks.`,
    );
  }
  return first;
}

/** q wins over l. One set of rates serves both sexes. */
export function plainTable(headings: TableHeadings, name: string): MortalityTable {
  const overlong = headings.body.find(({ cells }) => /^\d/.test(shown(cells[headings.width])));
  if (overlong)
    throw new InputError(`Row ${overlong.row} has more values than there are headings. Is a decimal comma unquoted?`);
  const ratesOf = (sex: Sex): Rates => {
    const own = headings.columns.filter((column) => column.sex === sex);
    const usable = own.length > 0 ? own : headings.columns;
    const direct = usable.filter(({ kind }) => kind === 'q');
    const [column, rival] = direct.length > 0 ? direct : usable;
    if (rival)
      throw new InputError(
        `"${column.heading}" and "${rival.heading}" could each be the rates. Keep one for each sex.`,
      );
    return ratesIn(headings, column);
  };
  return { name, title: name, male: ratesOf('M'), female: ratesOf('F') };
}

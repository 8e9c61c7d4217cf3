import { columnName } from '../../files/workbook/column-name.js';
import type { Cell } from '../layout/cell.js';
import type { Sheet } from '../layout/sheet.js';

// A reader that does not calculate, such as a preview, shows a formula's cached value. This works those out for the
// few operators and functions that the explanation uses.

type Formula = () => number;

const FUNCTIONS: Record<string, (...values: number[]) => number> = {
  MIN: Math.min,
  MAX: Math.max,
  LN: Math.log,
  AND: (...values) => Number(values.every(Boolean)),
  ROUND: (value, places) => (Math.sign(value) * Math.round(Math.abs(value) * 10 ** places)) / 10 ** places,
};

/** From the loosest to the tightest. */
const OPERATORS: Record<string, (a: number, b: number) => number>[] = [
  { '<': (a, b) => Number(a < b), '>': (a, b) => Number(a > b), '=': (a, b) => Number(a === b) },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => a / b },
  { '^': (a, b) => a ** b },
];

const TOKEN = /(?:'[^']+'!)?\$?[A-Z]{1,2}\$?\d+|\d+(?:\.\d+)?(?:e[-+]?\d+)?|[A-Za-z_]+|\S/g;

function compile(text: string, cellOf: (reference: string) => Cell | undefined): { formula: Formula; needs: Cell[] } {
  const tokens = text.match(TOKEN) ?? [];
  const needs: Cell[] = [];
  let at = 0;
  function operand(): Formula {
    const token = tokens[at++];
    if (token === '-') {
      const inner = operand();
      return () => -inner();
    }
    if (/^\d/.test(token)) return () => Number(token);
    if (token !== '(' && tokens[at] !== '(') {
      const cell = cellOf(token);
      if (cell) needs.push(cell);
      return () => Number(cell?.value ?? 0);
    }
    if (token !== '(') at++;
    const inner = [expression(0)];
    while (tokens[at++] === ',') inner.push(expression(0));
    if (token === '(') return inner[0];
    return token === 'IF' ? () => inner[inner[0]() ? 1 : 2]() : () => FUNCTIONS[token](...inner.map((each) => each()));
  }
  function expression(level: number): Formula {
    if (level === OPERATORS.length) return operand();
    let left = expression(level + 1);
    while (tokens[at] in OPERATORS[level]) {
      const [operate, first, second] = [OPERATORS[level][tokens[at++]], left, expression(level + 1)];
      left = () => operate(first(), second());
    }
    return left;
  }
  return { formula: expression(0), needs };
}

/** Sets the value of every formula, each after those that it needs. */
export function calculate(sheets: readonly Sheet[]): void {
  const cells = new Map<string, Cell>();
  for (const sheet of sheets) {
    for (const [row, { cells: own }] of sheet.rows.entries()) {
      for (const [column, cell] of own.entries()) cells.set(sheet.reference(columnName(column) + (row + 1)), cell);
    }
    for (const [name, address] of sheet.names)
      cells.set(name, cells.get(sheet.reference(address.replaceAll('$', ''))) as Cell);
  }
  const waiting = new Map<Cell, ReturnType<typeof compile>>();
  for (const sheet of sheets) {
    const cellOf = (token: string): Cell | undefined => {
      if (/^[a-z]/.test(token) && !cells.has(token)) throw new Error(`No cell is named ${token}.`);
      return cells.get(token) ?? cells.get(sheet.reference(token.replaceAll('$', '')));
    };
    for (const cell of sheet.rows.flatMap((row) => row.cells))
      if (cell.formula) waiting.set(cell, compile(cell.formula, cellOf));
  }
  for (const start of waiting.keys()) {
    for (const stack = [start]; stack.length > 0; ) {
      const cell = stack.at(-1) as Cell;
      const { formula, needs } = waiting.get(cell) as ReturnType<typeof compile>;
      const unready = needs.find((each) => waiting.has(each));
      if (unready && stack.push(unready) > cells.size)
        throw new Error(`The formula ${cell.formula} depends on itself.`);
      if (unready) continue;
      Object.assign(cell, { value: formula() });
      waiting.delete(stack.pop() as Cell);
    }
  }
}

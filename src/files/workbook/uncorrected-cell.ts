import { type Cell, type CellContext, NEVER_CALCULATED, numberCell, unescaped, type WrittenCell } from './cells.js';

/** A cell as the first rules read it, for the runs that were made under them. Its mistakes must stay. */
export function uncorrectedCell({ type, style, value = '', inline, formula }: WrittenCell, context: CellContext): Cell {
  const text = value + inline;
  if (type === 'str' || type === 'inlineStr') return unescaped(text);
  if (text === '') return formula ? NEVER_CALCULATED : '';
  if (type === 's') return context.strings[Number(text)] ?? { error: 'missing text' };
  if (type === 'e') return { error: text };
  if (type === 'b') return text === '1' ? 'TRUE' : 'FALSE';
  if (type === 'd') return /^\d{4}-\d\d-\d\d/.test(text) ? { date: text.slice(0, 10) } : { error: text };
  return numberCell(text, style, context.system);
}

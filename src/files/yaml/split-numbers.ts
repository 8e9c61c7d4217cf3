import { type Document, visit } from 'yaml';

/** A list in which a comma may have been meant as part of a number. */
export interface SplitNumber {
  /** Where the list starts in the text. */
  readonly offset: number;
  readonly advice: string;
}

/** Finds 7,5% or 200,000 in a list in brackets, unless the whole of a longer list is written without spaces. */
export function splitNumbers(document: Document, text: string): SplitNumber[] {
  const found: SplitNumber[] = [];
  visit(document, {
    Seq(_, { flow, range, items }) {
      const list = flow && range ? text.slice(range[0], range[1]) : '';
      if (!/^\[[\d\s,.%+-]*\]$/.test(list)) return;
      const pairs = [...list.matchAll(/(?<![\d.])(?=(\d+),(\d+%?)(?![\d.]))/g)].filter(
        ([, , right]) => right !== '0' && (items.length === 2 || /,\s/.test(list) || /^0\d/.test(right)),
      );
      if (pairs.length === 0) return;
      const [, left, right] = pairs[0];
      const advice = `${left},${right} in a list is read as ${left} and then ${right}. If it is one number, write it with a decimal point and no mark of thousands; if it is two, put a space after the comma.`;
      found.push({ offset: range?.[0] ?? 0, advice });
    },
  });
  return found;
}

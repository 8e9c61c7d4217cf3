import { Money, placesIn, sumOf } from '../../money/money.js';
import { groupedBy } from '../summary/grouped-by.js';

/** Units of the reporting currency for 1 of each currency, as plain decimals. */
export type Rates = Readonly<Record<string, string>>;

/**
 * Converts the lines of a table so that each column of a currency adds up to its total × the rate, rounded once.
 * A line is the step in the rounded running total, and so is within one minor unit of its own amount × the rate.
 */
export class Converter {
  private readonly totals = new Map<string, Money>();

  constructor(
    private readonly rates: Rates,
    private readonly places: number,
  ) {}

  next(currency: string, column: string, amount: string): string {
    const before = this.totals.get(currency + column) ?? new Money(0);
    const after = before.plus(new Money(amount).times(this.rates[currency]));
    this.totals.set(currency + column, after);
    return after.toDecimalPlaces(this.places).minus(before.toDecimalPlaces(this.places)).toFixed(this.places);
  }

  /** Each line with those of these amounts that it has converted. */
  lines<Line extends { readonly currency: string }>(lines: readonly Line[], amounts: readonly string[]): Line[] {
    return lines.map((line) => {
      const own = Object.entries(line).filter(([name, amount]) => amount !== undefined && amounts.includes(name));
      return {
        ...line,
        ...Object.fromEntries(own.map(([name, amount]) => [name, this.next(line.currency, name, amount)])),
      };
    });
  }
}

/** Adds figures by name, or only the named ones. A sum keeps the type and the decimals of its parts. */
export function addedUp<Figures extends object>(parts: readonly Figures[], only?: readonly string[]): Figures {
  const longest = parts.reduce((most, part) => (Object.keys(part).length > Object.keys(most).length ? part : most));
  const names = new Set([longest, ...parts].flatMap(Object.keys).filter((name) => only?.includes(name) ?? true));
  const sums = [...names].map((name) => {
    const figures = parts.flatMap((part) => (part as Record<string, string | number>)[name] ?? []);
    const sum = sumOf(figures);
    const places = figures.reduce((most: number, figure) => Math.max(most, placesIn(String(figure))), 0);
    return [name, typeof figures[0] === 'number' ? sum.toNumber() : sum.toFixed(places)];
  });
  return { ...longest, ...Object.fromEntries(sums) };
}

/** The lines that share a key, in the order of the keys. */
export function alike<Line>(lines: readonly Line[], keyOf: (line: Line) => readonly unknown[]): Line[][] {
  const key = (line: Line): string => keyOf(line).join('\0');
  return groupedBy(lines, key).sort(([a], [b]) => (key(a) < key(b) ? -1 : 1));
}

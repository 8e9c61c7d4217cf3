import type { Basis } from '../../basis/assumptions.js';
import type { FoundPolicy } from '../../explain/find-policy.js';
import { toMoney } from '../../money/minor-units.js';
import { type Cell, money, moneyFormat, text } from '../layout/cell.js';
import { Sheet } from '../layout/sheet.js';

export const FACTOR = '0.00000000';

/** A number, or the formula that gives it. */
export function figure(content: number | string, format = FACTOR): Cell {
  return typeof content === 'number' ? { value: content, format } : { value: 0, formula: content, format };
}

export type Signed = readonly { readonly sign: number; readonly sheet: Sheet }[];

/** One cell of each status's sheet, added up: life 1 + life 2 − joint life. */
export function across(parts: Signed, cell: string): string {
  const terms = parts.map(({ sign, sheet }) => (sign > 0 ? '+' : '-') + sheet.reference(cell));
  return parts.length > 1 ? `(${terms.join('').slice(1)})` : (terms[0]?.slice(1) ?? '0');
}

/** What one way of valuing adds to the workbook. */
export interface ReserveModel {
  /** The formula of the reserve, before any cash value floor. */
  readonly held: string;
  /** A sheet of terminal reserves, and the letters of its columns. */
  readonly chart?: { readonly title: string; readonly sheet: Sheet; readonly own: string; readonly netLevel?: string };
}

/** The workbook of one policy while it is built: a front sheet of named figures, and the sheets behind it. */
export class Model {
  readonly front = new Sheet('Policy');
  readonly sheets: Sheet[] = [this.front];
  readonly money: string;
  /** The name of what a return of premiums is counted in. */
  readonly refundUnit: 'gross_premium' | 'premiums_paid';
  private nextGroup: string | undefined;

  /** `basis` is the policy's, with any margins applied. */
  constructor(
    readonly found: FoundPolicy,
    readonly basis: Basis,
  ) {
    this.money = moneyFormat(found.policy.currency.decimals);
    this.refundUnit = found.policy.premiumsPaid === undefined ? 'gross_premium' : 'premiums_paid';
  }

  /** The heading of the next named lines. It is left out if there are none. */
  group(title: string): void {
    this.nextGroup = title;
  }

  /** A line of the front sheet, under a name that formulas can use. */
  define(name: string, label: string, content: number | string, format = FACTOR, input = false): void {
    this.addNamed(name, label, { ...figure(content, format), style: input ? 'input' : 'plain' });
  }

  addNamed(name: string, label: string, cell: Cell): void {
    if (this.nextGroup) this.front.section(this.nextGroup);
    this.nextGroup = undefined;
    const row = this.front.add(text(label), cell, text(`  ${name}`, 'note'));
    this.front.names.set(name, `$B$${row}`);
  }

  /** An amount in the policy's currency. */
  moneyCell(amount: string): Cell {
    return money(amount, this.found.policy.currency.decimals);
  }

  input(name: string, label: string, value: number, format = FACTOR): void {
    this.define(name, label, value, format, true);
  }

  amount(name: string, label: string, amount: FoundPolicy['policy']['cashValue']): void {
    const exact = toMoney(amount ?? 0, this.found.policy.currency.decimals).toFixed();
    this.addNamed(name, label, { ...this.moneyCell(exact), style: 'input' });
  }

  defineInterest(): void {
    const { curve, interest } = this.basis;
    const label = curve ? 'Interest at the shortest term; a change moves the whole curve' : 'Interest';
    this.input('interest', label, interest, '0.000%');
  }

  floored(name: string): string {
    return this.basis.floor === 'zero' ? `MAX(0,${name})` : name;
  }

  rounded(formula: string): string {
    return `ROUND(${formula},${this.found.policy.currency.decimals})`;
  }

  /** A shaded cell promises to move the result, so a named input that no formula reads loses its shade. */
  unshadeUnused(): void {
    const formulas = this.sheets.flatMap(({ rows }) =>
      rows.flatMap(({ cells }) => cells.map(({ formula }) => formula)),
    );
    const used = new Set(formulas.join(' ').match(/[a-z_]+/g));
    for (const [name, address] of this.front.names) {
      const [label, cell] = this.front.rows[Number(address.split('$')[2]) - 1].cells;
      if (cell.style !== 'input' || used.has(name)) continue;
      Object.assign(cell, { style: 'plain' });
      Object.assign(label, { value: `${label.value} (no effect)` });
    }
  }

  /** Its header is on row 2. */
  sheet(name: string, title: string, headings: readonly string[]): Sheet {
    const sheet = new Sheet(name);
    sheet.paragraph(title, 'section');
    sheet.frozenRow = sheet.add(...headings.map((heading) => text(heading, 'figureHeading')));
    this.sheets.push(sheet);
    return sheet;
  }
}

/** Sheets by policy year keep row 3 for the year before issue. */
export const rowOf = (t: number): number => t + 4;

import { RowScanner } from '../../files/text/row-scanner.js';
import { type Place, TextFile } from '../../files/text/text-file.js';
import { type Decimals, decimalsOf, withThousands } from '../../money/money.js';
import { type Cell, EMPTY, nearestMoney, passesExcel, text } from '../layout/cell.js';
import { COPIED, type Column, LONGEST_COPIED, RowsXml, Tag, VALUE_END } from '../layout/rows-xml.js';
import { cellText, withoutMarkup } from '../layout/xml.js';

export const TEXT_COLUMNS = 5;
const COUNTS = ['duration', 'policy_count'];
const COMMA = 44;
const BATCH_BYTES = 128 * 1024;

/** What a field that is not blank is on the sheet. */
function policyCell(name: string, place: number, field: string, decimals: number): Cell {
  if (place < TEXT_COLUMNS) return text(field);
  if (COUNTS.includes(name)) return { value: Number(field) };
  return passesExcel(field) ? text(withThousands(field), 'right') : nearestMoney(field, decimals);
}

/** The three letters of a currency's code as one number, which needs no string. */
const codeAt = (bytes: Uint8Array, at: number): number => (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];

/** Raises `longest` to the lengths of a batch's fields. Returns whether a reserve has more digits than Excel keeps. */
function measure(scanner: RowScanner, longest: Int32Array, reserve: number): boolean {
  const { starts, ends } = scanner;
  let anyAsText = false;
  while (scanner.next()) {
    for (let field = 0; field < longest.length; field++)
      longest[field] = Math.max(longest[field], ends[field] - starts[field]);
    if (ends[reserve] - starts[reserve] > LONGEST_COPIED.number) anyAsText ||= passesExcel(scanner.text(reserve));
  }
  return anyAsText;
}

/** Hands out the columns `names` of policies.csv, a sheet at a time. */
export class PolicyListing {
  private readonly scanner = new RowScanner(COMMA);
  private readonly fields: number[] = [];
  /** The first row that no sheet has taken. */
  private next: Place = { offset: 0, line: 1 };

  constructor(
    private readonly path: string,
    private readonly names: readonly string[],
    private readonly decimals: Decimals,
  ) {
    const { scanner } = this;
    for (const _ of this.batches()) {
      scanner.next();
      const header = Array.from({ length: scanner.fieldCount }, (_, field) => scanner.text(field));
      this.fields = names.map((name) => header.indexOf(name));
      this.next = { offset: scanner.position, line: scanner.nextLine };
      break;
    }
  }

  /** The bytes of each column's longest field, which a sheet needs before its first row; and whether a reserve is text. */
  survey(): { longest: number[]; anyAsText: boolean } {
    const { scanner, fields } = this;
    const reserve = fields[this.names.indexOf('reserve')];
    const longest = new Int32Array(Math.max(...fields) + 1);
    let anyAsText = false;
    for (const _ of this.batches()) anyAsText = measure(scanner, longest, reserve) || anyAsText;
    return { longest: fields.map((field) => longest[field]), anyAsText };
  }

  /** The next `count` policies, as the rows from `first` on. */
  rows(
    first: number,
    count: number,
    currencies: readonly string[],
    styleNumber: (cell: Cell) => number,
  ): Iterable<Buffer> {
    const columns = currencies.map((code) => this.columnsIn(decimalsOf(this.decimals, code), styleNumber));
    return this.pieces(
      first,
      first + count,
      new Map(currencies.map((code, at) => [codeAt(Buffer.from(code), 0), columns[at]])),
    );
  }

  private columnsIn(decimals: number, styleNumber: (cell: Cell) => number): Column[] {
    const [blank, longAmount] = [EMPTY, text('', 'right')].map(styleNumber);
    return this.names.map((name, place) => {
      const kind = place < TEXT_COLUMNS ? 'text' : 'number';
      const style = styleNumber(policyCell(name, place, '0', decimals));
      // The first cell is opened with its row.
      const start = (number: number): string => `${place > 0 ? '<c' : ''} s="${number}"`;
      const opening = (number: number, isText: boolean): string => `${start(number)}${isText ? ' t="str"' : ''}><v>`;
      return {
        field: this.fields[place],
        copied: COPIED[kind],
        longest: LONGEST_COPIED[kind],
        opening: new Tag(opening(style, kind === 'text')),
        blank: new Tag(`${start(blank)}/>`),
        plain(field) {
          const { value, style: own } = policyCell(name, place, field, decimals);
          if (typeof value === 'string')
            return `${opening(own ? longAmount : style, true)}${withoutMarkup(cellText(value))}${VALUE_END}`;
          if (!Number.isFinite(value)) throw new RangeError(`${name} of policies.csv is not a number.`);
          return `${opening(style, false)}${value}${VALUE_END}`;
        },
      };
    });
  }

  private *pieces(first: number, end: number, byCurrency: ReadonlyMap<number, Column[]>): Generator<Buffer> {
    const { scanner } = this;
    const currency = this.fields[this.names.indexOf('currency')];
    let number = first;
    for (const start of this.batches()) {
      const xml = new RowsXml(5 * BATCH_BYTES);
      while (number < end && scanner.next())
        xml.add(number++, byCurrency.get(codeAt(scanner.bytes, scanner.starts[currency])) as Column[], scanner);
      this.next = { offset: start.offset + scanner.position, line: scanner.nextLine };
      yield xml.written();
      if (number === end) return;
    }
    if (number < end) throw new RangeError('policies.csv has fewer rows than the run has valued.');
  }

  /** Loads the scanner with each batch of the rows that are left, and yields where it starts. */
  private *batches(): Generator<Place> {
    const file = new TextFile(this.path);
    try {
      for (const { bytes, start } of file.chunks(this.next, file.size, BATCH_BYTES, new RowScanner(COMMA))) {
        this.scanner.load(bytes, start.line);
        yield start;
      }
    } finally {
      file.close();
    }
  }
}

import { asJson } from '../../src/files/disk.js';

/** Users' text must not reach a terminal as control codes. */
function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, '\ufffd');
}

export function print(...lines: string[]): void {
  process.stdout.write(`${printable(lines.join('\n'))}\n`);
}

/** On stderr, where it cannot spoil the JSON. */
export function printAside(text: string): void {
  process.stderr.write(`reserves: ${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(asJson(value));
}

/** Aligns rows under their headings. The first `textColumns` go left, and the rest, being figures, right. */
export function table(rows: readonly (readonly string[])[], textColumns = 1): string[] {
  const widths: number[] = [];
  for (const row of rows) for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
  return rows.map((row) =>
    row
      .map((cell, at) => (at < textColumns ? cell.padEnd(widths[at]) : cell.padStart(widths[at])))
      .join('  ')
      .trimEnd(),
  );
}

import { type Document, isPair, isScalar, visit } from 'yaml';

/** Marks a value that a draft leaves for a person to give. In quotes it is ordinary text. */
export const BLANK = 'FILL_IN';

const MOST_NAMED = 100;

export interface Blank {
  readonly line: number;
  readonly keys: readonly string[];
}

export function blanksIn(document: Document, lineAt: (offset: number) => number): Blank[] {
  const blanks: Blank[] = [];
  visit(document, {
    Scalar(role, { type, value, range }, above) {
      if (role === 'key' || type !== 'PLAIN' || value !== BLANK) return;
      const keys = above.filter(isPair).map(({ key }) => String(isScalar(key) ? key.value : key));
      blanks.push({ line: lineAt(range?.[0] ?? 0), keys });
    },
  });
  return blanks;
}

/** As in "12 to 40, 43". */
function lineRanges(blanks: readonly Blank[]): string {
  const lines = new Set(blanks.map(({ line }) => line));
  const lasts = [...lines].filter((line) => !lines.has(line + 1));
  return [...lines]
    .filter((line) => !lines.has(line - 1))
    .map((first, at) => (first === lasts[at] ? first : `${first} to ${lasts[at]}`))
    .join(', ');
}

/** A line of text for each blank. Past the first hundred, only their lines are given. */
export function blanksInWords(blanks: readonly Blank[]): string[] {
  const rest = blanks.slice(MOST_NAMED);
  return [
    ...blanks
      .slice(0, MOST_NAMED)
      .map(({ line, keys }) => `  line ${line}: ${keys.join('.').replace(/\p{Cc}/gu, ' ')}`),
    ...(rest.length > 0 ? [`  and ${rest.length} more, on these lines: ${lineRanges(rest)}`] : []),
  ];
}

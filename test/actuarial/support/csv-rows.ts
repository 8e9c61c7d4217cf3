import { readFileSync } from 'node:fs';

/** The rows of an unquoted CSV file, by column name. The path is from the project's root. */
export function csvRows(path: string): Record<string, string>[] {
  const text = readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
  const [header, ...lines] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return lines.map((cells) => Object.fromEntries(header.map((name, index) => [name, cells[index]])));
}

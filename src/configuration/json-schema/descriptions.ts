import { type Json, nestedIn } from './spellings-as-json.js';

// What an editor shows for a key is its row in the manual, so that it is written once.

export type ReadPage = (name: string) => string;

const RATE_FILE = /^(bases|products)\.\*\.(?!table|interest).*\.(?=(file|sheet|value|keys|unit|decimal_mark)$)/;

/** For the keys below each path: the page, and the start of the table's heading or of its first column's. The first that has the key is used. */
const TABLES: readonly (readonly [RegExp, string, RegExp])[] = [
  [/^(portfolio|claims)\.postgres\./, 'postgresql.md', /\| Key /],
  [/^(portfolio|claims)\./, 'portfolio.md', /Settings \| Key /],
  [/^portfolio\.columns\./, 'portfolio.md', /Columns \| Column /],
  [/^claims\.ibnr\.(\w+\.)?/, 'claims.md', /\| Key /],
  [/^claims\.columns\./, 'claims.md', /register \| Column /],
  [/^ifrs17\.portfolios\.\*\./, 'ifrs17.md', /\| Key of a portfolio /],
  [/^ifrs17\.transition\./, 'ifrs17.md', /\| Key of `transition` /],
  [/^ifrs17\./, 'ifrs17.md', /Settings \| Key \|/],
  [/^(bases\.\*\.interest|ifrs17\..*curves?(\.\*)?)\./, 'tables.md', /Curves \| Key /],
  [/^(bases|sensitivities)\.\*\.table\.((fe)?male\.)?(ultimate\.)?/, 'tables.md', /Settings \| Key /],
  [RATE_FILE, 'rates.md', /\| Setting /],
  [/^parallel_run\./, 'parallel-run.md', /\| Key /],
  [/^schedule\./, 'runbook.md', /schedule \| Key /],
  [/^console\./, 'console.md', /\| Key under /],
  [/^ledger\.(?!ifrs17).*\./, 'technical-reserves.md', /\| Account /],
  [/^sensitivities\.\*\./, 'configuration.md', /Sensitivities \| Key /],
  [/^(bases|products)\.\*\./, 'products.md', /Unit-linked.* \| Key /],
  [/^(bases|sensitivities)\.\*\./, 'configuration.md', /(Bases|methods|valuation) \| Key /],
  [/^products\.\*\./, 'configuration.md', /Products \| Key /],
  [/^/, 'configuration.md', /Top level \| Key /],
];

const cellsOf = (line: string): string[] =>
  line
    .slice(1, -1)
    .split(/(?<!\\)\|/)
    .map((cell) => cell.trim());

/** A link keeps its words, and the last one names the page to read. */
function plain(markdown: string, page: string): string {
  const linked = [...markdown.matchAll(/\]\(([\w-]+\.md)/g)].at(-1)?.[1];
  return `${markdown.replace(/\[([^\]]+)\]\([^)]+\)/g, '$1').replaceAll('`', '')} (docs/${linked ?? page})`;
}

/** The text of each key that the first column of the chosen tables names. */
function rowsIn(page: string, name: string, chosen: RegExp): Map<string, string> {
  const rows = new Map<string, string>();
  let heading = '';
  for (const block of page.split(/\r?\n\r?\n/)) {
    if (block.startsWith('#')) heading = block;
    const [first, , ...lines] = block.trim().split(/\r?\n/);
    if (!first.startsWith('|') || !chosen.test(`${heading} ${first}`)) continue;
    for (const [keys, meaning, more] of lines.map(cellsOf)) {
      const sentences = [meaning, ...(more ? [`${cellsOf(first)[2]}: ${more}`] : [])];
      for (const [, key] of keys.replaceAll('[]', '').matchAll(/`([\w.]+)`/g))
        rows.set(key, plain(sentences.join('. '), name));
    }
  }
  if (rows.size === 0) throw new Error(`docs/${name} has no table of keys that matches ${chosen}.`);
  return rows;
}

/** A key with no row of its own takes that of the key above it, which is where the manual explains it. */
export function describeKeys(root: Json, readPage: ReadPage): void {
  const tables = TABLES.map(([below, name, chosen]) => ({ below, rows: rowsIn(readPage(name), name, chosen) }));
  const rowOf = (path: string): string | undefined =>
    tables.flatMap(({ below, rows }) => (below.test(path) && rows.get(path.replace(below, ''))) || [])[0];
  function describe(json: Json, path: readonly string[], inherited?: string): void {
    for (const [nested, key] of nestedIn(json)) {
      const keys = key ? [...path, key] : path;
      const description = rowOf(keys.join('.')) ?? inherited;
      if (key && key !== '*') nested.description = description;
      describe(nested, keys, description);
    }
  }
  describe(root, []);
}

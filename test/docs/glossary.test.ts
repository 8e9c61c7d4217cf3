import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';

test("each Indonesian term of the glossary is among the report's words", () => {
  const folder = join(ROOT, 'src/report');
  const words = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => readFileSync(join(folder, name), 'utf8').toLowerCase())
    .join();
  const rows = readFileSync(join(ROOT, 'docs/glossary.md'), 'utf8').matchAll(/^\| \[.*?\) \| ([^|]+) \|/gm);
  const terms = [...rows].map(([, term]) => term.toLowerCase());
  expect(terms).toContain('batas bawah');
  expect(terms.filter((term) => !words.includes(term))).toEqual([]);
  expect(new Set(words.match(/(?<=premi (valuasi )?(yang )?belum )\w+ \w*/g))).toEqual(
    new Set(['merupakan pendapatan']),
  );
});

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

const filesIn = (folder, ending) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .map((name) => posix.join(folder, name.replaceAll('\\', '/')))
    .filter((path) => ending.test(path));

const PAGES = ['README.md', 'tables/README.md', ...filesIn('docs', /\.md$/)];

const proseOf = (page) => read(page).replace(/^```[\s\S]*?^```/gm, '');

/** As GitHub makes them. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

/** Each as a path from the project's root, with any anchor. */
const linksOf = (page) =>
  [...proseOf(page).matchAll(/\]\((?!https?:)([^)\s]+)\)/g)].map(([, link]) =>
    link.startsWith('#') ? page + link : posix.join(posix.dirname(page), link),
  );

function isBroken(link) {
  const [path, anchor] = link.split('#');
  return !existsSync(join(ROOT, path)) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
}

const brokenIn = (file, links) => links.filter(isBroken).map((link) => `${file}: ${link}`);

test('every link in the docs leads to a file, and to a heading of it', () => {
  expect(PAGES.flatMap(linksOf).length).toBeGreaterThan(100);
  expect(PAGES.flatMap((page) => brokenIn(page, linksOf(page)))).toEqual([]);
});

test('every page can be reached from the README', () => {
  const reached = new Set(['README.md']);
  for (const page of reached)
    for (const [path] of linksOf(page).map((link) => link.split('#'))) if (PAGES.includes(path)) reached.add(path);
  expect(PAGES.filter((page) => !reached.has(page))).toEqual([]);
});

test('every page that a message, a comment or a configuration names is there', () => {
  const files = ['src', 'jobs', 'config', 'test'].flatMap((folder) => filesIn(folder, /\.(ts|mjs|yaml)$/));
  const named = (file) => read(file).match(/\bdocs\/[\w/-]+\.md(#[\w-]+)?/g) ?? [];
  expect(files.flatMap(named)).toContain('docs/upgrading.md');
  expect(files.flatMap((file) => brokenIn(file, named(file)))).toEqual([]);
});

import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/cli.js';

/** Each imports only from itself and from those before it. */
const LAYERS = [
  'errors',
  'release',
  'rules',
  'money',
  'calendar',
  'files',
  'execution',
  'actuarial',
  'basis',
  'portfolio',
  'claims',
  'configuration',
  'valuation',
  'record',
  'ifrs17',
  'sample',
  'explain',
  'report',
  'verify',
  'close',
  'service',
  'console',
  'index',
];

const layerOf = (path) => path.split('/')[0].replace(/\.[jt]s$/, '');

/** Every module that a file names, whether it imports values or types, at once or later. */
function importsOf(file, text) {
  return [...text.matchAll(/\b(?:from|import)\s*\(?\s*['"]([^'"\s]+)['"]/g)].map(([, name]) =>
    name.startsWith('.') ? { file, layer: layerOf(posix.join(posix.dirname(file), name)) } : { file, library: name },
  );
}

const goesForward = ({ file, layer }) => layer && !LAYERS.slice(0, LAYERS.indexOf(layerOf(file)) + 1).includes(layer);

const files = readdirSync(join(ROOT, 'src'), { recursive: true })
  .map((name) => name.replaceAll('\\', '/'))
  .filter((name) => name.endsWith('.ts'));
const imports = files.flatMap((file) => importsOf(file, readFileSync(join(ROOT, 'src', file), 'utf8')));
const usedBy = (layer) =>
  new Set(imports.filter(({ file }) => layerOf(file) === layer).map((each) => each.layer ?? each.library));

test('every folder of src is a layer, in the order that the manual gives', () => {
  expect(new Set(files.map(layerOf))).toEqual(new Set(LAYERS));
  const listed = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8').matchAll(/^\| `src\/(\w+)\/` \|/gm);
  expect([...listed].map(([, folder]) => folder)).toEqual(LAYERS.slice(3, -1));
});

test('imports run one way', () => {
  expect(imports.filter(goesForward)).toEqual([]);
});

test.each([
  "import type { Manifest } from '../record/manifest.js';",
  "export { x } from '../close/publish.js';",
  "const late = await import('../report/report.js');",
  "import '../../jobs/flags.js';",
])('%s would be noticed in basis/', (line) => {
  expect(importsOf('basis/a.ts', line).filter(goesForward)).toHaveLength(1);
});

test('only execution knows Redis, and it knows nothing of reserves', () => {
  const users = imports.filter(({ library }) => /^(bullmq|ioredis)/.test(library)).map(({ file }) => layerOf(file));
  expect(new Set(users)).toEqual(new Set(['execution']));
  expect(LAYERS.filter((layer) => usedBy('execution').has(layer))).toEqual(['errors', 'release', 'execution']);
});

test('the mathematics uses no file and no library', () => {
  expect(usedBy('actuarial')).toEqual(new Set(['calendar', 'actuarial']));
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT, workspace } from '../support/cli.js';
import { casesIn, figureIn, filesOf, measureCase, measureFolder } from './cases.js';

function expectFigures({ figures, tolerance }, results) {
  const differing = figures
    .map(({ end, name, value }) => ({ end, name, value, ours: figureIn(results.get(end), name) }))
    .filter(({ value, ours }) => !(Math.abs(ours - value) <= tolerance));
  expect(figures.length).toBeGreaterThan(0);
  expect(differing).toEqual([]);
}

describe.each(['published.json', 'computed.json'])('%s', (file) => {
  test.each(casesIn(file))('$id agrees in every figure', (example) => expectFigures(example, measureCase(example)));

  test.each(casesIn(file))('$id agrees from its files too', async (example) => {
    const folder = workspace(filesOf(example));
    const results = new Map();
    for (const { end } of example.periods)
      results.set(end, (await measureFolder(folder, end)).results.groups[0].results);
    expectFigures(example, results);
  });
});

test('the manual gives every published figure in order, and ours where it differs', () => {
  const page = readFileSync(join(ROOT, 'docs/ifrs17-published.md'), 'utf8').replaceAll('−', '-');
  const cells = [...page.matchAll(/^\|.*\| \d+ \| (.*) \|$/gm)].flatMap(([, figures]) => figures.split('; '));
  const figures = casesIn('published.json').flatMap((example) => {
    const results = measureCase(example);
    return example.figures
      .toSorted((a, b) => a.end - b.end)
      .map(({ end, name, value }) => [value, figureIn(results.get(end), name)])
      .map(([value, ours]) => (Math.abs(ours - value) > 0.004 ? `${value} (${ours.toFixed(2)})` : String(value)));
  });
  expect(cells.map((cell) => /-?\d.*/.exec(cell)[0].replace('†', ''))).toEqual(figures);
});

import { describe, expect, test } from 'vitest';
import { casesIn, figureIn, measureCase } from './cases.js';

describe.each(['published.json', 'computed.json'])('%s', (file) => {
  test.each(casesIn(file))('$id agrees in every figure', (example) => {
    const results = measureCase(example);
    const differing = example.figures
      .map(({ end, name, value }) => ({ end, name, value, ours: figureIn(results.get(end), name) }))
      .filter(({ value, ours }) => !(Math.abs(ours - value) <= example.tolerance));
    expect(example.figures.length).toBeGreaterThan(0);
    expect(differing.map((own) => Object.values(own).join(' '))).toEqual([]);
  });
});

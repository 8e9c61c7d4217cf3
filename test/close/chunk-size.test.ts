import { expect, test } from 'vitest';
import { close, workspace } from '../support/cli.js';
import { asCsv, CURVE, WHOLE_BOOK_CONFIG, wholeBookRows } from '../support/whole-book.js';

test('no figure depends on the chunk size or the number of workers', async () => {
  const more = 'sensitivities: { lower: { interest_shift: -1% } }\ngroup_by: [sex]\nreport: { detail_limit: 0 }';
  const results = [];
  for (const [kilobytes, workers] of [
    [4, 2],
    [1024, 1],
  ]) {
    const config = `${WHOLE_BOOK_CONFIG}${more}\nexecution: { chunk_kb: ${kilobytes} }`;
    const cwd = workspace({
      'config/close.yaml': config,
      'config/curve.csv': CURVE['curve.csv'],
      'book.csv': asCsv(wholeBookRows(6)),
    });
    const args = ['--portfolio', 'book.csv', '--local', '--workers', workers];
    await close(args, { cwd, period: '2024' });
    const run = await close(args, { cwd, period: '2025' });
    results.push({
      summary: JSON.parse(run.text('summary.json')),
      policies: run.text('policies.csv'),
      warnings: run.manifest.warnings,
    });
  }
  expect(results[0]).toEqual(results[1]);
  const { cash_flows, run_off, movement, sensitivities, groups } = results[0].summary;
  for (const part of [cash_flows[0].years, run_off, movement, sensitivities, groups])
    expect(part.length).toBeGreaterThan(1);
});

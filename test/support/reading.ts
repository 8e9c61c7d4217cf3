import { join } from 'node:path';
import Papa from 'papaparse';
import { conclude } from '../../src/close/findings.js';
import { gather } from '../../src/close/gather.js';
import { TaskRunner } from '../../src/close/workers/tasks.js';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { withPortfolio } from '../../src/configuration/configured-portfolio.js';
import { inlineExecutor } from '../../src/execution/inline-executor.js';
import { policyColumns } from '../../src/valuation/policy-columns.js';
import { SIMPLE_CONFIG } from './books.js';
import { workspace } from './cli.js';

/** Reads and values a portfolio as a close does, in this process, which is quick enough for a test of each form. */
export async function read(
  portfolio,
  settings = '',
  { config = SIMPLE_CONFIG, period = '2025-12', chunkBytes = 200, files = {} } = {},
) {
  const folder = workspace({
    'close.yaml': `${config}\nportfolio: { file: book, ${settings} }`,
    book: portfolio,
    ...files,
  });
  const configuration = await loadConfiguration(join(folder, 'close.yaml'));
  return withPortfolio(configuration, { period }, async (opened, { valuationDate }, assumptions) => {
    const pieces = [];
    const receiver = { take: (parts) => void pieces.push(String(parts[1])), restart: () => pieces.splice(0) };
    const gathered = await gather(
      inlineExecutor(new TaskRunner({ runId: 'test', valuationDate, assumptions })),
      opened,
      chunkBytes,
      receiver,
    );
    const text = pieces.join('');
    const policies = Papa.parse(`${policyColumns(assumptions, opened.layout)}\n${text}`, {
      header: true,
      delimiter: ',',
      skipEmptyLines: true,
    }).data;
    const { findings, summary } = conclude(opened, gathered, assumptions, valuationDate);
    return { ...findings, summary, text, policies };
  });
}

import { join } from 'node:path';
import { parsePeriod } from '../../src/calendar/period.js';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { withPortfolio } from '../../src/configuration/configured-portfolio.js';
import { standardLayout } from '../../src/portfolio/layout.js';
import { Policy } from '../../src/portfolio/policy.js';
import { PolicyReader } from '../../src/portfolio/policy-reader.js';
import { Valuers } from '../../src/valuation/valuers/valuers.js';
import { workspace } from './cli.js';
import { REAL_BOOK_CONFIG, REAL_BOOK_FILES, realBookRows } from './real-book.js';
import { asCsv, CURVE, WHOLE_BOOK_CONFIG, wholeBookRows } from './whole-book.js';

export const wholeBookPolicies = (each) =>
  policiesIn({ 'close.yaml': WHOLE_BOOK_CONFIG, 'book.csv': asCsv(wholeBookRows(each)), ...CURVE });

export const realBookPolicies = (each) =>
  policiesIn({ 'close.yaml': REAL_BOOK_CONFIG, 'book.csv': asCsv(realBookRows(each)), ...REAL_BOOK_FILES });

/** A seeded book's policies in force at the end of 2025, each with its id and valuer. */
export async function policiesIn(files) {
  const folder = workspace(files);
  const options = { period: '2025-12', portfolio: join(folder, 'book.csv') };
  const { valuationDate } = parsePeriod(options.period);
  return withPortfolio(await loadConfiguration(join(folder, 'close.yaml')), options, (portfolio, _, assumptions) => {
    const reader = new PolicyReader(assumptions, { ...portfolio.layout, forms: standardLayout().forms }, valuationDate);
    const valuers = new Valuers(assumptions.tables, valuationDate);
    const found = [];
    for (const { bytes, start } of portfolio.chunks(1 << 20)) {
      for (reader.row.load(bytes, start.line); reader.next(); ) {
        const policy = reader.judge();
        if (!(policy instanceof Policy)) continue;
        const id = String(reader.fields.policy_id);
        found.push({ id, policy: policy.copy(), valuer: valuers.of(policy), tables: assumptions.tables });
      }
    }
    return found;
  });
}

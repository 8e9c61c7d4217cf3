import { expect } from 'vitest';
import { read } from './reading.js';

export const EXTRACT_CONFIG = `currency: IDR
bases:
  net: { table: tmi-2019, interest: 5%, method: net_level }
  annuitants: { extends: net, mortality_multiplier: 0.8 }
  gross: { table: tmi-2019, interest: 5%, method: gross_premium }
  short: { method: unearned_premium }
products:
  TERM: { benefit: term, basis: net }
  ENDOW: { benefit: endowment, basis: net }
  LIFE: { benefit: whole_life, basis: net }
  LEGACY: { benefit: whole_life, lives: last_survivor, basis: net }
  STAGED: { benefit: endowment, survival_benefits: { 6: 10%, 15: 30% }, basis: net }
  LOAN: { benefit: credit_life, loan_rate: 12%, basis: net }
  PENSION: { benefit: annuity, guaranteed_years: 10, basis: annuitants }
  GROSS: { benefit: endowment, basis: gross }
  HEALTH: { benefit: health, basis: short }
`;

const POLICY = {
  product: 'ENDOW',
  issue_date: '2015-03-15',
  sex: 'M',
  issue_age: 35,
  sum_assured: 100000000,
  term: 20,
};

/** A file with one row for each object, which adds to an ordinary policy. A column that is null in the first is left out. */
export function extract(...rows) {
  const full = rows.map((row, at) => ({ policy_id: `A${at}`, ...POLICY, ...row }));
  const headings = [...new Set(full.flatMap(Object.keys))].filter((heading) => full[0][heading] !== null);
  return [headings, ...full.map((row) => headings.map((heading) => row[heading] ?? ''))]
    .map((cells) => cells.join(';'))
    .join('\n');
}

export const readExtract = (rows, settings = '', chunkBytes = 200) =>
  read(typeof rows === 'string' ? rows : extract(...rows), settings, { config: EXTRACT_CONFIG, chunkBytes });

const outcomes = ({ text, summary }) => [
  text,
  summary.rows.map(({ outcome, code, rows }) => `${outcome} ${code} ${rows}`),
];

/** Their file gives the policies and exclusions of the clean one, with these warnings and no others. */
export async function expectAs(theirs, clean, { settings = '', warnings = [] } = {}) {
  const [result, expected] = [await readExtract(theirs, settings), await readExtract(clean)];
  expect([result.rejects, expected.rejects]).toEqual([[], []]);
  expect(outcomes(result)).toEqual(outcomes(expected));
  expect(result.warnings).toEqual(warnings.map((words) => expect.stringMatching(words)));
  return result;
}

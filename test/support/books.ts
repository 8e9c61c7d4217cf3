import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { close, reserves, SAMPLE_CONFIG, workspace } from './cli.js';

export const HEADER = 'policy_id,product,issue_date,sex,issue_age,sum_assured,term,premium_term,frequency';

export const SIMPLE_CONFIG = `currency: IDR
bases:
  net: { table: tmi-2019, interest: 0.05, method: net_level }
products:
  TERM: { benefit: term, basis: net }
  ENDOW: { benefit: endowment, basis: net }
  LIFE: { benefit: whole_life, basis: net }
  JOINT: { benefit: whole_life, lives: joint_life, basis: net }
`;

/** Whole life policies of a million each, numbered from 1. */
export function plainRows(count, issued = '2010-06-15', first = 1) {
  return Array.from({ length: count }, (_, at) => `${first + at},LIFE,${issued},M,${30 + (at % 20)},1000000,,,1`);
}

export const bookOf = (rows, header = HEADER) => `${[header, ...rows].join('\n')}\n`;

/** Closes a portfolio given as text or bytes, on threads. */
export function closeBook(
  portfolio,
  { config = SIMPLE_CONFIG, name = 'book.csv', files = {}, args = [], ...options } = {},
) {
  const cwd = workspace({ 'config/close.yaml': config, [name]: portfolio, ...files });
  return close(['--portfolio', name, '--local', '--workers', 1, ...args], { cwd, ...options });
}

/** A folder with a sample book and its configuration, cut into small chunks. */
export async function sampleBook(policies, { execution = 'chunk_kb: 16', more = '' } = {}) {
  const sample = readFileSync(SAMPLE_CONFIG, 'utf8').replace('detail_limit: 50000', 'detail_limit: 0');
  const cwd = workspace({ 'config/close.yaml': `${sample}execution: { ${execution} }\n${more}` });
  const portfolio = join(cwd, 'config/sample-portfolio.csv');
  await reserves(['sample', '--policies', policies, '--period', '2025-12', '--out', portfolio]);
  return { cwd, portfolio };
}

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expectedInputs } from '../../src/close/ifrs17/expected-inputs.js';
import { inputCsv } from '../../src/ifrs17/stand-ins.js';
import { loadConfiguration } from '../../src/index.js';
import { closeIn } from '../support/in-process.js';
import { csvOf, folderOf, GROSS, ROW } from '../support/one-policy.js';

export const SETTINGS = {
  portfolio: { file: 'books/{period}.csv' },
  bases: { b: GROSS },
  products: { P: { benefit: 'term', basis: 'b' } },
  report: { run_off: false, detail_limit: 0 },
};

export const IFRS17 = {
  curve: 'curve.csv',
  inputs: 'inputs/{period}.csv',
  risk_adjustment: { claims: '10%', confidence: '75%' },
  portfolios: { life: { products: ['P'] } },
  transition: { period: '2025', approach: 'fair_value', profitability: 'remaining' },
};

/** A folder for closes with IFRS 17, on a level curve of 5% unless `files` has another. */
export function company(ifrs17 = {}, settings = {}, files = {}) {
  const folder = folderOf(
    { ...SETTINGS, ...settings, ifrs17: { ...IFRS17, ...ifrs17 } },
    { 'curve.csv': 'term,spot\n1,5%\n30,5%\n', ...files },
  );
  for (const name of ['books', 'inputs']) mkdirSync(join(folder, name), { recursive: true });
  return folder;
}

export function reconfigure(folder, change) {
  const settings = JSON.parse(readFileSync(join(folder, 'close.yaml'), 'utf8'));
  change(settings);
  writeFileSync(join(folder, 'close.yaml'), JSON.stringify(settings, null, 1));
}

const monthOf = (period) =>
  period.length === 4 ? `${period}-12` : period.replace(/Q(\d)/, (_, quarter) => String(3 * quarter).padStart(2, '0'));

export const inputPath = (folder, period) => join(folder, 'inputs', `${monthOf(period)}.csv`);

/** A policy is ROW unless it says otherwise, and its place is its id. */
export function writeBook(folder, period, policies) {
  writeFileSync(
    join(folder, 'books', `${monthOf(period)}.csv`),
    csvOf(policies.map((own, at) => ({ policy_id: `A${at}`, ...ROW, ...own }))),
  );
}

/** Writes the period's book, and the expected amounts as its inputs once `edit` has seen them. Then closes it. */
export async function closeExpected(folder, period, policies, edit = (text) => text) {
  writeBook(folder, period, policies);
  const configuration = await loadConfiguration(join(folder, 'close.yaml'));
  const { rows } = await expectedInputs(configuration, { period, out: join(folder, 'reports') });
  writeFileSync(inputPath(folder, period), edit(inputCsv(rows, configuration.settings.ifrs17)));
  return closeIn(folder, period);
}

export const asActual = (text) => text.replace(/,expected$/gm, ',');

export const stateOf = (run) => JSON.parse(String(gunzipSync(readFileSync(run.path('ifrs17-state.json.gz')))));

export const resultsOf = (run) =>
  Object.fromEntries(JSON.parse(run.text('ifrs17.json')).groups.map((own) => [own.name, own]));

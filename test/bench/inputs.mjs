import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ExcelJS from 'exceljs';

export const HERE = import.meta.dirname;
export const ROOT = resolve(HERE, '../..');
export const BIN = join(ROOT, 'dist/cli/reserves.js');
export const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';

const NET = readFileSync(join(HERE, 'close.yaml'), 'utf8');
const grossOn = (interest) =>
  NET.replace(
    /interest.*woolhouse2/,
    `interest: ${interest}, method: gross_premium, lapse: [10%, 7%, 5%, 3%], expenses: { inflation: 3%, per_claim: 500000,
      first_year: { per_policy: 300000, of_premium: 40% }, renewal: { per_policy: 50000, of_premium: 3% } }`,
  );
const CURVE = `{ curve: "${join(ROOT, 'config/spot-curve.csv')}" }`;

const IBNR = 'ibnr: { method: chain_ladder, grain: month, periods: 36, confidence: 75% }';

/** The input file is named for its configuration. November is the transition, so December has a month to measure. */
const ifrs17Of = (name) => `ifrs17: { curve: "${join(ROOT, 'config/spot-curve.csv')}", inputs: "${name}-{period}.csv",
  interim: period, risk_adjustment: { claims: 8%, expenses: 5%, confidence: 75% },
  transition: { period: 2025-11, approach: fair_value },
  portfolios: { protection: { products: [TERM], oci: true }, savings: { products: [ENDOW, LIFE], oci: true } } }`;

const MARGINS = grossOn(`${CURVE}, margins: { mortality: 10%, interest: 0.5% }`);

const GROSS_YAML = readFileSync(join(HERE, 'gross.yaml'), 'utf8').replace(
  '{ curve: curve.csv }',
  `{ curve: "${join(HERE, 'curve.csv')}" }`,
);
const RUN_OFF = 'report: { run_off: true }';

const CONFIGURATIONS = {
  net: NET,
  net_run_off: NET + RUN_OFF,
  full: GROSS_YAML,
  full_run_off: GROSS_YAML + RUN_OFF,
  claims: `${NET}claims: { ${IBNR} }`,
  stated: `${NET}claims: { ${IBNR}, date_order: day_first, decimal_mark: comma }`,
  sensitivities: `${NET}sensitivities: { up: { interest_shift: 1% }, down: { interest_shift: -1% },
    heavy: { mortality_multiplier: 1.1 }, older: { table: tmi-2011 }, crvm: { method: crvm } }`,
  gross: grossOn('5%'),
  curve: grossOn(CURVE),
  margins: MARGINS,
  curve_ifrs17: grossOn(CURVE) + ifrs17Of('curve'),
  margins_ifrs17: MARGINS + ifrs17Of('margins'),
};

export const reserves = (...args) => execFileSync(process.execPath, [BIN, ...args]);
const sample = (rows, path, ...more) =>
  reserves('sample', '--policies', String(rows), '--period', '2025-12', '--out', path, ...more);

/** The Indonesian template with and without its margins, and a book in which every row is valued, as in the plain one. */
function writeTemplate(folder, policies, path) {
  reserves('init', folder, '--template', 'indonesia');
  // One book serves both months.
  const basis = readFileSync(join(folder, 'config/close.yaml'), 'utf8').replace(
    /^gates:/m,
    '$&\n  same_extract: false',
  );
  writeFileSync(join(folder, 'config/close.yaml'), basis);
  const bestEstimate = basis.replace(/^ {4}margins:\n( {6}.*\n)+/m, '');
  if (bestEstimate === basis) throw new Error('The template has no block of margins to remove.');
  writeFileSync(join(folder, 'config/best-estimate.yaml'), bestEstimate);
  const switchedOn = basis
    .replace(/^# -+ IFRS 17[\s\S]*END OF IFRS 17.*/m, (block) => block.replace(/^# (?!-)/gm, ''))
    .replace('period: 2025,', 'period: 2025-11,')
    .replace('  incurred_claims:', '  interim: period\n$&');
  writeFileSync(join(folder, 'config/ifrs17.yaml'), switchedOn);
  // About a sixth of a sample's rows are of policies that have left.
  sample(Math.ceil(1.25 * policies) + 100, path, '--template', 'indonesia');
  const [header, ...rows] = readFileSync(path, 'utf8').split('\n');
  const valued = rows.filter((row) => /,(in_force|paid_up|waiver),[^,]*,[^,]*$/.test(row));
  if (valued.length < policies) throw new Error(`The sample has only ${valued.length} policies in force.`);
  writeFileSync(path, [header, ...valued.slice(0, policies)].join('\n'));
}

/** Claims of five years on the plain book's products. Each names a policy, so all are looked for in the portfolio. */
function writeClaims(count, path, { separator = ',', date = (iso) => iso, amount = String } = {}) {
  const day = (days) => date(new Date(Date.UTC(2021, 0, 1 + days)).toISOString().slice(0, 10));
  const products = [...NET.matchAll(/(\w+): +\{ benefit/g)].map(([, name]) => name);
  const rows = Array.from({ length: count }, (_, at) => {
    const incurred = (at * 7919) % 1826;
    const reported = incurred + Math.floor(-45 * Math.log(1 - ((at * 0.6180339887) % 1)));
    const size = amount(1000 * (500 + ((at * 104_729) % 90_000)));
    const outcome =
      at % 25 === 0 ? ['', '', day(reported + 20)] : at % 25 === 1 ? ['', '', ''] : [size, day(reported + 20), ''];
    return [`K${at}`, `D${at}`, products[at % products.length], day(incurred), day(reported), size, ...outcome];
  });
  const header = 'claim_id policy_id product incurred_date reported_date amount paid_amount paid_date declined_date';
  writeFileSync(path, [header.split(' '), ...rows].map((row) => row.join(separator)).join('\n'));
}

const INDONESIAN = {
  separator: ';',
  date: (iso) => iso.split('-').reverse().join('/'),
  amount: (amount) => `${String(amount).replace(/\B(?=(\d{3})+$)/g, '.')},00`,
};

const withPremium = (row) => `${row},${row.split(',')[5] / (row.includes('TERM') ? 200 : 25)}`;

/** Writes each input into the folder when it is first asked for. */
export function inputsIn(folder, policies) {
  const made = new Map();
  const once = (name, make) => async () => {
    if (!made.has(name)) made.set(name, await make(join(folder, name)));
    return join(folder, name);
  };
  const generated = (count) => (path) => execFileSync(PYTHON, [join(HERE, 'make_portfolio.py'), String(count), path]);
  const plain = once('plain.csv', generated(policies));
  const derived = (name, change) =>
    once(name, async (path) => {
      const [header, ...rows] = readFileSync(await plain(), 'utf8')
        .trim()
        .split('\n');
      await change(header, rows, path);
    });
  const restated = (form) =>
    once(`${form}.csv`, async (path) =>
      execFileSync(PYTHON, [join(HERE, 'restate_portfolio.py'), form, await plain(), path]),
    );
  for (const [name, text] of Object.entries(CONFIGURATIONS)) writeFileSync(join(folder, `${name}.yaml`), text);
  return {
    plain,
    tiny: once('tiny.csv', generated(15)),
    tenfold: once('tenfold.csv', generated(10 * policies)),
    claims: once('claims.csv', (path) => writeClaims(policies, path)),
    indonesianClaims: once('klaim.csv', (path) => writeClaims(policies, path, INDONESIAN)),
    mixed: once('mixed.csv', (path) => sample(policies, path)),
    template: once('template.csv', (path) => writeTemplate(join(folder, 'template'), policies, path)),
    shuffled: derived('shuffled.csv', (header, rows, path) => {
      const keyed = rows.map((row) => [Math.random(), row]).sort(([a], [b]) => a - b);
      writeFileSync(path, [header, ...keyed.map(([, row]) => row)].join('\n'));
    }),
    premiums: restated('premiums'),
    indonesian: restated('indonesian'),
    reported: once('reported.csv', async (path) =>
      execFileSync(PYTHON, [join(HERE, 'pandas_close.py'), await plain(), path]),
    ),
    listed: once('listed.csv', generated(45_000)),
    // Ten copies of the book under new ids, so that its total is known.
    tenfoldPremiums: derived('tenfold-premiums.csv', (header, rows, path) => {
      writeFileSync(path, `${header},gross_premium\n`);
      for (let copy = 0; copy < 10; copy++)
        appendFileSync(path, rows.map((row) => `${copy}${withPremium(row)}\n`).join(''));
    }),
    // Every cohort has all three classes. December's new policies are left to be tested.
    classed: derived('classed.csv', (header, rows, path) => {
      const classOf = (row, at) => (row.includes(',2025-12-') ? '' : ['onerous', 'resilient', 'remaining'][at % 3]);
      const classed = rows.map((row, at) => `${withPremium(row)},${classOf(row, at)}`);
      writeFileSync(path, [`${header},gross_premium,profitability`, ...classed].join('\n'));
    }),
    workbook: derived('book.xlsx', async (header, rows, filename) => {
      const workbook = new ExcelJS.stream.xlsx.WorkbookWriter({ filename, useSharedStrings: true, useStyles: true });
      const sheet = workbook.addWorksheet('In force');
      const typed = (text, at) => (at === 2 ? new Date(text) : at > 3 && text ? Number(text) : text || null);
      sheet.addRow(header.split(',')).commit();
      for (const row of rows.slice(0, 0.3 * policies)) sheet.addRow(row.split(',').map(typed)).commit();
      await workbook.commit();
    }),
  };
}

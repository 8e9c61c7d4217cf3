// Usage: npm run bench -- [--rounds 5] [--policies 1000000] [--against CHECKOUT] [case …]
// Each round runs every case once, in turn, so that a ratio compares runs made under the same conditions.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { BIN, HERE, inputsIn, PYTHON, ROOT, reserves } from './inputs.mjs';
import { measure, median } from './measure.mjs';

const options = {
  rounds: { type: 'string', default: '5' },
  policies: { type: 'string', default: '1000000' },
  against: { type: 'string' },
};
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const folder = mkdtempSync(join(tmpdir(), 'reserves-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
const inputs = inputsIn(folder, Number(values.policies));
const [out, opening] = ['out', 'opening'].map((name) => join(folder, name));

async function close(portfolio, config = 'net', more = ['--period', '2025-12', '--out', out]) {
  const path = config === 'sample' ? join(ROOT, 'config/close.yaml') : join(folder, `${config}.yaml`);
  return [process.execPath, BIN, 'run', '--json', '--config', path, '--portfolio', await portfolio(), ...more];
}

const withClaims = async (register, config = 'claims') => [
  ...(await close(inputs.plain, config)),
  '--claims',
  await register(),
];

/** December, after a November of the same book. With IFRS 17, each month's inputs are the expected amounts. */
function secondMonth(portfolio, config, more = {}) {
  const earlier = mkdtempSync(join(folder, 'opening-'));
  return {
    ...more,
    before: () => cpSync(earlier, out, { recursive: true }),
    async command() {
      for (const period of ['2025-11', '2025-12']) {
        const [node, bin, run, ...flags] = await close(portfolio, config, ['--period', period, '--out', earlier]);
        if (config.includes('ifrs17')) reserves('ifrs17', '--write-expected', ...flags);
        if (period === '2025-11') await measure([node, bin, run, ...flags]);
      }
      return close(portfolio, config);
    },
  };
}

const baseline = (script, portfolio) => async () => [
  PYTHON,
  join(HERE, script),
  await portfolio(),
  join(folder, 'baseline.csv'),
];

/**
 * `of` names the case that `most` is a multiple of; without it, `most` is seconds. `megabytes` limits memory.
 * `total` names the baseline whose total reserve it must have, `times` over. A case that is run `once` is too long for more.
 */
const CASES = {
  pandas: { command: baseline('pandas_close.py', inputs.plain) },
  numba: { command: baseline('numba_close.py', inputs.premiums) },
  pandas_listed: { once: true, command: baseline('pandas_close.py', inputs.listed) },
  redis: { of: 'pandas', most: 0.4, total: 'pandas', command: () => close(inputs.plain) },
  local: { of: 'redis', most: 1, total: 'pandas', command: async () => [...(await close(inputs.plain)), '--local'] },
  indonesian: { of: 'redis', most: 1.5, total: 'pandas', command: () => close(inputs.indonesian) },
  listed: { of: 'redis', most: 0.6, total: 'pandas_listed', command: () => close(inputs.listed) },
  run_off: { of: 'redis', total: 'pandas', command: () => close(inputs.plain, 'net_run_off') },
  full: { of: 'numba', most: 0.75, total: 'numba', command: () => close(inputs.premiums, 'full') },
  full_run_off: { of: 'full', total: 'numba', command: () => close(inputs.premiums, 'full_run_off') },
  full_month: secondMonth(inputs.premiums, 'full', { total: 'numba' }),
  full_tenfold: secondMonth(inputs.tenfoldPremiums, 'full', {
    of: 'full_month',
    most: 11,
    megabytes: 1000,
    total: 'numba',
    times: 10,
    once: true,
  }),
  mixed: { of: 'redis', most: 1.5, command: () => close(inputs.mixed, 'sample') },
  movement: {
    of: 'redis',
    most: 2.5,
    total: 'pandas',
    before: () => cpSync(opening, out, { recursive: true }),
    async command() {
      await measure(await close(inputs.shuffled, 'net', ['--period', '2025-11', '--out', opening]));
      return close(inputs.plain);
    },
  },
  sensitivities: { of: 'redis', most: 2, total: 'pandas', command: () => close(inputs.plain, 'sensitivities') },
  claims: { of: 'redis', most: 2, total: 'pandas', command: () => withClaims(inputs.claims) },
  claims_indonesian: { of: 'redis', most: 2, total: 'pandas', command: () => withClaims(inputs.indonesianClaims) },
  claims_stated: {
    of: 'redis',
    most: 2,
    total: 'pandas',
    command: () => withClaims(inputs.indonesianClaims, 'stated'),
  },
  parallel_run: {
    of: 'redis',
    total: 'pandas',
    once: true,
    command: async () => [...(await close(inputs.plain)), '--reported', await inputs.reported()],
  },
  gross: { of: 'redis', most: 3, command: () => close(inputs.premiums, 'gross') },
  curve: { of: 'redis', most: 3, command: () => close(inputs.premiums, 'curve') },
  margins: { of: 'redis', most: 3, command: () => close(inputs.premiums, 'margins') },
  template: { of: 'redis', most: 3, megabytes: 700, command: () => close(inputs.template, 'template/config/close') },
  template_best_estimate: {
    of: 'redis',
    most: 3,
    megabytes: 700,
    command: () => close(inputs.template, 'template/config/best-estimate'),
  },
  curve_month: secondMonth(inputs.classed, 'curve'),
  curve_ifrs17: secondMonth(inputs.classed, 'curve_ifrs17', { of: 'curve_month', most: 2, megabytes: 1000 }),
  margins_month: secondMonth(inputs.classed, 'margins'),
  margins_ifrs17: secondMonth(inputs.classed, 'margins_ifrs17', { of: 'margins_month', most: 2, megabytes: 1000 }),
  template_month: secondMonth(inputs.template, 'template/config/close'),
  template_ifrs17: secondMonth(inputs.template, 'template/config/ifrs17', {
    of: 'template_month',
    most: 2,
    megabytes: 1000,
  }),
  workbook: { command: () => close(inputs.workbook) },
  tenfold: { of: 'redis', most: 11, command: () => close(inputs.tenfold) },
  tiny: { most: 1, command: () => close(inputs.tiny) },
  help: { most: 0.15, command: () => [process.execPath, BIN, '--help'] },
};

const unknown = positionals.find((name) => !(name in CASES));
if (unknown) throw new Error(`There is no case ${unknown}. The cases are ${Object.keys(CASES).join(', ')}.`);
const wanted = new Set(positionals);
for (const name of wanted) for (const other of [CASES[name].of, CASES[name].total]) if (other) wanted.add(other);
const cases = Object.entries(CASES).filter(([name]) => positionals.length === 0 || wanted.has(name));
for (const [, each] of cases)
  Object.assign(each, {
    argv: await each.command(),
    seconds: [],
    others: [],
    once: each.once || values.rounds === '0',
  });

// Round 0 warms the caches, and measures memory. It is timed only for a case that has no other round.
for (let round = 0; round <= Number(values.rounds); round++) {
  console.error(`Round ${round} of ${values.rounds}`);
  for (const [name, each] of cases) {
    if (each.once && round > 0) continue;
    const timed = (argv) => {
      rmSync(out, { recursive: true, force: true });
      each.before?.();
      return measure(argv, round === 0);
    };
    // The other checkout goes first in every second round.
    const other = async () => {
      if (values.against && round > 0 && each.argv.includes(BIN))
        each.others.push((await timed(each.argv.with(1, resolve(values.against, 'dist/cli/reserves.js')))).seconds);
    };
    if (round % 2 === 0) await other();
    const run = await timed(each.argv);
    if (round % 2 === 1) await other();
    if (round === 0) each.watched = run;
    if (round > 0 || each.once) each.seconds.push(run.seconds);
    // A baseline adds floats, so its total is good to about 12 digits.
    const expected = each.total && (each.times ?? 1) * CASES[each.total].watched.stdout;
    if (each.total && !(Math.abs(JSON.parse(run.stdout).totals.IDR.reserve / expected - 1) < 1e-11))
      throw new Error(`The total of ${name} differs from the baseline's ${expected}`);
  }
}

console.log(
  `${values.policies} policies; ${cpus().length} cores of ${cpus()[0].model}; Node ${process.version}. The totals agree.\n`,
);
console.log(
  '| Case | Seconds | Median ratio | Target | Peak MB | CPU s | Coordinator s | Redis s |\n|---|--:|--:|---|--:|--:|--:|--:|',
);
for (const [name, { of, most, megabytes, once, seconds, watched }] of cases) {
  const beside = (round) => (once ? CASES[of].watched.seconds : CASES[of].seconds[round]);
  const figure = of ? median(seconds.map((time, round) => time / beside(round))) : median(seconds);
  const verdict = (value, limit, unit) => (limit ? `${value <= limit ? 'met' : 'MISSED'}: ${limit}${unit}` : []);
  const target = [verdict(figure, most, of ? '' : ' s'), verdict(watched.megabytes, megabytes, ' MB')]
    .flat()
    .join('; ');
  const cpu = [watched.cpu, watched.coordinator, watched.redis].map((time) => time.toFixed(2));
  console.log(
    `| ${[name, median(seconds).toFixed(2), of ? `${figure.toFixed(2)} of ${of}` : '', target, watched.megabytes.toFixed(0), ...cpu].join(' | ')} |`,
  );
}

for (const [name, { seconds, others }] of cases.filter(([, each]) => each.others.length > 0)) {
  const ratios = seconds.map((time, round) => time / others[round]);
  const range = [Math.min(...ratios), Math.max(...ratios)].map((ratio) => ratio.toFixed(2)).join(' to ');
  console.log(
    `${name}: ${median(ratios).toFixed(2)} of the other checkout's ${median(others).toFixed(2)} s (${range})`,
  );
}

import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { matchFiles } from '../../src/close/parallel/match-files.js';
import { leanOf, Trend } from '../../src/close/parallel/pattern.js';
import { loadConfiguration, rerunClose, resumeClose, valuePolicy } from '../../src/index.js';
import { Money, sumOf } from '../../src/money/money.js';
import { pruneRuns } from '../../src/record/prune.js';
import { explainCommand } from '../../src/report/explain-command.js';
import { BIN, reserves, workspace } from '../support/cli.js';
import { closeIn, ON_ONE_THREAD, withFiles } from '../support/in-process.js';
import { readWorkbook, rowsOf } from '../support/libreoffice.js';
import { workbookOf } from '../support/xlsx.js';

const CONFIG = `currency: IDR
portfolio: { file: book.csv }
bases: { net: { table: tmi-2019, interest: 5%, method: net_level } }
products: { LIFE: { benefit: whole_life, basis: net }, OLD: { benefit: whole_life, basis: net } }
report: { run_off: false }
`;
const HEADER = 'policy_id,coverage,product,issue_date,sex,issue_age,sum_assured,currency,status,policy_count';
const AWKWARD = `-A "1" $(x) & '%é`;
const quoted = (id) => `"${id.replaceAll('"', '""')}"`;
const row = (id, { coverage = '', product = 'LIFE', year = 2010, currency = 'IDR', status = '', count = '' } = {}) =>
  [quoted(id), coverage, product, `${year}-06-15`, 'M', 40, 1e8, currency, status, count].join();

const { assumptions } = await loadConfiguration(join(workspace({ 'close.yaml': CONFIG }), 'close.yaml'));
const reserveOf = (year, sum_assured = 1e8) =>
  new Money(
    valuePolicy(
      assumptions,
      { product: 'LIFE', issue_date: `${year}-06-15`, sex: 'M', issue_age: 40, sum_assured },
      '2025-12-31',
    ).reserve.toFixed(),
  );
const OURS = reserveOf(2010);
/** The reported figure that our reserve is this share above. */
const below = (share, ours = OURS) => ours.div(1 + share).toFixed(2);
const YEARS = Array.from({ length: 24 }, (_, at) => 2001 + at);

/** Each case: the portfolio's rows, the second file's rows, and the outcomes of their lines. */
const CASES = [
  [[row('same')], [`same,${OURS},`], ['within']],
  [[row('near')], [`near,${below(0.0009)},`], ['within']],
  [[row('far')], [`far,${below(-0.0011)},`], ['outside']],
  [[row(AWKWARD)], [`${quoted(AWKWARD)},0,`], ['outside']],
  [[row('point', { count: 3 })], [`point,${OURS},`], ['within']],
  [[row('rider', { coverage: 'R' }), row('rider')], [`rider,${OURS.times(2)},`], ['with_policy', 'within']],
  [[row('dollars', { currency: 'USD' })], [`dollars,${below(0.05)},USD`], ['outside']],
  [[row('blank')], ['blank,,'], ['no_figure']],
  [[row('words')], ['words,see note,'], ['unreadable']],
  [[row('marked')], ['marked,US$ 5,'], ['unreadable']],
  [[row('twice')], ['twice,1,IDR', 'twice,2,IDR'], ['duplicate', 'duplicate', 'duplicate']],
  [[row('crossed')], ['crossed,7,USD'], ['other_currency', 'other_currency']],
  [[row('ours')], [], ['only_ours']],
  [[], ['theirs,900,'], ['only_reported']],
  [[row('lapsed', { status: 'lapsed' })], ['lapsed,500,'], ['excluded_but_reported']],
  [[row('bad', { product: 'NONE' })], ['bad,600,'], ['rejected_but_reported']],
  [[row('gone', { status: 'lapsed' })], ['gone,0,'], ['not_valued']],
  [[row('again'), row('again')], [`again,${OURS},`], ['within', 'not_valued']],
];
// The old system is 0.2% lower for each year in force.
const OLD_ROWS = YEARS.map((year) => row(`old-${year}`, { product: 'OLD', year }));
const OLD_FIGURES = YEARS.map((year) => below(0.002 * (2025 - year), reserveOf(year)));
const OUR_ROWS = [...CASES.flatMap(([ours]) => ours), ...OLD_ROWS];
const THEIR_ROWS = [
  ...CASES.flatMap(([, theirs]) => theirs),
  ...YEARS.map((year, at) => `old-${year},${OLD_FIGURES[at]},`),
].reverse();

const folder = workspace({
  'close.yaml': `${CONFIG}parallel_run: { file: "old-{period}.csv" }\nexecution: { chunk_kb: 1 }`,
  'book.csv': [HEADER, ...OUR_ROWS].join('\n'),
  'old-2025-12.csv': ['policy_id,reserve,currency', ...THEIR_ROWS].join('\n'),
});
const out = join(folder, "Ani's reports");
let run: Awaited<ReturnType<typeof closeIn>>;
let lines: Record<string, string>[];

beforeAll(async () => {
  run = await closeIn(folder, '2025-12', { out });
  lines = run.csv('parallel-run.csv');
});

test('every row of both files has a line and an outcome, in the order of the portfolio', () => {
  for (const [ours, theirs, outcomes] of CASES) {
    const id = ours[0]?.includes('$(x)') ? `'${AWKWARD}` : /\w+/.exec(ours[0] ?? theirs[0])[0];
    expect(
      lines.filter((line) => line.policy_id === id).map((line) => line.outcome),
      id,
    ).toEqual(outcomes);
  }
  const numbers = (column) => lines.flatMap((line) => (line[column] ? Number(line[column]) : []));
  expect(numbers('row')).toEqual(OUR_ROWS.map((_, at) => at + 2));
  expect(numbers('reported_row').sort((a, b) => a - b)).toEqual(THEIR_ROWS.map((_, at) => at + 2));
  for (const [outcome, count] of Object.entries(run.parallel_run.counts))
    expect(count, outcome).toBe(lines.filter((line) => line.outcome === outcome).length);
});

test('the totals keep currencies apart, and our side adds up to the run', () => {
  const { outcomes, products, spread } = run.summary.parallel_run;
  for (const [currency, { reserve }] of Object.entries(run.totals))
    expect(sumOf(outcomes.flatMap((own) => (own.currency === currency ? own.reserve : []))).toFixed(2)).toBe(reserve);
  expect(outcomes.find(({ outcome }) => outcome === 'only_reported')).toEqual({
    outcome: 'only_reported',
    currency: '',
    rows: 0,
    reported_rows: 1,
  });
  expect(outcomes.find(({ outcome }) => outcome === 'excluded_but_reported').reported).toBe('500.00');
  expect(lines.find((line) => line.policy_id === 'point').reported_reserve).toBe(OURS.times(3).toFixed(2));

  const [life, old, dollars] = products;
  const [ours, theirs] = [sumOf(YEARS.map((year) => reserveOf(year))), sumOf(OLD_FIGURES)];
  expect(old).toMatchObject({
    product: 'OLD',
    compared: 24,
    within: 0,
    higher: 24,
    lower: 0,
    lean: 'higher',
    trend: 'grows',
  });
  expect([old.reserve, old.reported, old.difference]).toEqual(
    [ours, theirs, ours.minus(theirs)].map((sum) => sum.toFixed(2)),
  );
  expect(old.by_duration[0]).toBeCloseTo(0.002, 6);
  expect(old.by_duration).toEqual(old.by_duration.toSorted((a, b) => a - b));
  expect([life.compared, life.within, life.higher, life.lower, life.lean, life.trend]).toEqual([
    7,
    5,
    2,
    1,
    undefined,
    undefined,
  ]);
  expect(Number(life.absolute_difference) - Number(life.difference)).toBeCloseTo(
    2 * (below(-0.0011) - Number(OURS)),
    1,
  );
  expect([dollars.currency, dollars.difference]).toEqual(['USD', OURS.minus(below(0.05)).toFixed(2)]);
  expect([spread.slice(0, 5), spread[7], spread[8] + spread[9], spread[10]]).toEqual([[0, 0, 1, 0, 0], 1, 25, 1]);
  expect(spread[5] + spread[6]).toBe(4);
});

test('the workbook ties to the run, and the command of the worst policy works in a shell', async () => {
  const report = await readWorkbook(run.path('reserve-report.xlsx'));
  const controls = rowsOf(report, 'Controls').filter((cells) => cells[1] === 'Parallel run: reserve');
  expect(controls.map((cells) => cells[5])).toEqual(['OK', 'OK']);
  expect(rowsOf(report, 'Parallel run').join()).toMatch(
    /OLD, basis net, IDR: Ours is higher. The difference grows with duration/,
  );
  const worst = rowsOf(report, 'Largest differences').filter((cells) => cells[0] === 'IDR');
  const sizes = lines.filter((line) => line.currency === 'IDR').map((line) => Math.abs(Number(line.difference)));
  expect(worst.map((cells) => Math.abs(cells[7]))).toEqual(sizes.sort((a, b) => b - a).slice(0, 20));
  expect(worst[0][1]).toBe(AWKWARD);
  const script = `reserves() { "$NODE" "$BIN" "$@"; }; ${worst[0].at(-1)} --json`;
  const printed = execFileSync('sh', ['-c', script], { env: { NODE: process.execPath, BIN }, cwd: folder });
  expect(JSON.parse(String(printed))).toMatchObject({ policy_id: AWKWARD, reserve: OURS.toFixed(2) });
});

test.each([
  ['0012-A', '', '0012-A'],
  ["O'Neil 7", 'R 1', `"O'Neil 7" --coverage "R 1"`],
  ['-1', '', 'x2d31 --hex'],
  ['7', 'a&b', 'x37 --coverage x612662 --hex'],
])('the command for %s and coverage "%s" reads alike in every shell', (id, coverage, expected) => {
  const command = explainCommand(
    { id, coverage },
    { run_id: 'r', period: '2025-12', period_kind: 'quarterly' },
    '/out',
  );
  expect(command).toBe(`reserves explain ${expected} --period 2025-Q4 --run r --out /out`);
});

test('a rerun and a resumed run use the archived file, and give the same bytes', async () => {
  rmSync(join(folder, 'old-2025-12.csv'));
  const stopper = new AbortController();
  let stopped = '';
  const observer = { info() {}, warn() {}, started: (id) => (stopped = id), progress: () => stopper.abort() };
  await expect(
    rerunClose(run.run_id, { out, reason: 'Again', ...ON_ONE_THREAD, observer, signal: stopper.signal }),
  ).rejects.toThrow(/stopped/);
  const again = withFiles(await resumeClose(stopped, { out, local: true, workers: 2 }));
  for (const name of ['parallel-run.csv', 'summary.json']) expect(again.text(name)).toBe(run.text(name));
});

test('pruning leaves no file of the old system, and no id', async () => {
  await pruneRuns(out, { runs: [run.run_id], by: 'Ani', reason: 'Old' });
  const left = readdirSync(run.directory, { recursive: true }).filter((name) => statSync(run.path(name)).isFile());
  expect(left.filter((name) => /csv|xlsx/.test(name) && !name.includes('tables'))).toEqual([]);
  expect(left.filter((name) => /old-20(0|1)\d|\$\(x\)|crossed/.test(readFileSync(run.path(name), 'utf8')))).toEqual([]);
  expect(JSON.parse(run.text('summary.json')).parallel_run).toEqual(run.summary.parallel_run);
});

const indonesian = (amount) =>
  amount
    .toFixed(2)
    .replace('.', ',')
    .replace(/\B(?=(\d{3})+,)/g, '.');
const SMALL = [HEADER, row('001'), row('001', { coverage: 'R' }), row('002', { count: 2 })].join('\n');

test("the portfolio's own column is enough, in the form that the whole column shows", async () => {
  const figures = ['reported_reserve', '1.500', quoted(indonesian(OURS)), quoted(indonesian(OURS.plus(1)))];
  const book = SMALL.split('\n').map((line, at) => `${line},${figures[at]}`);
  const { csv, parallel_run, status } = await closeIn(
    workspace({ 'close.yaml': CONFIG, 'book.csv': book.join('\n') }),
    '2025',
  );
  expect(csv('parallel-run.csv').map((line) => [line.reported_reserve, line.outcome])).toEqual([
    ['1500.00', 'outside'],
    [OURS.toFixed(2), 'within'],
    [OURS.plus(1).times(2).toFixed(2), 'within'],
  ]);
  expect([status, parallel_run.source, parallel_run.tolerance]).toEqual(['complete', 'column', 0.001]);
});

test.each([
  [
    'a workbook',
    workbookOf({
      Lama: [['Cadangan lama'], ['No. Polis', 'Kode manfaat', 'Cadangan (Rp)'], ['001', 'R', 20.5], ['002', '', 30]],
    }),
    'figure_for: row',
    ['', '20.50', '30.00'],
  ],
  [
    'gzipped UTF-16',
    gzipSync(Buffer.from('\ufeffnopol;V (ribu)\n001;1,5\n002;2\nTotal;3,5', 'utf16le')),
    'columns: { reported_reserve: V (ribu) }, amount_unit: 1000',
    ['1500.00', '', '4000.00'],
  ],
])('the second file may be %s', async (_, content, settings, reported) => {
  const files = { 'close.yaml': `${CONFIG}parallel_run: { ${settings} }`, 'book.csv': SMALL, old: await content };
  const cwd = workspace(files);
  const { csv } = await closeIn(cwd, '2025', { reported: join(cwd, 'old') });
  expect(csv('parallel-run.csv').map((line) => line.reported_reserve)).toEqual(reported);
});

test.each([
  [{}, /no parallel run. Cannot read the reported reserves .*old.csv: there is no such file/],
  [
    { 'old.csv': 'policy_id,value\n001,5' },
    /no parallel run. old.csv cannot be used.*parallel_run.columns.reported_reserve/,
  ],
])('a file that cannot be used costs the comparison, and not the close', async (files, message) => {
  const cwd = workspace({ 'close.yaml': `${CONFIG}parallel_run: { file: old.csv }`, 'book.csv': SMALL, ...files });
  const { status, warnings, parallel_run, review, totals } = await closeIn(cwd, '2025');
  expect([status, parallel_run, review]).toEqual(['complete', undefined, []]);
  expect(totals.IDR.reserve).toBe(OURS.times(2).plus(reserveOf(2010, 2e8)).toFixed(2));
  expect(warnings.join()).toMatch(message);
});

test('a file that --reported names must be there', async () => {
  const cwd = workspace({ 'close.yaml': CONFIG, 'book.csv': SMALL });
  const args = ['run', '--local', '--config', 'close.yaml', '--portfolio', 'book.csv', '--period', '2025'];
  const { code, stderr } = await reserves([...args, '--reported', 'old.csv'], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringMatching(/old.csv: there is no such file/)]);
});

test('files of many parts are matched by id, and come back in order', async () => {
  const count = 10_500;
  async function* rows(idOf) {
    yield Array.from({ length: count }, (_, at) => ({
      row: at + 2,
      id: `P${idOf(at)}`,
      coverage: '',
      currency: 'IDR',
    }));
  }
  const sides = { ours: rows((at) => at), theirs: rows((at) => count - at), rows: count, byCoverage: true };
  const found = [];
  for await (const pairs of matchFiles(sides, workspace(), new AbortController().signal))
    for (const { ours, theirs } of pairs) found.push(`${ours?.row} ${theirs?.row}`);
  const matched = Array.from({ length: count - 1 }, (_, at) => `${at + 3} ${count + 1 - at}`);
  expect(found.join()).toBe(['2 undefined', ...matched, 'undefined 2'].join());
});

test('chance and a steady share are no pattern', () => {
  expect([leanOf(8, 0), leanOf(9, 0), leanOf(100, 400), leanOf(6000, 4000), leanOf(0, 0)]).toEqual([
    undefined,
    'higher',
    'lower',
    undefined,
    undefined,
  ]);
  const directions = [() => 0.02, (t) => 0.02 + 1e-6 * t, (t) => (t % 2 ? 0.5 : 0.001), (t) => -0.03 / t].map(
    (shareAt) => {
      const trend = new Trend();
      for (let duration = 1; duration <= 30; duration++) trend.add(duration, shareAt(duration));
      return trend.direction();
    },
  );
  expect(directions).toEqual([undefined, undefined, undefined, 'shrinks']);
});

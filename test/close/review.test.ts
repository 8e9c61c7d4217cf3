import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { changeFindings } from '../../src/close/review/change-findings.js';
import { gatesSchema, USUAL_GATES } from '../../src/configuration/gates-schema.js';
import { bookOf, HEADER, plainRows, SIMPLE_CONFIG } from '../support/books.js';
import { close, reserves, workspace } from '../support/cli.js';
import { readWorkbook, rowsOf } from '../support/libreoffice.js';

const codes = (review) => review.map(({ code }) => code);
const NOVEMBER = plainRows(100);
const DECEMBER = [...NOVEMBER, ...plainRows(1, '2025-12-10', 101)];
const LOCAL = ['--local', '--workers', 1, '--by', 'Ayu', '--portfolio', 'book.csv'];

let november: { cwd: string; run_id: string };
beforeAll(async () => {
  const cwd = workspace({ 'config/close.yaml': SIMPLE_CONFIG, 'book.csv': bookOf(NOVEMBER) });
  const { manifest } = await close(LOCAL, { cwd, period: '2025-11' });
  expect(manifest.review).toEqual([]);
  november = { cwd, run_id: manifest.run_id };
});

/** A folder in which November is closed, and this book is the next extract. */
function after(book, more = '', files = {}) {
  const cwd = workspace({ 'config/close.yaml': SIMPLE_CONFIG + more, 'book.csv': book, ...files });
  cpSync(join(november.cwd, 'reports'), join(cwd, 'reports'), { recursive: true, preserveTimestamps: true });
  return { cwd };
}

test('half a file leads the terminal and the workbook, and without gates still exits with 0', async () => {
  const folder = after(bookOf(NOVEMBER.slice(0, 49)), 'packs: [ojk]');
  const { code, stdout } = await reserves(['run', '--period', '2025-12', ...LOCAL], folder);
  const [, path] = /Report: (.*)/.exec(stdout);
  expect([code, ...stdout.split('\n').slice(0, 4)]).toEqual([
    0,
    'NEEDS REVIEW:',
    '  row_change: Since 2025-11 (monthly), the number of valued rows in IDR fell by 51%, from 100 to 49. The limit is 10%.',
    expect.stringMatching(/^ {2}reserve_change: .* fell by 5\d/),
    expect.stringContaining('Of the 100 policies in IDR at 2025-11 (monthly), 51 (51%) are gone with no status'),
  ]);
  const summary = rowsOf(await readWorkbook(path), 'Summary').map(([first]) => first);
  expect(summary.slice(2, 4)).toEqual([expect.stringContaining('REVIEW'), expect.stringContaining('from 100 to 49')]);
  const pack = await readWorkbook(path.replace('reserve-report', 'ojk-pack'));
  expect(pack.worksheets[0].getCell('A2').value).toMatch(/bulanan.*TINJAU/);
  const approval = await reserves(['approve', /\(run (.*?)\)/.exec(stdout)[1], '--by', 'Budi'], folder);
  expect(approval).toMatchObject({ code: 0, stdout: expect.stringContaining('Approved despite this: Since 2025-11') });
});

test('with gates a finding gives 4, and the approval needs a reason, which the log keeps with the findings', async () => {
  const folder = after(bookOf(NOVEMBER), 'gates: {}');
  const { code, manifest } = await close(LOCAL, folder);
  expect([code, manifest.status, codes(manifest.review)]).toEqual([4, 'complete', ['same_extract']]);
  const approve = (...flags) => reserves(['approve', manifest.run_id, '--by', 'Budi', '--json', ...flags], folder);
  expect(await approve()).toMatchObject({ code: 2, stderr: expect.stringContaining(`in run ${november.run_id}`) });
  expect(JSON.parse((await approve('--reason', 'No new business')).stdout).details.despite).toEqual(['same_extract']);
});

const withoutFrequency = bookOf(
  DECEMBER.map((row) => row.replace(/,1$/, '')),
  HEADER.replace(',frequency', ''),
);

test.each([
  ['an ordinary month', bookOf(DECEMBER), '{}', '2025-12', 0, []],
  ['one file for every period', bookOf(NOVEMBER), '{ same_extract: false }', '2025-12', 0, []],
  [
    'rejects still give 3',
    bookOf([...NOVEMBER.slice(2), '999,NOPE,2020-01-01,M,30,1,,,1']),
    '{}',
    '2025-12',
    3,
    ['vanished'],
  ],
  ['a column that has gone', withoutFrequency, '{}', '2025-12', 4, ['columns_changed']],
  [
    'a gap, and half a file',
    bookOf(NOVEMBER.slice(50)),
    '{ reserve_change: off, vanished: 60% }',
    '2026-01',
    4,
    ['row_change', 'no_previous_run'],
  ],
  [
    'a date that has not come',
    bookOf(DECEMBER),
    '{ reserve_change: off }',
    '2075-12',
    4,
    ['no_previous_run', 'future_period'],
  ],
])('%s', async (_, book, gates, period, exit, found) => {
  const { code, manifest } = await close(LOCAL, { ...after(book, `gates: ${gates}`), period });
  expect([code, codes(manifest.review), manifest.previous_run.run_id]).toEqual([exit, found, november.run_id]);
});

test('a year does not open from one of its own months, but its totals are compared with it', async () => {
  const { manifest } = await close(LOCAL, { ...after(bookOf(NOVEMBER.slice(20))), period: '2025' });
  expect([manifest.previous_run, codes(manifest.review)]).toEqual([null, ['row_change', 'no_previous_run']]);
});

test.each([
  [
    'deleted',
    (folder) => rmSync(join(folder.cwd, 'reports/2025-11', november.run_id), { recursive: true }),
    'is missing',
  ],
  ['voided', (folder) => reserves(['void', november.run_id, '--reason', 'Wrong'], folder), 'is void'],
])('opening from a trial is a finding when the approved run was %s', async (_, undo, fate) => {
  const folder = after(bookOf(DECEMBER));
  await reserves(['approve', november.run_id, '--by', 'Budi'], folder);
  const trial = await reserves(['rerun', november.run_id, '--reason', 'Trial', '--local', '--json'], folder);
  await undo(folder);
  const { manifest } = await close(LOCAL, folder);
  expect([manifest.previous_run.run_id, manifest.review]).toEqual([
    JSON.parse(trial.stdout).run_id,
    [
      {
        code: 'unapproved_opening',
        text: expect.stringContaining(`${november.run_id} of 2025-11 (monthly) was approved, and ${fate}`),
      },
    ],
  ]);
});

test('a second cut extract is compared with the last run that is not in doubt', async () => {
  const folder = after(bookOf(NOVEMBER.slice(0, 50)));
  await close(LOCAL, folder);
  writeFileSync(join(folder.cwd, 'book.csv'), bookOf(NOVEMBER.slice(0, 50).reverse()));
  const { review } = (await close(LOCAL, { ...folder, period: '2026-01' })).manifest;
  expect([codes(review), review[0].text]).toEqual([
    ['row_change', 'reserve_change'],
    expect.stringMatching(/^Since 2025-11.*from 100 to 50/),
  ]);
});

test('a period that is closed late names the later run that it makes stale', async () => {
  const { stdout } = await reserves(['run', '--period', '2025-10', ...LOCAL], after(bookOf(NOVEMBER)));
  expect(stdout).toContain(`Run ${november.run_id} of 2025-11 (monthly) is stale. It opens from no run, and run`);
});

test('a named opening run gives way to a later approval, and not to a later trial', async () => {
  const folder = after(bookOf(DECEMBER));
  const command = async (...args) => JSON.parse((await reserves([...args, '--json'], folder)).stdout);
  const december = (await close([...LOCAL, '--previous', november.run_id], folder)).manifest;
  const { run_id } = await command('rerun', november.run_id, '--reason', 'Trial', '--local');
  expect((await command('runs')).map(({ stale }) => stale)).toEqual([false, false, false]);
  expect((await reserves(['approve', run_id, '--by', 'Budi'], folder)).stdout).toContain(
    `reserves rerun ${december.run_id} --previous ${run_id} --reason`,
  );
});

test('a control file is checked, archived and kept by a rerun, and its absence is a finding', async () => {
  const more = 'gates: {}\nportfolio: { control: "../{period}.ctl" }';
  const folder = after(bookOf(DECEMBER), more);
  const absent = await close(LOCAL, folder);
  expect([absent.code, absent.manifest.review[0].text]).toEqual([4, expect.stringContaining('2025-12.ctl is missing')]);
  const control = (rows) => writeFileSync(join(folder.cwd, '2025-12.ctl'), `rows,sum_assured\n${rows},${rows}000000\n`);
  const rerun = async ({ run_id }, ...flags) =>
    JSON.parse((await reserves(['rerun', run_id, '--reason', 'Again', '--local', '--json', ...flags], folder)).stdout);
  control(101);
  const agreed = await rerun(absent.manifest);
  expect([agreed.review, agreed.inputs.at(-1).archived]).toEqual([[], 'inputs/control/2025-12.ctl']);
  control(102);
  expect((await rerun(agreed)).review).toEqual([]);
  const mismatch = {
    code: 'control_mismatch',
    text: expect.stringMatching(
      /counts 102 rows, and the extract has 101\. .* 102000000, and the extract adds up to 101,000,000\./,
    ),
  };
  expect((await rerun(agreed, '--portfolio', 'book.csv')).review).toEqual([mismatch]);
  const checked = await reserves(['check', '--period', '2025-12', '--portfolio', 'book.csv', '--json'], folder);
  expect([checked.code, JSON.parse(checked.stdout).review]).toEqual([4, [mismatch]]);
});

describe('a threshold', () => {
  const run = (totals, vanished = undefined) => ({
    period: '2025-11',
    totals: Object.fromEntries(
      Object.entries(totals).map(([code, [policies, reserve]]) => [code, { policies, reserve }]),
    ),
    reading: { columns: [] },
    policy_movement: vanished && { IDR: { opening: '1000', vanished } },
  });
  test.each([
    ['is not passed by reaching it', run({ IDR: [1100, '125.00'] }, '-10'), []],
    ['is passed by one row', run({ IDR: [899, '100.00'] }), ['row_change']],
    ['is passed by one cent', run({ IDR: [1000, '74.99'] }), ['reserve_change']],
    ['is passed by one more policy gone', run({ IDR: [1000, '100.00'] }, '-11'), ['vanished']],
    ['is passed by a new currency', run({ IDR: [1000, '100.00'], USD: [1, '0.00'] }), ['row_change']],
    ['is passed by a currency that has gone', run({}), ['row_change', 'reserve_change']],
  ])('%s', (_, now, found) => {
    expect(codes(changeFindings(now, run({ IDR: [1000, '100.00'] }), USUAL_GATES))).toEqual(found);
  });

  test('written as a bare 1 is refused, and may be over 100% with its sign', () => {
    expect(gatesSchema.safeParse({ vanished: '1' }).error.issues[0].message).toContain('Write 0.01 or 1%');
    expect(gatesSchema.parse({ reserve_change: '150%' }).reserve_change).toBe(1.5);
  });
});

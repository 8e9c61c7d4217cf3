import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { close, workspace } from '../support/cli.js';
import { readWorkbook, rowsOf } from '../support/libreoffice.js';

// LOAN falls by a sixtieth each month, and GRADED pays 30%, 60% and then all of its sum assured.
const CONFIG = `currency: IDR
bases: { net: { table: tmi-2019, interest: 5%, method: net_level } }
products:
  LEVEL: { benefit: term, basis: net }
  LOAN: { benefit: decreasing_term, basis: net }
  GRADED: { benefit: term, death_benefits: [30%, 60%, 100%], basis: net }
packs: [naic]`;
const row = (id, product, issued, sum, count, status = ',') =>
  `${id},${product},${issued},M,40,5,${sum},${count},${status}`;
const book = (...rows) =>
  ['policy_id,product,issue_date,sex,issue_age,term,sum_assured,policy_count,status,status_date', ...rows].join('\n');

const staying = [row('point', 'LEVEL', '2023-03-01', 100, 40), row('loan', 'LOAN', '2023-12-15', 6000, 1)];
const BEFORE = book(
  ...staying,
  row('graded', 'GRADED', '2024-06-01', 1000, 1),
  row('dies', 'LOAN', '2024-06-15', 600, 2),
  row('ends', 'LOAN', '2020-02-15', 60_000, 1),
  row('shrinks', 'LEVEL', '2023-03-01', 50, 10),
);
const AFTER = book(
  ...staying,
  row('graded', 'GRADED', '2024-06-01', 1000, 1),
  row('dies', 'LOAN', '2024-06-15', 600, 2, 'died,2025-04-20'),
  row('shrinks', 'LEVEL', '2023-03-01', 50, 7.5),
  row('new', 'LOAN', '2025-09-15', 1200, 5),
  row('revived', 'LOAN', '2022-12-15', 120, 3),
  row('brief', 'LOAN', '2025-01-15', 3000, 4, 'lapsed,2025-07-20'),
);

let [rows, controls] = [[], []];
beforeAll(async () => {
  const cwd = workspace({ 'config/close.yaml': CONFIG, 'book.csv': BEFORE });
  await close(['--local', '--portfolio', 'book.csv'], { cwd, period: '2024' });
  writeFileSync(join(cwd, 'book.csv'), AFTER);
  const run = await close(['--local', '--portfolio', 'book.csv'], { cwd, period: '2025' });
  const workbook = await readWorkbook(run.path('naic-pack.xlsx'));
  [rows, controls] = ['Exhibit of Life Insurance', 'Controls'].map((name) =>
    rowsOf(workbook, name).filter(([currency]) => currency === 'IDR'),
  );
});

test.each([
  // 48, 54 and 2 sixtieths of the three loans are left at the start.
  ['In force at the start', 40 + 1 + 1 + 2 + 1 + 10, 4000 + 4800 + 300 + 1080 + 2000 + 500],
  ['Issued', 5 + 4, 6000 + 12_000],
  ['Revived, or appeared with an old issue date', 3, 144],
  // The loans fall by 12, 4, 1, 3 and 6 sixtieths; the graded cover rises; the model point loses 2.5 policies.
  ['Increased or decreased, net', -2.5, -1200 - 80 - 1000 - 300 - 1200 + 300 - 125],
  ['Death', -2, -1000],
  ['Expiry', -1, -1000],
  ['Lapse', -4, -10_800],
  ['Residual', 0, 0],
  ['In force at the end', 40 + 1 + 1 + 7.5 + 5 + 3, 4000 + 3600 + 600 + 375 + 5700 + 144],
])('%s: model points count as their policies, and cover stands at its amount on the day', (label, ...figures) => {
  expect(rows.find((cells) => cells[1] === label).slice(2)).toEqual(figures);
});

test('a second table, by rows and stated sums, ties with the totals of the run', () => {
  expect(rows.at(-1).slice(1)).toEqual(['In force at the end', 6, 4000 + 6000 + 1000 + 375 + 6000 + 360]);
  const own = controls.filter((cells) => cells[1].startsWith('Exhibit of Life'));
  expect(own.map((cells) => cells[5])).toEqual(['OK', 'OK', 'OK', 'OK']);
});

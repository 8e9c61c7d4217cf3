import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { Money, sumOf } from '../../src/money/money.js';
import { HEADER, SIMPLE_CONFIG, sampleBook } from '../support/books.js';
import { close, workspace } from '../support/cli.js';

const expectAddsUp = ({ closing, ...lines }) =>
  expect(sumOf(Object.values(lines)).toFixed(2)).toBe(new Money(closing).toFixed(2));

describe('one policy for each thing that can happen', () => {
  // At 5%, with a tenth dying each year, every figure can be worked by hand.
  const TABLE = `age,q\n${Array.from({ length: 30 }, (_, at) => `${60 + at},0.1`).join('\n')}`;
  const NAMES = ['stays', 'dies', 'lapses', 'surrenders', 'vanishes', 'grows', 'spoiled', 'matures', 'appears', 'new'];
  const config = `currency: IDR\nbases: { net: { table: flat.csv, interest: 5%, method: net_level } }
products: { ${NAMES.map((name) => `${name}: { benefit: endowment, basis: net }`)} }`;
  const row = (name, { issued = '2023-12-31', sum = 1_000_000, age = 60, term = 3, status = ',' } = {}) =>
    `${name},${name},${issued},M,${age},${sum},${term},,,${status}`;
  const book = (...rows) => [`${HEADER},status,status_date`, ...rows].join('\n');

  // A three-year endowment: ä = 1 + w + w², with w = 0.9/1.05, and V_t = 1 − ä(t)/ä.
  const w = 0.9 / 1.05;
  const annuity = (years) => (1 - w ** years) / (1 - w);
  const premium = 1e6 * (1 / annuity(3) - 0.05 / 1.05);
  const [V1, V2] = [2, 1].map((left) => 1e6 * (1 - annuity(left) / annuity(3)));
  let run: Awaited<ReturnType<typeof close>>;
  const lineOf = (product, line) =>
    Number(JSON.parse(run.text('summary.json')).movement.find((each) => each.product === product).reserve[line]);

  beforeAll(async () => {
    const cwd = workspace({
      'config/close.yaml': config,
      'config/flat.csv': TABLE,
      'before.csv': book(...NAMES.slice(0, 7).map((name) => row(name)), row('matures', { issued: '2022-06-30' })),
      'after.csv': book(
        row('new', { issued: '2025-12-31' }),
        row('appears'),
        row('spoiled', { age: 200 }),
        row('grows', { sum: 1_500_000 }),
        row('surrenders', { status: 'surrendered,2025-12-31' }),
        row('lapses', { status: 'lapsed,' }),
        row('dies', { status: 'died,2025-07-02' }),
        row('stays'),
      ),
    });
    await close(['--local', '--portfolio', 'before.csv'], { cwd, period: '2024' });
    run = await close(['--local', '--portfolio', 'after.csv'], { cwd, period: '2025' });
  });

  test.each([
    ['stays', 'opening', V1 + premium],
    ['stays', 'net_premiums', premium],
    ['stays', 'tabular_interest', 0.05 * (V1 + premium)],
    ['stays', 'tabular_cost', -0.1 * (1e6 - V2)],
    ['dies', 'released_by_death', -((182 / 365) * (V1 + premium) + (183 / 365) * V2)],
    ['lapses', 'released_by_lapse', -(V1 + premium)],
    ['surrenders', 'released_by_surrender', -V2],
    ['vanishes', 'vanished', -(V1 + premium)],
    ['spoiled', 'rejected', -(V1 + premium)],
    ['grows', 'alterations', 0.5 * (V2 + premium)],
    ['matures', 'released_by_maturity', -1e6],
    ['appears', 'appeared', V2 + premium],
    ['new', 'new_business', premium],
  ])('%s: %s', (product, line, expected) => {
    expect(lineOf(product, line)).toBeCloseTo(expected, 1);
    expect(Math.abs(lineOf(product, 'residual'))).toBeLessThan(0.03);
  });

  test('the counts and sums roll forward, and the odd cases are warned of', () => {
    const { movement, policy_movement, sum_assured_movement, warnings } = run.manifest;
    for (const part of [movement, policy_movement, sum_assured_movement]) expectAddsUp(part.IDR);
    expect(policy_movement.IDR).toMatchObject({
      opening: '8',
      new_business: '1',
      death: '-1',
      maturity: '-1',
      residual: '0',
      closing: '4',
    });
    expect(sum_assured_movement.IDR).toMatchObject({ alterations: '500000.00', residual: '0.00' });
    expect(warnings.join('\n')).toMatch(/past the threshold.*gone from the portfolio.*old issue date/s);
  });
});

describe('a sample book over a year', () => {
  let book: { cwd: string; portfolio: string };
  let opening: Awaited<ReturnType<typeof close>>;
  let closing: typeof opening;
  beforeAll(async () => {
    book = await sampleBook(14_000, { execution: 'chunk_kb: 64' });
    opening = await close(['--local'], { ...book, period: '2024' });
    closing = await close(['--local'], { ...book, period: '2025' });
  });

  test('adds up from one total to the other, with a residual under 0.1%', () => {
    const movement = closing.manifest.movement.IDR;
    expectAddsUp(movement);
    expect(movement).toMatchObject({
      opening: opening.manifest.totals.IDR.reserve,
      closing: closing.manifest.totals.IDR.reserve,
      change_of_basis: '0.00',
    });
    expect(Math.abs(movement.residual / movement.opening)).toBeLessThan(0.001);
    expect([opening.manifest.previous_run, opening.manifest.movement]).toEqual([null, undefined]);
  });

  test('the order of the file and the executor change nothing', async () => {
    const [header, ...rows] = readFileSync(book.portfolio, 'utf8').trim().split('\n');
    writeFileSync(join(book.cwd, 'reversed.csv'), [header, ...rows.reverse()].join('\n'));
    expect((await close(['--portfolio', 'reversed.csv'], { ...book, period: '2025' })).manifest.movement).toEqual(
      closing.manifest.movement,
    );
  });

  test('a change of basis is the opening portfolio revalued', async () => {
    const config = join(book.cwd, 'config/lower.yaml');
    writeFileSync(
      config,
      readFileSync(join(book.cwd, 'config/close.yaml'), 'utf8')
        .replaceAll('interest: 5%', 'interest: 4%')
        .replace('last_birthday #', 'next_birthday #'),
    );
    const revalued = await close(['--local', '--config', config, '--out', workspace()], { ...book, period: '2024' });
    const { movement } = (await close(['--local', '--config', config], { ...book, period: '2025' })).manifest;
    const unfloored = (run) => sumOf(run.csv('policies.csv').map((row) => row.unfloored_reserve));
    expect(movement.IDR).toMatchObject({ change_of_basis: unfloored(revalued).minus(unfloored(opening)).toFixed(2) });
    expect(movement.IDR.alterations).not.toBe('0.00');
    expect(Math.abs(movement.IDR.residual / movement.IDR.opening)).toBeLessThan(0.001);
  });
});

test('a quarter starts from the quarter before; --previous names another; a damaged archive costs only the movement', async () => {
  const cwd = workspace({
    'config/close.yaml': `${SIMPLE_CONFIG}portfolio: { file: book.csv }`,
    'config/book.csv': `${HEADER}\n1,LIFE,2020-01-01,M,30,1000000,,,`,
  });
  const closeOf = (period, ...flags) => close(['--local', ...flags], { cwd, period });
  const [september, november] = [await closeOf('2025-09'), await closeOf('2025-11')];
  expect((await closeOf('2025-Q4')).manifest.previous_run.period).toBe('2025-09');
  expect((await closeOf('2025-12', '--previous', september.manifest.run_id)).manifest.previous_run.period).toBe(
    '2025-09',
  );
  rmSync(november.path('inputs/portfolio/book.csv'));
  expect((await closeOf('2025-12')).manifest).toMatchObject({
    previous_run: null,
    warnings: [expect.stringContaining('no movement analysis')],
  });
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT, reserves, workspace } from '../support/cli.js';

// The page's figures were calculated from the formulas of docs/methods/gross-premium.md, without the product.

const PAGE = readFileSync(join(ROOT, 'docs/worked-example.md'), 'utf8');

const block = (language) => PAGE.split(`\`\`\`${language}\n`)[1].split('```')[0];
const figure = (text) => Number(text.replaceAll(',', '').replace('−', '-'));
const keyOf = (heading) => heading.toLowerCase().replaceAll(' ', '_');
const cellsOf = (line) => line.slice(2, -2).split(' | ');

/** The rows of the table that starts so, by their headings. */
function table(start) {
  const [headings, , ...rows] = PAGE.slice(PAGE.indexOf(start)).split('\n\n')[0].split('\n').map(cellsOf);
  return rows.map((row) => Object.fromEntries(row.map((cell, at) => [keyOf(headings[at]), cell])));
}

async function explain(configuration) {
  const cwd = workspace({ 'close.yaml': configuration, 'policy.csv': block('csv') });
  const command = /^ {4}reserves (.*)/m.exec(PAGE)[1].split(' ');
  return JSON.parse((await reserves([...command, '--json'], { cwd })).stdout);
}

const chances = table('| Month | In force');
const amounts = table('| Month | Premiums');
const factors = table('| Month | Years');
const values = table('| Present value |');
const total = values.pop();
const LINES = values.map(({ present_value }) => keyOf(present_value));

const explained = {};
beforeAll(async () => {
  const configurations = [block('yaml'), block('yaml').replace(/^ *margins:.*\n/m, '')];
  [explained.with_margins, explained.best_estimate] = await Promise.all(configurations.map(explain));
});

test("each month has the page's chances and amounts", () => {
  const { rows } = explained.with_margins.monthly;
  expect(rows.map(({ month }) => String(month))).toEqual(amounts.map(({ month }) => month));
  for (const [at, row] of rows.entries()) {
    const { in_force, chance_of_death, deaths, lapses, maturities } = chances[at];
    expect(LINES.map((line) => Number(row[line]))).toEqual(LINES.map((line) => figure(amounts[at][line])));
    expect([row.in_force, row.death_claims / 1e8, row.surrenders / 85e6, row.survival_benefits / 1e8]).toEqual(
      [in_force, deaths, lapses, maturities].map((chance) => expect.closeTo(figure(chance), 9)),
    );
    expect(row.in_force * figure(chance_of_death)).toBeCloseTo(figure(deaths), 9);
  }
});

test.each(['with_margins', 'best_estimate'])("each line has the page's present value: %s", (column) => {
  const { monthly, reserve } = explained[column];
  expect(LINES).toHaveLength(7);
  expect(LINES.map((line) => Number(monthly.present_values[line]))).toEqual(values.map((row) => figure(row[column])));
  expect(Number(reserve)).toBe(figure(total[column]));
});

test("the page's discount factors lead from its amounts to its present values", () => {
  const paid = ['at_the_start', 'at_the_start', 'at_the_start', 'during', 'during', 'at_the_end', 'at_the_end'];
  const discounted = LINES.map((line, place) =>
    amounts.reduce((sum, row, at) => sum + figure(row[line]) * figure(factors[at][paid[place]]), 0),
  );
  expect(discounted).toEqual(values.map((row) => expect.closeTo(figure(row.with_margins), 1)));
});

test("the reserve and its margin are those of the page's last words", () => {
  const { reserve, steps } = explained.with_margins;
  const best = new Map(steps).get('Best estimate, without margins');
  const stated = [...PAGE.matchAll(/\*\*([\d,.]+)\*\*/g)].map(([, amount]) => figure(amount));
  expect(stated).toEqual([Number(reserve), expect.closeTo(reserve - best, 2)]);
});

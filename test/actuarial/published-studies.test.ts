import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { csvRows } from './support/csv-rows.js';
import { fixturePolicies } from './support/fixture-policies.js';

const policies = new Map(fixturePolicies('published').map((policy) => [policy.id, policy]));
const figures = csvRows('test/fixtures/published/schedules.csv').map((row) => {
  const { contract, sumAssured } = policies.get(row.policy_id);
  const ours = sumAssured * contract.terminalReserve(Number(row.t));
  const tolerance = row.policy_id.startsWith('PS') ? 5 : 0.00005 * sumAssured;
  return { row, name: `${row.policy_id} ${row.t}`, ours, agrees: Math.abs(ours - Number(row.printed)) <= tolerance };
});
const printed = figures.filter(({ row }) => row.printed);

test('every terminal reserve agrees within 0.011 with a separate implementation', () => {
  expect(figures).toHaveLength(429);
  for (const { row, name, ours } of figures)
    expect(Math.abs(ours - Number(row.terminal_reserve)), name).toBeLessThan(0.011);
});

test('the printed figures agree exactly where the fixture says that they do', () => {
  expect(printed).toHaveLength(183);
  for (const { row, name, agrees } of printed) expect(agrees, name).toBe(row.printed_agrees === 'yes');
});

test('the manual shows current figures, and every one that does not agree', () => {
  const page = readFileSync(new URL('../../docs/published-studies.md', import.meta.url), 'utf8');
  const lines = [...page.matchAll(/^\| (\w\w-\d+) \| (\d+) \| (\S+) \| (\S+) \| (\S+) \|$/gm)];
  const shown = new Map(
    lines.map(([, id, t, ...cells]) => [`${id} ${t}`, cells.map((cell) => Number(cell.replaceAll(',', '')))]),
  );
  expect([...shown.keys()].sort()).toEqual(printed.map(({ name }) => name).sort());
  for (const { row, name, ours } of printed) {
    const expected = [Number(row.printed), ours, ours - Number(row.printed)];
    for (const [index, cell] of shown.get(name).entries())
      expect(Math.abs(cell - expected[index]), name).toBeLessThan(0.0051);
  }
  const disagreements = page.split('\n## ').find((section) => section.startsWith('Figures that do not agree'));
  for (const { row, name, agrees } of printed)
    expect(disagreements.includes(`| ${row.policy_id} | ${row.t} |`), name).toBe(!agrees);
});

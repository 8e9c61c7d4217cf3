import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ExcelJS from 'exceljs';
import { expect, test } from 'vitest';
import { ROOT, readCsv, reserves, workspace } from '../support/cli.js';

const page = readFileSync(join(ROOT, 'docs/tutorial.md'), 'utf8');
const RUN_ID = /\d{8}-\d{6}-\w{4}/g;

const squeezed = (text) => text.replace(/ +/g, ' ').trim();
const numberIn = (text) => Number(text.replaceAll(',', ''));
const rowsOf = (table) =>
  table
    .split('\n')
    .slice(2)
    .map((line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim().replaceAll('`', '')),
    );

async function sheetRows(path, name) {
  const sheet = (await new ExcelJS.Workbook().xlsx.readFile(path)).getWorksheet(name);
  return sheet.getSheetValues().flatMap((row) => [row.slice(1).map((cell) => cell?.result ?? cell)]);
}

/** Does as the page says, in the folder that a reader starts in. */
class Reader {
  cwd = workspace();
  output = '';
  report = '';
  readonly runs = [];

  async type(line) {
    // Only what bash and PowerShell read alike.
    expect(line).toMatch(/^(cd|reserves)( ([\w./-]+|"[\w ]+"))+$/);
    const [program, ...words] = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
    if (program === 'cd') {
      this.cwd = join(this.cwd, words[0]);
      return;
    }
    const args = words.map((word) => this.runs[['FIRST', 'SECOND'].indexOf(word)]?.slice(-4) ?? word);
    const { code, stdout, stderr } = await reserves(args, { cwd: this.cwd, env: { RESERVES_USER: 'operator' } });
    expect(code, `${line}\n${stderr}`).toBe(0);
    expect(stdout).not.toMatch(/warning/i);
    this.output = stdout;
    if (!['run', 'rerun'].includes(args[0])) return;
    this.runs.push(stdout.match(RUN_ID)[0]);
    this.report = /Report: (.*)\n$/.exec(stdout)[1];
  }

  see(quoted) {
    const examples = [...new Set(page.match(RUN_ID))];
    const lines = quoted.replace(RUN_ID, (id) => this.runs[examples.indexOf(id)]).split('\n');
    for (const line of lines) expect(squeezed(this.output)).toContain(squeezed(line));
  }

  fill(blanks) {
    const path = join(this.cwd, 'config/close.yaml');
    const lines = readFileSync(path, 'utf8').split('\n');
    for (const [line, key, value] of blanks) {
      expect(lines[line - 1]).toContain(`${key}: FILL_IN`);
      lines[line - 1] = lines[line - 1].replace('FILL_IN', value);
    }
    writeFileSync(path, lines.join('\n'));
  }

  async readReport(products) {
    const rows = await sheetRows(this.report, 'By product');
    for (const [product, ...figures] of products)
      expect(rows.find((row) => row.includes(product))).toEqual(expect.arrayContaining(figures.map(numberIn)));
    for (const name of ['Summary', 'Reconciliation', 'Policies'])
      expect((await sheetRows(this.report, name)).length).toBeGreaterThan(3);
  }
}

test('every command of the tutorial works, and prints what the page says', async () => {
  const reader = new Reader();
  cpSync(join(ROOT, 'docs/tutorial'), join(reader.cwd, 'docs/tutorial'), { recursive: true });
  const steps = [];
  for (const [, command, quoted, table] of page.matchAll(/^ {4}(\S.*)|^```text\n([^`]*)```|^(\|.*(?:\n\|.*)+)/gm)) {
    steps.push(command?.split(' ')[1] ?? (quoted ? 'output' : 'table'));
    if (command) await reader.type(command);
    else if (quoted) reader.see(quoted);
    else if (table.startsWith('| Line')) reader.fill(rowsOf(table));
    else await reader.readReport(rowsOf(table));
  }
  expect(steps).toEqual(
    expect.arrayContaining(['init', 'check', 'run', 'verify', 'approve', 'rerun', 'compare', 'output', 'table']),
  );
});

test('the two extracts differ only in the sum assured that the page names', async () => {
  const [first, second] = await Promise.all(
    ['2025-12', '2025-12-corrected'].map((name) => sheetRows(join(ROOT, `docs/tutorial/${name}.xlsx`), 'Polis')),
  );
  expect(first.map((row) => row.map((cell) => (row[0] === '0001007' && cell === 1e9 ? 1e8 : cell)))).toEqual(second);
  expect(first).not.toEqual(second);
});

test("the policy that is explained has the retrospective reserve of the table's own rates", () => {
  const [sum, age, term, years, i] = [200_000_000, 35, 20, 10, 0.05];
  const q = readCsv(join(ROOT, 'tables/tmi-2019.csv')).map(({ male }) => Number(male));
  // Fackler's accumulation. It is linear in the premium, which must bring it to the sum assured at maturity.
  const fund = (premium, count) =>
    q.slice(age, age + count).reduce((held, rate) => ((held + premium) * (1 + i) - rate * sum) / (1 - rate), 0);
  const premium = (sum * (sum - fund(0, term))) / (fund(sum, term) - fund(0, term));
  const quoted = (label) => numberIn(new RegExp(`${label} +([\\d,.]+)$`, 'm').exec(page)[1]);
  expect(quoted('net level premium')).toBeCloseTo(premium, 2);
  expect(quoted('at the last anniversary')).toBeCloseTo(fund(premium, years), 2);
  expect(quoted('floor: zero\\)')).toBeCloseTo(fund(premium, years) + premium, 2);
});

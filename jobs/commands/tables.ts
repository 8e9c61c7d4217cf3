import { lastAge, type MortalityTable, type Rates } from '../../src/actuarial/mortality-table.js';
import { interestRate } from '../../src/basis/table-schema.js';
import { BUNDLED_TABLES, bundledTable, locateFrom } from '../../src/basis/tables/bundled.js';
import { commutationRows } from '../../src/basis/tables/commutation-rows.js';
import { TableCache } from '../../src/basis/tables/table-cache.js';
import { InputError } from '../../src/errors.js';
import { print, printJson, table } from '../terminal/print.js';

interface TablesFlags {
  readonly interest?: string;
  readonly json?: boolean;
}

function listTables(json?: boolean): void {
  const list = Object.keys(BUNDLED_TABLES).map((name) => {
    const { title, ageBasis, male } = bundledTable(name).table;
    return { name, title, age_basis: ageBasis ?? 'last_birthday', first_age: male.firstAge, last_age: lastAge(male) };
  });
  const rows = list.map((each) => [each.name, `${each.first_age}–${each.last_age}`, each.age_basis, each.title]);
  if (json) printJson(list);
  else print(...table([['Name', 'Ages', 'Age basis', 'Title'], ...rows], 4));
}

function rateLines(label: string, rates: Rates, interest: number | undefined): string[] {
  const rows = commutationRows(rates, interest);
  const figures = rows.map(({ age, q, ...columns }) => [
    String(age),
    q.toFixed(8),
    ...Object.values(columns).map((value) => value.toFixed(5)),
  ]);
  const lines = ['', label, ...table([Object.keys(rows[0]), ...figures], 0)];
  if (!rates.select) return lines;
  const { firstAge, rows: byAge } = rates.select;
  const years = Array.from({ length: Math.max(...byAge.map((row) => row.length)) }, (_, year) => String(year + 1));
  const select = byAge.map((row, at) => [String(firstAge + at), ...row.map((rate) => String(rate ?? ''))]);
  return [
    ...lines,
    '',
    `${label}: select rates by issue age and policy year`,
    ...table([['age', ...years], ...select], 0),
  ];
}

function showTable({ name, title, ageBasis, male, female }: MortalityTable, interest?: number, json?: boolean): void {
  if (json) {
    const of = (rates: Rates): object => ({
      rows: commutationRows(rates, interest),
      select: rates.select?.rows.map((q, at) => ({ issue_age: (rates.select?.firstAge ?? 0) + at, q })),
    });
    printJson({ name, title, age_basis: ageBasis ?? 'last_birthday', interest, male: of(male), female: of(female) });
  } else if (JSON.stringify(male) === JSON.stringify(female)) print(title, ...rateLines('Both sexes', male, interest));
  else print(title, ...rateLines('Male', male, interest), ...rateLines('Female', female, interest));
}

export async function tables(name: string | undefined, flags: TablesFlags): Promise<void> {
  const interest = interestRate.optional().safeParse(flags.interest);
  if (!interest.success) throw new InputError(`--interest: ${interest.error.issues[0].message}`);
  if (name === undefined) listTables(flags.json);
  else showTable(await new TableCache(locateFrom('.')).get(name), interest.data, flags.json);
}

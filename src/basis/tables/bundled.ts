import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { MortalityTable, Rates } from '../../actuarial/mortality-table.js';
import type { AgeBasis } from '../../calendar/policy-time.js';
import { PACKAGE_ROOT } from '../../release.js';
import type { Reading } from './reading.js';

const nearest: AgeBasis = 'nearest_birthday';

/** Sources and checks are in tables/README.md. */
export const BUNDLED_TABLES: Readonly<Record<string, { title: string; ageBasis?: AgeBasis }>> = {
  'tmi-2019': { title: 'Tabel Mortalita Indonesia IV (2019), AAJI' },
  'tmi-2011': { title: 'Tabel Mortalita Indonesia III (2011), AAJI' },
  'tmi-1999': { title: 'Tabel Mortalita Indonesia II (1999), Persatuan Aktuaris Indonesia' },
  'cso-1958': { title: '1958 CSO', ageBasis: nearest },
  'cso-1980': { title: '1980 CSO', ageBasis: nearest },
  'cso-2001': { title: '2001 CSO composite, ultimate', ageBasis: nearest },
  'cso-2001-select': { title: '2001 CSO composite, select and ultimate', ageBasis: nearest },
  'cso-2017': { title: '2017 loaded CSO composite, ultimate', ageBasis: nearest },
  'cso-2017-select': { title: '2017 loaded CSO composite, select and ultimate', ageBasis: nearest },
  sult: { title: 'Standard Ultimate Life Table (Makeham)' },
};

export interface InputFile {
  readonly name: string;
  readonly bytes: Buffer;
  /** As the configuration names it, or `bundled:` and a file of tables/. */
  readonly reference: string;
}

/** Gives the path of a referenced file. A run's archive supplies its own copies this way. */
export type Locate = (reference: string) => string;

const BUNDLED = 'bundled:';

export function locateFrom(folder: string): Locate {
  return (reference) =>
    reference.startsWith(BUNDLED)
      ? join(PACKAGE_ROOT, 'tables', reference.slice(BUNDLED.length))
      : resolve(folder, reference);
}

export interface LoadedTable {
  readonly table: MortalityTable;
  readonly files: readonly InputFile[];
  /** Of a user's file. */
  readonly reading?: Reading;
}

export function isBundled(name: string): boolean {
  return Object.hasOwn(BUNDLED_TABLES, name);
}

export function bundledTable(name: string, locate: Locate = locateFrom('.')): LoadedTable {
  const files = [...new Set([name.replace(/-select$/, ''), name])].map((stem) => ({
    name: `${stem}.csv`,
    reference: `${BUNDLED}${stem}.csv`,
    bytes: readFileSync(locate(`${BUNDLED}${stem}.csv`)),
  }));
  // Columns: age, male, female; and issue_age, policy_year, male, female.
  const [ultimate, select] = files.map(({ bytes }) =>
    String(bytes)
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.split(',')),
  );
  const ratesOfSex = (sex: 0 | 1): Rates => {
    const rates = { firstAge: 0, ultimate: ultimate.filter((row) => row[1 + sex]).map((row) => Number(row[1 + sex])) };
    if (!select) return rates;
    const rows: (number | null)[][] = [];
    for (const [age, year, ...bySex] of select) {
      rows[Number(age)] ??= [];
      rows[Number(age)][Number(year) - 1] = bySex[sex] ? Number(bySex[sex]) : null;
    }
    return { ...rates, select: { firstAge: 0, rows } };
  };
  return { table: { name, ...BUNDLED_TABLES[name], male: ratesOfSex(0), female: ratesOfSex(1) }, files };
}

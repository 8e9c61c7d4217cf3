import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Rates } from '../../actuarial/mortality-table.js';
import { InputError } from '../../errors.js';
import { decodeText } from '../../portfolio/text/encoding.js';
import type { LoadedTable } from './bundled.js';

/** A CSV file of age and q, for one sex or both. */
export async function tableFromFile(path: string, name: string): Promise<LoadedTable> {
  const bytes = readFileSync(path);
  const [header, ...rows] = decodeText(bytes)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const ratesIn = (column: number): Rates => {
    const stated = rows.filter((row) => row[column]);
    const firstAge = Number(stated[0]?.[0]);
    const valid = stated.every((row, k) => Number(row[0]) === firstAge + k && +row[column] >= 0 && +row[column] <= 1);
    if (!valid || stated.length === 0)
      throw new InputError(`${name} must give a rate from 0 to 1 for each age in turn.`);
    return { firstAge, ultimate: stated.map((row) => Number(row[column])) };
  };
  const [male, female] = ['male', 'female'].map((sex) => ratesIn(Math.max(1, header.indexOf(sex))));
  return { table: { name, title: name, male, female }, files: [{ name: basename(path), bytes }] };
}

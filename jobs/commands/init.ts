import { copyFileSync, existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../src/errors.js';
import { PACKAGE_ROOT } from '../../src/release.js';
import { print } from '../terminal/print.js';

const STARTER_FILES = ['close.yaml', 'sample-portfolio.csv', 'whole-book.yaml', 'whole-book.csv', 'spot-curve.csv'].map(
  (name) => `config/${name}`,
);

export function init(folder = '.'): void {
  const existing = STARTER_FILES.map((file) => join(folder, file)).find((path) => existsSync(path));
  if (existing) throw new InputError(`${existing} exists already, and init overwrites nothing. Name another folder.`);
  try {
    mkdirSync(join(folder, 'config'), { recursive: true });
    for (const file of STARTER_FILES) copyFileSync(join(PACKAGE_ROOT, file), join(folder, file));
  } catch (error) {
    throw new InputError(`Cannot write to ${folder}: ${messageOf(error)}`);
  }
  print(
    ...STARTER_FILES.map((file) => `Wrote ${join(folder, file)}`),
    `Next${folder === '.' ? '' : `, in ${folder}`}: reserves run --period 2025-12`,
  );
}

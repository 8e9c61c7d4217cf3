import { copyFileSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { lastMonth, periodShifted } from '../../src/calendar/period.js';
import { InputError, messageOf } from '../../src/errors.js';
import { PACKAGE_ROOT } from '../../src/release.js';
import { TEMPLATES, type TemplateName } from '../../src/sample/templates.js';
import { print } from '../terminal/print.js';

const STARTER_FILES = ['close.yaml', 'sample-portfolio.csv', 'whole-book.yaml', 'whole-book.csv', 'spot-curve.csv'];
const EXCHANGE_RATES = 'exchange-rates.csv';
const SAMPLE_ROWS = 5000;

interface NewFile {
  readonly name: string;
  write(path: string): void;
}

interface Starter {
  readonly files: readonly NewFile[];
  /** The first command to run, then any more lines of advice. */
  readonly next: readonly string[];
}

function copiedFrom(source: string, name: string): NewFile {
  return { name: join('config', name), write: (path) => copyFileSync(join(source, name), path) };
}

function plainStarter(): Starter {
  const files = STARTER_FILES.map((name) => copiedFrom(join(PACKAGE_ROOT, 'config'), name));
  return { files, next: ['reserves run --period 2025-12'] };
}

/** The template's basis, with extracts for the last two months, so that the second close has a movement. */
function templateStarter(template: TemplateName): Starter {
  const source = join(PACKAGE_ROOT, 'config', template);
  const { book, claimsCsv, exchangeRatesCsv } = TEMPLATES[template];
  const rates = readdirSync(join(source, 'rates'))
    .filter((name) => name !== EXCHANGE_RATES)
    .map((name) => join('rates', name));
  const closing = lastMonth();
  const opening = periodShifted(closing, -1);
  const extracts = [opening, closing].map(
    ({ name, valuationDate }): NewFile => ({
      name: join('extracts', `${name}.csv`),
      write: (path) => writeFileSync(path, [...book(SAMPLE_ROWS, valuationDate, '1')].join('')),
    }),
  );
  const exchangeRates: NewFile = {
    name: join('config/rates', EXCHANGE_RATES),
    write: (path) => writeFileSync(path, exchangeRatesCsv(closing)),
  };
  const claims: NewFile = {
    name: join('config', 'claims.csv'),
    write: (path) => writeFileSync(path, [...claimsCsv(closing.valuationDate)].join('')),
  };
  const copies = ['close.yaml', 'adjustments.csv', ...rates].map((name) => copiedFrom(source, name));
  return {
    files: [...copies, exchangeRates, claims, ...extracts],
    next: [
      `reserves run --period ${opening.name}`,
      `Then, with a movement: reserves run --period ${closing.name}`,
      `For a larger book: reserves sample --template ${template} --policies 100000 --period ${closing.name} --out big.csv`,
      `To close it: reserves run --period ${closing.name} --portfolio big.csv --out big-reports`,
      'Every rate is an example, and the extracts, claims and adjustments are made up. Replace them before you rely on a figure.',
    ],
  };
}

export function init(folder = '.', { template }: { template?: TemplateName } = {}): void {
  const { files, next } = template ? templateStarter(template) : plainStarter();
  const paths = files.map(({ name }) => join(folder, name));
  const existing = paths.find((path) => existsSync(path));
  if (existing) throw new InputError(`${existing} exists already, and init overwrites nothing. Name another folder.`);
  try {
    for (const [index, path] of paths.entries()) {
      mkdirSync(dirname(path), { recursive: true });
      files[index].write(path);
    }
  } catch (error) {
    throw new InputError(`Cannot write to ${folder}: ${messageOf(error)}`);
  }
  print(
    ...paths.map((path) => `Wrote ${path}`),
    `Next${folder === '.' ? '' : `, in ${folder}`}: ${next[0]}`,
    ...next.slice(1),
  );
}

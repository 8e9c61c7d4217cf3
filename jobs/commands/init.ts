import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { yearOf } from '../../src/calendar/dates.js';
import { lastMonth, type Period, parsePeriod, periodShifted } from '../../src/calendar/period.js';
import type { ExpectedInputs } from '../../src/close/ifrs17/expected-inputs.js';
import type { Ifrs17Settings } from '../../src/configuration/ifrs17-schema.js';
import { InputError, messageOf } from '../../src/errors.js';
import { PACKAGE_ROOT } from '../../src/release.js';
import { TEMPLATES, type TemplateName } from '../../src/sample/templates.js';
import type { DraftFlags } from '../init-draft.js';
import { print } from '../terminal/print.js';

const STARTER_FILES = ['close.yaml', 'sample-portfolio.csv', 'whole-book.yaml', 'whole-book.csv', 'spot-curve.csv'];
const CONFIGURATION = join('config', 'close.yaml');
const SCHEMA = 'close.schema.json';
/** Tells an editor where the schema is. */
const SCHEMA_LINE = `# yaml-language-server: $schema=./${SCHEMA}\n`;
const EXCHANGE_RATES = 'exchange-rates.csv';
const SAMPLE_ROWS = 5000;

interface NewFile {
  readonly name: string;
  write(path: string): void | Promise<void>;
}

interface Starter {
  readonly files: readonly NewFile[];
  /** The first thing to do, then any more lines of advice. */
  readonly next: readonly string[];
}

function copiedFrom(source: string, name: string): NewFile {
  return { name: join('config', name), write: (path) => copyFileSync(join(source, name), path) };
}

function plainStarter(): Starter {
  const files = STARTER_FILES.map((name) => copiedFrom(join(PACKAGE_ROOT, 'config'), name));
  return { files, next: ['reserves run --period 2025-12'] };
}

/** The block of IFRS 17 without its comment marks, and with this year-end as its transition. */
function withIfrs17(basis: string, yearEnd: Period): string {
  return basis.replace(/^(# -+ IFRS 17.*)OFF( -+\r?\n)([\s\S]*?)(?=^# -+ END OF IFRS 17)/m, (_, title, end, block) => {
    const lines = block.replace(/^# ?/gm, '').replace(/^# init --ifrs17.*?\. /, '# ');
    return `${title}ON${end}${lines.replace(/period: \d{4}/, `period: ${yearEnd.name.slice(0, 4)}`)}`;
  });
}

/** Each period's input file, of expected amounts. It follows from the period before, so they are written in turn. */
function expectedFiles(folder: string, periods: readonly Period[]): NewFile[] {
  let before: ExpectedInputs | undefined;
  return periods.map(({ name }) => ({
    name: join('ifrs17', `${name}.csv`),
    async write(path) {
      const { loadConfiguration } = await import('../../src/configuration/configuration.js');
      const { expectedInputs } = await import('../../src/close/ifrs17/expected-inputs.js');
      const { inputCsv } = await import('../../src/ifrs17/stand-ins.js');
      const configuration = await loadConfiguration(join(folder, CONFIGURATION));
      before = await expectedInputs(configuration, { period: name, carried: await before?.carried() });
      writeFileSync(path, inputCsv(before.rows, configuration.settings.ifrs17 as Ifrs17Settings));
    },
  }));
}

/** The last two months; or, for IFRS 17, the last year-end that has two whole months after it, and those. */
function periodsOf(ifrs17: boolean): Period[] {
  const last = lastMonth();
  if (!ifrs17) return [periodShifted(last, -1), last];
  const yearEnd = parsePeriod(`${yearOf(periodShifted(last, -1).valuationDate) - 1}-12`);
  return [0, 1, 2].map((months) => periodShifted(yearEnd, months));
}

/** The template's basis, with extracts for months in a row, so that each later close has a movement. */
function templateStarter(folder: string, template: TemplateName, ifrs17: boolean): Starter {
  const source = join(PACKAGE_ROOT, 'config', template);
  const { book, claimsCsv, exchangeRatesCsv } = TEMPLATES[template];
  const rates = readdirSync(join(source, 'rates'))
    .filter((name) => name !== EXCHANGE_RATES)
    .map((name) => join('rates', name));
  const periods = periodsOf(ifrs17);
  const [opening, ...later] = periods;
  const closing = periods.at(-1) as Period;
  const extracts = periods.map(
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
  const basis = readFileSync(join(source, 'close.yaml'), 'utf8').replace(`../${SCHEMA}`, `./${SCHEMA}`);
  const configuration: NewFile = {
    name: CONFIGURATION,
    write: (path) => writeFileSync(path, ifrs17 ? withIfrs17(basis, opening) : basis),
  };
  const copies = ['adjustments.csv', ...rates].map((name) => copiedFrom(source, name));
  const more = ifrs17
    ? ['The files in ifrs17 hold expected amounts, so each pack says that it is NOT ACTUAL. See docs/ifrs17.md.']
    : [
        `For a larger book: reserves sample --template ${template} --policies 100000 --period ${closing.name} --out big.csv`,
        `To close it: reserves run --period ${closing.name} --portfolio big.csv --out big-reports`,
        `For a start with IFRS 17 (PSAK 117): reserves init FOLDER --template ${template} --ifrs17`,
      ];
  return {
    files: [
      configuration,
      ...copies,
      exchangeRates,
      claims,
      ...extracts,
      ...(ifrs17 ? expectedFiles(folder, periods) : []),
    ],
    next: [
      `reserves run --period ${opening.name}`,
      ...later.map(({ name }) => `Then, with a movement: reserves run --period ${name}`),
      ...more,
      'Every rate is an example, and the extracts, claims and adjustments are made up. Replace them before you rely on a figure.',
    ],
  };
}

interface InitFlags extends DraftFlags {
  readonly template?: TemplateName;
  readonly ifrs17?: boolean;
}

function refuseExisting(folder: string, names: readonly string[]): void {
  const existing = names.map((name) => join(folder, name)).find((path) => existsSync(path));
  if (existing) throw new InputError(`${existing} exists already, and init overwrites nothing. Name another folder.`);
}

async function starterFor(folder: string, { from, template, ifrs17 = false, ...given }: InitFlags): Promise<Starter> {
  if (from !== undefined && (template || ifrs17)) {
    throw new InputError(
      '--from cannot go with --template or --ifrs17, whose example rates are not those of your book. Write the template to another folder, and copy what you need from it.',
    );
  }
  if (ifrs17 && !template) throw new InputError('--ifrs17 goes with --template.');
  if (from === undefined) {
    if (given.sheet || given.columns) throw new InputError('--sheet and --columns go with --from.');
    return template ? templateStarter(folder, template, ifrs17) : plainStarter();
  }
  // Before the extract is read, which may take a while.
  refuseExisting(folder, [CONFIGURATION]);
  const { draftOf } = await import('../init-draft.js');
  const { text, next } = await draftOf(from, join(folder, CONFIGURATION), given, SCHEMA_LINE);
  return { files: [{ name: CONFIGURATION, write: (path) => writeFileSync(path, text, { flag: 'wx' }) }], next };
}

/** Nothing, if an earlier init left the same file: someone who deletes a draft may draft again. */
function schemaFiles(folder: string): NewFile[] {
  const file = copiedFrom(join(PACKAGE_ROOT, 'config'), SCHEMA);
  const [ours, theirs] = [PACKAGE_ROOT, folder].map((root) => join(root, file.name));
  return existsSync(theirs) && statSync(theirs).isFile() && readFileSync(theirs).equals(readFileSync(ours))
    ? []
    : [file];
}

export async function init(folder = '.', flags: InitFlags = {}): Promise<void> {
  const { files: own, next } = await starterFor(folder, flags);
  const files = [...own, ...schemaFiles(folder)];
  refuseExisting(
    folder,
    files.map(({ name }) => name),
  );
  const paths = files.map(({ name }) => join(folder, name));
  try {
    for (const [index, path] of paths.entries()) {
      mkdirSync(dirname(path), { recursive: true });
      await files[index].write(path);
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

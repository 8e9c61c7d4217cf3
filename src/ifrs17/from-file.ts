import { dirname, resolve } from 'node:path';
import * as z from 'zod';
import { type Locate, locateFrom } from '../basis/tables/bundled.js';
import { monthName } from '../calendar/dates.js';
import { readConfigurationFile } from '../configuration/configuration.js';
import type { Ifrs17Settings } from '../configuration/ifrs17-schema.js';
import { ifrs17Settings } from '../configuration/ifrs17-settings.js';
import { configurationSchema, type Settings } from '../configuration/schema.js';
import { InputError } from '../errors.js';
import { decodeText } from '../files/text/encoding.js';
import { section } from '../files/yaml/scalars.js';
import { YamlFile } from '../files/yaml/yaml-file.js';
import { groupedBy, groupsByKey } from '../valuation/summary/grouped-by.js';
import { type MeasuredBook, measureBook } from './book.js';
import { rowsOfClose } from './close-rows.js';
import { inputRows } from './input-file.js';
import type { InputRow } from './input-rows.js';
import { EARLIEST, Sources } from './sources.js';
import { standInRows } from './stand-ins.js';

/** A configuration as far as IFRS 17 needs it, with no bases, portfolio or Redis. */
export interface FileConfiguration extends Pick<Settings, 'company' | 'decimals' | 'language'> {
  readonly ifrs17: Ifrs17Settings;
  readonly locate: Locate;
  /** It also has products, so some vectors may come from a close. */
  readonly projects: boolean;
}

export function loadFileConfiguration(path: string): FileConfiguration {
  const file = new YamlFile(path, decodeText(readConfigurationFile(path)));
  file.refuseBlanks();
  const { company, decimals, language } = configurationSchema.shape;
  const others = Object.fromEntries(Object.keys(configurationSchema.shape).map((key) => [key, z.unknown().optional()]));
  const stated = file.parse(section({ ...others, products: z.unknown().optional(), company, decimals, language }));
  const ifrs17 = ifrs17Settings(file);
  const projects =
    stated.products !== undefined && Object.values(ifrs17.portfolios).some(({ products }) => products.length > 0);
  return { ...stated, ifrs17, locate: locateFrom(dirname(resolve(path))), projects };
}

export interface FileMeasurement extends MeasuredBook {
  readonly warnings: readonly string[];
  /** The expected amounts that were added to the file's rows. */
  readonly standIns: readonly InputRow[];
}

/** The same doubt about several periods is said once. */
function eachOnce(warnings: readonly string[]): string[] {
  const period = /^\d{4}-\d\d(?=: )/;
  return [...groupsByKey(warnings, (warning) => warning.replace(period, '')).values()].map(([first, ...later]) =>
    later.length > 0 ? first.replace(period, `$& and ${later.length} more`) : first,
  );
}

/** Measures each period of the file in turn, up to `month`. With `standIns`, what is missing is taken as expected. */
export async function measureFile(
  configuration: FileConfiguration,
  month: number,
  standIns = false,
): Promise<FileMeasurement> {
  const { ifrs17: settings, locate, decimals } = configuration;
  const sources = new Sources(settings, locate);
  const { transition } = settings;
  if (transition && month < transition.month)
    throw new InputError(`${monthName(month)} is before the transition, at ${monthName(transition.month)}.`);
  if (!sources.has(sources.inputName(month)))
    throw new InputError(`The IFRS 17 input file ${sources.inputName(month)} is missing.`);
  const rows = await inputRows(sources, transition?.month ?? EARLIEST, month);
  const periods = groupedBy(rows, ({ period }) => monthName(period)).sort((a, b) => a[0].period - b[0].period);
  for (const wanted of [month, ...(transition ? [transition.month] : [])])
    if (!periods.some(([{ period }]) => period === wanted))
      throw new InputError(`${sources.inputName(wanted)} has no rows for ${monthName(wanted)}.`);
  if (configuration.projects && !rows.some(({ kind }) => kind === 'expected' || kind === 'new'))
    throw new InputError(
      'The file has no vectors. Those of these portfolios come from their policies, so use "reserves run".',
    );

  let book: MeasuredBook | undefined;
  const shortest = Math.min(...periods.slice(1).map(([{ period }], at) => period - periods[at][0].period));
  const added: InputRow[][] = [];
  for (const own of periods) {
    const { period: closing } = own[0];
    const firstIssue = own.reduce(
      (least, { kind, issued = least }) => (kind === 'new' ? Math.min(least, issued) : least),
      closing,
    );
    const lastClose = book?.state.month ?? (transition ? closing : firstIssue - 1);
    const stated = rowsOfClose(own, book?.state.month, closing, sources.warnings);
    if (stated.length === 0)
      throw new InputError(
        `${own[0].file}, row ${own[0].row}: its period starts before ${monthName(lastClose + 1)}, so it repeats the close of ${monthName(lastClose)}.`,
      );
    const length = closing - lastClose;
    if (book && length > shortest && !stated.some(({ since }) => since))
      sources.warnings.add(
        `There are no rows between ${monthName(lastClose)} and ${monthName(closing)}, so those of ${monthName(closing)} are taken to cover ${length} months, where another period has ${shortest}.`,
      );
    const period = { month: closing, lastClose, previous: book?.state, rows: stated };
    if (!book && !transition && stated.some(({ kind }) => kind === 'opening'))
      throw new InputError(`${own[0].file} has opening rows. Say their period and approach under ifrs17.transition.`);
    const more = standIns ? await standInRows(sources, period, decimals, stated[0].since) : [];
    added.push(more);
    book = await measureBook(sources, { ...period, rows: [...stated, ...more] });
  }
  return { ...(book as MeasuredBook), warnings: eachOnce([...sources.warnings]), standIns: added.flat() };
}

import { existsSync } from 'node:fs';
import type { DatedCurve } from '../actuarial/ifrs17/rates.js';
import type { SpotCurve } from '../actuarial/projection/discounting.js';
import type { Locate } from '../basis/tables/bundled.js';
import { curveFromFile } from '../basis/tables/curve-file.js';
import { fileAndSheet } from '../basis/tables/table-cache.js';
import { monthName } from '../calendar/dates.js';
import { parsePeriod } from '../calendar/period.js';
import { ANY_CURRENCY } from '../configuration/ifrs17-groups.js';
import type { CurveFile, Ifrs17Settings } from '../configuration/ifrs17-schema.js';
import { PeriodFiles } from '../configuration/period-files.js';
import { InputError } from '../errors.js';
import { LIMITS } from '../files/limits.js';
import { RULES } from '../rules.js';

/** Files are looked for as far back as this month. */
export const EARLIEST = 1900 * 12;

export const monthsFrom = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at);

const inMonth = (path: string, month: number): string => path.replaceAll('{period}', monthName(month));
const ofCohort = (path: string, cohort: number): string => path.replaceAll('{cohort}', String(cohort));

/** The curves and input files that the settings name. Months are as `monthIndex` counts them. */
export class Sources {
  readonly warnings = new Set<string>();
  private readonly curves = new Map<string, Promise<SpotCurve>>();

  constructor(
    readonly settings: Ifrs17Settings,
    readonly locate: Locate,
    readonly files = new PeriodFiles({ tableFiles: [], locate }),
  ) {}

  has(name: string): boolean {
    return existsSync(this.locate(fileAndSheet(name, undefined).file));
  }

  inputName(month: number): string {
    return inMonth(this.settings.inputs.file, month);
  }

  /** Those that exist, each with the last of these months that it may be for. */
  inputNames(first: number, last: number): Map<string, number> {
    const names = new Map(monthsFrom(first, last).map((month) => [this.inputName(month), month]));
    return new Map([...names].filter(([name]) => this.has(name)));
  }

  readInputs(name: string): ReturnType<PeriodFiles['read']> {
    return this.files.read('IFRS 17 input file', name, this.settings.inputs.sheet, LIMITS.cashFlowBytes);
  }

  closingCurve(currency: string, month: number): Promise<SpotCurve> {
    const file = this.fileFor(this.settings.curve, currency, 'curve');
    return this.curve(file, inMonth(file.file, month), month);
  }

  /** That of the month before its issue; failing that, the latest earlier one; failing that, the period's own (B72(a)). */
  async trancheCurve(currency: string, issued: number, closing: number, warns = true): Promise<SpotCurve> {
    const file = this.fileFor(this.settings.curve, currency, 'curve');
    if (file.file.includes('{period}')) {
      const month = this.latestBefore(file, issued) ?? closing;
      if (warns && month !== issued - 1)
        this.warnings.add(
          `There is no curve ${inMonth(file.file, issued - 1)}, so the contracts of ${monthName(issued)} lock in that of ${monthName(month)}.`,
        );
      return this.closingCurve(currency, month);
    }
    // One file may hold a curve for each date.
    for (let month = issued - 1; month >= issued - 12; month--) {
      const curve = await this.curve(file, file.file, month, false).catch((error) => {
        if (!(error instanceof InputError)) throw error;
      });
      if (curve) return curve;
    }
    return this.closingCurve(currency, closing);
  }

  /** A cohort's supplied curve is dated 1 January of its year. Without one, the transition date's is locked in. */
  async lockedCurve(currency: string, cohort: number, transition: number): Promise<DatedCurve> {
    const { locked_curves } = this.settings.transition ?? {};
    if (!locked_curves) return { month: transition + 1, curve: await this.closingCurve(currency, transition) };
    const file = this.fileFor(locked_curves, currency, 'transition.locked_curves');
    return { month: 12 * cohort, curve: await this.curve(file, ofCohort(file.file, cohort), 12 * cohort - 1) };
  }

  /** Reads every file that a close of these months could ask for, so that `files` has it to archive. */
  async collect(first: number, last: number): Promise<void> {
    const { curve, transition } = this.settings;
    for (const name of this.inputNames(first, last).keys()) await this.readInputs(name);
    const curves = Object.values(curve).flatMap((file) =>
      [last, ...monthsFrom(first, last).map((issued) => this.latestBefore(file, issued) ?? last)].map((month) =>
        inMonth(file.file, month),
      ),
    );
    const locked = Object.values(transition?.month === last ? (transition.locked_curves ?? {}) : {}).flatMap(
      ({ file }) => monthsFrom(EARLIEST / 12, Math.floor(last / 12)).map((cohort) => ofCohort(file, cohort)),
    );
    for (const name of new Set([...curves, ...locked]))
      if (this.has(name)) await this.files.read('curve', name, undefined);
  }

  private latestBefore({ file }: CurveFile, issued: number): number | undefined {
    for (let month = issued - 1; month >= EARLIEST; month--) if (this.has(inMonth(file, month))) return month;
    return undefined;
  }

  private fileFor(files: Record<string, CurveFile>, currency: string, key: string): CurveFile {
    const file = files[currency] ?? files[ANY_CURRENCY];
    if (!file) throw new InputError(`There is no curve for ${currency}. Name one under ifrs17.${key}.`);
    if (!files[currency] && ![ANY_CURRENCY, this.settings.currency ?? ''].includes(currency))
      this.warnings.add(
        `The groups in ${currency} are discounted on the same curve as the others (B79). Give ifrs17.${key} a file for each currency.`,
      );
    return file;
  }

  private curve({ file, ...stated }: CurveFile, name: string, month: number, warns = true): Promise<SpotCurve> {
    const read = async (): Promise<SpotCurve> => {
      if (!this.has(name)) throw new InputError(`The curve ${name} is missing.`);
      const { bytes, path, sheet } = await this.files.read('curve', name, stated.sheet);
      const { valuationDate } = parsePeriod(monthName(month));
      const source = { bytes, path, name, settings: { ...stated, sheet }, rules: RULES, valuationDate };
      const { curve, reading } = await curveFromFile(source).catch((error) => {
        throw error instanceof InputError ? new InputError(error.message.replace(path, () => name)) : error;
      });
      for (const warning of warns ? reading.warnings : []) this.warnings.add(warning);
      return curve;
    };
    const key = JSON.stringify([name, month, stated, warns]);
    const known = this.curves.get(key) ?? read();
    this.curves.set(key, known);
    return known;
  }
}

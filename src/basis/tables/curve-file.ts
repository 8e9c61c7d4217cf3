import type { SpotCurve } from '../../actuarial/projection/discounting.js';
import type { CivilDate } from '../../calendar/dates.js';
import { InputError } from '../../errors.js';
import { timeUnitOf } from '../../files/forms/units.js';
import { refuseOversized, shown } from '../../files/grid.js';
import { isCorrected } from '../../rules.js';
import { CURVE_UNITS, type CurveSettings } from '../table-schema.js';
import { adviceOnRepeats, labelOf, labelsOf, notesOf, roughNumbers, withRowsWhere } from './columns.js';
import { type CurveColumns, type CurveHeader, curveColumns, curveRows, findCurveHeader } from './curve-columns.js';
import { curveForm, staleWarning, strayRateWarning } from './curve-form.js';
import { pointsIn, spotCurve } from './curve-points.js';
import { firstRulesCurve } from './first-rules.js';
import { refusedAs, sheetsOf } from './rate-file.js';
import { listed, median, quoted, type Reading, unitNamed } from './reading.js';

export interface CurveSource {
  readonly bytes: Buffer;
  readonly path: string;
  /** As the configuration names it. */
  readonly name: string;
  readonly settings: CurveSettings;
  readonly rules: number;
  /** Chooses among curves that are headed by their dates. */
  readonly valuationDate?: CivilDate;
}

/** The first sheet serves if it holds a curve. Any other must be the only one that does, or be named. */
async function curveSheet({ bytes, path, settings }: CurveSource, reading: Reading): Promise<CurveHeader> {
  const sheets = (await sheetsOf(bytes, path, settings.sheet)).map((sheet) => ({
    ...sheet,
    header: findCurveHeader(sheet.grid),
  }));
  if (settings.sheet && !sheets[0].name) throw new InputError('It is not a workbook, so it has no sheet.');
  const headed = sheets.filter(({ header }) => header && !header.guessed);
  const [chosen, ...others] = headed.length > 0 ? headed : sheets.filter(({ header }) => header);
  if (!chosen?.header) throw new InputError('It needs a column headed term, and one column headed rate or spot.');
  if (others.length > 0) {
    const advice = `The sheets ${listed([chosen, ...others].map(({ name = '' }) => name))} each hold a curve. Name one with sheet.`;
    if (chosen !== sheets[0] || chosen.header.guessed) throw new InputError(advice);
    reading.warnings.push(`Its first sheet was read. ${advice}`);
  }
  reading.sheet = chosen.name;
  refuseOversized(chosen.grid);
  return { ...chosen.header, ...withRowsWhere(chosen.header, settings.where) };
}

/** What would shift a row's figures, or change their unit part of the way down. */
function checkRows({ body, columns }: CurveHeader, { term }: CurveColumns): void {
  for (const [at, { row, cells }] of body.entries()) {
    const label = shown(cells[term.index]);
    if (/^\d/.test(shown(cells[columns.length])))
      throw new InputError(`Row ${row} is not a term and a rate: it has more values than there are headings.`);
    const unit =
      /^\d/.test(label) || !/^\d/.test(shown(body[at + 1]?.cells[term.index])) ? undefined : timeUnitOf(label);
    if (unit && unit !== (timeUnitOf(term.heading) ?? 'years'))
      throw new InputError(`Row ${row}: ${quoted(label)} changes the unit. Write it with each term, as in 6M and 2Y.`);
  }
}

function unusedWarning(header: CurveHeader, { rate, unknown }: CurveColumns): string[] {
  const sizeOf = ({ index }: CurveColumns['rate']): number => median(roughNumbers(header, index));
  const alike = unknown.filter(
    (column) =>
      Math.abs(Math.log(sizeOf(column) / sizeOf(rate))) < 1 &&
      !roughNumbers(header, column.index).every(Number.isInteger),
  );
  if (alike.length === 0) return [];
  return [`${labelOf(rate)} was used, and ${labelsOf(alike)} may hold rates too. Name one with columns: { rate: … }.`];
}

async function parse(source: CurveSource, reading: Reading): Promise<SpotCurve> {
  const { settings } = source;
  const header = await curveSheet(source, reading);
  const columns = curveColumns(header, settings, source.valuationDate);
  const { term, rate } = columns;
  checkRows(header, columns);
  const points = pointsIn(curveRows(header, columns), 0, 1);
  const labels = { term: term.heading, rate: rate.heading, notes: [...notesOf(header), reading.sheet ?? ''] };
  const form = curveForm(labels, points, settings, reading.warnings);
  const curve = spotCurve(points, { ...form, onRepeat: () => adviceOnRepeats(header, [term, rate]) });
  reading.warnings.push(...unusedWarning(header, columns), ...(settings.holds ? [] : strayRateWarning(curve)));
  if (source.valuationDate && !settings.holds) reading.warnings.push(...staleWarning(labels, source.valuationDate));
  const unitsOf = (units: (string | undefined)[]): string => [...new Set(units)].join(', ');
  Object.assign(reading, {
    columns_used: [term, rate].map(labelOf),
    columns_not_used: header.columns
      .filter((column) => column !== term && column !== rate && column.heading)
      .map(labelOf),
    holds: form.holds,
    unit: unitsOf(points.map(({ places = form.places }) => unitNamed(CURVE_UNITS, places) ?? `per ${10 ** places}`)),
    layout: header.wide ? 'terms across, with each row read as a column' : 'one row for each term',
    terms: `${curve.length}, in ${unitsOf(points.map(({ termUnit = form.termUnit }) => termUnit))}`,
  });
  return curve;
}

/** Effective yearly spot rates by term, with how the file was read. */
export function curveFromFile(source: CurveSource): Promise<{ curve: SpotCurve; reading: Reading }> {
  return refusedAs(`${source.path} cannot be used as a spot curve.`, async () => {
    const reading: Reading = { warnings: [] };
    const corrected = isCorrected(source.rules, 'table_reading');
    const curve = await (corrected ? parse(source, reading) : firstRulesCurve(source.bytes, source.path));
    const warnings = reading.warnings.map((warning) => `Curve ${source.name}: ${warning}`);
    return { curve, reading: { ...reading, warnings } };
  });
}

import { fixed, Money, percent } from '../../money/money.js';
import type { Manifest } from '../../record/manifest.js';
import { EXITS, type Exit, exitNames, experienceRows } from '../../report/experience-rows.js';
import { basisStepNames, movementNames } from '../../report/movement-names.js';
import { sayIn } from '../../report/report.js';
import type { Summary, YearMovement } from '../../valuation/summary/summary.js';
import { waterfallTable } from '../html/charts.js';
import { type Content, figure, html, section, signed, table } from '../html/html.js';
import { runLink } from '../html/layout.js';

const say = sayIn('en');

type Lines = Readonly<Record<string, string | undefined>>;

/** The steps that moved, for the period and the year. */
function basisTable(currency: string, { change_of_basis, year_to_date: year }: Manifest): Content {
  const sides: Lines[] = [change_of_basis?.[currency] ?? {}, year?.change_of_basis?.[currency] ?? {}];
  const rows = Object.entries(basisStepNames(say))
    .filter(([step]) => sides.some((side) => Number(side[step] ?? 0) !== 0))
    .map(([step, name]) => [name, ...sides.map((side) => signed(side[step] ?? '0'))]);
  const label = `${movementNames(say).change_of_basis}, in ${currency}`;
  return rows.length > 0 && table(label, [label, 'This period', `Since ${year?.from}`], rows, 1);
}

export function movementSection(manifest: Manifest): Content {
  const { previous_run, movement = {}, year_to_date: year } = manifest;
  const isLonger = year && year.from !== previous_run?.valuation_date;
  const none = manifest.reading.numbered_rows
    ? 'There is none, because the rows are numbered in place of ids.'
    : 'There was no previous run to start from, or it could not be opened. Close the period before, then rerun this one.';
  return section(
    'Movement',
    previous_run
      ? html`<p>From ${previous_run.valuation_date}, run ${runLink(previous_run.run_id)}.</p>`
      : html`<p>${none}</p>`,
    Object.entries(movement).map(([currency, lines]) => [
      waterfallTable(
        currency,
        lines,
        isLonger && year.movement ? { from: year.from, movement: year.movement[currency] } : undefined,
      ),
      basisTable(currency, manifest),
    ]),
  );
}

function exitTable(label: string, movement: readonly YearMovement[], exit: Exit): Content {
  const { count, amount } = EXITS[exit];
  const ratio = (actual: string, expected: string): string =>
    Number(expected) > 0 ? percent(new Money(actual).div(expected)) : '';
  const { expected, others } = experienceRows(movement, exit);
  const rows = [...expected, ...others].map((row) => [
    `${row.product} (${row.currency})`,
    figure(new Money(row[count]).toFixed()),
    figure(fixed(row[`expected_${count}`], 2)),
    ratio(row[count], row[`expected_${count}`]),
    figure(row[amount]),
    figure(row[`expected_${amount}`]),
    ratio(row[amount], row[`expected_${amount}`]),
  ]);
  return (
    rows.length > 0 &&
    table(
      label,
      [label, 'Actual', 'Expected', 'Ratio', 'Actual amount', 'Expected amount', 'Ratio of amounts'],
      rows,
      1,
    )
  );
}

export function experienceSection({ movement = [], year_to_date: year }: Summary): Content {
  if (!year?.experience_from) return undefined;
  const tables = (when: string, own: readonly YearMovement[]): Content =>
    (Object.keys(EXITS) as Exit[]).map((exit) => exitTable(`${exitNames(say)[exit]} ${when}`, own, exit));
  return section(
    'Actual and expected',
    html`<p>Expected is on today's basis, without its margins.</p>`,
    tables('this period', movement),
    html`<details><summary>Since ${year.experience_from}</summary>${tables(`since ${year.experience_from}`, year.movement)}</details>`,
  );
}

import { type Rates, ultimateRate } from '../../actuarial/mortality-table.js';
import { InputError } from '../../errors.js';
import type { TableSettings } from '../table-schema.js';
import { median } from './reading.js';
import { ADVICE_ON_SURVIVAL, ADVICE_ON_UNITS } from './table-checks.js';

// Whether rates look like human mortality. The bounds are wide: they catch the wrong table, not an unusual one.

export const IF_MEANT = 'If these are the rates of death that you mean, set holds: q.';

/** The rates of these ages, up to the one that closes the table. */
function between({ firstAge, ultimate }: Rates, youngest: number, oldest: number): { age: number; q: number }[] {
  const end = ultimate.findIndex((q, at) => q >= 1 && ultimate.slice(at).every((later) => later >= 1 || later === 0));
  return ultimate
    .slice(0, end < 0 ? undefined : end)
    .map((q, at) => ({ age: firstAge + at, q }))
    .filter(({ age }) => age >= youngest && age <= oldest);
}

const middleOf = (rates: readonly { q: number }[]): number => median(rates.map(({ q }) => q));

function shapeWarning(rates: Rates): string | undefined {
  const adult = between(rates, 30, 95);
  const [from, to] = [adult[0]?.age, adult.at(-1)?.age ?? 0];
  if (adult.length < 10 || to < 45) return undefined;
  const third = Math.floor(adult.length / 3);
  const [early, late] = [middleOf(adult.slice(0, third)), middleOf(adult.slice(-third))];
  if (late > 0 && late < early / 2)
    throw new InputError(`Its rates fall with age from ${from} to ${to}, which mortality does not. ${IF_MEANT}`);
  // A lapse table covers the working ages. A level rate for the old alone is the textbook's constant force.
  if (late > 1.05 * early || from >= 60) return undefined;
  return `Its rates do not rise with age from ${from} to ${to}, so they may be lapse rates or the like. ${IF_MEANT}`;
}

/** A misplaced decimal point, or a 0 for a missing rate. */
function strayWarning(rates: Rates): string | undefined {
  const adult = between(rates, 20, 150);
  const stray = adult.find(({ q }, at) => {
    const beside = [adult[at - 1]?.q, adult[at + 1]?.q];
    if (q === 0) return beside[0] > 0;
    return beside.every((other) => q > 5 * other) || beside.every((other) => q < other / 5);
  });
  return stray && `The rate at age ${stray.age}, ${stray.q}, is far from those of the ages beside it. ${IF_MEANT}`;
}

function levelWarning(rates: Rates): string | undefined {
  const young = between(rates, 1, 55);
  if (middleOf(young) > (young.length < 5 ? 0.25 : 0.05))
    return `Its rates under age 56 are about ${middleOf(young)}, too high for deaths. ${ADVICE_ON_UNITS} If not, set unit: decimal.`;
  const [old, adult] = [between(rates, 65, 95), between(rates, 20, 95)];
  if (middleOf(old) < 0.001 || middleOf(adult) < 0.00005)
    return 'Its rates are far too low for deaths from all causes. Set unit to what the figures are in, such as unit: decimal.';
  return undefined;
}

/** Stating what the file holds, or its unit, ends the doubt about that. */
export function senseWarnings(rates: Rates, { holds, unit }: TableSettings): string[] {
  const { firstAge, ultimate } = rates;
  if (firstAge < 90 && ultimate[0] > 0.9 && ultimate[1] > 0.5 && ultimate[0] > (ultimate.at(-1) as number))
    throw new InputError(`Its rates start near 1 and fall, so they are not rates of death. ${ADVICE_ON_SURVIVAL}`);
  const warnings = [
    holds ? undefined : (shapeWarning(rates) ?? strayWarning(rates)),
    unit ? undefined : levelWarning(rates),
  ];
  return warnings.filter((warning) => warning !== undefined);
}

export function swappedSexesWarning(male: Rates, female: Rates): string[] {
  const adult = between(male, 20, 80);
  const heavier = adult.filter(({ age, q }) => (ultimateRate(female, age) ?? 0) > q);
  if (adult.length < 20 || heavier.length < 0.9 * adult.length) return [];
  return [
    "Women's rates are above men's at nearly every adult age, so the columns may be swapped. Name them with columns: { male: …, female: … }.",
  ];
}

/** Rates that are said to be q, and are not what the survivors beside them give: often central rates. */
export function survivorsWarning(stated: Rates, implied: Rates): string[] {
  const ratios = between(stated, 60, 95).map(({ age, q }) => q / (ultimateRate(implied, age) ?? q));
  if (ratios.length < 10 || !(Math.abs(median(ratios) - 1) > 0.01)) return [];
  return [
    `Its rates are not those that its survivors give. If they are central death rates, set holds: m. ${IF_MEANT}`,
  ];
}

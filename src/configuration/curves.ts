import { basename } from 'node:path';
import type { Basis } from '../basis/assumptions.js';
import { fileAndSheet } from '../basis/tables/table-cache.js';
import { forPeriod, type Period } from '../calendar/period.js';
import type { Configuration } from './configuration.js';

/** The configuration with the spot curves of a period read in. */
export async function withCurves(configuration: Configuration, period: Period): Promise<Configuration> {
  const { assumptions, locate } = configuration;
  const tableFiles = [...configuration.tableFiles];
  const warnings = new Set(assumptions.warnings);
  async function complete(basis: Basis): Promise<Basis> {
    if (!basis.curveFile || basis.curve) return basis;
    const [{ curveFromFile }, { readSmallFile }] = await Promise.all([
      import('../basis/tables/curve-file.js'),
      import('../basis/tables/rate-file.js'),
    ]);
    const name = forPeriod(basis.curveFile, period);
    const { file: reference, sheet } = fileAndSheet(name, basis.curveSettings?.sheet);
    const path = locate(reference);
    const known = tableFiles.find((file) => file.reference === reference);
    const bytes = known?.bytes ?? readSmallFile('curve', path);
    if (!known) tableFiles.push({ name: basename(reference), bytes, reference });
    const settings = { ...basis.curveSettings, sheet };
    const read = await curveFromFile({
      bytes,
      path,
      name,
      settings,
      rules: assumptions.rules,
      valuationDate: period.valuationDate,
    });
    for (const warning of read.reading.warnings) warnings.add(warning);
    const curve = read.curve.map(([years, rate]) => [years, rate + basis.interest] as const);
    return { ...basis, curveFile: name, curve, interest: curve[0][1] };
  }
  const inTurn = async (bases: readonly Basis[]): Promise<Basis[]> => {
    const completed: Basis[] = [];
    for (const basis of bases) completed.push(await complete(basis));
    return completed;
  };
  const bases = await inTurn(assumptions.bases);
  const sensitivities = [];
  for (const sensitivity of assumptions.sensitivities) {
    const changed = await inTurn(Object.values(sensitivity.bases));
    sensitivities.push({ ...sensitivity, bases: Object.fromEntries(changed.map((basis) => [basis.name, basis])) });
  }
  return {
    ...configuration,
    tableFiles,
    assumptions: { ...assumptions, warnings: [...warnings], bases, sensitivities },
  };
}

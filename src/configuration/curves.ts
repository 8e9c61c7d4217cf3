import { basename } from 'node:path';
import type { Basis } from '../basis/assumptions.js';
import { forPeriod, type Period } from '../calendar/period.js';
import type { Configuration } from './configuration.js';

/** The configuration with the spot curves of a period read in. */
export async function withCurves(configuration: Configuration, period: Period): Promise<Configuration> {
  const { assumptions, locate } = configuration;
  const tableFiles = [...configuration.tableFiles];
  async function complete(basis: Basis): Promise<Basis> {
    if (!basis.curveFile || basis.curve) return basis;
    const [{ curveFromFile }, { readSmallFile }] = await Promise.all([
      import('../basis/tables/curve-file.js'),
      import('../basis/tables/table-file.js'),
    ]);
    const reference = forPeriod(basis.curveFile, period);
    const known = tableFiles.find((file) => file.reference === reference);
    const bytes = known?.bytes ?? readSmallFile('curve', locate(reference));
    if (!known) tableFiles.push({ name: basename(reference), bytes, reference });
    const curve = (await curveFromFile(bytes, locate(reference))).map(
      ([years, rate]) => [years, rate + basis.interest] as const,
    );
    return { ...basis, curveFile: reference, curve, interest: curve[0][1] };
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
  return { ...configuration, tableFiles, assumptions: { ...assumptions, bases, sensitivities } };
}

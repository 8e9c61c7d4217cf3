import type { Assumptions, Basis } from '../basis/assumptions.js';
import type { FigureKind } from '../basis/tables/period-figures.js';
import { forPeriod, type Period } from '../calendar/period.js';
import type { Configuration } from './configuration.js';
import { PeriodFiles } from './period-files.js';

const FUND_PRICES: FigureKind = {
  setting: 'fund_prices',
  names: ['fund', 'fundname', 'fundcode', 'dana', 'namadana', 'kodedana', 'subdana'],
  figures: ['price', 'unitprice', 'nav', 'navperunit', 'harga', 'hargaunit', 'nab', 'nabunit', 'nabperunit'],
  currencies: ['currency', 'currencycode', 'ccy', 'matauang', 'valuta'],
  keyOf: (name) => name.trim().toLowerCase(),
};

async function fundPricesOf(
  { settings }: Configuration,
  files: PeriodFiles,
  period: Period,
): Promise<Pick<Assumptions, 'fundPrices'>> {
  if (!settings.fund_prices) return {};
  const { file, figures, signs } = await files.figures(settings.fund_prices, FUND_PRICES, period);
  return {
    fundPrices: {
      file,
      period: period.name,
      prices: figures,
      signs: Object.keys(signs).length > 0 ? signs : undefined,
    },
  };
}

/** The configuration with the spot curves and fund prices of a period read in. */
export async function withCurves(configuration: Configuration, period: Period): Promise<Configuration> {
  const { assumptions } = configuration;
  const files = new PeriodFiles(configuration);
  const warnings = new Set(assumptions.warnings);
  async function complete(basis: Basis): Promise<Basis> {
    if (!basis.curveFile || basis.curve) return basis;
    const { curveFromFile } = await import('../basis/tables/curve-file.js');
    const name = forPeriod(basis.curveFile, period);
    const { bytes, path, sheet } = await files.read('curve', name, basis.curveSettings?.sheet);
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
  const prices = await fundPricesOf(configuration, files, period);
  return {
    ...configuration,
    tableFiles: files.tableFiles,
    assumptions: { ...assumptions, warnings: [...warnings], bases, sensitivities, ...prices },
  };
}

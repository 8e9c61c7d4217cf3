import type { Unit } from '../configuration/schema.js';
import type { Say, ValuedRun } from './report.js';

/** Each comma at the end of a number format divides what is shown by a thousand. The cell keeps its value. */
const UNIT_FORMATS: Record<Unit, string> = { thousands: '#,##0,', millions: '#,##0.0,,', billions: '#,##0.00,,,' };

/** Those of the run's figures, and of the earlier ones beside them. */
function currenciesOf({ manifest, summary }: ValuedRun): string[] {
  const { lines = [], previous, year_end } = summary.technical_reserves ?? {};
  const technical = [lines, previous?.lines ?? [], year_end?.lines ?? []].flat().map(({ currency }) => currency);
  return [...new Set([...Object.keys(manifest.totals), ...technical])].sort();
}

/** By currency. One unit suits one currency: millions of rupiah are readable, and the dollars beside them would be 0.0. */
export function unitsOf({ settings, manifest, assumptions }: ValuedRun): Record<string, Unit> {
  const { unit = {} } = settings.report;
  if (typeof unit !== 'string') return unit;
  const own = Object.keys(manifest.totals);
  const main = manifest.reporting?.currency ?? (own.length === 1 ? own[0] : assumptions.currency);
  return main ? { [main]: unit } : {};
}

/** The currencies of a report, and the unit that it shows each in. */
export class Amounts {
  readonly currencies: readonly string[];
  /** With the reporting currency, if the Summary has a total in it. */
  private readonly shown: readonly string[];

  constructor(
    run: ValuedRun,
    private readonly say: Say,
    private readonly units: Readonly<Record<string, Unit>>,
  ) {
    this.currencies = currenciesOf(run);
    this.shown = [...new Set([run.manifest.reporting?.currency ?? [], this.currencies].flat())];
  }

  get anyUnit(): boolean {
    return this.shown.some((currency) => this.units[currency]);
  }

  /** Undefined for a currency that is shown in full. */
  format(currency: string): string | undefined {
    return UNIT_FORMATS[this.units[currency]];
  }

  /** "IDR in millions", or "IDR". */
  name(currency: string): string {
    const { say } = this;
    const words = {
      thousands: say('in thousands', 'dalam ribuan'),
      millions: say('in millions', 'dalam jutaan'),
      billions: say('in billions', 'dalam miliaran'),
    }[this.units[currency]];
    return words ? `${currency} ${words}` : currency;
  }

  /** "IDR in millions; USD in full". */
  inWords(): string {
    const inFull = this.shown.filter((currency) => !this.units[currency]);
    return [
      ...this.shown.filter((currency) => this.units[currency]).map((currency) => this.name(currency)),
      ...(inFull.length > 0 ? [`${inFull.join(', ')} ${this.say('in full', 'dalam angka penuh')}`] : []),
    ].join('; ');
  }
}

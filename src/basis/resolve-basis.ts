import { METHODS } from '../actuarial/methods/index.js';
import type { MortalityTable } from '../actuarial/mortality-table.js';
import { anyAboveZero, hasKey, isRateFile, type RateTable } from '../actuarial/rates/rate-table.js';
import { InputError } from '../errors.js';
import { signFits } from '../files/forms/amounts.js';
import type { KeyPath, YamlFile } from '../files/yaml/yaml-file.js';
import { type Approach, approachOf, isNetPremium, type Method, needsOf } from './approaches.js';
import type { Basis } from './assumptions.js';
import { type BasisSettings, methodOptions } from './basis-schema.js';
import { adjustedTable } from './tables/adjusted.js';
import type { TableCache } from './tables/table-cache.js';

type Key = keyof BasisSettings;

const ON_A_TABLE: Key[] = ['claims', 'age_basis', 'mortality_multiplier', 'age_shift', 'cash_value_floor'];
const NET_PREMIUM: Key[] = [
  'fractional',
  'interim',
  'adequacy_test',
  'cost_of_insurance_floor',
  'deficiency_reserve',
  'unearned_premium',
  'deferred_premium_asset',
];
const GROSS_PREMIUM: Key[] = [
  'expenses',
  'lapse',
  'margins',
  'commission',
  'improvement',
  'claims_inflation',
  'fund_growth',
  'premiums_received',
];
const OPTIONAL: Key[] = [
  'table',
  'interest',
  ...ON_A_TABLE,
  ...NET_PREMIUM,
  ...GROSS_PREMIUM,
  'unexpired_risk',
  ...(Object.keys(methodOptions) as Key[]),
];

const BY_APPROACH: Record<Approach, { required: Key[]; optional: Key[] }> = {
  net_premium: { required: ['table', 'interest'], optional: [...ON_A_TABLE, ...NET_PREMIUM] },
  gross_premium: { required: ['table', 'interest'], optional: [...ON_A_TABLE, ...GROSS_PREMIUM] },
  unearned_premium: { required: [], optional: ['unexpired_risk'] },
};

export function optionsOf(method: Method): { required: Key[]; allowed: Key[] } {
  const shared = BY_APPROACH[approachOf(method)];
  const own = isNetPremium(method) ? METHODS[method] : undefined;
  const required = [...shared.required, ...(own?.required ?? [])];
  return { required, allowed: [...required, ...shared.optional, ...(own?.optional ?? [])] };
}

/** The same settings under another method, without those that it has no use for. */
export function underMethod(settings: BasisSettings, method: Method): BasisSettings {
  const { allowed } = optionsOf(method);
  const dropped = OPTIONAL.filter((key) => !allowed.includes(key)).map((key) => [
    key,
    settings[key] === true || settings[key] === false ? false : undefined,
  ]);
  return { ...settings, ...Object.fromEntries(dropped), method };
}

function mistakesIn(basis: BasisSettings, currency: string | undefined): [Key, string][] {
  const { method } = basis;
  const { required, allowed } = optionsOf(method);
  const { expenses } = basis;
  const amounts = [expenses?.first_year.per_policy, expenses?.renewal.per_policy];
  const otherCurrency = whyOtherCurrency(amounts, expenses?.currency ?? currency);
  // A projection spreads deaths uniformly, so saying so is no mistake.
  const harmless = (key: Key): boolean =>
    key === 'fractional' && needsOf(method).projects && basis.fractional === 'udd';
  const unused = OPTIONAL.filter(
    (key) => basis[key] !== undefined && basis[key] !== false && !allowed.includes(key) && !harmless(key),
  );
  const rules: [boolean, Key, string][] = [
    [
      basis.claims === 'end_of_period' && basis.fractional === 'woolhouse2',
      'claims',
      'end_of_period magnifies the error of woolhouse2. Use woolhouse3 or udd with it.',
    ],
    [
      typeof basis.interest === 'object' && !needsOf(method).projects,
      'interest',
      `${method} takes one rate. Only gross_premium takes a curve.`,
    ],
    [
      basis.deferred_premium_asset && basis.interim !== 'mean',
      'deferred_premium_asset',
      'goes only with interim: mean, which credits premiums not yet due.',
    ],
    [
      isNetPremium(method) && METHODS[method].usesYardstick && goesByAgeOrYear(basis.mortality_multiplier),
      'mortality_multiplier',
      `${method} compares a policy with one issued a year older, so its multiplier cannot go by age or policy year.`,
    ],
    [
      holdsMoney(basis) && !(basis.expenses?.currency ?? currency),
      'expenses',
      'holds amounts of money, so it needs a currency.',
    ],
    [otherCurrency !== undefined, 'expenses', otherCurrency ?? ''],
  ];
  return [
    ...required
      .filter((key) => basis[key] === undefined)
      .map((key): [Key, string] => [key, `is missing. ${method} needs it.`]),
    ...unused.map((key): [Key, string] => [
      key,
      `${method} does not use this option. Remove it, or change the method.`,
    ]),
    ...rules.filter(([broken]) => broken).map(([, key, message]): [Key, string] => [key, message]),
  ];
}

function goesByAgeOrYear(table: RateTable | undefined): boolean {
  return Array.isArray(table) ? table.length > 1 : ['age', 'policy_year'].some((key) => hasKey(table, key));
}

/** Amounts of money that mean one currency, since no file gives them by currency. */
export const isInOneCurrency = (amounts: RateTable | undefined): boolean =>
  anyAboveZero(amounts) && !hasKey(amounts, 'currency');

/** What is wrong if a file marks these amounts with another currency than they are taken in. */
export function whyOtherCurrency(amounts: readonly (RateTable | undefined)[], currency = ''): string | undefined {
  for (const { file, signs = [] } of amounts.filter(isRateFile)) {
    const other = signs.find((sign) => !signFits(sign, currency));
    if (other && currency)
      return `${file} has amounts marked ${other}, which would be taken as ${currency}. Give the file the key currency, or state the currency here.`;
  }
  return undefined;
}

function holdsMoney({ expenses }: BasisSettings): boolean {
  return [expenses?.first_year.per_policy, expenses?.renewal.per_policy, expenses?.per_claim].some(isInOneCurrency);
}

/** One number goes into the table itself. Improvement must come before any q is cut off at 1, so then it waits too. */
function splitMultiplier({ mortality_multiplier: stated, improvement }: BasisSettings): [number?, RateTable?] {
  return typeof stated === 'number' && !improvement ? [stated] : [undefined, stated];
}

/** Turns the settings of bases into bases, complaining to the file, and gathers their tables. */
export class BasisResolver {
  readonly tables: Record<string, MortalityTable> = {};

  constructor(
    private readonly file: YamlFile,
    private readonly cache: TableCache,
    private readonly currency: string | undefined,
  ) {}

  async resolve(name: string, settings: BasisSettings, keys: KeyPath): Promise<Basis> {
    for (const [key, message] of mistakesIn(settings, this.currency)) this.file.complain([...keys, key], message);
    const table = await this.tableOf(settings, keys);
    const { interest = 0, expenses, method } = settings;
    const { curve: curveFile, ...curveSettings } = typeof interest === 'number' ? { curve: undefined } : interest;
    return {
      ...settings,
      name,
      rules: this.cache.rules,
      table: table?.name ?? '',
      interest: typeof interest === 'number' ? interest : 0,
      multipliers: splitMultiplier(settings)[1],
      curveFile,
      curveSettings: Object.keys(curveSettings).length > 0 ? curveSettings : undefined,
      fractional: settings.fractional ?? (needsOf(method).projects ? 'udd' : 'woolhouse3'),
      claims: settings.claims ?? 'end_of_year',
      interim: settings.interim ?? 'interpolated',
      age_basis: settings.age_basis ?? table?.ageBasis ?? 'last_birthday',
      expenses: expenses && {
        ...expenses,
        currency: holdsMoney(settings) ? (expenses.currency ?? this.currency) : undefined,
      },
    };
  }

  private async tableOf(settings: BasisSettings, keys: KeyPath): Promise<MortalityTable | undefined> {
    if (!settings.table) return undefined;
    try {
      const adjustment = { mortality_multiplier: splitMultiplier(settings)[0], age_shift: settings.age_shift };
      const table = adjustedTable(await this.cache.get(settings.table), adjustment);
      this.tables[table.name] = table;
      return table;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.file.complain([...keys, 'table'], error.message);
      return undefined;
    }
  }
}

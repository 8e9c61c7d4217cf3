import type * as z from 'zod';
import { suggestion } from '../files/suggestion.js';
import { isMap, namesFile } from './rates-schema.js';

type Written = Record<string, unknown>;

const RATES = ['lapse', 'commission', 'mortality_multiplier', 'fund_growth', 'premiums_received', 'rate'];
const AMOUNTS = [['first_year', 'per_policy'], ['renewal', 'per_policy'], ['per_claim']];

/** Maps merge key by key. Rates are replaced whole, and so are the settings of a file when another file is named. */
function merged(inherited: unknown, own: unknown, key = ''): unknown {
  if (!isMap(inherited) || !isMap(own) || RATES.includes(key) || 'file' in own || 'curve' in own) return own;
  if (namesFile(inherited) && (key !== 'table' || 'male' in own || 'female' in own)) return own;
  const restated = Object.entries(own).map(([name, value]) => [name, merged(inherited[name], value, name)]);
  return { ...inherited, ...Object.fromEntries(restated) };
}

function valueAt(written: unknown, keys: readonly string[]): unknown {
  return keys.reduce((value, key) => (isMap(value) ? value[key] : undefined), written);
}

/** The amounts of money that a basis would take over, although it names another currency for them. */
function inheritedAmounts(inherited: Written, own: Written, companyCurrency: unknown): string[] {
  const [was = companyCurrency, is] = [inherited, own].map((basis) => valueAt(basis, ['expenses', 'currency']));
  if (is === undefined || String(is).toUpperCase() === String(was).toUpperCase()) return [];
  const isKept = (keys: string[]): boolean => {
    const [before, now] = [inherited, own].map((basis) => valueAt(basis.expenses, keys));
    return before !== undefined && Number(before) !== 0 && now === undefined;
  };
  return AMOUNTS.filter(isKept).map((keys) => keys.join('.'));
}

/** The configuration as written, with each basis that `extends` another filled in from it. */
export function withExtendedBases(written: unknown, context: z.RefinementCtx): unknown {
  if (!isMap(written) || !isMap(written.bases)) return written;
  const { bases, currency } = written;
  function whole(name: string, below: readonly string[]): unknown {
    const basis = bases[name];
    if (!isMap(basis) || basis.extends === undefined) return basis;
    const complain = (message: string, key = 'extends'): void => {
      context.issues.push({ code: 'custom', message, path: ['bases', name, key], input: basis[key] });
    };
    const { extends: stated, ...own } = basis;
    const parent = String(stated).trim();
    if (!Object.hasOwn(bases, parent))
      complain(`there is no basis "${parent}". ${suggestion(parent, Object.keys(bases))}`);
    else if ([...below, name].includes(parent)) complain(`leads back to ${name} itself.`);
    else {
      const inherited = whole(parent, [...below, name]);
      const amounts = isMap(inherited) ? inheritedAmounts(inherited, own, currency) : [];
      if (amounts.length > 0)
        complain(
          `names another currency than ${parent} does, so it must restate ${amounts.join(' and ')}.`,
          'expenses',
        );
      return merged(inherited, own);
    }
    return own;
  }
  return { ...written, bases: Object.fromEntries(Object.keys(bases).map((name) => [name, whole(name, [])])) };
}

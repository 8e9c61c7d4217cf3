import { closeName } from '../../src/calendar/period.js';
import { withThousands } from '../../src/money/money.js';
import {
  compareRuns,
  correctionsInWords,
  ifrs17InWords,
  otherAmounts,
  policiesInWords,
  productsAndTotals,
  releasesInWords,
} from '../../src/record/compare.js';
import type { AmountChange } from '../../src/record/compare-products.js';
import type { Flags } from '../flags.js';
import { places } from '../places.js';
import { print, printJson, table } from '../terminal/print.js';

export async function compare(first: string, second: string, flags: Flags & { top?: number }): Promise<void> {
  const result = await compareRuns(places(flags).out, first, second, flags.top);
  if (flags.json) {
    printJson(result);
    return;
  }
  const { before, after } = result;
  const amounts = (line: { before: string | null; after: string | null; change: string }): string[] =>
    [line.before ?? '–', line.after ?? '–', line.change].map(withThousands);
  const byProduct = (lines: readonly AmountChange[]): string[] =>
    table(
      [
        ['Currency', 'Product', 'Before', 'After', 'Change'],
        ...lines.map((line) => [line.currency, line.product, ...amounts(line)]),
      ],
      2,
    );
  const moved = result.largest_changes.map((line) => [
    `${line.policy_id} ${line.coverage}`,
    line.product,
    line.currency,
    ...amounts(line),
  ]);
  const settings = result.assumptions.map(
    (each) => `  ${each.setting}: ${each.before || '(none)'} → ${each.after || '(none)'}`,
  );
  print(
    `From ${before.run_id} of ${closeName(before)} to ${after.run_id} of ${closeName(after)}`,
    '',
    ...byProduct(productsAndTotals(result)),
    ...otherAmounts(result).flatMap(([name, lines]) => ['', `${name}:`, ...byProduct(lines)]),
    '',
    ...ifrs17InWords(result),
    ...(result.same_release ? [] : [releasesInWords(result)]),
    `The portfolio file is ${result.same_portfolio ? 'the same' : 'different'}.`,
    settings.length > 0 ? 'The assumptions differ:' : 'The assumptions are the same.',
    ...settings,
    ...(result.corrections.length > 0 ? [correctionsInWords(result)] : []),
    ...result.corrections.map(({ code, text }) => `  ${code}: ${text}`),
    policiesInWords(result),
    ...(moved.length > 0
      ? ['', ...table([['Policy', 'Product', 'Currency', 'Before', 'After', 'Change'], ...moved], 3)]
      : []),
  );
}

import { withThousands } from '../../src/money/money.js';
import { verifyRun } from '../../src/verify/verify-run.js';
import type { Flags } from '../flags.js';
import { places } from '../places.js';
import { EXIT } from '../terminal/exit.js';
import { print, printJson } from '../terminal/print.js';

export async function verify(run: string, flags: Flags & { all?: boolean; seed?: string }): Promise<void> {
  const result = await verifyRun(places(flags).out, run, flags);
  const groups = result.ifrs17_recomputed;
  process.exitCode = result.ok ? EXIT.complete : EXIT.failed;
  if (flags.json) printJson(result);
  else if (!result.ok)
    print(`Run ${result.run_id} FAILS verification:`, ...result.problems.map((problem) => `  ${problem}`));
  else if (result.pruned)
    print(`Run ${result.run_id} is pruned. Its hashes and the log's chain hold, but it has no policies to recompute.`);
  else {
    print(
      `Run ${result.run_id} is verified: its hashes, the log's chain and its totals hold.`,
      `Policies recomputed independently: ${withThousands(result.recomputed)}${result.seed ? ` (seed ${result.seed})` : ''}. All agree.`,
      ...(result.claims_recomputed === undefined
        ? []
        : [
            `The claims reserve is recomputed independently from all ${withThousands(result.claims_recomputed)} claims, and agrees.`,
          ]),
      ...(groups
        ? [
            `IFRS 17 groups measured again independently: ${withThousands(groups.groups)}; of them set beside their policies' best estimates: ${withThousands(groups.against_policies)}. All agree.`,
          ]
        : []),
    );
  }
  if (!flags.json && result.notes.length > 0) print(...result.notes);
  if (flags.json || result.corrections.length === 0) return;
  print(
    'It was checked under the rules that it was made with. These later corrections apply to it:',
    ...result.corrections.map(({ code, text }) => `  ${code}: ${text}`),
    'To see what they change, rerun it and compare the two runs. See docs/upgrading.md.',
  );
}

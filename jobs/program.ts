import { Command } from 'commander';
import { VERSION } from '../src/release.js';
import { FLAGS, wholeNumber } from './flags.js';

const EXIT_CODES =
  'Exit codes: 0 complete; 1 failed; 2 wrong usage, configuration or input; 3 finished with rejected rows.';

function examples(lines: readonly string[]): string {
  return `\nExamples:\n${lines.map((line) => `  reserves ${line}`).join('\n')}`;
}

/** Each command's code is loaded only when it runs, which keeps --help and small runs quick. */
export function buildProgram(): Command {
  const program = new Command('reserves')
    .description('Period-end reserve valuation for life insurers.')
    .version(VERSION)
    .exitOverride()
    .configureOutput({
      // A mistyped flag is quoted back, and may carry a Redis password.
      outputError: (text, write) => write(text.replace(/(\w+:\/\/)\S*@/g, '$1***@')),
    })
    .showHelpAfterError('Add --help to see the options.')
    .addHelpText('after', `${examples(['init', 'run --period 2025-12', 'run --help'])}\n\n${EXIT_CODES}`);

  const command = (usage: string, description: string, flags: (keyof typeof FLAGS)[], ...uses: string[]): Command => {
    const name = usage.split(' ')[0];
    const added = program.command(usage).description(description).addHelpText('after', examples(uses));
    for (const flag of flags) added.addOption(FLAGS[flag]());
    return added.action(async (...args) => (await import(`./commands/${name}.js`))[name](...args));
  };

  command(
    'run',
    'value the portfolio and write the report',
    ['period', 'config', 'portfolio', 'out', 'redis', 'local', 'workers', 'previous', 'by', 'reason', 'json'],
    'run --period 2025-12',
    'run --period 2025-Q4 --portfolio extract.csv --local --json',
    'run --period 2025 --redis redis://queue.internal:6379 --workers 0',
  );
  command(
    'schedule <policy_id>',
    "print one policy's premiums and terminal reserves, year by year",
    ['coverage', 'anyPeriod', 'config', 'portfolio', 'json'],
    'schedule 0012345',
    'schedule 0012345 --coverage RIDER1 --json',
  );
  command(
    'explain <policy_id>',
    "show how one policy's reserve arises",
    ['period', 'coverage', 'config', 'portfolio', 'out', 'json'],
    'explain 0012345 --period 2025-12',
    'explain 0012345 --period 2025-12 --run 0a1b --xlsx working.xlsx',
  )
    .option('--run <run>', "use a run's archived inputs, in place of today's")
    .option('--xlsx [file]', 'also write a workbook of live formulas (default: explain-<policy>.xlsx)');
  command(
    'check',
    'show how the portfolio is understood, and what would be rejected, without valuing it',
    ['anyPeriod', 'config', 'portfolio', 'json'],
    'check --period 2025-12 --portfolio extract.xlsx',
  );
  command(
    'tables [name]',
    "list the bundled mortality tables, or print a table's rates",
    ['json'],
    'tables',
    'tables tmi-2019 --interest 5%',
    'tables our-table.xlsx',
  ).option('--interest <rate>', 'add the commutation columns D, N, C and M at this rate');
  const record = ['out', 'config', 'json'] as const;
  const executor = ['redis', 'local', 'workers'] as const;
  command('runs', 'list the runs, newest first', [...record], 'runs', 'runs --json').option(
    '--period <period>',
    'only this period',
  );
  command(
    'resume <run>',
    'finish an interrupted or failed run from its archive',
    [...record, ...executor, 'by'],
    'resume 20260101-010000-0a1b',
  );
  command(
    'rerun <run>',
    "start a new run from a run's archived inputs, or with corrected ones",
    ['out', 'json', ...executor, 'previous', 'by'],
    'rerun 0a1b --reason "Corrected birth dates" --portfolio corrected.csv',
  )
    .requiredOption('--reason <text>', 'why, for the log')
    .option('--portfolio <file>', 'a corrected portfolio')
    .option('--config <file>', 'a corrected configuration');
  command('cancel <run>', 'stop an unfinished run for good', [...record, 'by', 'reason'], 'cancel 0a1b');
  command('compare <before> <after>', 'show what differs between two runs', [...record], 'compare 0a1b 7k2m').option(
    '--top <n>',
    'how many policies to list in each currency (default: 20)',
    wholeNumber(1, 1000),
  );
  command(
    'verify <run>',
    "check a run's hashes and totals, and recompute its reserves independently",
    [...record, 'by'],
    'verify 0a1b',
    'verify 0a1b --all',
  )
    .option('--all', 'recompute every policy, not a sample')
    .option('--seed <seed>', 'chooses the sample (default: the run id)');
  command(
    'approve <run>',
    "make a run its period's run of record",
    [...record, 'reason'],
    'approve 0a1b --by "Chief actuary"',
  ).requiredOption('--by <name>', 'the approver, who cannot be the one who started the run');
  command(
    'serve',
    'run the scheduled closes, the workers and the console',
    ['config', 'out', ...executor],
    'serve',
    'serve --port 8080',
  )
    .option('--port <n>', 'serve the console on this port', wholeNumber(0, 65_535))
    .option('--host <address>', 'the address that the console listens on', '127.0.0.1');
  command(
    'worker',
    'value chunks for any run on a Redis server, until stopped',
    ['redis', 'workers'],
    'worker --redis redis://queue.internal:6379',
  );
  command('init [dir]', 'write a commented configuration and a sample portfolio', [], 'init', 'init my-close');
  command(
    'sample',
    'write a seeded, mixed portfolio for the configuration that init writes',
    ['period'],
    'sample --policies 100000 --period 2025-12 --out big.csv',
  )
    .requiredOption('--policies <n>', 'how many rows', wholeNumber(1, 999_999_999))
    .option('--seed <seed>', 'the same seed gives the same book, at any period', '1')
    .requiredOption('--out <file>', 'the CSV file to write');
  return program;
}

import { type Command, Option } from 'commander';
import { commandAdder } from './command-adder.js';
import { wholeNumber } from './flags.js';

/** The commands that work on a folder of runs. */
export function addOperatingCommands(program: Command): void {
  const command = commandAdder(program);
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
  const token = commandAdder(program.command('token').description("manage the console's tokens"), 'token');
  token(
    'add <name>',
    'make a token, and print it once',
    [...record, 'by'],
    'token add operations --role operator',
  ).addOption(
    new Option('--role <role>', 'each may do what the one before may')
      .choices(['viewer', 'operator', 'approver'])
      .makeOptionMandatory(),
  );
  token('list', 'list the names and roles', [...record], 'token list');
  token('revoke <name>', 'end a token, and its sessions', [...record, 'by'], 'token revoke operations');
}

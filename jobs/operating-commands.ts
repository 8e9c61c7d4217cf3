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
    ['out', 'json', ...executor, 'previous', 'control', 'claims', 'reported', 'by', 'requiredReason'],
    'rerun 0a1b --reason "Corrected birth dates" --portfolio corrected.csv',
  )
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
    'make a run the run of record of its period and kind',
    [...record, 'reason'],
    'approve 0a1b --by "Chief actuary"',
  ).option('--by <name>', 'the approver, who cannot be the one who started the run (default: RESERVES_USER)');
  const logged = [...record, 'by', 'requiredReason'] as const;
  command('void <run>', 'say for good that a run does not count', [...logged], 'void 0a1b --reason "A test extract"');
  const older = (added: Command): Command =>
    added
      .option('--before <period>', 'every run of an earlier month, in place of named runs')
      .option('--dry-run', 'only say what would be done');
  const tidying = commandAdder(program, 'prune');
  older(
    tidying(
      'archive [runs...]',
      'copy runs to another folder, then prune them here',
      [...logged],
      'archive --before 2024-01 --to /mnt/archive --reason "Past two years"',
    ),
  ).requiredOption('--to <dir>', 'the archive');
  older(
    tidying(
      'prune [runs...]',
      'remove the personal data of runs for good, and keep their totals and hashes',
      [...logged],
      'prune --before 2020-01 --reason "Past the retention period" --dry-run',
    ),
  );
  command(
    'doctor',
    'check the configuration, folder, log, Redis and database, and say how to mend each fault',
    [...record, 'redis', 'by', 'reason'],
    'doctor',
    'doctor --acknowledge --reason "Log restored from the backup of 3 March"',
  ).option('--acknowledge', 'first record that the breaks in the log are known; needs --reason');
  command('share <group>', 'open the folder of runs to a group of users', [...record, 'by'], 'share actuaries');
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

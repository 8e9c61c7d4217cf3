import { Command, Option } from 'commander';
import { VERSION } from '../src/release.js';
import { commandAdder, examples } from './command-adder.js';
import { wholeNumber } from './flags.js';
import { decodeIds } from './hex-ids.js';
import { addOperatingCommands } from './operating-commands.js';

const EXIT_CODES =
  'Exit codes: 0 complete; 1 failed; 2 wrong usage, configuration or input; 3 finished with rejected rows;\n4 finished, and held for review by the gates.';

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

  const command = commandAdder(program);
  command(
    'run',
    'value the portfolio and write the report',
    [
      'period',
      'config',
      'portfolio',
      'control',
      'claims',
      'reported',
      'out',
      'redis',
      'local',
      'workers',
      'previous',
      'by',
      'reason',
      'json',
    ],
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
    'explain [policy_id]',
    "show how one policy's reserve arises, or one IFRS 17 group's figures",
    ['period', 'coverage', 'config', 'portfolio', 'out', 'json'],
    'explain 0012345 --period 2025-12',
    'explain 0012345 --period 2025-12 --monthly',
    'explain 0012345 --period 2025-12 --run 0a1b --xlsx working.xlsx',
    'explain --group protection/2025/remaining --period 2025-12',
  )
    .addOption(
      new Option('--group <name>', 'an IFRS 17 group, in place of a policy').conflicts([
        'coverage',
        'portfolio',
        'monthly',
        'xlsx',
        'hex',
      ]),
    )
    .option('--run <run>', "use a run's archived inputs, in place of today's")
    .option('--hex', 'the id and coverage are written as x and their bytes in hexadecimal, which any shell passes on')
    .hook('preAction', decodeIds)
    .option('--monthly', 'on a gross premium basis, also print the projection month by month')
    .option('--xlsx [file]', 'also write a workbook of live formulas (default: explain-<policy>.xlsx)');
  command(
    'check',
    'show how the portfolio and any claims are understood, and what would be rejected, without valuing a policy',
    ['anyPeriod', 'config', 'portfolio', 'control', 'claims', 'out', 'previous', 'json'],
    'check --period 2025-12 --portfolio extract.xlsx',
  );
  const pairs = (pair: string, earlier: string[] = []): string[] => [...earlier, pair];
  command(
    'tables [name]',
    "list the bundled mortality tables, or print a table's or curve's rates and how its file is read",
    ['json'],
    'tables',
    'tables tmi-2019 --interest 5%',
    'tables our-table.xlsx --sheet 2025 --columns male=LK --columns female=PR',
    'tables spot-rates.csv --curve --term-unit months',
  )
    .option('--interest <rate>', 'add the commutation columns D, N, C and M at this rate')
    .option('--sheet <name>', "the workbook's sheet")
    .option('--columns <key=heading>', 'age, male, female, both, sex or duration; for a curve, term or rate', pairs)
    .option('--where <heading=value>', 'read only the rows that have this value', pairs)
    .option('--unit <unit>', 'what the rates are in, such as percent or per_mille')
    .option('--holds <kind>', 'q, l, p or m; for a curve, spot, forward or discount_factor')
    .option('--unisex', "one sex's rates are meant for both")
    .option('--select-by <age>', 'the rows of a select table: issue_age or attained_age')
    .option('--ultimate-by <age>', 'what its ultimate rates are listed under: issue_age or attained_age')
    .option('--ultimate <table>', 'the table of its ultimate rates, or last_duration')
    .option('--curve', 'read the file as a spot curve')
    .option('--term-unit <unit>', "a curve's terms: years, quarters, months, weeks or days")
    .option('--compounding <kind>', "a curve's rates: yearly, half_yearly or continuous")
    .option('--period <period>', 'the period to take a curve for, where the file has one for each date');
  command(
    'triangle <file>',
    "work out the chain ladder reserve and Mack's standard error of a claims triangle",
    ['json'],
    'triangle claims.csv',
    'triangle claims.xlsx --incremental --confidence 75% --json',
  )
    .option('--incremental', "each amount is one period's, and not the total so far")
    .addOption(
      new Option('--cumulative', 'the amounts are totals so far, though most of them fall').conflicts('incremental'),
    )
    .option('--tail <factor>', 'the development after the last one (default: 1)')
    .option('--confidence <level>', 'also give the margin at this level, such as 75%')
    .option('--sheet <name>', "the workbook's sheet")
    .option('--amount <heading>', 'in a file of rows, the column of amounts')
    .addOption(new Option('--decimal-mark <mark>', 'where no amount shows it').choices(['point', 'comma']));
  command(
    'ifrs17',
    'measure IFRS 17 groups from a file of their cash flows, or write the expected amounts as a start for one',
    ['period', 'config', 'json', 'portfolio', 'claims', 'out', 'previous'],
    'ifrs17 --period 2026-12 --xlsx ifrs17-pack.xlsx',
    'ifrs17 --period 2026-12 --write-expected',
  )
    .option('--xlsx <file>', 'also write the pack')
    .addOption(
      new Option(
        '--write-expected [file]',
        "write the period's input file, with expected amounts for the actual ones that it lacks",
      ).conflicts('xlsx'),
    );
  addOperatingCommands(program);
  command(
    'worker',
    'value chunks for any run on a Redis server, until stopped',
    ['redis', 'workers'],
    'worker --redis redis://queue.internal:6379',
  );
  command(
    'init [dir]',
    'write a commented configuration: a draft for your own extract, or an example with a sample portfolio',
    ['template'],
    'init',
    'init my-close --from extract.xlsx',
    'init my-close --template indonesia',
    'init my-close --template indonesia --ifrs17',
  )
    .option('--ifrs17', 'with a template: switch IFRS 17 on, for a year-end and the two months after it')
    .option('--from <extract>', 'draft the configuration from this CSV or Excel file, with blanks for you to fill')
    .option('--sheet <name>', "with --from: the workbook's sheet")
    .option('--columns <key=heading>', 'with --from: the heading of a column, such as product=Plan', pairs);
  command(
    'sample',
    'write a seeded, mixed portfolio for the configuration that init writes',
    ['period', 'template'],
    'sample --policies 100000 --period 2025-12 --out big.csv',
    'sample --template indonesia --policies 100000 --period 2025-12 --out extracts/2025-12.csv',
  )
    .requiredOption('--policies <n>', 'how many rows', wholeNumber(1, 999_999_999))
    .option('--seed <seed>', 'the same seed gives the same book, at any period', '1')
    .requiredOption('--out <file>', 'the CSV file to write');
  return program;
}

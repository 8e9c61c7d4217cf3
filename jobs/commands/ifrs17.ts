import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { monthIndex } from '../../src/calendar/dates.js';
import { parsePeriod } from '../../src/calendar/period.js';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { InputError, messageOf, systemCodeOf } from '../../src/errors.js';
import { type FileConfiguration, loadFileConfiguration, measureFile } from '../../src/ifrs17/from-file.js';
import { inputRows } from '../../src/ifrs17/input-file.js';
import type { InputRow } from '../../src/ifrs17/input-rows.js';
import { EARLIEST, Sources } from '../../src/ifrs17/sources.js';
import { inputCsv } from '../../src/ifrs17/stand-ins.js';
import { groupInFull, summarise } from '../../src/ifrs17/summarise.js';
import { withThousands } from '../../src/money/money.js';
import { notActualInWords } from '../../src/valuation/ifrs17/summary.js';
import { configPath, type Flags, outFolder } from '../flags.js';
import { totalLines } from '../terminal/ifrs17-lines.js';
import { print, printJson, table } from '../terminal/print.js';

type Ifrs17Flags = Flags & { xlsx?: string; writeExpected?: string | true };

async function writing(path: string, write: () => unknown): Promise<void> {
  try {
    mkdirSync(dirname(path), { recursive: true });
    await write();
  } catch (error) {
    throw systemCodeOf(error) ? new InputError(`Cannot write ${path}: ${messageOf(error)}`) : error;
  }
}

async function standInsFor(
  configuration: FileConfiguration,
  month: number,
  flags: Flags,
): Promise<readonly InputRow[]> {
  if (!configuration.projects) return (await measureFile(configuration, month, true)).standIns;
  const { expectedInputs } = await import('../../src/close/ifrs17/expected-inputs.js');
  return (await expectedInputs(await loadConfiguration(configPath(flags)), { ...flags, out: outFolder(flags) })).rows;
}

/** Writes the period's input file: the rows that it has already, and expected amounts for those that it lacks. */
async function writeExpected(configuration: FileConfiguration, month: number, flags: Ifrs17Flags): Promise<void> {
  const { ifrs17: settings, locate } = configuration;
  const sources = new Sources(settings, locate);
  const name = sources.inputName(month);
  const path = flags.writeExpected === true ? locate(name) : resolve(flags.writeExpected as string);
  if (existsSync(path) || /\.xls[xm](#.*)?$/i.test(path))
    throw new InputError(
      `${path} ${existsSync(path) ? 'exists already, and is not overwritten' : 'is a workbook'}. Name a new CSV file after --write-expected. It will hold the input file's rows too.`,
    );
  const isShared = name === settings.inputs.file;
  const added = (await standInsFor(configuration, month, flags)).filter(({ period }) => isShared || period === month);
  const kept = await inputRows(sources, isShared ? EARLIEST : month, isShared ? month + 240 : month);
  await writing(path, () => writeFileSync(path, inputCsv([...kept, ...added], settings), { flag: 'wx' }));
  if (flags.json) printJson({ file: path, rows: kept.length + added.length, expected_rows: added.length });
  else
    print(
      `Wrote ${path}, with ${withThousands(added.length)} rows of expected amounts${kept.length > 0 ? ` beside the ${withThousands(kept.length)} of ${name}` : ''}.`,
      'They are NOT ACTUAL, and are marked expected under source. Put your own amounts in their place, and clear that mark.',
      ...(path === locate(name) ? [] : [`A close reads ${locate(name)}, so put this file there.`]),
    );
}

export async function ifrs17(flags: Ifrs17Flags): Promise<void> {
  const month = monthIndex(parsePeriod(flags.period).valuationDate);
  const configuration = loadFileConfiguration(configPath(flags));
  if (flags.writeExpected) return writeExpected(configuration, month, flags);
  const unused = (['portfolio', 'claims', 'out', 'previous'] as const).find((flag) => flags[flag] !== undefined);
  if (unused)
    throw new InputError(`--${unused} goes only with --write-expected. To measure policies, use "reserves run".`);

  const { results, warnings } = await measureFile(configuration, month);
  const { decimals } = configuration;
  const workbook = flags.xlsx && resolve(flags.xlsx);
  if (workbook) {
    if (
      !/\.xlsx$/i.test(workbook) ||
      workbook === configuration.locate(new Sources(configuration.ifrs17, configuration.locate).inputName(month))
    )
      throw new InputError('--xlsx needs a name that ends in .xlsx, and is not that of the input file.');
    const { writePack } = await import('../../src/report/ifrs17/write-pack.js');
    await writing(workbook, () => writePack({ ...configuration, results, warnings }, workbook));
  }
  const summary = summarise(results, decimals);
  const all = [...(results.not_actual.length > 0 ? [notActualInWords(results)] : []), ...warnings];
  if (flags.json) {
    const groups = Object.fromEntries(results.groups.map((own) => [own.name, groupInFull(own, decimals)]));
    printJson({ ...summary, groups, warnings: all, workbook });
    return;
  }
  const rows = Object.entries(summary.groups).map(([name, { model, closing, statement }]) => [
    name,
    model,
    ...[closing.csm, closing.loss_component, closing.liability, statement.revenue, statement.profit].map(withThousands),
  ]);
  print(
    ...totalLines(summary),
    ...table([['Group', 'Model', 'CSM', 'Loss component', 'Liability', 'Revenue', 'Profit'], ...rows], 2),
    ...(rows.some(([, model]) => model === 'held')
      ? ["A held group has its reinsurer's signs: its liability is our asset, and its profit our cost."]
      : []),
    ...all.map((warning) => `Warning: ${warning}`),
    ...(workbook ? [`Pack: ${workbook}`] : []),
  );
}

import { accessSync, constants, existsSync, statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { forPeriod, lastMonth } from '../calendar/period.js';
import { asRegister } from '../claims/register/read-register.js';
import { type Configuration, loadConfiguration } from '../configuration/configuration.js';
import { withCurves } from '../configuration/curves.js';
import { exchangeRatesOf } from '../configuration/exchange-rates.js';
import type { Settings } from '../configuration/schema.js';
import { explanationOf, isExplained, systemCodeOf, unreadable } from '../errors.js';
import { readAuditLog } from '../record/audit-log.js';
import { accessAdvice, deniedPaths, strayPaths } from '../record/folder-access.js';
import { acknowledgedBreaks } from '../record/log-breaks.js';
import { logFaults, runFaults } from '../record/record-faults.js';
import { listRuns } from '../record/staleness.js';
import { activeTokens } from '../record/tokens.js';
import { companionFiles } from './arrival.js';
import { Outbox } from './outbox.js';
import { skippedPeriods } from './timetable.js';
import { webhookUrl } from './webhook.js';

/** Each text of a `fault` or a `note` says what to do about it. Only a fault fails the check. */
export interface Diagnosis {
  readonly check: 'configuration' | 'portfolio' | 'database' | 'folder' | 'log' | 'runs' | 'redis';
  readonly result: 'ok' | 'note' | 'fault';
  readonly text: string;
}

type Found = Pick<Diagnosis, 'result' | 'text'>;

const LEAST_FREE_MEGABYTES = 200;
const [ok, note, fault] = (['ok', 'note', 'fault'] as const).map(
  (result) =>
    (text: string): Found => ({ result, text }),
);

/** What a check throws is its fault. */
async function attempt(check: () => Found[] | Promise<Found[]>, as = fault): Promise<Found[]> {
  try {
    return await check();
  } catch (error) {
    if (!isExplained(error)) throw error;
    return [as(explanationOf(error).replace(/ "reserves doctor" says.*/, ''))];
  }
}

async function checkSettings(configuration: Configuration): Promise<Found[]> {
  const { settings, assumptions, path } = configuration;
  const { schedule, webhook, portfolio, gates } = settings;
  const unsourced = schedule && !portfolio.file && !portfolio.postgres;
  return [
    ok(`${path} loads. Bases: ${assumptions.bases.length}; products: ${assumptions.products.length}.`),
    ...assumptions.warnings.map(note),
    // Last month's curve may not be out yet.
    ...(await attempt(() => withCurves(configuration, lastMonth()).then(() => []), note)),
    ...(settings.exchange_rates
      ? await attempt(() => exchangeRatesOf(configuration, lastMonth()).then(() => []), note)
      : []),
    ...(unsourced ? [fault('A schedule needs portfolio.file or portfolio.postgres.')] : []),
    ...(await attempt(() => (schedule ? skippedPeriods(schedule).map(note) : []))),
    ...(await attempt(() =>
      webhook && webhookUrl(webhook) ? [ok('The webhook has a URL. Nothing was sent to it.')] : [],
    )),
    ...(gates
      ? []
      : [note('There are no gates, so a wrong extract still exits with 0. Add "gates: {}" to hold it for review.')]),
  ];
}

function checkExtract(what: string, template: string): Found[] {
  const path = forPeriod(template, lastMonth());
  try {
    accessSync(path, constants.R_OK);
    return [ok(`The ${what} ${path} is there. "reserves check" shows how it is read.`)];
  } catch (error) {
    const isAwaited = systemCodeOf(error) === 'ENOENT' && existsSync(dirname(template.replace(/\{period}.*/, 'x')));
    if (isAwaited && path !== template) return [note(`The ${what} ${path} has not arrived.`)];
    return [fault(`${unreadable(what, path, error).message} Mend its path in the configuration, or its rights.`)];
  }
}

function checkFolder(out: string): Found[] {
  const unusable = [...new Set([...deniedPaths(out), ...strayPaths(out)])];
  if (unusable.length > 0) {
    const named = unusable.slice(0, 3).join(', ') + (unusable.length > 3 ? ` and ${unusable.length - 3} more` : '');
    return [fault(`This user, or the folder's own, may not use ${named}. ${accessAdvice(out)}`)];
  }
  if (!existsSync(out)) return [ok(`${out} will be made by the first run.`)];
  const { bavail, bsize } = statfsSync(out);
  const free = Math.floor((bavail * bsize) / 2 ** 20);
  const waiting = new Outbox(out).size;
  return [
    free < LEAST_FREE_MEGABYTES
      ? fault(`${out} has only ${free} MB free. Free some, or use "reserves archive".`)
      : ok(`${out} can be written to, and has ${free} MB free. Tokens in use: ${activeTokens(out).length}.`),
    ...(waiting > 0 ? [note(`Events that wait for the webhook: ${waiting}. The service's log says why.`)] : []),
  ];
}

function checkLog(out: string): Found[] {
  const breaks = logFaults(out).map(({ text }) => fault(text));
  const found = [...breaks, ...acknowledgedBreaks(out).map(note)];
  return found.length > 0 ? found : [ok(`The chain is whole. Entries: ${readAuditLog(out).length}.`)];
}

function checkRuns(out: string): Found[] {
  const runs = listRuns(out);
  const found = [
    ...runFaults(runs).map(({ kind, text }) => (kind === 'stale' ? note(text) : fault(text))),
    ...runs
      .filter(({ approval_ended }) => approval_ended === 'lost')
      .map(({ run_id }) =>
        note(`The log has lost the approval of run ${run_id}. Approve it again; or its rerun, if its end is lost too.`),
      ),
    ...runs
      .filter(({ status }) => status === 'interrupted' || status === 'failed')
      .map(({ run_id, status }) => note(`Run ${run_id} is ${status}. Resume it, or cancel it.`)),
  ];
  return found.length > 0 ? found : [ok(`Each run that the log records is there. Runs: ${runs.length}.`)];
}

async function checkDatabase(postgres: Settings['portfolio']['postgres']): Promise<Found[]> {
  if (!postgres) return [];
  const { tryQuery } = await import('../files/postgres/try-query.js');
  return [ok(await tryQuery(postgres, lastMonth().valuationDate))];
}

async function checkQueue(url: string | undefined): Promise<Found[]> {
  if (!url) return [ok('None is named, so a run starts its own or uses worker threads.')];
  const { checkRedis } = await import('../execution/queue/check-redis.js');
  return [ok(await checkRedis(url))];
}

/** Checks all that a close depends on, and changes nothing. One fault does not hide the next. */
export async function diagnose(config: string, out: string, redis: string | undefined): Promise<Diagnosis[]> {
  let portfolio: Settings['portfolio'] | undefined;
  let claims: Settings['claims'];
  let companions: ReturnType<typeof companionFiles> = [];
  const checks: Record<Diagnosis['check'], () => Found[] | Promise<Found[]>> = {
    async configuration() {
      const configuration = await loadConfiguration(config);
      ({ portfolio, claims } = configuration.settings);
      companions = companionFiles(configuration);
      return checkSettings(configuration);
    },
    portfolio: () => [
      ...(portfolio?.file ? checkExtract('portfolio', portfolio.file) : []),
      ...(portfolio?.control ? checkExtract('control file', portfolio.control) : []),
      ...companions.flatMap(({ what, path }) => checkExtract(what, path)),
    ],
    database: async () => [
      ...(await checkDatabase(portfolio?.postgres)),
      ...(await asRegister(() => checkDatabase(claims?.postgres))),
    ],
    folder: () => checkFolder(out),
    log: () => checkLog(out),
    runs: () => checkRuns(out),
    redis: () => checkQueue(redis),
  };
  const all: Diagnosis[] = [];
  for (const [check, run] of Object.entries(checks))
    all.push(...(await attempt(run)).map((found) => ({ check: check as Diagnosis['check'], ...found })));
  return all;
}

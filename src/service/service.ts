import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { closeName } from '../calendar/period.js';
import type { Observer } from '../close/observer.js';
import type { CloseResult } from '../close/run-attempt.js';
import type { Configuration } from '../configuration/configuration.js';
import { InputError, messageOf } from '../errors.js';
import type { ExecutorChoice } from '../execution/choose-executor.js';
import { withThousands } from '../money/money.js';
import { isHeld, RUN_FILES, rejectedRows } from '../record/manifest.js';
import { companyTotalOf, resultsOf } from '../record/run-list.js';
import { SCHEDULER } from '../record/run-request.js';
import { companionFiles } from './arrival.js';
import { Busy, Launcher } from './launcher.js';
import type { Arguments } from './operations.js';
import { type RecordAlert, RecordWatch } from './record-watch.js';
import { Scheduler } from './scheduler.js';
import { Webhook } from './webhook.js';

export interface ServiceOptions extends ExecutorChoice {
  readonly out?: string;
}

/** The unattended side of the product: the schedule, the closes that it and the console start, and the webhook. */
export class Service {
  readonly out: string;
  readonly launcher: Launcher;
  readonly scheduler: Scheduler | undefined;
  readonly webhook: Webhook | undefined;
  /** Where people reach the console, if there is one. */
  url: string | undefined;
  readonly watch: RecordWatch;

  constructor(
    readonly configuration: Configuration,
    { out, redis, local, workers }: ServiceOptions,
    readonly observer: Observer,
  ) {
    const { settings } = configuration;
    const { schedule, portfolio, webhook } = settings;
    if (schedule && !portfolio.file && !portfolio.postgres)
      throw new InputError('A schedule needs portfolio.file or portfolio.postgres.');
    this.out = resolve(out ?? settings.out ?? 'reports');
    this.launcher = new Launcher({ config: configuration.path, out: this.out, redis, local, workers }, observer);
    this.webhook = webhook && new Webhook(webhook, this.out, observer);
    this.url = settings.console.url?.replace(/\/$/, '');
    this.watch = new RecordWatch(this.out, (alert) => this.alert(alert));
    const closer = {
      start: (period: string) =>
        this.close('run', { period, by: SCHEDULER, reason: 'Scheduled close', provenance: { scheduled: true } }),
      resume: (run: string) => this.close('resume', { run, by: SCHEDULER }),
      agreesWithControl: (period: string) =>
        this.launcher.launch('check', { period }).then(
          ({ review }) => review?.length === 0,
          () => false,
        ),
      alert: (period: string, text: string) => this.alert({ text, period }),
    };
    this.scheduler =
      schedule &&
      new Scheduler(
        schedule,
        portfolio,
        this.out,
        closer,
        observer,
        companionFiles(configuration).map(({ path }) => path),
      );
  }

  async start(): Promise<void> {
    await this.scheduler?.start();
    this.watch.start();
  }

  /** Runs a close to its end, and tells the log and the webhook how it went. */
  async close<Name extends 'run' | 'rerun' | 'resume'>(
    name: Name,
    own: Arguments<Name>,
    recorded?: (runId: string) => void,
  ): Promise<CloseResult> {
    let run_id: string | undefined;
    try {
      const result: CloseResult = await this.launcher.launch(name, own, (id) => {
        run_id = id;
        recorded?.(id);
      });
      this.announce(result);
      return result;
    } catch (error) {
      if (error instanceof Busy) throw error;
      const period = 'period' in own ? own.period : undefined;
      const text = `The close${period ? ` of ${period}` : ''} failed: ${messageOf(error)}`;
      this.observer.warn(text, { run_id });
      this.webhook?.send({ event: 'failure', text, run_id, period, status: 'failed', link: this.linkTo(run_id) });
      throw error;
    }
  }

  async stop(): Promise<void> {
    this.watch.stop();
    await Promise.all([this.scheduler?.stop(), this.launcher.stop()]);
    await this.webhook?.close();
  }

  private linkTo(runId: string | undefined): string | undefined {
    return this.url && (runId ? `${this.url}/runs/${runId}` : `${this.url}/`);
  }

  private alert(alert: Partial<RecordAlert> & { text: string }): void {
    const { text, ...about } = alert;
    this.observer.warn(text, about);
    this.webhook?.send({ event: 'alert', ...alert, link: this.linkTo(alert.run_id) });
  }

  private announce(result: CloseResult): void {
    const { run_id, period, period_kind, status, counts, totals, warnings, review = [], directory } = result;
    const reserves = Object.entries(totals).map(([currency, total]) => `${currency} ${withThousands(total.reserve)}`);
    const { company_total, technical_totals } = resultsOf(result);
    const company = companyTotalOf({ totals, company_total });
    if (company) reserves.push(`in all ${company.currency} ${withThousands(company.reserve)}`);
    const sound = review.length > 0 ? 'NEEDS REVIEW' : 'is complete';
    const text = [
      `The close of ${closeName(result)} ${rejectedRows(result) > 0 ? `is INCOMPLETE, with ${rejectedRows(result)} rows rejected` : sound}.`,
      ...review.map((finding) => finding.text),
      `Reserve: ${reserves.join(', ') || 'none'}.`,
      ...(technical_totals
        ? [
            `Technical reserves: ${Object.entries(technical_totals)
              .map(([code, total]) => `${code} ${withThousands(total)}`)
              .join(', ')}.`,
          ]
        : []),
    ].join(' ');
    this.observer[review.length > 0 ? 'warn' : 'info'](text, { run_id });
    this.webhook?.send({
      event: rejectedRows(result) > 0 ? 'rejects' : isHeld(result) ? 'needs_review' : 'success',
      text,
      run_id,
      period,
      period_kind,
      status,
      counts,
      totals,
      company_total,
      technical_totals,
      review,
      warnings: warnings.length,
      warning_texts: warnings,
      link: this.linkTo(run_id) ?? pathToFileURL(join(directory, RUN_FILES.report)).href,
    });
  }
}

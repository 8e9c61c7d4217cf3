import { resolve } from 'node:path';
import type { Observer } from '../close/observer.js';
import type { CloseResult } from '../close/run-attempt.js';
import type { Configuration } from '../configuration/configuration.js';
import { InputError, messageOf } from '../errors.js';
import type { ExecutorChoice } from '../execution/choose-executor.js';
import { withThousands } from '../money/money.js';
import { SCHEDULER } from '../record/run-request.js';
import { Busy, Launcher } from './launcher.js';
import type { Arguments } from './operations.js';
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
  private readonly webhook: Webhook | undefined;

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
    this.webhook = webhook && new Webhook(webhook, observer);
    const closer = {
      start: (period: string) =>
        this.close('run', { period, by: SCHEDULER, reason: 'Scheduled close', provenance: { scheduled: true } }),
      resume: (run: string) => this.close('resume', { run, by: SCHEDULER }),
      alert: (period: string, text: string) => {
        observer.warn(text, { period });
        this.webhook?.send({ event: 'alert', text, period });
      },
    };
    this.scheduler = schedule && new Scheduler(schedule, portfolio, this.out, closer, observer);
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
      this.webhook?.send({ event: 'failure', text, run_id, period, status: 'failed' });
      throw error;
    }
  }

  async stop(): Promise<void> {
    await Promise.all([this.scheduler?.stop(), this.launcher.stop()]);
    await this.webhook?.close();
  }

  private announce({ run_id, period, status, counts, totals, warnings }: CloseResult): void {
    const reserves = Object.entries(totals).map(([currency, total]) => `${currency} ${withThousands(total.reserve)}`);
    const outcome = counts.rejected > 0 ? `is INCOMPLETE, with ${counts.rejected} rows rejected` : 'is complete';
    const text = `The close of ${period} ${outcome}. Reserve: ${reserves.join(', ') || 'none'}.`;
    this.observer.info(text, { run_id });
    const event = counts.rejected > 0 ? 'rejects' : 'success';
    this.webhook?.send({ event, text, run_id, period, status, counts, totals, warnings: warnings.length });
  }
}

import { randomUUID } from 'node:crypto';
import type { Observer } from '../close/observer.js';
import type { WebhookSettings } from '../configuration/service-schema.js';
import { explanationOf, InputError, systemCodeOf } from '../errors.js';
import { type Letter, Outbox } from './outbox.js';

export interface WebhookEvent {
  readonly event: 'success' | 'needs_review' | 'rejects' | 'failure' | 'alert';
  /** In whole sentences, under the name that chat services display. */
  readonly text: string;
  readonly [detail: string]: unknown;
}

const ANSWER_MILLISECONDS = 10_000;
const LONGEST_PAUSE_MILLISECONDS = 5 * 60_000;
const KEPT_DAYS = 14;

/** The URL is never quoted back. */
export function webhookUrl({ url, url_env }: WebhookSettings): URL {
  const text = url ?? process.env[url_env as string] ?? '';
  if (/^https?:/.test(text) && URL.canParse(text)) return new URL(text);
  throw new InputError(`${url_env ?? 'webhook.url'} must hold the webhook's URL.`);
}

/** Posts events as JSON until each is taken. Sending never throws, nobody waits for it, and the URL is never logged. */
export class Webhook {
  readonly outbox: Outbox;
  private readonly url: URL;
  private readonly headers: Record<string, string> = { 'content-type': 'application/json' };
  /** By letter. A restart forgets them, and so tries every letter at once. */
  private readonly failures = new Map<string, { count: number; nextTry: number }>();
  private readonly timer: NodeJS.Timeout;
  private round: Promise<void> | undefined;
  private closing = false;

  constructor(
    private readonly settings: WebhookSettings,
    out: string,
    private readonly observer: Observer,
  ) {
    this.url = webhookUrl(settings);
    const { username, password } = this.url;
    if (username)
      this.headers.authorization = `Basic ${Buffer.from(decodeURIComponent(`${username}:${password}`)).toString('base64')}`;
    this.url.username = this.url.password = '';
    this.outbox = new Outbox(out);
    this.timer = setInterval(() => this.deliverWhatIsDue(), 1000).unref();
  }

  send(event: WebhookEvent): void {
    const id = randomUUID();
    this.outbox.put(id, { id, ...event, at: new Date().toISOString() });
    void this.deliverWhatIsDue();
  }

  /** Delivers what it can at once. The rest waits for the next start. */
  async close(): Promise<void> {
    clearInterval(this.timer);
    this.closing = true;
    await this.round;
    await this.deliverWhatIsDue();
  }

  private deliverWhatIsDue(): Promise<void> {
    this.round ??= this.outbox
      .withLetters(async (letters) => {
        for (const letter of letters) {
          const isDue = (this.failures.get(letter.name)?.nextTry ?? 0) <= Date.now();
          if (isDue && !(await this.deliver(letter)) && this.closing) return;
        }
      })
      .catch((error) => this.observer.warn(`The webhook's outbox failed: ${explanationOf(error)}`))
      .finally(() => (this.round = undefined));
    return this.round;
  }

  /** The first `attempts` are 1, 3, 9 … seconds apart, and the rest five minutes. */
  private async deliver(letter: Letter): Promise<boolean> {
    const problem = await this.post(JSON.stringify(letter.body));
    const count = (this.failures.get(letter.name)?.count ?? 0) + 1;
    const pause = count < this.settings.attempts ? 1000 * 3 ** (count - 1) : LONGEST_PAUSE_MILLISECONDS;
    // Set first, so that a letter which cannot be discarded is not posted every second.
    this.failures.set(letter.name, { count, nextTry: Date.now() + Math.min(pause, LONGEST_PAUSE_MILLISECONDS) });
    const isTooOld = Date.now() > Number.parseInt(letter.name, 10) + KEPT_DAYS * 86_400_000;
    if (problem) this.observer.warn(`The webhook failed (${problem}); ${isTooOld ? 'giving up' : 'trying again'}`);
    if (problem && !isTooOld) return false;
    this.outbox.discard(letter);
    this.failures.delete(letter.name);
    return !problem;
  }

  private async post(body: string): Promise<string | undefined> {
    try {
      const signal = AbortSignal.timeout(ANSWER_MILLISECONDS);
      const response = await fetch(this.url, {
        method: 'POST',
        headers: this.headers,
        body,
        redirect: 'manual',
        signal,
      });
      await response.body?.cancel();
      return response.ok ? undefined : `status ${response.status}`;
    } catch (error) {
      return systemCodeOf((error as Error).cause) ?? (error as Error).name;
    }
  }
}

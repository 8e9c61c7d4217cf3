import * as z from 'zod';
import { PERIOD_MONTHS } from '../calendar/period.js';
import { flag, keysOf, oneOf, pattern, section, text, timeZone, urlVariable, whole } from '../files/yaml/scalars.js';

const close = section({
  kind: keysOf(PERIOD_MONTHS),
  cron: text.default('0 1 1 * *'),
  period: oneOf(['just_ended', 'current']).default('just_ended'),
});

export const scheduleSchema = section({
  time_zone: timeZone,
  closes: z.array(close).min(1, 'needs at least one close.'),
  wait_minutes: whole(0, 100_000).default(360),
  settle_seconds: whole(0, 86_400).default(30),
  catch_up_from: pattern(/^\d{4}-(0[1-9]|1[0-2])$/, 'a month such as 2025-10').optional(),
});

export const webhookSchema = section({
  url: pattern(/^https?:\/\/\S+$/, 'an http or https URL').optional(),
  url_env: urlVariable.optional(),
  attempts: whole(1, 10).default(5),
}).refine(({ url, url_env }) => Boolean(url) !== Boolean(url_env), 'needs one of url and url_env.');

export const consoleSchema = section({
  upload_mb: whole(1, 100_000).default(1024),
  behind_https: flag,
  url: pattern(/^https?:\/\/[^\s/?#@]+\/?$/, 'an address such as https://reserves.example.com').optional(),
});

export type ScheduleSettings = z.output<typeof scheduleSchema>;
export type ScheduledClose = z.output<typeof close>;
export type WebhookSettings = z.output<typeof webhookSchema>;

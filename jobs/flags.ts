import { InvalidArgumentError, Option } from 'commander';

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

/** The flags that several commands share. */
export const FLAGS = {
  period: () =>
    new Option('--period <period>', '2025-12, 2025-Q4 or 2025; valued at its last day').makeOptionMandatory(),
  anyPeriod: () => new Option('--period <period>', 'the period to read the portfolio at (default: last month)'),
  config: () => new Option('--config <file>', 'the configuration (default: RESERVES_CONFIG, else config/close.yaml)'),
  portfolio: () => new Option('--portfolio <file>', "the portfolio, in place of the configuration's"),
  control: () => new Option('--control <file>', "the control file, in place of the configuration's"),
  claims: () => new Option('--claims <file>', "the claims register, in place of the configuration's"),
  reported: () => new Option('--reported <file>', "the old system's reserves by policy, for a parallel run"),
  out: () => new Option('--out <dir>', 'where runs are kept (default: RESERVES_OUT, else reports)'),
  redis: () => new Option('--redis <url>', 'the Redis server (default: REDIS_URL)'),
  local: () => new Option('--local', 'use worker threads, not Redis').conflicts('redis'),
  workers: () =>
    new Option(
      '--workers <n>',
      'workers that this machine adds (default: by its cores and the portfolio size)',
    ).argParser(wholeNumber(0, 256)),
  coverage: () => new Option('--coverage <name>', "the rider's row, where the policy has several"),
  by: () => new Option('--by <name>', 'who is acting, for the log (default: RESERVES_USER, else the system user)'),
  reason: () => new Option('--reason <text>', 'why, for the log'),
  requiredReason: () => new Option('--reason <text>', 'why, for the log').makeOptionMandatory(),
  previous: () =>
    new Option('--previous <run>', "the run to explain the movement from, or none (default: the previous period's)"),
  template: () =>
    new Option('--template <name>', "a market's products and bases, with example rates").choices(['indonesia']),
  json: () => new Option('--json', 'print one JSON value'),
} as const;

export interface Flags {
  readonly period: string;
  readonly config?: string;
  readonly portfolio?: string;
  readonly control?: string;
  readonly claims?: string;
  readonly reported?: string;
  readonly out?: string;
  readonly redis?: string;
  readonly local?: boolean;
  readonly workers?: number;
  readonly coverage?: string;
  readonly by?: string;
  readonly reason?: string;
  readonly previous?: string;
  readonly json?: boolean;
}

// Flags win over the environment, which wins over the file.

export function configPath(flags: Pick<Flags, 'config'>): string {
  return flags.config || process.env.RESERVES_CONFIG || 'config/close.yaml';
}

export function outFolder(flags: Pick<Flags, 'out'>): string | undefined {
  return flags.out || process.env.RESERVES_OUT || undefined;
}

export function redisUrl(flags: Pick<Flags, 'redis'>): string | undefined {
  return flags.redis || process.env.REDIS_URL || undefined;
}

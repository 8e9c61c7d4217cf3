import { periodNamed, periodText } from '../calendar/period.js';
import type { Manifest } from '../record/manifest.js';

// No one way of quoting suits cmd, PowerShell and a Unix shell. So text is bare or in double quotes only where all three
// read it alike, and is otherwise given in hexadecimal.

const BARE = /^[A-Za-z0-9][\w/-]*$/;
const QUOTABLE = /^[A-Za-z0-9][\w/.:#' -]*$/;

const quoted = (text: string): string => (BARE.test(text) ? text : `"${text}"`);

/** The folder is on the machine that made the run, so that machine's quoting serves. */
function quotedPath(path: string): string {
  if (/^[\w/.-]+$/.test(path)) return path;
  return process.platform === 'win32' ? `"${path}"` : `'${path.replaceAll("'", `'\\''`)}'`;
}

/** The command that explains one policy of a run, from that run's archive in the folder `out`. */
export function explainCommand(
  { id, coverage }: { readonly id: string; readonly coverage: string },
  { run_id, period, period_kind }: Pick<Manifest, 'run_id' | 'period' | 'period_kind'>,
  out: string,
): string {
  const isPlain = QUOTABLE.test(id) && (coverage === '' || QUOTABLE.test(coverage));
  const written = (text: string): string => (isPlain ? quoted(text) : `x${Buffer.from(text).toString('hex')}`);
  const words = [
    `reserves explain ${written(id)}`,
    coverage && `--coverage ${written(coverage)}`,
    !isPlain && '--hex',
    `--period ${periodText(periodNamed(period, period_kind))} --run ${run_id} --out ${quotedPath(out)}`,
  ];
  return words.filter(Boolean).join(' ');
}

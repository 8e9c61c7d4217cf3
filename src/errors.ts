/** A mistake in the command, the configuration or an input file. The user can mend it; exit code 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** Sound input, from someone who may not give it. */
export class NotAllowed extends InputError {}

/** The action needs a reason. The command line adds the name of its flag. */
export class ReasonNeeded extends InputError {}

/** The run could not finish, for a cause that the message states; exit code 1. */
export class RunFailure extends Error {
  override readonly name = 'RunFailure';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Like `messageOf`, but a refused permission says what to do. */
export function explanationOf(error: unknown): string {
  const { code = '', path } = (error ?? {}) as NodeJS.ErrnoException;
  if (!path || !['EACCES', 'EPERM', 'EBUSY'].includes(code)) return messageOf(error);
  const cause = process.platform === 'win32' ? ', or another program has it open' : '';
  return `This user may not use ${path}${cause}. "reserves doctor" says how to mend that.`;
}

export function systemCodeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Its message says what happened. Any other error is a bug, and needs its stack. */
export function isExplained(error: unknown): boolean {
  return error instanceof InputError || error instanceof RunFailure || systemCodeOf(error) !== undefined;
}

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'this user may not read it',
  EPERM: 'this user may not read it',
  EBUSY: 'another program has locked it',
};

export function unreadable(what: string, path: string, error: unknown): InputError {
  const problem = FILE_PROBLEMS[systemCodeOf(error) ?? ''] ?? messageOf(error);
  return new InputError(`Cannot read the ${what} ${path}: ${problem}.`);
}

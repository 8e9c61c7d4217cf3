import { actorOr } from '../../src/record/run-request.js';
import { addToken, type Role, readTokens, revokeToken } from '../../src/record/tokens.js';
import type { Flags } from '../flags.js';
import { places } from '../places.js';
import { print, printJson, table } from '../terminal/print.js';

export async function add(name: string, flags: Flags & { role: Role }): Promise<void> {
  const token = await addToken(places(flags).out, name, flags.role, actorOr(flags.by));
  if (flags.json) printJson({ name, role: flags.role, token });
  else {
    process.stderr.write(`The ${flags.role} token of ${name}. It is shown only this once:\n`);
    print(token);
  }
}

export function list(flags: Flags): void {
  const tokens = readTokens(places(flags).out).map(({ sha256, ...shown }) => shown);
  const rows = tokens.map(({ name, role, created_at, revoked_at }) => [name, role, created_at, revoked_at ?? '']);
  if (flags.json) printJson(tokens);
  else print(...table([['Name', 'Role', 'Created', 'Revoked'], ...rows], 4));
}

export async function revoke(name: string, flags: Flags): Promise<void> {
  await revokeToken(places(flags).out, name, actorOr(flags.by));
  if (flags.json) printJson({ name, revoked: true });
  else print(`The token of ${name} is revoked.`);
}

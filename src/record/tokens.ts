import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, RunFailure } from '../errors.js';
import { asJson, makeFolderAndParents, readJson, replaceFile } from '../files/disk.js';
import { sha256 } from '../files/hashes.js';
import { decideAndLog } from './audit-log.js';
import { isSameActor, SCHEDULER } from './run-request.js';

/** Each may do all that the one before it may. */
export const ROLES = ['viewer', 'operator', 'approver'] as const;
export type Role = (typeof ROLES)[number];

/** The token itself is 256 random bits and is never stored, so a plain hash is enough. */
export interface TokenRecord {
  readonly name: string;
  readonly role: Role;
  readonly sha256: string;
  readonly created_at: string;
  readonly revoked_at?: string;
}

export const TOKENS = 'tokens.json';

const pathIn = (out: string): string => join(out, TOKENS);

export function readTokens(out: string): TokenRecord[] {
  const stored = readJson<{ tokens?: TokenRecord[] }>(pathIn(out))?.tokens;
  if (!stored && existsSync(pathIn(out)))
    throw new RunFailure(`${pathIn(out)} is damaged. Restore it, or remove it and add the tokens again.`);
  return stored ?? [];
}

export function activeTokens(out: string): TokenRecord[] {
  return readTokens(out).filter(({ revoked_at }) => !revoked_at);
}

export function mayAct(role: Role, needed: Role): boolean {
  return ROLES.indexOf(role) >= ROLES.indexOf(needed);
}

function writeTokens(out: string, tokens: readonly TokenRecord[]): void {
  replaceFile(pathIn(out), asJson({ format: 1, tokens }));
}

export async function addToken(out: string, name: string, role: Role, by: string): Promise<string> {
  if (!/^[\p{L}\p{N}][\p{L}\p{N} .@_'-]{0,63}$/u.test(name) || name !== name.trim() || isSameActor(name, SCHEDULER)) {
    throw new InputError(`A token's name is up to 64 letters, digits, spaces and . @ _ ' -, and is not ${SCHEDULER}.`);
  }
  const token = `rsv_${randomBytes(32).toString('base64url')}`;
  makeFolderAndParents(out);
  await decideAndLog(out, () => {
    if (activeTokens(out).some((each) => isSameActor(each.name, name)))
      throw new InputError(`${name} has a token already. Revoke it first.`);
    writeTokens(out, [...readTokens(out), { name, role, sha256: sha256(token), created_at: new Date().toISOString() }]);
    return { action: 'token_added', actor: by, details: { name, role } };
  });
  return token;
}

export async function revokeToken(out: string, name: string, by: string): Promise<void> {
  await decideAndLog(out, () => {
    const tokens = readTokens(out);
    const index = tokens.findIndex((each) => !each.revoked_at && isSameActor(each.name, name));
    if (index < 0) throw new InputError(`${name} has no token. "reserves token list" shows them.`);
    writeTokens(out, tokens.with(index, { ...tokens[index], revoked_at: new Date().toISOString() }));
    return { action: 'token_revoked', actor: by, details: { name: tokens[index].name } };
  });
}

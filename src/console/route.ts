import type { FastifyReply, FastifyRequest } from 'fastify';
import type * as z from 'zod';
import type { Role } from '../record/tokens.js';
import type { Backend } from './backend.js';

export interface User {
  readonly name: string;
  readonly role: Role;
  /** Present if the user signed in on the page: the secret that each of its forms must send back. */
  readonly formSecret?: string;
}

export interface Call<Input> {
  readonly backend: Backend;
  readonly user: User;
  /** The query of a GET or the body of a POST, checked against the route's schema. */
  readonly input: Input;
  readonly params: Readonly<Record<string, string>>;
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
}

/** A route cannot be declared without the least role that may use it. */
export interface Route<Input = never> {
  readonly method: 'GET' | 'POST';
  readonly url: string;
  readonly role: Role | 'anyone';
  /** For the OpenAPI document. */
  readonly summary?: string;
  readonly answer?: { readonly status: number; readonly type?: string; readonly schema?: z.ZodType };
  readonly input?: z.ZodType<Input>;
  /** The body is a file, which the route reads as a stream. */
  readonly upload?: 'raw' | 'form';
  handle(call: Call<Input>): unknown;
}

export function route<Input = undefined>(declared: Route<Input>): Route<unknown> {
  return declared;
}

export class Refusal extends Error {
  constructor(
    readonly statusCode: number,
    message: string,
  ) {
    super(message);
  }
}

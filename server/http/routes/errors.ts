import type { ErrorRequestHandler } from 'express';
import { type core, ZodError } from 'zod';
import { type FieldMistake, InputError, type Mistake } from '../../../shared/input-error.ts';
import { LIMITS } from '../../../shared/limits.ts';

const MOST_NAMED_FIELDS = 5;

type Failure = Error & { status?: number; type?: string; mistake?: Mistake };

export const answerError: ErrorRequestHandler = (error, _request, response, next) => {
  if (response.headersSent) return next(error);
  const [status, message, mistake] = explain(error);
  response.status(status).json({ error: message, mistake });
};

function explain(error: Failure): [status: number, message: string, mistake?: Mistake] {
  if (error instanceof ZodError) {
    const issues = error.issues.slice(0, MOST_NAMED_FIELDS);
    const faults = issues.map(({ path, message }) => `${path.join('.') || 'body'}: ${message}`);
    return [400, `${faults.join('; ')}.`, { kind: 'fields', fields: issues.map(mistakeIn) }];
  }
  if (error instanceof InputError) return [400, error.message, error.mistake];
  if (error.type === 'entity.parse.failed') return [400, `The body is not JSON: ${error.message}.`];
  if (error.type === 'entity.too.large') {
    const mostBytes = LIMITS.requestBytes;
    return [413, `The body is over ${mostBytes} bytes.`, { kind: 'too-large', mostBytes }];
  }
  if (error.status && error.status < 500) return [error.status, error.message, error.mistake];
  return [500, `The server failed: ${error.message}`];
}

function mistakeIn(issue: core.$ZodIssue): FieldMistake {
  const field = String(issue.path[0] ?? '');
  if (issue.code === 'too_small' || issue.code === 'too_big') {
    const wants =
      issue.origin === 'array' ? 'items' : issue.origin === 'string' ? 'letters' : 'value';
    if (issue.code === 'too_big') return { field, wants, most: Number(issue.maximum) };
    return { field, wants, least: Number(issue.minimum) };
  }
  if (issue.code === 'invalid_type' && issue.expected === 'int')
    return { field, wants: 'whole number' };
  if (issue.code === 'invalid_type' && issue.expected === 'number')
    return { field, wants: 'number' };
  return { field, wants: 'other', said: issue.code === 'custom' ? issue.message : undefined };
}

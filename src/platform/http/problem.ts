import { STATUS_CODES } from 'node:http';
import { HttpException, HttpStatus } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { InputError, LimitError, type InputIssue } from '../../engine/core/input-error.js';
import { isDatabaseAway, isRowGone } from '../database/database.js';

const MAX_LENGTH = 20_000;

class ProblemIssue implements InputIssue {
  @ApiProperty({ description: 'The field or the line', example: 'params.cacheSize' })
  path!: string;

  @ApiProperty({ description: 'What was expected' })
  message!: string;
}

/** An RFC 9457 problem document. */
export class Problem {
  @ApiProperty({ example: 'about:blank' })
  type!: string;

  @ApiProperty()
  title!: string;

  @ApiProperty()
  status!: number;

  @ApiProperty()
  detail!: string;

  @ApiPropertyOptional({ type: [ProblemIssue] })
  errors?: readonly ProblemIssue[];
}

/** A 429 that says when to come back. */
export class TooManyRequests extends HttpException {
  constructor(
    message: string,
    readonly retryAfterSeconds: number,
  ) {
    super(message, HttpStatus.TOO_MANY_REQUESTS);
  }
}

/** An error may quote its input, which may be megabytes long. */
function cut(text: string): string {
  return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text;
}

export function toProblem(error: unknown): Problem {
  const problem = (status: number, detail: string): Problem => ({
    type: 'about:blank',
    title: STATUS_CODES[status] ?? 'Error',
    status,
    detail,
  });
  if (error instanceof InputError) {
    const status = error instanceof LimitError ? 413 : 400;
    const errors = error.issues.map(({ path, message }) => ({
      path: cut(path),
      message: cut(message),
    }));
    return { ...problem(status, cut(error.message)), errors };
  }
  if (error instanceof HttpException) return problem(error.getStatus(), error.message);
  if (isRowGone(error)) return problem(404, 'What the request names has just been deleted.');

  // Express's own errors, such as a malformed body, carry their status.
  const { status = 500, message = '' } = Object(error) as Partial<Error & Problem>;
  if (status >= 400 && status < 500) return problem(status, message);
  return isDatabaseAway(error)
    ? problem(503, 'The database cannot serve this now. Try again shortly.')
    : problem(500, "Something went wrong on our side. The server's log has the cause.");
}

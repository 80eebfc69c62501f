import type { Diagnostic, Severity, Span } from '../language/source';

/** Syntax nodes are their own spans; a diagnostic must not keep the tree alive or send it to another thread. */
export function plainSpan({ file, start, end }: Span): Span {
  return { file, start, end };
}

/** A fault in the user's model. Not an Error, whose stack trace would cost more than the evaluation did. */
export class ModelError {
  constructor(
    readonly code: string,
    readonly message: string,
    readonly span: Span,
  ) {}

  /** Nothing more is attempted after a limit. */
  get isFatal(): boolean {
    return this.code === 'limit';
  }

  toDiagnostic(severity: Severity): Diagnostic {
    return { severity, code: this.code, message: this.message, span: plainSpan(this.span) };
  }
}

export function limitError(subject: string, limit: number, span: Span): ModelError {
  return new ModelError('limit', `${subject}: the limit is ${limit.toLocaleString('en-US')}.`, span);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function noValueInCommands(name: string, span: Span): ModelError {
  const message = `${name} changes with time, so it cannot be read here. A value can have a name, as in 'var last = x(1)'.`;
  return new ModelError('variable-not-allowed', message, span);
}

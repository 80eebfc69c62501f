// `var x(t) for t in [0, T]`, and the uses of such a function.

import { referenceOf } from '../nodes';
import type { Expression, Identifier, Reference, Statement, VarDeclaration } from '../syntax';
import { closeBracket, expectName, openBracket, unexpected } from './expect';
import { parseValue } from './expressions';
import { parseInterval } from './indexing';
import { finishReference } from './operands';
import type { Parser } from './parser';

const ARGUMENT = /\(\s*[\p{L}_][\p{L}\d_]*\s*\)/uy;

/** The `(t)` after a name that is being declared. */
export function acceptArgument(parser: Parser, { name }: VarDeclaration): Identifier | undefined {
  ARGUMENT.lastIndex = parser.start;
  if (!parser.textbook || parser.lineBreak || !ARGUMENT.test(parser.source)) return undefined;
  parser.next();
  parser.mention();
  const argument = expectName(parser);
  parser.next();
  parser.context.unknownFunctions.add(name.name);
  return argument;
}

export function atSpan(parser: Parser): boolean {
  return parser.keyword === 'var' && parser.atWord('for') && parser.peek().kind === 'name';
}

/** Gives each function its span. The first span of a problem declares the time too. */
export function parseSpan(parser: Parser, functions: Map<VarDeclaration, Identifier>, into: Statement[]): void {
  const [[first, argument]] = functions;
  if (!atSpan(parser)) {
    const [name, time] = [first.name.name, argument.name];
    const message = `An unknown function needs its span, as in 'var ${name}(${time}) for ${time} in [0, 1]'. An indexed name is declared with braces, as in var ${name}{1..3}.`;
    parser.fail('missing-span', message, parser.span(first.name.start, argument.end + 1));
  }
  parser.next();
  const name = expectName(parser);
  const { context } = parser;
  const isNew = context.time === undefined;
  context.time ??= name.name;
  context.declared.add(name.name);
  const stray = [name, ...functions.values()].find((each) => each.name !== context.time);
  if (stray)
    parser.fail('second-time', `The unknown functions all have one argument, which is '${context.time}'.`, stray);
  const ends = (parser.accept('in') && parseInterval(parser)) || unexpected(parser, "a span such as 'in [0, 1]'");
  const during = { time: referenceOf(name.name, name), from: ends.lower, to: ends.upper };
  for (const declaration of functions.keys()) {
    if (declaration.definition ?? declaration.integrality ?? declaration.in)
      parser.fail(
        'unsupported',
        'An unknown function takes bounds and a unit, but no formula or list of values.',
        declaration,
      );
    declaration.during = during;
  }
  [...functions.keys()][functions.size - 1].end = parser.previousEnd;
  if (isNew) into.push({ kind: 'var', ...parser.spanFrom(name.start), name, during, isTime: true });
}

export function isUnknownFunction({ context, bound }: Parser, name: string): boolean {
  return context.foresight?.unknownFunctions.has(name) === true && !bound.has(name);
}

/** `x`, `x'`, `x[i]'(0)` and the like, with the scanner just past the name. */
export function parseSample(parser: Parser, name: string, start: number): Expression {
  let target: Reference = finishReference(parser, name, start);
  let order = 0;
  while (parser.accept('transpose')) order++;
  if (order > 0 && !target.subscripts && parser.at('[') && parser.start === parser.previousEnd)
    target = finishReference(parser, name, start);
  let time: Expression | undefined;
  if (parser.at('(') && parser.start === parser.previousEnd) {
    const opening = openBracket(parser);
    time = parseValue(parser);
    closeBracket(parser, ')', opening);
  }
  return order === 0 && !time ? target : { kind: 'sample', ...parser.spanFrom(start), target, order, time };
}

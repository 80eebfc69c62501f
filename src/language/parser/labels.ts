import { builtinsOf } from '../builtins';
import { referenceOf } from '../nodes';
import type { Identifier, Indexing, Reference } from '../syntax';
import { endOfLine } from './characters';
import { isUnknownFunction } from './dynamics';
import { acceptAlias } from './entity-functions';
import { expect, expectName } from './expect';
import { parseValue } from './expressions';
import { parseOptionalIndexing } from './indexing';
import { atLabel } from './keywords';
import { lineHasRelation } from './lines';
import type { Parser } from './parser';

const ARGUMENTS_OF_LABEL = /\((?!\d)[\w\u0370-\u03ff₀-₉, .…]+\)[ \t]*(?::=?|=(?![=<>]))/y;

const REDEFINABLE = /^(?:integral|variance|std|cov|columns|huber|normpdf|normcdf)$/;

export interface Label {
  name?: Identifier;
  indexing?: Indexing;
  /** Of `f(x, y) =`, if they are all names. */
  parameters?: Reference[];
}

function hasRelationAfter(parser: Parser, position: number): boolean {
  const mark = parser.mark();
  while (parser.end < position) parser.next();
  const found = lineHasRelation(parser);
  parser.reset(mark);
  return found;
}

/** `f(x, y) =` or `g(x):`. */
function parseFunctionLabel(parser: Parser, isObjective: boolean): Label {
  const { text, source, end, context } = parser;
  ARGUMENTS_OF_LABEL.lastIndex = end;
  if (!parser.at('name') || !ARGUMENTS_OF_LABEL.test(source)) return {};
  const category = builtinsOf('textbook').functions.get(text)?.category;
  if (
    context.declared.has(text) ||
    isUnknownFunction(parser, text) ||
    (category && category !== 'vector' && category !== 'special')
  )
    return {};
  const endOfLabel = ARGUMENTS_OF_LABEL.lastIndex;
  // `sum(w) = 1` is a constraint, but `mean(x, y) = x + y <= 1` names one.
  const isBuiltIn = category !== undefined && !isOwnStatistic(parser, endOfLabel);
  if (isBuiltIn && !isObjective && source[endOfLabel - 1] === '=' && !hasRelationAfter(parser, endOfLabel)) return {};
  const name = parser.takeIdentifier();
  const parameters: Reference[] = [];
  let isCallable = !isBuiltIn && source[endOfLabel - 1] === '=';
  for (; parser.start < endOfLabel; parser.next()) {
    if (parser.at('name')) parameters.push(referenceOf(parser.text, parser.span()));
    else isCallable &&= ['(', ',', ')', '=', ':='].includes(parser.kind);
  }
  context.declared.add(name.name);
  // Of a mere label they mean nothing, but a rename must find them.
  context.mentions.push(...parameters);
  for (const parameter of isCallable ? parameters : []) parser.bound.add(parameter.name);
  return { name, parameters: isCallable ? parameters : undefined };
}

/** `variance(w) = w' * Q * w` is the user's own function, while `variance(w) = 1` is a constraint. */
function isOwnStatistic({ text, source, end }: Parser, endOfLabel: number): boolean {
  const wordsIn = (from: number, to: number): string[] => source.slice(from, to).match(/[\p{L}_][\p{L}\d_]*/gu) ?? [];
  const used = wordsIn(endOfLabel, endOfLine(source, endOfLabel));
  return REDEFINABLE.test(text) && wordsIn(end, endOfLabel).every((parameter) => used.includes(parameter));
}

/** `name:` or `name {…}:`, which a textbook file may leave out. */
export function parseLabel(parser: Parser, isObjective: boolean, mayLackBody = isObjective): Label {
  if (parser.textbook && !atLabel(parser)) return parseFunctionLabel(parser, isObjective);
  const name = parser.at('name') ? parser.takeIdentifier() : expectName(parser);
  acceptAlias(parser, name.name);
  const indexing = parseOptionalIndexing(parser);
  // A start for the dual value cannot change the answer.
  while (!parser.textbook && (parser.accept(':=') || parser.acceptWord('default'))) parseValue(parser);
  parser.context.declared.add(name.name);
  if (!parser.textbook && parser.at(';') && mayLackBody) return { name, indexing };
  if (!parser.textbook && !parser.at(':') && !indexing && !parser.at('end') && !parser.lineBreak) {
    const message = "In AMPL, an objective or a constraint starts with its name and a colon, as in 'cost: …'.";
    parser.fail('missing-name', message, name);
  }
  expect(parser, ':');
  return { name, indexing };
}

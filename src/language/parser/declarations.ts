import type { Expression, Identifier, ParamDeclaration, SetDeclaration, Statement, VarDeclaration } from '../syntax';
import { parseColumnEntry, phraseAt } from './columns';
import { acceptArgument, atSpan, parseSpan } from './dynamics';
import { acceptAlias } from './entity-functions';
import { endStatement, expectName, refuseDecimalComma, unexpected } from './expect';
import { parseExpression, parseValue } from './expressions';
import { noteParam } from './includes';
import { parseContainer, parseInterval, parseOptionalIndexing } from './indexing';
import type { Parser } from './parser';
import { ATTRIBUTE_WORDS } from './products';
import { isRelation } from './tokens';
import { acceptConversion, acceptNamedUnit } from './units';

type Entity = SetDeclaration | ParamDeclaration | VarDeclaration;

/** Reads `<` as `<=` in a textbook file; AMPL has no such constraint. */
export function weakenRelation(parser: Parser, relation: '<' | '>'): '<=' | '>=' {
  const weak = relation === '<' ? '<=' : '>=';
  const reason = 'a strict inequality may have no optimum';
  if (parser.textbook) parser.warn('strict-inequality', `'${relation}' is read as '${weak}': ${reason}.`);
  else parser.context.error('strict-inequality', `Write '${weak}' for '${relation}': ${reason}.`, parser.span());
  return weak;
}

/** The value after the current token, which names an attribute that may be given once. */
function parseOnce(parser: Parser, earlier: Expression | undefined, attribute: string, parse = parseValue): Expression {
  if (earlier) parser.fail('duplicate-attribute', `This declaration already has ${attribute}.`);
  parser.next();
  return parse(parser);
}

function acceptUnitOf(parser: Parser, entity: VarDeclaration | ParamDeclaration): boolean {
  const { start } = parser;
  const unit = parser.at('in') ? acceptNamedUnit(parser) : acceptConversion(parser);
  if (unit && entity.unit)
    parser.fail('duplicate-attribute', 'This declaration already has a unit.', parser.spanFrom(start));
  if (unit) entity.unit = unit;
  return unit !== undefined;
}

function parseVarAttribute(parser: Parser, variable: VarDeclaration): boolean {
  const kind = parser.kind === '<' || parser.kind === '>' ? weakenRelation(parser, parser.kind) : parser.kind;
  if (kind === '>=') variable.lower = parseOnce(parser, variable.lower, 'a lower bound');
  else if (kind === '<=') variable.upper = parseOnce(parser, variable.upper, 'an upper bound');
  else if (kind === ':=') variable.initial = parseOnce(parser, variable.initial, 'a start value');
  else if (kind === '=') variable.definition = parseOnce(parser, variable.definition, 'a definition');
  else if (acceptUnitOf(parser, variable)) return true;
  else if (kind === 'in') parseVarDomain(parser, variable);
  else if (kind !== 'name') return false;
  else if (parser.text === 'default') variable.default = parseOnce(parser, variable.default, 'a default');
  else if (parser.text === 'integer' || parser.text === 'binary') {
    variable.integrality = { file: parser.file, start: parser.start, end: parser.end, type: parser.text };
    parser.next();
  } else if (parser.textbook || parser.peek().kind === ':') return false;
  else if (parser.text === 'suffix') parser.unsupported("'suffix' phrases in a variable's declaration");
  else return parseColumnEntry(parser, variable);
  return true;
}

function parseVarDomain(parser: Parser, variable: VarDeclaration): void {
  const start = parser.start;
  parser.next();
  const interval = parseInterval(parser);
  if (interval ? (variable.lower ?? variable.upper) : variable.in) {
    parser.fail('duplicate-attribute', 'This declaration already has bounds.', parser.spanFrom(start));
  }
  if (!interval) {
    const set = parseValue(parser);
    if (set.kind !== 'infinite-set') variable.in = set;
    else {
      if (set.members === 'integer') variable.integrality = { ...parser.spanFrom(set.start), type: 'integer' };
      if (set.ends && (variable.lower ?? variable.upper)) parser.unsupported("Bounds beside 'in integer'", set);
      if (set.ends?.lowerIsStrict || set.ends?.upperIsStrict) parser.unsupported('Open ranges of integers', set);
      variable.lower ??= set.ends?.lower;
      variable.upper ??= set.ends?.upper;
    }
    return;
  }
  if (interval.lowerIsStrict || interval.upperIsStrict) {
    parser.warn('strict-inequality', 'This open interval is read as closed.', parser.spanFrom(start));
  }
  variable.lower = interval.lower;
  variable.upper = interval.upper;
}

function parseParamAttribute(parser: Parser, param: ParamDeclaration): boolean {
  if (acceptUnitOf(parser, param)) return true;
  const { text } = parser;
  const kind = parser.at('within') ? 'in' : parser.kind;
  // A doubled `==` is a condition on the data, where a single `=` defines the value.
  if (kind === ':=' || (kind === '=' && parser.end - parser.start === 1)) {
    param.value = parseOnce(parser, param.value, 'a value', param.type === 'logical' ? parseExpression : parseValue);
  } else if (isRelation(kind) || kind === 'in') {
    parser.next();
    const interval = kind === 'in' ? parseInterval(parser) : undefined;
    if (interval) {
      param.conditions.push({ operator: interval.lowerIsStrict ? '>' : '>=', operand: interval.lower });
      param.conditions.push({ operator: interval.upperIsStrict ? '<' : '<=', operand: interval.upper });
    } else param.conditions.push({ operator: kind, operand: parseValue(parser) });
  } else if (kind !== 'name') return false;
  else if (text === 'default') param.default = parseOnce(parser, param.default, 'a default');
  else if (text === 'integer' || text === 'binary' || text === 'symbolic' || text === 'logical') {
    param.type = text;
    parser.next();
  } else return false;
  return true;
}

function parseSetAttribute(parser: Parser, set: SetDeclaration): boolean {
  if (parser.at('=') || parser.at(':=')) set.value = parseOnce(parser, set.value, 'a value');
  else if (parser.accept('within') || parser.accept('in')) set.within.push(parseContainer(parser));
  else if (parser.atWord('default')) set.default = parseOnce(parser, set.default, 'a default');
  else if (parser.acceptWord('dimen')) {
    if (!parser.at('number') || !Number.isInteger(parser.value) || parser.value < 1 || parser.value > 20) {
      unexpected(parser, 'a whole number from 1 to 20');
    }
    set.dimension = parser.value;
    parser.next();
  } else if (parser.atWord('ordered') || parser.atWord('circular')) {
    set.order = { circular: parser.text === 'circular', reversed: false };
    parser.next();
    if (parser.accept('by')) {
      set.order.reversed = parser.acceptWord('reversed');
      set.order.by = parseContainer(parser);
    }
  } else return false;
  return true;
}

function parseAttribute(parser: Parser, entity: Entity): boolean {
  if (entity.kind === 'var') return parseVarAttribute(parser, entity);
  return entity.kind === 'param' ? parseParamAttribute(parser, entity) : parseSetAttribute(parser, entity);
}

/** The declaration joins `into` at once, so that an error later in it does not make its name unknown. */
function parseHead(
  parser: Parser,
  kind: Entity['kind'],
  start: number,
  into: Statement[],
  functions: Map<VarDeclaration, Identifier>,
): Entity {
  if (kind === 'var' && (parser.at('number') || parser.at('-'))) {
    parser.fail('unexpected-token', "Bounds follow the name, as in 'var x >= 0, <= 1'.");
  }
  const name = expectName(parser);
  const { file, end } = name;
  let entity: Entity;
  if (kind === 'var') entity = { kind, file, start, end, name, indexing: undefined };
  else if (kind === 'param') entity = { kind, file, start, end, name, indexing: undefined, conditions: [] };
  else entity = { kind, file, start, end, name, indexing: undefined, within: [] };
  into.push(entity);
  parser.countNode();
  parser.context.declared.add(name.name);
  parser.rereadAsString();
  acceptAlias(parser, name.name);
  const noteArgument = (): void => {
    const argument = entity.kind === 'var' && !functions.has(entity) && acceptArgument(parser, entity);
    if (argument) functions.set(entity as VarDeclaration, argument);
  };
  noteArgument();
  entity.indexing = parseOptionalIndexing(parser);
  noteArgument();
  if (parser.at('[') || (parser.at('(') && !parser.lineBreak)) {
    parser.fail('unexpected-token', `An indexed name is declared with braces, as in ${kind} ${name.name}{1..3}.`);
  }
  return entity;
}

function refuseLimitsOnDefinition(parser: Parser, variable: VarDeclaration): void {
  const limit = variable.lower ?? variable.upper ?? variable.in ?? variable.integrality;
  if (!variable.definition || !limit) return;
  const message = `'=' makes '${variable.name.name}' a name for a formula, which takes no bounds or type. Write a bound as a constraint, or use ':=' for a start value.`;
  parser.context.error('bounded-definition', message, limit);
}

function atAnotherName(parser: Parser): boolean {
  if (parser.previousKind !== ',' || !parser.at('name') || ATTRIBUTE_WORDS.has(parser.text)) return false;
  if (parser.textbook) return !atSpan(parser);
  if (phraseAt(parser) || parser.text === 'suffix' || parser.lineBreak) return false;
  parser.fail('unexpected-token', `AMPL declares one name in each statement. Give ${parser.quote()} its own.`);
}

/** `set`, `param` or `var`. In `var x, y >= 0, z <= 1`, attributes apply to the run of names before them. */
export function parseEntities(parser: Parser, kind: Entity['kind'], into: Statement[]): void {
  let start = parser.start;
  const isArc = parser.atWord('arc');
  const functions = new Map<VarDeclaration, Identifier>();
  parser.next();
  do {
    const group = [parseHead(parser, kind, start, into, functions)];
    while (parser.accept(',') && atAnotherName(parser))
      group.push(parseHead(parser, kind, parser.start, into, functions));
    const last = group[group.length - 1];
    if (isArc && last.kind === 'var') last.isArc = true;
    while (!atAnotherName(parser) && parseAttribute(parser, last)) {
      refuseDecimalComma(parser);
      parser.accept(',');
    }
    last.end = parser.previousEnd;
    if (last.kind === 'param') noteParam(parser, last);
    if (last.kind === 'var') refuseLimitsOnDefinition(parser, last);
    for (let index = 0; index < group.length - 1; index++) {
      const { name, indexing, start: own } = group[index];
      Object.assign(group[index], last, { name, indexing, start: own });
    }
    start = parser.start;
  } while (atAnotherName(parser));
  if (functions.size > 0) parseSpan(parser, functions, into);
  if (parser.at('name') && !parser.lineBreak && parser.previousKind === 'name' && parser.textbook) {
    unexpected(parser, "',' between names");
  }
  endStatement(parser);
}

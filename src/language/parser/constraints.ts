import { numberOf } from '../nodes';
import type { Span } from '../source';
import { closestWord } from '../spelling';
import type { ConstraintDeclaration, Expression, Identifier, Statement } from '../syntax';
import { openPlace, toComeOf, transshipmentOf } from './columns';
import { joinComplements } from './complements';
import type { SplitRange } from './context';
import { weakenRelation } from './declarations';
import { atStatementEnd, endStatement, refuseDecimalComma, refuseJuxtaposition, unexpected } from './expect';
import { parseValue } from './expressions';
import { parseGoalSubscript } from './goal-subscript';
import { parseIndexing, parseInterval } from './indexing';
import { atClearStatement, atLabel, atSubscriptedGoal, COMMON_KEYWORDS, keywordAt } from './keywords';
import { parseLabel, type Label } from './labels';
import { hasConnective, parseLogic } from './logic';
import { warnOfArrow } from './misreadings';
import { warnOfLeadingNumber } from './numbering';
import type { Parser } from './parser';
import { isRelation, type Token } from './tokens';
import { acceptConversion } from './units';

// prettier-ignore
const KEYWORD_FOR = new Map([
  ['min', 'minimize'], ['minimum', 'minimize'], ['max', 'maximize'], ['maximum', 'maximize'],
  ['st', 'subject'], ['subject', 'subject'], ['variable', 'var'], ['variables', 'var'],
  ['parameter', 'param'], ['parameters', 'param'],
]);

type Mark = Pick<SplitRange, 'at' | 'span'>;
type Relations = ConstraintDeclaration['relations'];

/** A name is made up once all the others are known. */
function unnamed({ file, start, end }: Span): Identifier {
  return { file, start, end, name: '' };
}

export function parseObjective(parser: Parser, maximize: boolean, into: Statement[]): void {
  const keyword = parser.span();
  const over = parser.textbook && atSubscriptedGoal(parser) ? parseGoalSubscript(parser, into) : undefined;
  if (!over) parser.next();
  if (parser.textbook) parser.accept(':');
  let label: Label;
  if (parser.textbook && parser.at('name') && !parser.lineBreak && parser.peek().kind === '=') {
    label = { name: parser.takeIdentifier() };
    parser.next();
  } else label = parseLabel(parser, true);
  const { file, start } = keyword;
  const { name, indexing, parameters } = label;
  const owner = parser.textbook ? undefined : name;
  const terms = [owner && parser.at(';') ? toComeOf(owner.name, owner) : parseValue(parser)];
  const isOpen = owner && (terms[0].kind === 'to-come' || openPlace(parser, terms, owner.name, false));
  const unit = acceptConversion(parser);
  into.push({
    kind: 'objective',
    file,
    start,
    end: parser.previousEnd,
    name: name ?? unnamed(keyword),
    named: name !== undefined,
    indexing,
    maximize,
    over,
    parameters,
    unit,
    opening: isOpen ? 'to-come' : undefined,
    body: terms[0],
  });
  if (isRelation(parser.kind)) {
    const message = `An objective has no ${parser.quote()}. Name it as in 'minimize f: …', and put constraints after 'subject to'.`;
    parser.fail('relation-in-objective', message);
  }
  if (parser.textbook && parser.at(',') && !parser.atTightComma()) parser.next();
  endStatement(parser);
}

/** Refuses a statement that starts with a slip for a keyword, such as `minimze`. */
function refuseMisspeltKeyword(parser: Parser, word: string, span: Span): void {
  if (word.length < 2 || parser.context.declared.has(word)) return;
  const keyword = KEYWORD_FOR.get(word.toLowerCase()) ?? closestWord(word, [...COMMON_KEYWORDS, 'start', 'display']);
  if (keyword === undefined) return;
  const suggestion = keyword === 'subject' ? 'subject to' : keyword;
  // The suggestion stands for both words.
  const second = keyword === 'subject' ? /^[ \t]+too?\b/i.exec(parser.source.slice(span.end, span.end + 8)) : null;
  const marked = { ...span, end: span.end + (second?.[0].length ?? 0) };
  parser.fail(
    'unknown-keyword',
    `${parser.quote(marked)} does not start a statement. Did you mean '${suggestion}'?`,
    marked,
  );
}

/** `Param a = 2` and `subjet to x >= 1` would pass as constraints on products. */
function refuseLeadingWord(parser: Parser): void {
  if (!parser.at('name')) return;
  const { text } = parser;
  const next = parser.peek();
  if (next.kind !== 'name' || next.lineBreak) return;
  // Any short name is close to some keyword.
  if (text.length > 4 || /^(?:var|set)s?$/i.test(text)) refuseMisspeltKeyword(parser, text, parser.span());
}

function failWithoutRelation(parser: Parser, start: number): never {
  if (!atStatementEnd(parser) && !parser.at('end') && !atClearStatement(parser)) {
    refuseJuxtaposition(parser);
    unexpected(parser, "an operator, '<=', '>=' or '='");
  }
  const span = parser.spanFrom(start);
  const word = /^[a-z]+(?=[ \t]+[^-+*/^,\s])|^[a-z]{5,}(?=\s|$)/i.exec(parser.source.slice(start, span.end))?.[0];
  if (word) refuseMisspeltKeyword(parser, word, parser.span(start, start + word.length));
  parser.fail('missing-relation', "A constraint needs '<=', '>=' or '='.", span);
}

/** What follows the first side. */
function parseRelations(
  parser: Parser,
  start: number,
  mayBeBare: boolean,
): { relations: Relations; others: Expression[] } {
  const relations: Relations = [];
  const others: Expression[] = [];
  for (let kind = parser.kind; isRelation(kind); kind = parser.kind) {
    if (kind === '!=') parser.unsupported("Logical constraints ('!=')");
    const isArrow = parser.textbook && kind === '<' && warnOfArrow(parser, start);
    const relation = isArrow ? '<=' : kind === '<' || kind === '>' ? weakenRelation(parser, kind) : kind;
    if (relations.length === 2 || (relations.length === 1 && (relation === '=' || relation !== relations[0]))) {
      parser.fail(
        'bad-range',
        "A range is 'a <= … <= b' or 'a >= … >= b'. Write anything else as separate constraints.",
      );
    }
    relations.push(relation);
    parser.next();
    others.push(parseValue(parser));
  }
  if (parser.textbook && parser.at('in')) {
    const message = "A bound is written 'x in [0, 1]', and a family of constraints '{i in 1..n}: x[i] >= 0'.";
    parser.fail('unexpected-token', message);
  }
  if ((parser.at('and') && !parser.textbook) || parser.at('or') || parser.at('in') || parser.at('not'))
    parser.unsupported(`Logical constraints (${parser.quote()})`);
  if (parser.atWord('suffix') && !parser.lineBreak) parser.unsupported("'suffix' phrases");
  if (relations.length === 0 && !mayBeBare && !parser.at('complements')) failWithoutRelation(parser, start);
  return { relations, others };
}

/** The sides of each constraint that one formula gives: two for `x, y >= 0`. */
function parseFormula(
  parser: Parser,
  isComplement = false,
  mayBeBare = isComplement,
): { sides: Expression[][]; relations: Relations } {
  const start = parser.start;
  parser.awaitingRelation = !isComplement;
  const firsts = [parseValue(parser)];
  while (parser.textbook && !isComplement && parser.at(',') && firsts[firsts.length - 1].kind === 'reference') {
    parser.next();
    firsts.push(parseValue(parser));
  }
  parser.awaitingRelation = false;
  const [test] = firsts;
  if (test.kind === 'iterated' && (test.operator === 'forall' || test.operator === 'exists')) {
    const message = `Logical constraints ('${test.operator}') are not supported. A family is written 'c {i in 1..n}: x[i] >= 0'.`;
    parser.fail('unsupported', message, parser.spanFrom(start));
  }
  // Only brackets let a relation into a side.
  if (test.kind === 'binary' && firsts.length === 1 && !isRelation(parser.kind)) {
    const { operator, left, right } = test;
    if (operator === '<=' || operator === '=' || operator === '>=')
      return { sides: [[left, right]], relations: [operator] };
  }
  if (firsts.length > 1 && firsts[firsts.length - 1].kind !== 'reference') {
    parser.fail(
      'unexpected-token',
      "A list before a relation holds only names, as in 'x, y >= 0'.",
      parser.spanFrom(start),
    );
  }
  if (parser.textbook && parser.at('in') && parser.peek().kind === '[') {
    parser.next();
    const interval = parseInterval(parser);
    if (interval?.upperIsStrict)
      parser.warn('strict-inequality', 'This open interval is read as closed.', parser.previousSpan());
    if (interval)
      return { sides: firsts.map((first) => [interval.lower, first, interval.upper]), relations: ['<=', '<='] };
  }
  const { relations, others } = parseRelations(parser, start, mayBeBare);
  return { sides: firsts.map((first) => [first, ...others]), relations };
}

/** The clause that began at `clause`, if the constraint here is only a part of an either-or or an implication. */
function acceptLogic(parser: Parser, clause: Token): ReturnType<typeof parseFormula> | undefined {
  if (!hasConnective(parser)) return undefined;
  parser.reset(clause);
  const test = parseLogic(parser);
  return { sides: [[test, numberOf(1, test)]], relations: ['='] };
}

/** Remembers a split at a leading minus or a comma that could also be the middle of a range. */
function noteSplit(parser: Parser, previous: Statement | undefined, second: ConstraintDeclaration, mark: Mark): void {
  if (previous?.kind !== 'constraint' || previous.relations.length !== 1 || second.relations.length !== 1) return;
  if (previous.complement || second.complement) return;
  if (previous.relations[0] === '=' || previous.relations[0] !== second.relations[0]) return;
  parser.context.splitRanges.push({ first: previous, second, ...mark });
}

function refuseBareAssignment(parser: Parser): void {
  if (!parser.at('name') || !parser.context.declared.has(parser.text) || parser.peek().kind !== ':=') return;
  parser.fail('unknown-keyword', `An assignment starts with 'let', as in 'let ${parser.text} := …'.`);
}

/** One constraint statement. `introduced` says that `subject to` came first, at `start`. */
export function parseConstraints(parser: Parser, start: number, introduced: boolean, into: Statement[]): void {
  if (parser.textbook && !introduced) refuseLeadingWord(parser);
  if (!parser.textbook && !introduced && !atLabel(parser)) {
    refuseBareAssignment(parser);
    if (!parser.at('name')) unexpected(parser, 'a declaration or a command');
    if (parser.peek().kind !== 'string') refuseMisspeltKeyword(parser, parser.text, parser.span());
    if (parser.peek().kind === 'name') parser.fail('unknown-keyword', `${parser.quote()} does not start a statement.`);
  }
  let mark: Mark | undefined;
  if (parser.at('-') && !introduced && parser.previousKind !== ';') mark = { at: 'minus', span: parser.span() };
  if (parser.textbook) warnOfLeadingNumber(parser);
  const label = parseLabel(parser, false);
  if (parser.textbook && !label.name && parser.at('{')) {
    label.indexing = parseIndexing(parser);
    parser.accept(':');
  }
  const { file } = parser;
  const { name, indexing, parameters } = label;
  const first = into.length;
  let from = start;
  let clause = { mark: parser.mark(), from, position: first };
  do {
    if (parser.previousKind === ',') clause = { mark: parser.mark(), from, position: into.length };
    const logic = acceptLogic(parser, clause.mark);
    if (logic) [from, into.length] = [clause.from, clause.position];
    const { sides, relations } = logic ?? parseFormula(parser, false, into.length === first && Boolean(parameters));
    if (name && parameters && relations.length === 0 && !parser.at('complements')) {
      into.push({ kind: 'function', ...parser.spanFrom(start), name, parameters, body: sides[0][0] });
      return parser.accept(',') ? undefined : endStatement(parser);
    }
    const complement = parser.accept('complements') ? parseFormula(parser, true) : undefined;
    refuseDecimalComma(parser);
    const span = parser.spanFrom(from);
    for (const own of sides) {
      const constraint: ConstraintDeclaration = {
        kind: 'constraint',
        file,
        start: from,
        end: span.end,
        name: name ?? unnamed(span),
        named: name !== undefined,
        indexing,
        sides: own,
        relations,
      };
      if (logic) constraint.isLogical = true;
      else if (complement) {
        const second = { sides: complement.sides[0], relations: complement.relations };
        Object.assign(constraint, joinComplements(parser, { sides: own, relations }, second, from));
      } else if (!parser.textbook && name && openPlace(parser, own, name.name, false)) constraint.opening = 'to-come';
      if (mark) noteSplit(parser, into.at(-1), constraint, mark);
      mark = undefined;
      into.push(constraint);
    }
    if (parser.at(',')) mark = { at: 'comma', span: parser.span() };
    if (!parser.textbook || !(parser.accept(',') || parser.accept('and'))) break;
    parser.accept('and');
    from = parser.start;
    // Textbooks end each line with a comma, and a new line needs none.
    if (parser.lineBreak || parser.at('end') || atLabel(parser) || keywordAt(parser) === 'start') {
      return numberList(into, first);
    }
  } while (!parser.at(';'));
  numberList(into, first);
  endStatement(parser);
}

/** `node name {…}: net_in = …`, a constraint that arcs fill in. */
export function parseNode(parser: Parser, into: Statement[]): void {
  const { start } = parser;
  parser.next();
  const { name = unnamed(parser.span()), indexing } = parseLabel(parser, false, true);
  const node: ConstraintDeclaration = {
    kind: 'constraint',
    ...parser.spanFrom(start),
    name,
    named: true,
    indexing,
    opening: 'node',
    ...transshipmentOf(name.name, name),
  };
  // It joins at once, so that an error in its body does not fault every arc.
  into.push(node);
  if (!parser.at(';')) {
    const { sides, relations } = parseFormula(parser);
    if (!openPlace(parser, sides[0], name.name, true))
      parser.fail('missing-flow', "A node needs 'net_in' or 'net_out' as one of its terms.", name);
    Object.assign(node, { sides: sides[0], relations, end: parser.previousEnd });
  }
  endStatement(parser);
}

/** Several constraints under one name become name_1, name_2, …. */
function numberList(statements: Statement[], first: number): void {
  if (statements.length - first < 2) return;
  statements.slice(first).forEach((statement, index) => {
    if (statement.kind !== 'constraint' || !statement.named) return;
    statement.name = { ...statement.name, name: `${statement.name.name}_${index + 1}` };
  });
}

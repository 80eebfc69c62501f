import type { Span } from '../source';
import type { Identifier } from '../syntax';
import { endOfNumber, isDigit } from './characters';
import { atClearStatement, keywordAt } from './keywords';
import type { Parser } from './parser';
import { rareFormAt } from './rare-forms';
import { bracketStep, pastedKind, RESERVED_WORDS, type TokenKind } from './tokens';

/** The digits on both sides of the comma at `comma`, and how to write them with a point. */
export function decimalComma(source: string, file: number, comma: number): { span: Span; advice: string } {
  let start = comma;
  let end = comma + 1;
  while (isDigit(source.charCodeAt(start - 1))) start--;
  while (isDigit(source.charCodeAt(end))) end++;
  const written = source.slice(start, end);
  const thousands = /^[1-9]\d{0,2},\d{3}$/.test(written) ? `, or for thousands, ${written.replace(',', '')}` : '';
  const advice = `write ${written.replace(',', '.')}${thousands}`;
  return { span: { file, start, end }, advice };
}

export function refuseDecimalComma(parser: Parser): void {
  if (!parser.atTightComma()) return;
  const { span, advice } = decimalComma(parser.source, parser.file, parser.start);
  parser.fail('decimal-comma', `A number has no comma in it. For a decimal, ${advice}.`, span);
}

export function warnOfDecimalComma(parser: Parser, comma: number): void {
  const { span, advice } = decimalComma(parser.source, parser.file, comma);
  const message = `${parser.quote(span)} is read as two numbers. For one, ${advice}; for two, put a space after the comma.`;
  parser.warn('decimal-comma', message, span);
}

/** Reports the character at `start`, which begins no token. */
export function failAtCharacter(parser: Parser, start: number): never {
  if (parser.source.startsWith('/*', start)) {
    parser.fail('unclosed-comment', "This comment is never closed with '*/'.", parser.span(start, start + 2));
  }
  const point = parser.source.codePointAt(start) ?? 0;
  const character = String.fromCodePoint(point);
  const span = parser.span(start, start + character.length);
  if (character === '"' || character === "'") {
    parser.fail('unclosed-string', `This string has no closing ${character} on its line.`, span);
  }
  const shown = point < 32 ? `U+${point.toString(16).toUpperCase().padStart(4, '0')}` : `'${character}'`;
  const plain = point > 127 ? pastedKind(character) : undefined;
  const advice = plain && plain !== 'transpose' && !'√‖'.includes(plain) ? ` Write '${plain}'.` : '';
  parser.fail('unexpected-character', `The character ${shown} has no meaning here.${advice}`, span);
}

/** How to write what another notation's token was probably meant for. */
function adviceAt({ kind, previousKind, textbook }: Parser): string {
  if (kind === '%' || (kind === '/' && previousKind === '/')) return " A comment starts with '#'.";
  if (kind !== '[') return '';
  return textbook
    ? ' To multiply by a vector, write * before it. To group, write ( ).'
    : ' Square brackets hold only subscripts: group with ( ), and list values in a data section.';
}

/** Reports that the current token is not `expected`, by its cause where that is known. */
export function unexpected(parser: Parser, expected: string): never {
  const { kind, previousKind, start } = parser;
  if (kind === 'invalid') failAtCharacter(parser, start);
  refuseDecimalComma(parser);
  const rareForm = rareFormAt(parser);
  if (rareForm) parser.unsupported(rareForm);
  if (kind === '<==' || kind === '<==>') parser.unsupported(`Logical constraints ('${kind}')`);
  if (previousKind === '=' && parser.previousEnd === start && (kind === '<' || kind === '>')) {
    parser.fail('unexpected-token', `Write '${kind}=', not '=${kind}'.`, parser.span(start - 1));
  }
  if (previousKind !== 'end' && (kind === 'end' || atClearStatement(parser))) {
    const previous = parser.previousSpan();
    parser.fail('unexpected-token', `Expected ${expected} after ${parser.quote(previous)}.`, previous);
  }
  parser.fail('unexpected-token', `Expected ${expected}, but found ${parser.quote()}.${adviceAt(parser)}`);
}

export function expect(parser: Parser, kind: TokenKind): void {
  if (!parser.accept(kind)) unexpected(parser, `'${kind}'`);
}

export function expectName(parser: Parser): Identifier {
  if (RESERVED_WORDS.has(parser.kind) && parser.source.startsWith(parser.kind, parser.start)) {
    parser.fail('reserved-word', `${parser.quote()} is a reserved word, so it cannot be a name.`);
  }
  // In AMPL a line break means nothing, so `w {1..2}` on a line of its own is no label.
  const startsAnew = atClearStatement(parser) && (parser.textbook || keywordAt(parser) !== undefined);
  if (!parser.at('name') || startsAnew) unexpected(parser, 'a name');
  return parser.takeIdentifier();
}

/** Whether the open brackets are all closed before the statement ends. */
function bracketsCloseLater(parser: Parser): boolean {
  const mark = parser.mark();
  let depth = parser.brackets;
  while (depth > 0 && !parser.at('end') && (parser.matrices > 0 || !parser.at(';')) && !atClearStatement(parser)) {
    depth += bracketStep(parser.kind);
    parser.next();
  }
  parser.reset(mark);
  return depth === 0;
}

/** Moves past an opening bracket. Give the result to `closeBracket`. */
export function openBracket(parser: Parser): { start: number; inBars: boolean } {
  const opening = { start: parser.start, inBars: parser.inBars };
  parser.inBars = false;
  parser.brackets++;
  parser.next();
  return opening;
}

export function closeBracket(parser: Parser, kind: TokenKind, opening: { start: number; inBars: boolean }): void {
  if (!parser.accept(kind)) {
    if (parser.at('invalid') || parser.atTightComma() || bracketsCloseLater(parser)) {
      unexpected(parser, `an operator or '${kind}'`);
    }
    const span = parser.span(opening.start, opening.start + 1);
    parser.fail('unclosed-bracket', `This ${parser.quote(span)} is never closed with '${kind}'.`, span);
  }
  parser.brackets--;
  parser.inBars = opening.inBars;
}

export function atStatementEnd(parser: Parser): boolean {
  if (parser.kind === ';' || parser.kind === 'end' || (parser.kind === '}' && parser.inBlock)) return true;
  if (!parser.textbook) return false;
  if (parser.lineBreak || (parser.kind === 'else' && parser.branches > 0)) return true;
  return keywordAt(parser) === 'subject to';
}

/** The end of the file ends a statement too, but may show that the file was cut short. */
export function reportMissingSemicolon(parser: Parser, isAtEndOfFile: boolean, last: Span): void {
  if (parser.textbook) return;
  if (isAtEndOfFile) parser.warn('missing-semicolon', "The file ends without this statement's ';'.", last);
  else parser.context.error('missing-semicolon', "This statement needs a ';' at its end.", last);
}

export function endStatement(parser: Parser): void {
  if (parser.at('end')) return reportMissingSemicolon(parser, true, parser.previousSpan());
  if (parser.accept(';') || atStatementEnd(parser)) return;
  // The statement itself is whole, so it stays and nothing is skipped.
  if (atClearStatement(parser)) return reportMissingSemicolon(parser, false, parser.previousSpan());
  if (bracketStep(parser.kind) < 0) parser.fail('unexpected-token', `This ${parser.quote()} closes nothing.`);
  refuseJuxtaposition(parser);
  unexpected(parser, parser.textbook ? 'an operator or the end of the line' : "an operator or ';'");
}

/** Explains `2x` in an AMPL file. */
export function refuseJuxtaposition(parser: Parser): void {
  const follows = parser.previousKind === 'number' || parser.previousKind === ')';
  if (parser.textbook || parser.lineBreak || !follows || !(parser.at('name') || parser.at('('))) return;
  failForOperator(parser, parser.span());
}

/** `2x` is a name in AMPL, but unless it is declared it was meant as a product. */
export function refuseUndeclaredProduct(parser: Parser): void {
  const { source, start, context } = parser;
  if (!isDigit(source.charCodeAt(start)) || context.declared.has(parser.text)) return;
  failForOperator(parser, parser.span(endOfNumber(source, start, true)));
}

function failForOperator(parser: Parser, span: Span): never {
  const message = `An operator is missing before ${parser.quote(span)}. AMPL writes a product with '*'.`;
  parser.fail('missing-operator', message, span);
}

/** For a look ahead: moves past the bracket here and its partner, or to the end of the statement. */
export function skipBrackets(parser: Parser): void {
  let depth = 0;
  do {
    depth += bracketStep(parser.kind);
    parser.next();
  } while (depth > 0 && !parser.at('end') && !parser.at(';'));
}

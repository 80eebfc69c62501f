// A name is a unit only after a number, `in` or `to`, and only if it is not declared.

import { builtinsOf } from '../builtins';
import type { Span } from '../source';
import type { Expression, Unit } from '../syntax';
import { PLAIN, raised, times } from '../units/algebra';
import { unitNamed } from '../units/library';
import { unexpected } from './expect';
import type { Parser } from './parser';

/** Words that may follow a number in a file with no units. */
const NEVER_UNITS = /^(?:to|for|mod|subject|such|default|integer|binary)$/;

/** Reads one part of a unit, or gives nothing and may have moved. */
type Reader = (parser: Parser) => Unit | undefined;

function attempt(parser: Parser, read: Reader): Unit | undefined {
  const mark = parser.mark();
  const unit = read(parser);
  if (!unit) parser.reset(mark);
  return unit;
}

function warnOfHiddenUnit(parser: Parser): void {
  // `3b` in a formula is surely a product.
  const isTight = parser.previousKind === 'number' && parser.previousEnd === parser.start;
  if (isTight && parser.keyword !== 'param' && parser.keyword !== 'var') return;
  const { text } = parser;
  const message = `'${text}' is declared, so it is not read as the unit here. For the unit, rename your '${text}'; for a product, write '*' or brackets.`;
  parser.warn('hidden-unit', message);
}

function readName(parser: Parser): Unit | undefined {
  const { context, text } = parser;
  if (!parser.at('name') || parser.lineBreak || parser.bound.has(text) || NEVER_UNITS.test(text)) return undefined;
  if ('([{'.includes(parser.source[parser.end] ?? ' ')) return undefined;
  const { foresight } = context;
  if (!foresight?.hasUnits) {
    if (!context.finished && !context.declared.has(text) && !builtinsOf('textbook').constants.has(text))
      context.possibleUnits.add(text);
    return undefined;
  }
  const unit = unitNamed(text);
  const isDeclared = foresight.declared.has(text);
  if (unit && isDeclared && isInPlaceOfUnit(parser)) warnOfHiddenUnit(parser);
  if (!unit || isDeclared) return undefined;
  parser.next();
  return unit;
}

/** In `2/m` and `5 N * m`, the operator shows that a declared name may well be meant. */
function isInPlaceOfUnit({ previousKind, previousStart, previousEnd, source, start }: Parser): boolean {
  if (previousKind === '/') return previousEnd === start && /\p{L}/u.test(source[previousStart - 1]);
  return previousKind === 'number' || previousKind === 'name';
}

function readExponent(parser: Parser): number | undefined {
  const isBracketed = parser.accept('(');
  const sign = parser.accept('-') ? -1 : 1;
  let { value } = parser;
  if (!parser.accept('number')) return undefined;
  if (isBracketed && parser.accept('/')) {
    value /= parser.value;
    if (!parser.accept('number')) return undefined;
  }
  return !isBracketed || parser.accept(')') ? sign * value : undefined;
}

function readPower(parser: Parser): Unit | undefined {
  let base: Unit | undefined;
  if (!parser.lineBreak && parser.accept('(')) {
    base = readProduct(parser);
    if (!parser.accept(')')) return undefined;
  } else base = readName(parser);
  if (!base) return undefined;
  const { value } = parser;
  if (parser.accept('superscript')) return raised(base, value);
  if (!parser.accept('^')) return base;
  return raised(base, readExponent(parser) ?? unexpected(parser, 'a number as the power of this unit'));
}

/** As in mathjs, `J/kg K` is J/(kg·K). */
function readRun(parser: Parser): Unit | undefined {
  let unit = readPower(parser);
  for (let next; unit && parser.at('name') && (next = attempt(parser, readPower));) unit = times(unit, next);
  return unit;
}

function readFactors(parser: Parser, first: Unit): Unit {
  let unit = first;
  while ((parser.at('*') || parser.at('/')) && !parser.lineBreak && !parser.atDotted()) {
    const power = parser.at('*') ? 1 : -1;
    const next = attempt(parser, () => (parser.next(), readRun(parser)));
    if (!next) break;
    unit = times(unit, raised(next, power));
  }
  return unit;
}

function readProduct(parser: Parser): Unit | undefined {
  const first = readRun(parser);
  return first && readFactors(parser, first);
}

/** `m/s^2`, or the `/s` that follows a number. */
function acceptUnit(parser: Parser): (Unit & Span) | undefined {
  const { start } = parser;
  const isReciprocal = parser.at('/');
  if (!isReciprocal && !parser.at('name') && !parser.at('(')) return undefined;
  const unit = isReciprocal ? readFactors(parser, PLAIN) : attempt(parser, readProduct);
  if (!unit || unit === PLAIN) return undefined;
  const span = parser.spanFrom(start);
  const written = parser.source
    .slice(start, span.end)
    .replace(/\s*([*/^])\s*/g, '$1')
    .replace(/\s+/g, ' ');
  const placed = { ...unit, ...span, text: isReciprocal ? `1${written}` : written };
  parser.context.units.set(`${span.file} ${start}`, placed);
  return placed;
}

/** With the scanner just past a factor that began at `start`. */
export function withUnit(parser: Parser, value: Expression, start: number): Expression {
  const isNumber =
    parser.previousKind === 'number' ||
    (parser.previousKind === 'superscript' && value.kind === 'binary' && value.left.kind === 'number');
  const unit = isNumber || value.kind === 'matrix' ? acceptUnit(parser) : undefined;
  return unit ? { kind: 'quantity', ...parser.spanFrom(start), value, unit } : value;
}

/** The unit after the current token, which is `in` or `to`. If there is none, the scanner stays. */
export function acceptNamedUnit(parser: Parser): Unit | undefined {
  if (!parser.textbook) return undefined;
  return attempt(parser, () => {
    parser.next();
    if (parser.at('number') && parser.value === 1 && parser.peek().kind === '/') parser.next();
    return acceptUnit(parser);
  });
}

export function atConversion(parser: Parser): boolean {
  return (
    parser.atWord('to') && parser.context.foresight?.hasUnits === true && !parser.context.foresight.declared.has('to')
  );
}

/** The `to cm^2` that ends an objective or a definition. */
export function acceptConversion(parser: Parser): Unit | undefined {
  if (!atConversion(parser) || parser.lineBreak) return undefined;
  const unit = acceptNamedUnit(parser);
  if (!unit) parser.next();
  return unit ?? unexpected(parser, 'a unit that is no declared name');
}

import {
  Code,
  endOfLine,
  endOfNumber,
  endOfString,
  endOfUnicodeName,
  isAsciiLetter,
  isDigit,
  isLineBreak,
  isSpace,
  numberValue,
  startsNumber,
  stringValue,
} from './characters';
import { PASTED_NAMES, pastedKind, RESERVED_WORDS, SPELLINGS, type Token, type TokenKind } from './tokens';

const SUPERSCRIPT = /[⁺⁻]?[⁰¹²³⁴-⁹]+/y;
/** The dot of `.*`, `./` or `.^`. The token is the plain operator, and the parser looks at its text. */
const DOTTED = /\.(?:[*/](?!\*)|\^)/y;
/** A quote straight after one of these opens a string. After another name, it transposes. */
const BEFORE_STRING = /^(?:data|model|include|commands|printf?|display|default)$/;
const DEGREES = /^(?:°[CF]?|[℃℉])(?![A-Za-z])/;
const WORD = /\w+/y;
/** Words that may touch the number before them, as in `1..9by 2`. Any other makes it a name, such as `1st`. */
const AFTER_NUMBER =
  /^(?:mod|diff|symdiff|inter|cross|integer|binary|symbolic|logical|default|dimen|ordered|circular)$/;
const SUBJECT_TO = /s\. ?t(?:\.|\b)/iy;

/**
 * Reads one token at a time into its own fields, so that a token allocates nothing and the parser can
 * switch to raw text. It reports nothing, which makes looking ahead safe: a fault is an `invalid` token.
 */
export class Scanner implements Token {
  kind: TokenKind = 'end';
  text = '';
  value = 0;
  start = 0;
  end = 0;
  lineBreak = false;
  previousKind: TokenKind = 'end';
  previousStart = 0;
  previousEnd = 0;

  constructor(
    readonly source: string,
    readonly textbook: boolean,
  ) {
    this.next();
  }

  at(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  atWord(word: string): boolean {
    return this.kind === 'name' && this.text === word;
  }

  accept(kind: TokenKind): boolean {
    if (this.kind !== kind) return false;
    this.next();
    return true;
  }

  acceptWord(word: string): boolean {
    return this.atWord(word) && this.accept('name');
  }

  mark(): Token {
    const { kind, text, value, start, end, lineBreak, previousKind, previousStart, previousEnd } = this;
    return { kind, text, value, start, end, lineBreak, previousKind, previousStart, previousEnd };
  }

  reset(token: Token): void {
    this.kind = token.kind;
    this.text = token.text;
    this.value = token.value;
    this.start = token.start;
    this.end = token.end;
    this.lineBreak = token.lineBreak;
    this.previousKind = token.previousKind;
    this.previousStart = token.previousStart;
    this.previousEnd = token.previousEnd;
  }

  peek(): Token {
    const current = this.mark();
    this.next();
    const following = this.mark();
    this.reset(current);
    return following;
  }

  /** Takes the text from the current token up to `end` as one token, and moves past it. */
  skipTo(end: number): void {
    this.kind = 'string';
    this.end = end;
    this.next();
  }

  next(): void {
    this.previousKind = this.kind;
    this.previousStart = this.start;
    this.previousEnd = this.end;
    const start = (this.start = this.skipBlanks(this.end));
    if (start >= this.source.length) return this.finish('end', start);
    const code = this.source.charCodeAt(start);
    if (isAsciiLetter(code)) this.readName(start);
    else if (code > Code.LastAscii) this.readUnicode(start);
    else if (startsNumber(this.source, start)) this.readNumber(start);
    else if (code === Code.Quote && this.touchesOperand()) this.finish('transpose', start + 1);
    else if (code === Code.Dot && this.isDotted(start)) this.finish(this.source[start + 1] as TokenKind, start + 2);
    else if (code === Code.Quote || code === Code.DoubleQuote) this.readString(start);
    else this.readPunctuation(start, code);
  }

  /** Skips spaces and comments, and sets `lineBreak`. It stops at a comment that is never closed. */
  skipBlanks(from: number): number {
    const source = this.source;
    let position = from;
    this.lineBreak = false;
    while (position < source.length) {
      const code = source.charCodeAt(position);
      if (code > Code.Slash && code <= Code.LastAscii) break;
      if (isSpace(code)) position++;
      else if (isLineBreak(code)) {
        this.lineBreak = true;
        position++;
      } else if (code === Code.Hash) position = endOfLine(source, position);
      else if (code === Code.Slash && source.charCodeAt(position + 1) === Code.Star) {
        const close = source.indexOf('*/', position + 2);
        if (close < 0) break;
        while (position < close + 2) if (isLineBreak(source.charCodeAt(position++))) this.lineBreak = true;
      } else break;
    }
    return position;
  }

  /** Reads the quote that was taken for a transpose as the start of a string. */
  rereadAsString(): void {
    if (this.kind === 'transpose' && this.source[this.start] === "'") this.readString(this.start);
  }

  private touchesOperand(): boolean {
    const { previousKind } = this;
    if (!this.textbook || this.start !== this.previousEnd) return false;
    if (previousKind === 'name') return !BEFORE_STRING.test(this.source.slice(this.previousStart, this.start));
    return previousKind === ')' || previousKind === ']' || previousKind === 'transpose';
  }

  private isDotted(position: number): boolean {
    DOTTED.lastIndex = position;
    return this.textbook && DOTTED.test(this.source);
  }

  private finish(kind: TokenKind, end: number): void {
    this.kind = kind;
    this.end = end;
  }

  private readName(start: number): void {
    const source = this.source;
    let end = start + 1;
    let code = source.charCodeAt(end);
    while (isAsciiLetter(code) || isDigit(code)) code = source.charCodeAt(++end);
    if (code > Code.LastAscii) return this.readUnicode(start);
    if (code === Code.Dot && end === start + 1) {
      SUBJECT_TO.lastIndex = start;
      if (this.textbook && SUBJECT_TO.test(source)) return this.finish('s.t.', SUBJECT_TO.lastIndex);
      if (source.startsWith('s.t.', start)) return this.finish('s.t.', start + 4);
    }
    this.text = source.slice(start, end);
    this.finish(RESERVED_WORDS.get(this.text) ?? 'name', end);
  }

  private readNumber(start: number): void {
    let end = endOfNumber(this.source, start, !this.textbook);
    if (this.isDotted(end - 1)) end--;
    if (!this.textbook && isAsciiLetter(this.source.charCodeAt(end)) && this.readNameWithDigits(start, end)) return;
    this.value = numberValue(this.source.slice(start, end));
    this.finish('number', end);
  }

  private readNameWithDigits(start: number, endOfDigits: number): boolean {
    WORD.lastIndex = start;
    if (!WORD.test(this.source) || WORD.lastIndex <= endOfDigits) return false;
    const rest = this.source.slice(endOfDigits, WORD.lastIndex);
    if (RESERVED_WORDS.has(rest) || AFTER_NUMBER.test(rest)) return false;
    this.readName(start);
    return true;
  }

  private readString(start: number): void {
    const end = endOfString(this.source, start);
    if (end < 0) return this.finish('invalid', start + 1);
    this.text = stringValue(this.source.slice(start, end));
    this.finish('string', end);
  }

  private readPunctuation(start: number, code: number): void {
    const source = this.source;
    if (code === Code.Slash && source.charCodeAt(start + 1) === Code.Star) return this.finish('invalid', source.length);
    const spellings = SPELLINGS[code];
    if (spellings === undefined) return this.finish('invalid', start + 1);
    let index = 0;
    while (index < spellings.length - 1 && !source.startsWith(spellings[index][0], start)) index++;
    this.finish(spellings[index][1], start + spellings[index][0].length);
    // Without a space on each side, `||` is two bars of absolute values.
    if (this.textbook && this.kind === 'or' && (start === this.previousEnd || source[start + 2]?.trim() !== '')) {
      this.finish('|', start + 1);
    }
  }

  private readUnicode(start: number): void {
    const source = this.source;
    const character = String.fromCodePoint(source.codePointAt(start) ?? 0);
    if (this.textbook) {
      const kind = pastedKind(character);
      if (kind) return this.finish(kind, start + 1);
      const degrees = DEGREES.exec(source.slice(start, start + 3))?.[0];
      if (degrees) {
        this.text = degrees.normalize('NFKC');
        return this.finish('name', start + degrees.length);
      }
      this.text = PASTED_NAMES.get(character) ?? '';
      if (this.text) return this.finish('name', start + 1);
      SUPERSCRIPT.lastIndex = start;
      if (SUPERSCRIPT.test(source)) {
        this.value = Number(source.slice(start, SUPERSCRIPT.lastIndex).normalize('NFKC').replace('−', '-'));
        return this.finish('superscript', SUPERSCRIPT.lastIndex);
      }
    }
    const end = endOfUnicodeName(source, start);
    if (end === start) return this.finish('invalid', start + character.length);
    // The normal form makes x₁ and 𝑥1 the same name as x1.
    this.text = source.slice(start, end).normalize('NFKC');
    this.finish(RESERVED_WORDS.get(this.text) ?? 'name', end);
  }
}

import { isRelation, type Token, type TokenKind } from '../../language/parser/tokens';

const SPACED = new Set<TokenKind>([
  ':=',
  '==>',
  '&',
  'and',
  'or',
  'in',
  'within',
  'then',
  'else',
  'by',
  'union',
  'div',
  'less',
]);
const ENDS_OPERAND = new Set<TokenKind>(['name', 'number', 'string', 'superscript', 'transpose', ')', ']']);
/** Words after which a sign belongs to the number that follows. */
const BEFORE_OPERAND =
  /^(?:m(?:in|ax)(?:imi[sz]e)?|to|that|st|default|mod|while|until|check|diff|symdiff|inter|cross)$/i;

export interface Gap {
  /** The token before `left`. */
  earlier: Token | undefined;
  left: Token;
  right: Token;
  hasSpace: boolean;
  inSubscript: boolean;
  /** Directly in a matrix, where a space may part two entries. */
  inMatrix: boolean;
  /** In an indexing or a set's declaration, where `1..n-1` is as usual as `i > j + 1`. */
  inSet: boolean;
}

function isSign({ kind }: Token): boolean {
  return kind === '+' || kind === '-';
}

/** Undefined after a bar or a brace, which may close an operand or come before one. */
function endsOperand(token: Token | undefined): boolean | undefined {
  if (token?.kind === '|' || token?.kind === '‖' || token?.kind === '}') return undefined;
  return (
    token !== undefined && ENDS_OPERAND.has(token.kind) && !(token.kind === 'name' && BEFORE_OPERAND.test(token.text))
  );
}

/** Whether two tokens on one line have a space between them. Products stay as tight or as loose as they were written. */
export function wantsSpace({ earlier, left, right, hasSpace, inSubscript, inMatrix, inSet }: Gap): boolean {
  const [before, after] = [left.kind, right.kind];
  // `0,5` has a warning, which a space would silence.
  if (before === ',' && earlier?.kind === 'number' && after === 'number' && !inSubscript) return hasSpace;
  if (after === ',') return before === 'number' && hasSpace;
  if (after === ';' || after === ')' || after === ']' || before === '(' || before === '[') return false;
  if (before === ',' || before === ';') return true;
  if (before === ':') return !inSubscript || hasSpace;
  if (inMatrix) return hasSpace;
  if (after === ':') return hasSpace && before !== 'name' && before !== '}';
  if ([before, after].some((kind) => isRelation(kind) || SPACED.has(kind))) return true;
  if (before === '^' || after === '^') return false;
  if (inSet && !inSubscript) return hasSpace;
  if (isSign(left)) {
    const isBinary = endsOperand(earlier);
    // A minus that begins a line may begin a constraint.
    if (isBinary === undefined || (left.lineBreak && isBinary && before === '-')) return hasSpace;
    return isBinary && !inSubscript;
  }
  return isSign(right) && endsOperand(left) ? !inSubscript : hasSpace;
}

// prettier-ignore
const RESERVED = [
  'if', 'then', 'else', 'in', 'within', 'by', 'union', 'div', 'less', 'and', 'or', 'not', 'complements',
] as const;

// Longest first, so that the first match is the right one.
// prettier-ignore
const PUNCTUATION = [
  '<==>', '==>', '<==', '<=', '>=', '!=', '<<', '>>', ':=', '..',
  '+', '-', '*', '/', '^', '&', '<', '>', '=', '(', ')', '[', ']', '{', '}', ',', ';', ':', '.', '$', '|', '%', '?',
] as const;

export type TokenKind =
  | 'name'
  | 'number'
  | 'string'
  | 'superscript'
  | 's.t.'
  | '√'
  | '‖'
  | 'transpose'
  | 'invalid'
  | 'end'
  | (typeof RESERVED)[number]
  | (typeof PUNCTUATION)[number];

export interface Token {
  kind: TokenKind;
  /** A name in its normal form, or a string's content. */
  text: string;
  /** Of a number or a superscript. */
  value: number;
  start: number;
  end: number;
  /** Whether a line break comes between this token and the one before. */
  lineBreak: boolean;
  previousKind: TokenKind;
  previousStart: number;
  previousEnd: number;
}

/** Words that cannot be names. AMPL lets a model redefine its other words, such as `diff` and `prod`. */
export const RESERVED_WORDS = new Map<string, TokenKind>(RESERVED.map((word) => [word, word]));

type Spelling = readonly [spelling: string, kind: TokenKind];

// prettier-ignore
const SYNONYMS: Spelling[] = [['**', '^'], ['==', '='], ['<>', '!='], ['&&', 'and'], ['||', 'or'], ['!', 'not']];

/** Punctuation by the code of its first character. */
export const SPELLINGS: (Spelling[] | undefined)[] = new Array<undefined>(128).fill(undefined);
for (const entry of [...PUNCTUATION.map((kind): Spelling => [kind, kind]), ...SYNONYMS].sort(
  (first, second) => second[0].length - first[0].length,
)) {
  (SPELLINGS[entry[0].charCodeAt(0)] ??= []).push(entry);
}

const PASTED: [characters: string, kind: TokenKind][] = [
  ['≤⩽≦', '<='],
  ['≥⩾≧', '>='],
  ['≠', '!='],
  ['−–‐‑', '-'],
  ['·×⋅∗∙', '*'],
  ['÷∕⁄', '/'],
  ['ˆ', '^'],
  ['∣', '|'],
  ['∈', 'in'],
  ['√', '√'],
  ['‖∥', '‖'],
  ['ᵀ′’', 'transpose'],
];

/** The token that a typeset symbol stands for. */
export function pastedKind(character: string): TokenKind | undefined {
  return PASTED.find(([characters]) => characters.includes(character))?.[1];
}

export const PASTED_NAMES = new Map([
  ['∞', 'Infinity'],
  ['∑', 'sum'],
  ['∏', 'prod'],
]);

export function isRelation(kind: TokenKind): kind is '<' | '<=' | '=' | '!=' | '>=' | '>' {
  return kind === '<=' || kind === '>=' || kind === '=' || kind === '<' || kind === '>' || kind === '!=';
}

/** 1 for an opening bracket, -1 for a closing one, otherwise 0. */
export function bracketStep(kind: TokenKind): number {
  if (kind === '(' || kind === '[' || kind === '{') return 1;
  return kind === ')' || kind === ']' || kind === '}' ? -1 : 0;
}

// prettier-ignore
const JOINING = new Set<TokenKind>([
  '+', '-', '*', '/', '^', '&', '%', '<', '<=', '=', '!=', '>=', '>', ':=', '..', ',', ':',
  'then', 'else', 'in', 'within', 'by', 'union', 'div', 'less', 'and', 'or', '==>',
]);

/** Whether the token needs something on both sides, so that a line break beside it ends nothing. */
export function isJoining(kind: TokenKind): boolean {
  return JOINING.has(kind);
}

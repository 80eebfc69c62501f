import type { Dialect } from '../../language';

export interface Snippet {
  label: string;
  detail: string;
  /** In the editor's snippet syntax. A statement's has no semicolon. */
  body: string;
}

const snippet = (label: string, detail: string, body: string): Snippet => ({ label, detail, body });

const SHARED = [
  snippet('var indexed', 'A family of variables', 'var ${1:x} {${2:i} in ${3:1..n}} >= ${4:0}'),
  snippet('param value', 'A named constant', 'param ${1:n} = ${2:10}'),
  snippet('set range', 'A set of whole numbers', 'set ${1:I} = ${2:1}..${3:n}'),
];

const STATEMENTS: Record<Dialect, Snippet[]> = {
  textbook: [
    ...SHARED,
    snippet(
      'problem',
      'A whole problem',
      'var ${1:x}, ${2:y}\nminimize ${3:($1 - 1)^2 + $2^2}\nsubject to\n\t${4:$1 + $2 >= 2}',
    ),
    snippet('var function', 'Unknown functions of time', 'var ${1:x}(t), ${2:u}(t) for t in [${3:0}, ${4:1}]'),
    snippet('constraint indexed', 'A family of constraints', '${1:name} {${2:i} in ${3:1..n}}: ${4:x[$2]} <= ${5:1}'),
  ],
  ampl: [
    ...SHARED,
    snippet('minimize objective', 'A named objective', 'minimize ${1:cost}: $2'),
    snippet(
      'subject to indexed',
      'A family of constraints',
      'subject to ${1:name} {${2:i} in ${3:1..n}}: ${4:x[$2]} <= ${5:1}',
    ),
    snippet('let indexed', 'Start values for a family', 'let {${1:i} in ${2:1..n}} ${3:x}[$1] := ${4:1}'),
  ],
};

export function statementSnippets(dialect: Dialect): Snippet[] {
  return STATEMENTS[dialect].map((each) => (dialect === 'ampl' ? { ...each, body: `${each.body};` } : each));
}

export const EXPRESSION_SNIPPETS = [
  snippet('sum', 'A sum over an indexing', 'sum {${1:i} in ${2:1..n}} $0'),
  snippet('prod', 'A product over an indexing', 'prod {${1:i} in ${2:1..n}} $0'),
  snippet('if', 'A choice of two values', 'if ${1:condition} then $2 else $0'),
];

const LETTERS =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau upsilon phi chi psi omega';

/** TeX's names, in Unicode's order of the Greek alphabet. */
export const GREEK: [name: string, letter: string][] = LETTERS.split(' ').flatMap((name, index) => {
  const small: [string, string] = [name, String.fromCodePoint(0x3b1 + index)];
  const capital: [string, string] = [name[0].toUpperCase() + name.slice(1), small[1].toUpperCase()];
  return name === 'varsigma' ? [small] : [small, capital];
});

export const TYPESET_OPERATORS: [name: string, symbol: string][] = [
  ['le', '≤'],
  ['ge', '≥'],
  ['cdot', '·'],
  ['infty', '∞'],
];

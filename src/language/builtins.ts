import type { Dialect } from './source';

export interface BuiltinFunction {
  name: string;
  minArguments: number;
  /** Infinity when there is no limit. */
  maxArguments: number;
  category: 'arithmetic' | 'rounding' | 'random' | 'set' | 'string' | 'script' | 'vector' | 'special';
  /** Such as `log(x, base?)`. */
  signature: string;
  description: string;
}

export interface BuiltinConstant {
  name: string;
  value: number;
  description: string;
}

export interface Builtins {
  functions: ReadonlyMap<string, BuiltinFunction>;
  /** A declaration or a dummy index of the same name hides a constant. */
  constants: ReadonlyMap<string, BuiltinConstant>;
}

/** Descriptions by signature. `?` marks an optional argument and `…` any number more. */
type Table = Partial<Record<BuiltinFunction['category'], Record<string, string>>>;

const AMPL_FUNCTIONS: Table = {
  arithmetic: {
    'abs(x)': 'The absolute value of x.',
    'sqrt(x)': 'The square root of x.',
    'exp(x)': 'e to the power x.',
    'log(x)': 'The natural logarithm of x.',
    'log10(x)': 'The logarithm of x to base 10.',
    'sin(x)': 'The sine of x, which is in radians.',
    'cos(x)': 'The cosine of x, which is in radians.',
    'tan(x)': 'The tangent of x, which is in radians.',
    'asin(x)': 'The inverse sine of x.',
    'acos(x)': 'The inverse cosine of x.',
    'atan(x)': 'The inverse tangent of x.',
    'atan2(y, x)': 'The angle of the point (x, y), between −π and π.',
    'sinh(x)': 'The hyperbolic sine of x.',
    'cosh(x)': 'The hyperbolic cosine of x.',
    'tanh(x)': 'The hyperbolic tangent of x.',
    'asinh(x)': 'The inverse hyperbolic sine of x.',
    'acosh(x)': 'The inverse hyperbolic cosine of x.',
    'atanh(x)': 'The inverse hyperbolic tangent of x.',
    'min(x, …)': 'The least of the arguments.',
    'max(x, …)': 'The greatest of the arguments.',
  },
  rounding: {
    'floor(x)': 'x rounded down to a whole number.',
    'ceil(x)': 'x rounded up to a whole number.',
    'round(x, places?)': 'x rounded to the nearest, with that many decimal places (none by default).',
    'trunc(x, places?)': 'x rounded towards zero, with that many decimal places (none by default).',
    'precision(x, digits)': 'x rounded to that many significant digits.',
  },
  random: {
    'Beta(a, b)': 'A random number from the beta distribution.',
    'Cauchy()': 'A random number from the standard Cauchy distribution.',
    'Exponential()': 'A random number from the exponential distribution with mean 1.',
    'Gamma(shape)': 'A random number from the gamma distribution with scale 1.',
    'Irand224()': 'A random whole number from 0 up to, but not including, 2^24.',
    'Normal(mean, variance)': 'A random number from the normal distribution.',
    'Normal01()': 'A random number from the standard normal distribution.',
    'Poisson(mean)': 'A random number from the Poisson distribution.',
    'Uniform(low, high)': 'A random number, uniform between low and high.',
    'Uniform01()': 'A random number, uniform between 0 and 1.',
  },
  set: {
    'card(S)': 'The number of members of S.',
    'arity(S)': 'The number of components in each member of S.',
    'first(S)': 'The first member of the ordered set S.',
    'last(S)': 'The last member of the ordered set S.',
    'member(position, S)': 'The member of S at that position, counting from 1.',
    'ord(member, S?)': 'The position of a member in S, counting from 1.',
    'ord0(member, S?)': 'The position of a member in S, or 0 when it is not in S.',
    'next(member, S?, steps?)': 'The member that follows in S.',
    'nextw(member, S?, steps?)': 'The member that follows in S, wrapping round at the end.',
    'prev(member, S?, steps?)': 'The member that comes before in S.',
    'prevw(member, S?, steps?)': 'The member that comes before in S, wrapping round at the start.',
  },
  string: {
    'num(text)': 'The number that the text spells.',
    'num0(text)': 'The number that the text begins with, or 0.',
    'ichar(text)': 'The Unicode value of the first character.',
    'char(code)': 'The character with that Unicode value.',
    'length(text)': 'The number of characters.',
    'substr(text, from, length?)': 'Part of the text, counting from 1.',
    'sprintf(format, …)': 'The arguments, formatted as printf would.',
    'match(text, pattern)': 'Where the regular expression first matches, counting from 1, or 0.',
    'sub(text, pattern, replacement)': 'The text with the first match replaced.',
    'gsub(text, pattern, replacement)': 'The text with every match replaced.',
  },
};

/** In a textbook file these are ordinary names. */
const SCRIPT_FUNCTIONS: Table = {
  script: {
    'alias(name)': 'The string that follows the name in its declaration.',
    'indexarity(name)': 'The number of subscripts that the name takes.',
    'time()': 'The whole seconds since the start of 1970.',
    'ctime(seconds?)': 'That time as text, or the present time.',
  },
};

const MATHJS_FUNCTIONS: Table = {
  arithmetic: {
    'log(x, base?)': 'The logarithm of x: natural, unless a base is given.',
    'ln(x)': 'The natural logarithm of x.',
    'log2(x)': 'The logarithm of x to base 2.',
    'log1p(x)': 'log(1 + x), accurate for small x.',
    'expm1(x)': 'exp(x) − 1, accurate for small x.',
    'pow(x, y)': 'x to the power y.',
    'square(x)': 'x times x.',
    'cube(x)': 'x to the power 3.',
    'cbrt(x)': 'The real cube root of x.',
    'nthRoot(x, n?)': 'The real nth root of x (the square root by default).',
    'hypot(x, …)': 'The square root of the sum of the squares of the arguments.',
    'sign(x)': '−1, 0 or 1, as x is negative, zero or positive.',
    'mod(x, y)': 'x − y·floor(x / y), which has the sign of y.',
    'sec(x)': '1 / cos(x).',
    'csc(x)': '1 / sin(x).',
    'cot(x)': '1 / tan(x).',
    'asec(x)': 'acos(1 / x).',
    'acsc(x)': 'asin(1 / x).',
    'acot(x)': 'atan(1 / x).',
    'sech(x)': '1 / cosh(x).',
    'csch(x)': '1 / sinh(x).',
    'coth(x)': '1 / tanh(x).',
    'asech(x)': 'acosh(1 / x).',
    'acsch(x)': 'asinh(1 / x).',
    'acoth(x)': 'atanh(1 / x).',
  },
  // Without brackets these are ordinary names, as gamma often is.
  special: {
    'erf(x)': 'The error function of x.',
    'erfc(x)': '1 − erf(x), accurate for large x.',
    'gamma(x)': 'The gamma function, which is (x − 1)! for a whole x. It has poles at 0, −1, −2, ….',
    'integral(f)': 'The integral of f over the span of the unknown functions.',
    'normpdf(x, mean?, sd?)': 'The density of the normal distribution, which is the standard one by default.',
    'normcdf(x, mean?, sd?)': 'The chance that a normal variable is at most x. Its log is accurate far into the tail.',
    'huber(r, k)': 'A robust loss: r²/2 where |r| ≤ k, and k·(|r| − k/2) beyond.',
    'columns(v, …)': 'The matrix with these vectors as its columns.',
    'cov(R, v?)': 'The sample covariances of the columns of a matrix, or that of two vectors.',
    'variance(v)': 'The sample variance, which divides by n − 1.',
    'std(v)': 'The sample standard deviation.',
    'lgamma(x)': 'log |gamma(x)|, accurate for large x.',
  },
  rounding: {
    'floor(x, places?)': 'x rounded down, with that many decimal places (none by default).',
    'ceil(x, places?)': 'x rounded up, with that many decimal places (none by default).',
    'fix(x, places?)': 'x rounded towards zero, with that many decimal places (none by default).',
  },
  vector: {
    'sum(v, axis?)': 'The sum of the elements. For a matrix, axis 1 sums each column and axis 2 each row.',
    'prod(v, axis?)': 'The product of the elements.',
    'mean(v, axis?)': 'The mean of the elements.',
    'dot(u, v)': 'The sum of the products of the elements of two vectors.',
    'norm(v, p?)': 'The p-norm: 2 by default, or 1, or Infinity. Of a matrix, the Frobenius norm by default.',
    'transpose(A)': "The matrix with its rows as columns. Also A'.",
    'trace(A)': 'The sum of the diagonal of a square matrix.',
    'dotPow(A, p)': 'Each element to the power p. Also A.^p.',
    'ones(n, columns?)': 'A vector or a matrix of ones.',
    'zeros(n, columns?)': 'A vector or a matrix of zeros.',
  },
};

const AMPL_CONSTANTS: BuiltinConstant[] = [
  { name: 'Infinity', value: Infinity, description: 'Greater than every number; as a bound, no bound.' },
];

const MATHJS_CONSTANTS: BuiltinConstant[] = [
  { name: 'pi', value: Math.PI, description: 'The ratio of a circle’s circumference to its diameter.' },
  { name: 'π', value: Math.PI, description: 'The same as pi.' },
  { name: 'e', value: Math.E, description: 'The base of the natural logarithm.' },
];

function build(tables: Table[], constants: BuiltinConstant[]): Builtins {
  const functions = new Map<string, BuiltinFunction>();
  for (const [category, entries] of tables.flatMap((table) => Object.entries(table))) {
    for (const [signature, description] of Object.entries(entries)) {
      const [name, list] = signature.slice(0, -1).split('(');
      const parameters = list === '' ? [] : list.split(', ');
      functions.set(name, {
        name,
        minArguments: parameters.filter((parameter) => parameter !== '…' && !parameter.endsWith('?')).length,
        maxArguments: parameters.includes('…') ? Infinity : parameters.length,
        category: category as BuiltinFunction['category'],
        signature,
        description,
      });
    }
  }
  return { functions, constants: new Map(constants.map((constant) => [constant.name, constant])) };
}

let ampl: Builtins | undefined;
let textbook: Builtins | undefined;

/** The parser writes `ln` as `log`, so a syntax tree never calls `ln`. */
export function builtinsOf(dialect: Dialect): Builtins {
  if (dialect === 'ampl') return (ampl ??= build([AMPL_FUNCTIONS, SCRIPT_FUNCTIONS], AMPL_CONSTANTS));
  return (textbook ??= build([AMPL_FUNCTIONS, MATHJS_FUNCTIONS], [...AMPL_CONSTANTS, ...MATHJS_CONSTANTS]));
}

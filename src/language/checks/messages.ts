import { builtinsOf, type BuiltinFunction } from '../builtins';
import type { Program } from '../program';
import type { Span } from '../source';
import { closestWord, didYouMean, factorsOf, ON_DOUBTFUL_PRODUCT, productAt } from '../spelling';
import { listColumns } from '../spreadsheet/advice';
import { needsBrackets } from './implicit-variables';

export interface Fault {
  code: string;
  message: string;
}

interface Use {
  span: Span;
  isSubscripted: boolean;
  dummies: string[];
  /** Whether the name was a dummy index earlier in the statement. */
  wasDummy: boolean;
}

const UNSUPPORTED_NAMES =
  /^(?:EBCDIC|Display|_cd|_pid|_handler_\w+|shell_exitcode|_(?:total_)?shell_\w*time|solve_\w+|_[A-Z]+S|_s?n[a-z]+s|_s?logcon(?:name)?)$/;
const UNSUPPORTED_FUNCTIONS = new Set(['time', 'ctime', 'alias', 'indexarity', 'interval']);

export function count(number: number, noun: string): string {
  return `${number === 0 ? 'no' : number} ${noun}${number === 1 ? '' : 's'}`;
}

export function describeSubscripts(name: string, expected: number, given: number): string {
  return `'${name}' takes ${count(expected, 'subscript')}, but has ${given === 0 ? 'none' : given} here.`;
}

export function describeUnknownName(name: string, use: Use, { declarations, dialect, files }: Program): Fault {
  const code = 'unknown-name';
  const { constants, functions } = builtinsOf(dialect);
  if (declarations.has(name)) {
    return {
      code: 'used-before-declaration',
      message: `'${name}' is declared further on. AMPL needs a declaration before its use.`,
    };
  }
  if (/^(?:to_come|net_in|net_out)$/.test(name)) {
    const place = name === 'to_come' ? 'a constraint or an objective' : 'a node';
    return { code, message: `'${name}' can only be a term of its own in ${place}, in an AMPL file.` };
  }
  if (use.wasDummy) {
    return {
      code,
      message: `The dummy index '${name}' does not reach this far. A sum ends at the next + or -, so put its terms in brackets.`,
    };
  }
  if (UNSUPPORTED_NAMES.test(name))
    return { code: 'unsupported', message: `AMPL's built-in '${name}' is not supported.` };
  if (name === 'sum' || name === 'prod')
    return { code, message: `'${name}' needs an indexing, as in ${name}{i in 1..n} x[i].` };
  if (functions.has(name) && needsBrackets(name)) {
    return { code, message: `'${name}' is a function, so its argument goes in brackets: ${name}(x).` };
  }
  const isKnown = (part: string): boolean =>
    declarations.has(part) || constants.has(part) || use.dummies.includes(part);
  const written = [...declarations.values()].filter((declaration) => !('named' in declaration) || declaration.named);
  const candidates = [...use.dummies, ...written.map((declaration) => declaration.name.name), ...constants.keys()];
  const [, stem, digits] = /^(.*?)_?(\d*)$/.exec(name) ?? [];
  const subscripted = digits && declarations.get(stem)?.indexing ? `${stem}[${digits}]` : undefined;
  const infinity = /^inf(?:inity|ty)?$/i.test(name) ? 'Infinity' : undefined;
  const factors = factorsOf(name, isKnown);
  const product =
    factors && productAt(factors, files[use.span.file].text, { ...use.span, end: use.span.start + name.length });
  let advice = didYouMean(subscripted ?? infinity ?? (factors ? product : closestWord(name, candidates)));
  if (factors) advice ||= ` ${ON_DOUBTFUL_PRODUCT}`;
  advice ||= listColumns(declarations);
  if (!advice && use.isSubscripted) advice = ` An indexed variable is declared as in 'var ${name}{1..n}'.`;
  if (name === 'pi' && dialect === 'ampl') advice = " AMPL has no such constant: write 'param pi := 4 * atan(1);'.";
  return { code, message: `'${name}' is not declared.${advice}` };
}

export function describeUnknownFunction(name: string, isValue: boolean, { declarations, dialect }: Program): Fault {
  if (isValue) {
    const advice = declarations.get(name)?.indexing ? `a subscript, write ${name}[…]` : `a product, write ${name}*(…)`;
    return { code: 'not-a-function', message: `'${name}' is not a function. For ${advice}.` };
  }
  const code = 'unknown-function';
  if (UNSUPPORTED_FUNCTIONS.has(name))
    return { code: 'unsupported', message: `AMPL's function '${name}' is not supported in a .optim file.` };
  if (name === 'sum' || name === 'prod')
    return { code, message: `'${name}' takes an indexing, as in ${name}{i in 1..n} x[i].` };
  const renamed = name === 'ln' ? 'log' : name.replace(/^arc/, 'a');
  const { functions } = builtinsOf(dialect);
  const suggestion = functions.has(renamed) ? renamed : closestWord(name, functions.keys());
  const advice = suggestion
    ? didYouMean(suggestion)
    : dialect === 'textbook'
      ? ` For a product, write ${name}*(…).`
      : '';
  return { code, message: `There is no function '${name}'.${advice}` };
}

export function describeArity(
  { signature, minArguments, maxArguments }: Pick<BuiltinFunction, 'signature' | 'minArguments' | 'maxArguments'>,
  given: number,
): string {
  let expected = count(maxArguments, 'argument');
  if (maxArguments === Infinity) expected = `at least ${count(minArguments, 'argument')}`;
  else if (minArguments < maxArguments) expected = `${minArguments} to ${expected}`;
  return `${signature} takes ${expected}, but has ${given === 0 ? 'none' : given} here.`;
}

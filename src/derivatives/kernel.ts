import { arityOf, Op } from '../graph/operations';
import * as special from '../graph/special-functions';
import { isPiecewise } from '../graph/uses';
import { POWER_RULES, RULES, type Rule } from './rules';
import { INPUT_TOKEN, POWER_TOKEN } from './tokens';

/** Where the kernels read and write. */
export interface KernelMemory {
  values: Float64Array;
  /** The elements, with those of a batch together. */
  order: Int32Array;
  /** Where each element's stretches begin. Its first constant is its coefficient. */
  elementInput: Int32Array;
  elementConstant: Int32Array;
  elementCurvature: Int32Array;
  inputs: Int32Array;
  constants: Float64Array;
  elementValues: Float64Array;
  partials: Float64Array;
  curvatures: Float64Array;
}

/** One loop over a stretch of `order`, whose elements are of its shape. */
export type Kernel = (from: number, to: number) => void;

export interface KernelSource {
  value: string;
  derivatives: string;
  /** The inputs (a, b) of each second derivative that is not always 0, flattened. */
  pairs: number[];
  hasKink: boolean;
}

const PAIR_BASE = 1024;

/** The names that hold a subexpression's value and its nonzero derivatives. */
interface Jet {
  value: string;
  gradient: Map<number, string>;
  hessian: Map<number, string>;
}

/** Straight-line code in which each distinct expression is computed once. */
class Code {
  text = '';
  private readonly names = new Map<string, string>();

  name(expression: string): string {
    if (/^(t\d+|-?\d)$/.test(expression)) return expression;
    let name = this.names.get(expression);
    if (name === undefined) {
      name = `t${this.names.size}`;
      this.names.set(expression, name);
      this.text += `const ${name} = ${expression};\n`;
    }
    return name;
  }

  product(left: string, right: string): string {
    return left === '1' ? right : right === '1' ? left : this.name(`${left} * ${right}`);
  }

  accumulate(into: Map<number, string>, key: number, term: string): void {
    const sum = into.get(key);
    into.set(key, sum === undefined ? term : this.name(`${sum} + ${term}`));
  }
}

function leaf(value: string): Jet {
  return { value, gradient: new Map(), hessian: new Map() };
}

function expand(code: Code, template: string, a: Jet, b: Jet | undefined, value = '', slope = ''): string {
  const names: Record<string, string | undefined> = { A: a.value, B: b?.value, V: value, D: slope };
  return code.name(template.replace(/\b[ABVD]\b/g, (letter) => names[letter] ?? letter));
}

/** Adds factor·(∇left ∇rightᵀ + ∇right ∇leftᵀ), or factor·∇left ∇leftᵀ when there is no right. */
function addOuterProduct(code: Code, result: Jet, factor: string, left: Jet, right?: Jet): void {
  for (const [i, leftPartial] of left.gradient) {
    for (const [j, rightPartial] of (right ?? left).gradient) {
      if (!right && j > i) continue;
      const term = code.product(code.product(factor, leftPartial), rightPartial);
      const key = Math.max(i, j) * PAIR_BASE + Math.min(i, j);
      code.accumulate(result.hessian, key, right && i === j ? code.product('2', term) : term);
    }
  }
}

function chainRule(code: Code, rule: Rule, value: string, a: Jet, b?: Jet): Jet {
  const result = leaf(value);
  if (!rule.a) return result;
  const slope = expand(code, rule.a, a, b, value);
  const factor = (template: string): string => expand(code, template, a, b, value, slope);
  const addScaled = (scale: string, operand: Jet): void => {
    for (const [key, name] of operand.gradient) code.accumulate(result.gradient, key, code.product(scale, name));
    for (const [key, name] of operand.hessian) code.accumulate(result.hessian, key, code.product(scale, name));
  };
  const aVaries = a.gradient.size > 0;
  addScaled(slope, a);
  if (rule.aa && aVaries) addOuterProduct(code, result, factor(rule.aa), a);
  if (rule.b && b?.gradient.size) {
    addScaled(factor(rule.b), b);
    if (rule.ab && aVaries) addOuterProduct(code, result, factor(rule.ab), a, b);
    if (rule.bb) addOuterProduct(code, result, factor(rule.bb), b);
  }
  return result;
}

/** Choosing, not multiplying by 0, keeps a NaN in the other branch out of the result. */
function choice(code: Code, condition: string, value: string, whenTrue: Jet, whenFalse: Jet): Jet {
  const merge = (yes: Map<number, string>, no: Map<number, string>): Map<number, string> =>
    new Map(
      [...yes.keys(), ...no.keys()].map((key) => [
        key,
        code.name(`${condition} ? ${yes.get(key) ?? 0} : ${no.get(key) ?? 0}`),
      ]),
    );
  return {
    value,
    gradient: merge(whenTrue.gradient, whenFalse.gradient),
    hessian: merge(whenTrue.hessian, whenFalse.hessian),
  };
}

function translate(code: Code, tokens: Int32Array, withDerivatives: boolean): Jet {
  const stack: Jet[] = [];
  let constants = 1;
  for (const token of tokens) {
    if (token === Op.Constant) {
      stack.push(leaf(code.name(`constants[c + ${constants++}]`)));
    } else if (token >= INPUT_TOKEN) {
      const input = leaf(code.name(`values[inputs[i + ${token - INPUT_TOKEN}]]`));
      if (withDerivatives) input.gradient.set(token - INPUT_TOKEN, '1');
      stack.push(input);
    } else if (token === Op.If) {
      const [{ value: test }, yes, no] = stack.splice(-3);
      const value = code.name(`${test} !== ${test} ? NaN : ${test} !== 0 ? ${yes.value} : ${no.value}`);
      stack.push(choice(code, `${test} !== 0`, value, yes, no));
    } else {
      const isPower = token >= POWER_TOKEN;
      const rule = (isPower ? POWER_RULES.get(token - POWER_TOKEN) : RULES[token as Op]) as Rule;
      const [a, b] = stack.splice(isPower ? -1 : -arityOf(token));
      const value = expand(code, rule.value, a, b);
      if (!withDerivatives) stack.push(leaf(value));
      else if (token === Op.Max) stack.push(choice(code, `${a.value} >= ${b.value}`, value, a, b));
      else if (token === Op.Min) stack.push(choice(code, `${a.value} <= ${b.value}`, value, a, b));
      else stack.push(chainRule(code, rule, value, a, b));
    }
  }
  return stack[0];
}

const loopOf = (body: string): string => `(function (from, to) {
for (let k = from; k < to; k++) {
const e = order[k], i = elementInput[e], c = elementConstant[e];
${body}}
})`;

/** The code is made from operation numbers alone: nothing that the user wrote can enter it. */
export function writeKernel(tokens: Int32Array): KernelSource {
  const valueCode = new Code();
  const { value } = translate(valueCode, tokens, false);
  const code = new Code();
  const { gradient, hessian } = translate(code, tokens, true);
  const pairs: number[] = [];
  let stores = 'const w = constants[c], h = elementCurvature[e];\n';
  for (const [input, name] of gradient) stores += `partials[i + ${input}] = w * ${name};\n`;
  for (const [key, name] of hessian) {
    stores += `curvatures[h + ${pairs.length / 2}] = w * ${name};\n`;
    pairs.push(Math.floor(key / PAIR_BASE), key % PAIR_BASE);
  }
  return {
    value: loopOf(`${valueCode.text}elementValues[e] = constants[c] * ${value};\n`),
    derivatives: loopOf(code.text + stores),
    pairs,
    hasKink: tokens.some((token) => token < POWER_TOKEN && isPiecewise(token)),
  };
}

export function loadKernels(sources: KernelSource[], memory: KernelMemory): [Kernel[], Kernel[]] {
  const body = `const { ${Object.keys(memory)} } = memory;
    return [[${sources.map((source) => source.value)}], [${sources.map((source) => source.derivatives)}]];`;
  return new Function('memory', 'special', body)(memory, special) as [Kernel[], Kernel[]];
}

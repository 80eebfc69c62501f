import type { ConstantNode, FunctionNode, MathNode, OperatorNode, ParenthesisNode } from 'mathjs';
import type { ExpressionGraph, NodeId } from '../graph/graph';
import { Op } from '../graph/operations';
import type { math as mathjs } from '../solver/mathjs';
import { CheckedFormula } from './symbolic/checked-formula';
import { texNames, texNumber } from './symbolic/tex';

/** A formula that has no textbook form, or is too long to read. */
export class UnreadableFormula extends Error {}

const MAX_OPERATIONS = 400;

// prettier-ignore
const FUNCTIONS = new Map<Op, string>([
  [Op.Abs, 'abs'], [Op.Sqrt, 'sqrt'], [Op.Cbrt, 'cbrt'], [Op.Exp, 'exp'], [Op.Log, 'log'], [Op.Log10, 'log10'],
  [Op.Sin, 'sin'], [Op.Cos, 'cos'], [Op.Tan, 'tan'], [Op.Asin, 'asin'], [Op.Acos, 'acos'], [Op.Atan, 'atan'],
  [Op.Sinh, 'sinh'], [Op.Cosh, 'cosh'], [Op.Tanh, 'tanh'], [Op.Asinh, 'asinh'], [Op.Acosh, 'acosh'], [Op.Atanh, 'atanh'],
  [Op.Erf, 'erf'], [Op.Erfc, 'erfc'], [Op.Gamma, 'gamma'], [Op.LogGamma, 'lgamma'],
]);
// prettier-ignore
const TEX_FUNCTIONS = new Map([['erf', '\\operatorname{erf}'], ['erfc', '\\operatorname{erfc}'], ['digamma', '\\psi'], ['brackets', '']]);
// prettier-ignore
const OPERATORS = new Map<Op, string>([[Op.Add, '+'], [Op.Subtract, '-'], [Op.Multiply, '*'], [Op.Divide, '/'], [Op.Power, '^']]);

/** A constant is written by name in its multiples p/q, with q and p/q up to these. */
const [MAX_DENOMINATOR, MAX_MULTIPLE] = [12, 100];

function bare(node: MathNode): MathNode {
  return node.type === 'ParenthesisNode' ? bare((node as ParenthesisNode).content) : node;
}

/** Whether its TeX begins with a minus sign. */
function startsNegative(formula: MathNode): boolean {
  const node = bare(formula);
  if (node.type === 'ConstantNode') return Number((node as ConstantNode).value) < 0;
  if (node.type !== 'OperatorNode') return false;
  const { fn, args } = node as OperatorNode;
  const isSum = (part: MathNode): boolean => ['add', 'subtract'].includes((bare(part) as OperatorNode).fn);
  return fn === 'unaryMinus' || ((isSum(node) || (fn === 'multiply' && !isSum(args[0]))) && startsNegative(args[0]));
}

/** A number times a product, whose TeX needs no brackets after a multiplier. */
export interface Term {
  coefficient: number;
  product: string;
}

/** The graph's expressions as mathjs formulas. Variables are v0, v1, …, so that no name of the user's is ever parsed. */
export class Formulas {
  /** Each variable's name, in TeX. */
  readonly names: string[];
  private operations = 0;

  constructor(
    private readonly math: typeof mathjs,
    private readonly graph: ExpressionGraph,
    variableNames: string[],
  ) {
    this.names = texNames(variableNames);
  }

  /** sign·(node − limit). */
  of(node: NodeId, limit = 0, sign = 1): MathNode {
    this.operations = 0;
    const body = this.textOf(node);
    if (limit === 0) return this.math.parse(sign > 0 ? body : `-${body}`);
    const size = this.numberText(Math.abs(limit));
    if (sign > 0) return this.math.parse(`${body} ${limit > 0 ? '-' : '+'} ${size}`);
    return this.math.parse(`${this.numberText(limit)} - ${body}`);
  }

  /** In TeX. */
  number(value: number): string {
    const text = this.numberText(value);
    return text === `(${value})` ? texNumber(value) : this.tex(this.math.parse(text));
  }

  gradient(formula: MathNode): MathNode[] {
    const checked = new CheckedFormula(this.math, formula);
    return this.names.map((_, j) => {
      const partial = checked.partial(`v${j}`);
      if (!partial) throw new UnreadableFormula("a derivative's formula does not agree with its computed values");
      return partial;
    });
  }

  tex(formula: MathNode): string {
    const options = {
      parenthesis: 'auto',
      implicit: 'hide',
      handler: (node: MathNode): string | undefined => {
        if (node.type === 'ConstantNode') return texNumber(Number(node.toString()));
        if (node.type === 'OperatorNode') return this.powerOfNumber(node as OperatorNode);
        const name = node.type === 'FunctionNode' && TEX_FUNCTIONS.get((node as FunctionNode).fn.name);
        if (typeof name === 'string') return `${name}\\left(${this.tex((node as FunctionNode).args[0])}\\right)`;
        if (node.type === 'SymbolNode' && node.toString() === 'e') return '{e}';
        const variable = node.type === 'SymbolNode' && /^v(\d+)$/.exec(node.toString());
        return variable ? `{${this.names[Number(variable[1])]}}` : undefined;
      },
    };
    // A dot stays only where two numbers would run together.
    return this.withSignsBracketed(formula)
      .toTex(options)
      .replace(/\\cdot\s*(?=[{\\](?!frac|\d))/g, '\\,');
  }

  term(formula: MathNode): Term {
    if (formula.type === 'ParenthesisNode') return this.term((formula as ParenthesisNode).content);
    if (formula.type === 'ConstantNode') return { coefficient: Number((formula as ConstantNode).value), product: '' };
    const { fn, args = [] } = formula.type === 'OperatorNode' ? (formula as OperatorNode) : {};
    if (fn === 'add' || fn === 'subtract') return { coefficient: 1, product: ` \\left(${this.tex(formula)}\\right)` };
    if (fn !== 'multiply' && fn !== 'unaryMinus')
      return { coefficient: 1, product: `\\,${this.tex(formula).replace(/^\{?\s*\{?\d/, '\\cdot $&')}` };
    const factors = args.map((factor) => this.term(factor));
    return {
      coefficient: factors.reduce((total, { coefficient }) => total * coefficient, fn === 'multiply' ? 1 : -1),
      product: factors.map(({ product }) => product).join(''),
    };
  }

  /** mathjs would set a minus sign straight after another operator, as in x · −y. */
  private withSignsBracketed(formula: MathNode): MathNode {
    const node = formula.map((operand) => this.withSignsBracketed(operand));
    if (node.type !== 'OperatorNode' || !'+-*'.includes((node as OperatorNode).op)) return node;
    const operation = node as OperatorNode;
    operation.args = operation.args.map((operand, k, { length }) =>
      (k > 0 || length === 1) && startsNegative(operand)
        ? new this.math.FunctionNode('brackets', [bare(operand)])
        : operand,
    );
    return operation;
  }

  /** mathjs takes any number for one symbol, but −2 and 2 × 10⁻⁷ need brackets under a power. */
  private powerOfNumber({ op, args }: OperatorNode): string | undefined {
    if (op !== '^') return undefined;
    const base = bare(args[0]);
    if (base.type !== 'ConstantNode' || /^[\d.]+$/.test(this.tex(base))) return undefined;
    return `\\left(${this.tex(base)}\\right)^{${this.tex(args[1])}}`;
  }

  private numberText(value: number): string {
    // Beside a variable called e, the constant stays a number.
    const constants = Object.entries({ pi: Math.PI, e: Math.E }).filter(([name]) => !this.names.includes(name));
    for (const [name, constant] of constants) {
      for (let q = 1; q <= MAX_DENOMINATOR && Math.abs(value) <= MAX_MULTIPLE * constant; q++) {
        const p = Math.round((q * value) / constant);
        if (p === 0 || Math.abs((p * constant) / q - value) > 4 * Number.EPSILON * Math.abs(value)) continue;
        const multiple = `${Math.abs(p) === 1 ? '' : `${Math.abs(p)} * `}${name}${q === 1 ? '' : ` / ${q}`}`;
        return p < 0 ? `(-(${multiple}))` : `(${multiple})`;
      }
    }
    return `(${value})`;
  }

  private textOf(node: NodeId): string {
    const { graph } = this;
    const op: Op = graph.op[node];
    if (++this.operations > MAX_OPERATIONS) throw new UnreadableFormula('a formula is too long to read');
    if (op === Op.Constant) return this.numberText(graph.value[node]);
    if (op === Op.Variable) return `v${graph.first[node]}`;
    const a = this.textOf(graph.first[node]);
    if (FUNCTIONS.has(op)) return `${FUNCTIONS.get(op)}(${a})`;
    if (op === Op.Negate) return `(-${a})`;
    if (op === Op.Expm1) return `(exp(${a}) - 1)`;
    if (op === Op.Log1p) return `log(1 + ${a})`;
    if (op === Op.LogNormal) return `log(erfc(-${a} / sqrt(2)) / 2)`;
    if (op === Op.Log2) return `(log(${a}) / log(2))`;
    if (OPERATORS.has(op)) return `(${a} ${OPERATORS.get(op)} ${this.textOf(graph.second[node])})`;
    throw new UnreadableFormula(
      'max, min, if, huber, atan2 and the rounding functions have no derivative as one formula',
    );
  }
}

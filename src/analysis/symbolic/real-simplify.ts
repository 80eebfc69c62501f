import type { MathJsInstance, MathNode, OperatorNode, Simplify, SimplifyContext, SimplifyRule } from 'mathjs';

/** mathjs applies this even in its real context, though √(xy) is not √x·√y where both are negative. */
const POWER_OF_PRODUCT = '(n1*n2)^n3 ->';
/** The real context drops these, but they hold wherever their left side is defined. They turn x/x into 1. */
const PRODUCTS_OF_POWERS = ['n * n^n1 -> n^(n1+1)', 'n^n1 * n^n2 -> n^(n1+n2)'];

const operandsOf = (node: MathNode, operator: string): MathNode[] | undefined =>
  node.type === 'OperatorNode' && (node as OperatorNode).op === operator ? (node as OperatorNode).args : undefined;

const isWhole = (node: MathNode): boolean =>
  node.filter(({ type }) => type === 'SymbolNode').length === 0 && Number.isInteger(node.evaluate());

/** (ab)ᵏ = aᵏbᵏ and (aᵇ)ᵏ = aᵇᵏ, which hold for either sign of a only if k is whole. */
function expandWholePowers(math: MathJsInstance, formula: MathNode): MathNode {
  const node = formula.map((operand) => expandWholePowers(math, operand));
  const [base, exponent] = operandsOf(node, '^') ?? [];
  if (!base || !isWhole(exponent)) return node;
  const power = (...operands: MathNode[]): MathNode => new math.OperatorNode('^', 'pow', operands);
  const product = (operands: MathNode[]): MathNode => new math.OperatorNode('*', 'multiply', operands);
  const inner = operandsOf(base, '^');
  if (inner) return power(inner[0], product([inner[1], exponent]));
  const factors = operandsOf(base, '*');
  return factors ? product(factors.map((factor) => power(factor, exponent))) : node;
}

/** Simplifies by rules that hold for negative numbers too. mathjs's default ones turn (x²)^1.5 into x³. */
export function realSimplify(math: MathJsInstance, formula: MathNode): MathNode {
  const { rules, realContext } = math.simplify as Simplify & { realContext: SimplifyContext };
  const realRules = rules.flatMap((rule): SimplifyRule[] =>
    typeof rule === 'object' && 's' in rule && rule.s.startsWith(POWER_OF_PRODUCT)
      ? [(node) => expandWholePowers(math, node), ...PRODUCTS_OF_POWERS]
      : [rule],
  );
  return math.simplify(formula, realRules, {}, { context: realContext, exactFractions: false });
}

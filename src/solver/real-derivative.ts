import type { FunctionNode, MathJsInstance, MathNode } from 'mathjs';

/** No formula can name it, since it does not parse. */
const ROOT = '#root';

/** A cbrt or nthRoot whose argument depends on the symbol, and whose degree does not. */
function outermostRoot(formula: MathNode, symbol: string): FunctionNode | undefined {
  const varies = (node?: MathNode): boolean =>
    node !== undefined && node.filter((part) => part.type === 'SymbolNode' && part.toString() === symbol).length > 0;
  const calls = formula.filter((node) => node.type === 'FunctionNode') as FunctionNode[];
  return calls.find(({ fn, args }) => ['cbrt', 'nthRoot'].includes(fn.name) && varies(args[0]) && !varies(args[1]));
}

/**
 * The derivative, not simplified. mathjs differentiates a root as a fractional power, which a negative number
 * does not have, so roots go through the chain rule here: r = ⁿ√u has r′ = u′ / (n·rⁿ⁻¹).
 */
export function realDerivative(math: MathJsInstance, formula: MathNode, symbol: string, depth = 0): MathNode {
  const { ConstantNode, OperatorNode, SymbolNode } = math;
  const root = outermostRoot(formula, symbol);
  if (!root) return math.derivative(formula, new SymbolNode(symbol), { simplify: false });

  const placeholder = new SymbolNode(`${ROOT}${depth}`);
  const outer = formula.transform((node) => (node.equals(root) ? placeholder : node));
  const [radicand, degree = new ConstantNode(root.fn.name === 'cbrt' ? 3 : 2)] = root.args;
  const power = new OperatorNode('^', 'pow', [root, new OperatorNode('-', 'subtract', [degree, new ConstantNode(1)])]);
  const slopeOfRoot = new OperatorNode('/', 'divide', [
    realDerivative(math, radicand, symbol, depth + 1),
    new OperatorNode('*', 'multiply', [degree, power]),
  ]);
  const total = new OperatorNode('+', 'add', [
    realDerivative(math, outer, symbol, depth + 1),
    new OperatorNode('*', 'multiply', [realDerivative(math, outer, placeholder.name, depth + 1), slopeOfRoot]),
  ]);
  return total.transform((node) => (node.equals(placeholder) ? root : node));
}

import { baseOfSquare } from '../../graph/squares';
import { type Term } from '../../graph/sums';
import type { NodeId } from '../../graph/graph';
import { Op } from '../../graph/operations';
import type { Curve } from '../intervals/curve';
import { CURVES } from '../intervals/curves';
import { Interval } from '../intervals/interval';
import { RISING } from '../intervals/monotone';
import { ABS } from '../intervals/piecewise';
import { PowerCurve } from '../intervals/powers';
import { Degree, packed, type Facts } from './facts';

/** That weight·node is to be convex. */
export type Claim = Term;

/** The claims from which one follows, or nothing if the rule does not apply. */
type Rule = (facts: Facts, claim: Claim, checkpoint: () => void) => Claim[] | undefined;

const convex = (node: NodeId): Claim => ({ node, weight: 1 });
const concave = (node: NodeId): Claim => ({ node, weight: -1 });
const MAX_FACTORS = 100;
const POSITIVE = new Interval(0, Infinity);
const LOGARITHMS = [Op.Log, Op.Log10, Op.Log2, Op.Log1p];

function termsUnder(facts: Facts, root: NodeId): Term[] | undefined {
  const sum = facts.termsOf(packed([convex(root)]), Degree.Constant, Degree.Other);
  return sum && Array.from(sum.nodes, (node, k) => ({ node, weight: sum.weights[k] }));
}

/** A node as a curve of one operand, and the interval to which the curve confines that operand. */
function asCurve(facts: Facts, node: NodeId): { curve: Curve; operand: NodeId; domain?: Interval } | undefined {
  const { op, first, second } = facts.graph;
  const operand = first[node];
  if (LOGARITHMS.includes(op[node])) return { curve: RISING.log, operand, domain: POSITIVE };
  if (op[node] === Op.Sqrt) return { curve: new PowerCurve(0.5), operand, domain: POSITIVE };
  if (op[node] !== Op.Power) {
    const curve = CURVES[op[node] as Op];
    const endsAtPole = (op[node] === Op.Gamma || op[node] === Op.LogGamma) && facts.rangeOf(operand).lo === 0;
    return curve && { curve, operand, domain: endsAtPole ? POSITIVE : undefined };
  }
  if (!facts.isConstant(second[node])) return undefined;
  const exponent = facts.constants[second[node]];
  return { curve: new PowerCurve(exponent), operand, domain: Number.isInteger(exponent) ? undefined : POSITIVE };
}

/** A convex curve of an affine operand, of a convex one where it rises, or of a concave one where it falls. */
const composition: Rule = (facts, { node, weight }) => {
  const found = asCurve(facts, node);
  if (!found) return undefined;
  const { curve, operand, domain } = found;
  const range = facts.rangeOf(operand).plus(facts.graph.op[node] === Op.Log1p ? 1 : 0);
  // The points where the operand is large enough form a convex set only if it is concave.
  const claims = domain && range.lo < domain.lo ? [concave(operand)] : [];
  if (domain) range.meet(domain);
  const isPoleAtEnd = curve instanceof PowerCurve && (range.lo === 0 || range.hi === 0);
  if (range.isEmpty || !(domain || isPoleAtEnd || curve.isRegular(range))) return undefined;
  if (!(curve.bends(range, new Interval()).times(weight).lo >= 0)) return undefined;
  if (facts.degrees[operand] <= Degree.Affine) return [];
  const slopes = curve.slopes(range, new Interval()).times(weight);
  const rises = slopes.lo >= 0 || (curve === ABS && weight > 0 && range.lo >= 0);
  return rises ? [...claims, convex(operand)] : slopes.hi <= 0 ? [...claims, concave(operand)] : undefined;
};

/** The commonest term of all, which `composition` would take much longer over. */
const evenPower: Rule = ({ graph: { op, first, second }, degrees, constants }, { node, weight }) => {
  const isOfAffine =
    op[node] === Op.Power && degrees[first[node]] === Degree.Affine && degrees[second[node]] === Degree.Constant;
  return isOfAffine && weight > 0 && constants[second[node]] > 0 && constants[second[node]] % 2 === 0 ? [] : undefined;
};

const extremum: Rule = ({ graph }, { node, weight }) =>
  graph.op[node] === (weight > 0 ? Op.Max : Op.Min)
    ? [graph.first[node], graph.second[node]].map((operand) => ({ node: operand, weight }))
    : undefined;

const exponential: Rule = (facts, { node, weight }) => {
  const { op, first, second } = facts.graph;
  const applies =
    weight > 0 && op[node] === Op.Power && facts.isConstant(first[node]) && facts.constants[first[node]] > 0;
  return applies ? [{ node: second[node], weight: Math.log(facts.constants[first[node]]) }] : undefined;
};

/** Whether the node is the square of a norm of affine terms. */
function isSquaredNorm(facts: Facts, node: NodeId, checkpoint: () => void): boolean {
  const terms = facts.degrees[node] === Degree.Quadratic ? termsUnder(facts, node) : undefined;
  if (!terms) return false;
  const isPlain = ({ node: term, weight }: Term): boolean =>
    facts.isConstant(term)
      ? weight * facts.constants[term] >= 0
      : weight >= 0 && baseOfSquare(facts.graph, term) !== undefined;
  return terms.every(isPlain) || facts.isSemidefinite(packed(terms), true, checkpoint);
}

/** Π base^exponent, and the sign of a constant factor. */
interface Product {
  sign: number;
  factors: Map<NodeId, number>;
  /** Then it holds only where no base is negative: √(x·x) is not x. */
  hasRoot: boolean;
}

function factorsOf(facts: Facts, root: NodeId): Product | undefined {
  const { op, first, second } = facts.graph;
  const factors = new Map<NodeId, number>();
  const pending: [NodeId, number][] = [[root, 1]];
  let sign = 1;
  for (const [node, exponent] of pending) {
    const [a, b] = [first[node], second[node]];
    if (pending.length > MAX_FACTORS) return undefined;
    const inner =
      op[node] === Op.Sqrt ? 0.5 : op[node] === Op.Power && facts.isConstant(b) ? facts.constants[b] : undefined;
    if (facts.isConstant(node)) sign *= Math.sign(facts.constants[node]) ** exponent;
    else if (op[node] === Op.Multiply || op[node] === Op.Divide)
      pending.push([a, exponent], [b, op[node] === Op.Divide ? -exponent : exponent]);
    // An even power hides the sign of its base.
    else if (inner !== undefined && (inner % 2 !== 0 || facts.rangeOf(a).lo >= 0)) pending.push([a, exponent * inner]);
    else if (op[node] === Op.Negate && facts.rangeOf(node).lo < 0) {
      sign *= (-1) ** exponent;
      pending.push([a, exponent]);
    } else factors.set(node, (factors.get(node) ?? 0) + exponent);
  }
  const hasRoot = pending.some(([, exponent]) => !Number.isInteger(exponent));
  return Math.abs(sign) === 1 ? { sign, factors, hasRoot } : undefined;
}

/**
 * Products of powers of terms that are never negative: geometric means, reciprocals, norms, and a square over a
 * linear term. A squared norm counts as the norm, twice.
 */
const monomial: Rule = (facts, { node, weight }, checkpoint) => {
  const found = factorsOf(facts, node);
  if (!found || found.factors.get(node) !== undefined) return undefined;
  const factors = [...found.factors].filter(([, exponent]) => exponent !== 0);
  const rising = factors.filter(([, exponent]) => exponent > 0);
  const total = factors.reduce((sum, [, exponent]) => sum + exponent, 0);
  const isNonnegative = ([base]: [NodeId, number]): boolean => facts.rangeOf(base).lo >= 0;
  if (factors.length < found.factors.size) return undefined;
  if (weight * found.sign < 0) {
    const isMean = rising.length === factors.length && total <= 1 + Number.EPSILON && factors.every(isNonnegative);
    return isMean ? factors.map(([base]) => concave(base)) : undefined;
  }
  const falling = factors.filter(([, exponent]) => exponent < 0);
  if (rising.length > 1 || !falling.every(isNonnegative)) return undefined;
  const claims = falling.map(([base]) => concave(base));
  if (rising.length === 0) return claims;
  const [base, exponent] = rising[0];
  if (total + exponent >= 1 && isSquaredNorm(facts, base, checkpoint)) return claims;
  return total >= 1 && isNonnegative(rising[0]) ? [...claims, convex(base)] : undefined;
};

/** The logarithm of a sum of exponentials is convex, and that of a product is a sum. */
const logarithm: Rule = (facts, { node, weight }) => {
  const { op, first } = facts.graph;
  if (!LOGARITHMS.includes(op[node])) return undefined;
  const terms = weight > 0 ? termsUnder(facts, first[node]) : undefined;
  const isExponential = (term: Term): boolean =>
    facts.isConstant(term.node)
      ? term.weight * facts.constants[term.node] >= 0
      : term.weight > 0 && op[term.node] === Op.Exp;
  if (terms?.every(isExponential))
    return terms.filter((term) => !facts.isConstant(term.node)).map((term) => convex(first[term.node]));
  const product = op[node] === Op.Log1p ? undefined : factorsOf(facts, first[node]);
  const factors = [...(product?.factors ?? [])];
  const applies =
    product?.sign === 1 && factors.every(([base, exponent]) => weight * exponent < 0 && facts.rangeOf(base).lo >= 0);
  return applies ? factors.map(([base]) => concave(base)) : undefined;
};

/** x·(c + log(x/y)), the relative entropy, for an affine x and a concave y. */
const entropy: Rule = (facts, { node, weight }) => {
  const { op, first, second } = facts.graph;
  if (op[node] !== Op.Multiply) return undefined;
  const [factor, other] =
    facts.degrees[first[node]] === Degree.Affine ? [first[node], second[node]] : [second[node], first[node]];
  const scaled = facts.degrees[factor] === Degree.Affine ? factorsOf(facts, factor) : undefined;
  const [x] = scaled?.factors.keys() ?? [];
  const logarithms = termsUnder(facts, other)?.filter((term) => !facts.isConstant(term.node));
  if (!scaled || logarithms?.length !== 1 || !LOGARITHMS.slice(0, 3).includes(op[logarithms[0].node])) return undefined;
  const ratio = factorsOf(facts, first[logarithms[0].node]);
  if (ratio?.sign !== 1 || ratio.factors.get(x) !== 1 || weight * scaled.sign * logarithms[0].weight < 0)
    return undefined;
  if (ratio.hasRoot && facts.rangeOf(x).lo < 0) return undefined;
  const divisors = [...ratio.factors].filter(([base]) => base !== x);
  const applies =
    divisors.length <= 1 && divisors.every(([base, exponent]) => exponent === -1 && facts.rangeOf(base).lo >= 0);
  return applies ? divisors.map(([base]) => concave(base)) : undefined;
};

/** The first that applies is taken, so the more special ones come first. */
export const RULES_OF_CONVEXITY: Rule[] = [evenPower, extremum, exponential, entropy, logarithm, monomial, composition];

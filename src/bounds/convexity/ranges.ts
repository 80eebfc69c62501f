import type { ExpressionGraph, NodeId } from '../../graph/graph';
import { Op } from '../../graph/operations';
import type { GraphProblem } from '../../graph/problem';
import type { Numbers } from '../../graph/sums';
import { CURVES } from '../intervals/curves';
import { Interval } from '../intervals/interval';
import { power, varyingPower } from '../intervals/powers';

/** Each node's range within the bounds, found when it is first asked for. */
export class Ranges {
  private readonly isKnown: Uint8Array;
  private readonly lows: Float64Array;
  private readonly highs: Float64Array;
  private readonly operands = [new Interval(), new Interval()];

  constructor(
    private readonly graph: ExpressionGraph,
    private readonly numbers: Numbers,
    private readonly bounds: Pick<GraphProblem, 'lower' | 'upper'>,
  ) {
    const { size } = graph;
    this.isKnown = new Uint8Array(size);
    [this.lows, this.highs] = [new Float64Array(size), new Float64Array(size)];
  }

  of(root: NodeId): Interval {
    const { isKnown, lows, highs, numbers, bounds, operands } = this;
    const { op, first, second } = this.graph;
    const result = new Interval(lows[root], highs[root]);
    for (const pending = [root]; !isKnown[root];) {
      const node = pending[pending.length - 1];
      const a = first[node];
      const b = op[node] < Op.Add ? a : second[node];
      if (numbers.isConstant(node)) result.set(numbers.value[node]);
      else if (op[node] === Op.Variable) result.set(bounds.lower[a], bounds.upper[a]);
      else if (isKnown[a] && isKnown[b]) {
        const left = operands[0].set(lows[a], highs[a]);
        enclose(op[node], left, a === b ? left : operands[1].set(lows[b], highs[b]), result);
      } else {
        pending.push(isKnown[a] ? b : a);
        continue;
      }
      if (result.isEmpty) result.setEntire();
      lows[node] = result.lo;
      highs[node] = result.hi;
      isKnown[node] = 1;
      pending.pop();
    }
    return result;
  }
}

// prettier-ignore
function enclose(op: Op, a: Interval, b: Interval, result: Interval): Interval {
  switch (op) {
    case Op.Add: return result.sum(a, b);
    case Op.Subtract: return result.difference(a, b);
    case Op.Negate: return result.negation(a);
    case Op.Multiply: return a === b ? result.square(a) : result.product(a, b);
    case Op.Divide: return result.quotient(a, b);
    case Op.Sqrt: return power(a, 0.5, result);
    case Op.Power: return b.width === 0 ? power(a, b.lo, result) : varyingPower(a, b, result);
    case Op.Max: return result.set(Math.max(a.lo, b.lo), Math.max(a.hi, b.hi));
    case Op.Min: return result.set(Math.min(a.lo, b.lo), Math.min(a.hi, b.hi));
    default: return CURVES[op]?.range(a, result) ?? result.setEntire();
  }
}

import { List } from '../../engine/assembly/list';
import { newIndices, Indices } from '../../engine/assembly/memory';
import { Work } from '../../engine/assembly/work-meter';
import { Op } from '../../graph/op';
import { Graph } from '../../graph/assembly/graph';

// Operands larger than these get a sum of their own, which keeps kernels small and their shapes few.
const MAX_INLINE_LINEAR = 12;
const MAX_INLINE = 24;

/**
 * Gives slots to the variables and to the nodes that become sums, and lists the latter. `slots` comes as each node's
 * count of uses, and leaves with -1 for a node without a slot.
 */
export function assignSlots(graph: Graph, variableCount: i32, residuals: Indices, slots: Indices): List<i32> {
  const size = slots.length;
  const sizes = newIndices(size);
  const separate = new StaticArray<bool>(size);
  for (let k = 0; k < residuals.length; k++) separate[residuals[k]] = true;
  for (let node = 0; node < size; node++) {
    let own = 1;
    if (slots[node] > 0 && graph.op(node) > Op.Variable) {
      const isLinear = graph.isLinear(node);
      for (let position = graph.arity(node) - 1; position >= 0; position--) {
        const operand = graph.operand(node, position);
        if (!isLinear && sizes[operand] > (graph.isLinear(operand) ? MAX_INLINE_LINEAR : MAX_INLINE))
          separate[operand] = true;
        own += separate[operand] ? 1 : sizes[operand];
      }
      if (slots[node] > 1) separate[node] = true;
    }
    sizes[node] = own;
    Work.spend(4);
  }
  const shared = new List<i32>();
  for (let node = 0; node < size; node++) {
    if (separate[node]) {
      slots[node] = variableCount + shared.length;
      shared.push(node);
    } else {
      slots[node] = graph.op(node) === Op.Variable ? graph.first[node] : -1;
    }
  }
  return shared;
}

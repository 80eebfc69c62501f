import { Flags, Ints, Out, Reals } from '../../engine/assembly/spans';
import { newIndices } from '../../engine/assembly/memory';
import { Graph } from '../../graph/assembly/graph';
import { Op } from '../../graph/op';

/** Lists up to `room` of the free variables with at least so many uses. Returns how many there are. */
export function listMuchUsed(
  graph: Graph,
  uses: Ints,
  lower: Reals,
  upper: Reals,
  count: i32,
  least: i32,
  list: Out<Ints>,
  room: i32,
): i32 {
  const counts = newIndices(count);
  for (let node = 0; node < graph.size; node++) {
    const op = graph.op(node);
    if (op === Op.Variable) counts[graph.first[node]] += uses[node];
    else if (
      uses[node] > 1 &&
      op === Op.Multiply &&
      graph.isConstant(graph.first[node]) &&
      graph.op(graph.second[node]) === Op.Variable
    )
      counts[graph.first[graph.second[node]]] += uses[node] - 1;
  }
  let found = 0;
  for (let j = 0; j < count; j++) {
    if (counts[j] < least || !(lower[j] < upper[j])) continue;
    if (found < room) list[found] = j;
    found++;
  }
  return found;
}

/** For each linear sum, 1 more than the place of the column that it holds, or `several`. 0 for any other node. */
export function markColumnsHeld(graph: Graph, uses: Ints, places: Ints, several: i32, held: Out<Flags>): void {
  for (let node = 0; node < graph.size; node++) {
    const op = graph.op(node);
    if (op === Op.Variable) held[node] = u8(places[graph.first[node]] + 1);
    if (op <= Op.Variable || uses[node] === 0) continue;
    const a = held[graph.first[node]];
    const b: u8 = op < Op.Add ? 0 : held[graph.second[node]];
    if ((a | b) !== 0 && graph.isLinear(node)) held[node] = a !== 0 && b !== 0 && a !== b ? u8(several) : a | b;
  }
}

import { DegreeQueue } from './degree-queue';
import { Graph } from './graph';
import { refuseAsTooLarge } from '../../engine/assembly/host';
import { copyOf, freeFrom, MAX_ENTRIES, newIndices, topOfMemory, Indices } from '../../engine/assembly/memory';
import { NodeLists } from './node-lists';
import { Work } from '../../engine/assembly/work-meter';

const ABSORBED = -1;

/** Approximate minimum degree (Amestoy, Davis and Duff). The nodes in `last` are left out and follow the rest. */
export function minimumDegreeOrder(graph: Graph, last: Indices): Indices {
  const order = newIndices(graph.size);
  for (let i = 0; i < last.length; i++) order[graph.size - last.length + i] = last[i];
  const top = topOfMemory();
  new QuotientGraph(graph, last).eliminateAll(order);
  freeFrom(top);
  return order;
}

/**
 * An eliminated node becomes an element, which lists the variables of the clique it leaves.
 * A variable lists its elements first, then the neighbours that no element covers.
 */
class QuotientGraph {
  private readonly lists: NodeLists;
  private readonly queue: DegreeQueue;
  private readonly elementCount: Indices;
  /** How many nodes a variable stands for: 0 once it is gone, negated while it is in the new element. */
  private readonly weight: Indices;
  /** A bound on a variable's external degree; the weight of an element's variables. */
  private readonly degree: Indices;
  /** The weight of an element's variables outside the new element, valid where `measuredAt` is this step. */
  private readonly outside: Indices;
  private readonly measuredAt: Indices;
  /** A ring through the nodes that a variable stands for. */
  private readonly nextMember: Indices;
  private readonly hash: Indices;
  private readonly hashHead: Indices;
  private readonly hashNext: Indices;
  private readonly listedBy: Indices;
  private comparison: i32 = 0;
  private step: i32 = 0;
  private remaining: i32 = 0;

  constructor(graph: Graph, last: Indices) {
    const size = graph.size;
    const lists = new NodeLists(graph);
    this.lists = lists;
    this.queue = new DegreeQueue(size);
    this.elementCount = newIndices(size);
    this.weight = newIndices(size).fill(1);
    this.degree = copyOf(lists.length);
    this.outside = newIndices(size);
    this.measuredAt = newIndices(size);
    this.nextMember = newIndices(size);
    this.hash = newIndices(size);
    this.hashHead = newIndices(size).fill(-1);
    this.hashNext = newIndices(size);
    this.listedBy = newIndices(size);
    this.remaining = size - last.length;
    if (this.remaining > 0) for (let i = 0; i < last.length; i++) this.leaveOut(last[i]);
  }

  eliminateAll(order: Indices): void {
    if (this.remaining > 0) this.enqueueAll();
    let ordered = 0;
    while (this.remaining > 0) {
      const pivot = this.queue.takeLowest();
      this.eliminate(pivot);
      let member = pivot;
      do {
        order[ordered++] = member;
        member = this.nextMember[member];
      } while (member !== pivot);
    }
  }

  private leaveOut(node: i32): void {
    const pool = this.lists.pool;
    const start = this.lists.start;
    const length = this.lists.length;
    for (let i = start[node], end = i + length[node]; i < end; i++) this.degree[pool[i]]--;
    Work.spend(length[node]);
    this.weight[node] = 0;
    length[node] = 0;
  }

  private enqueueAll(): void {
    for (let node = this.weight.length - 1; node >= 0; node--) {
      this.nextMember[node] = node;
      if (this.weight[node] > 0) this.queue.insert(node, this.degree[node]);
    }
  }

  private eliminate(pivot: i32): void {
    this.step++;
    this.remaining -= this.weight[pivot];
    this.weight[pivot] = 0;
    this.lists.reserve(this.degree[pivot]);
    const first = this.lists.free;
    this.formElement(pivot);
    const pool = this.lists.pool;
    const end = this.lists.free;
    for (let i = first; i < end; i++) this.measureElements(pool[i]);
    for (let i = first; i < end; i++) this.updateVariable(pool[i], pivot);
    for (let i = first; i < end; i++) if (this.weight[pool[i]] < 0) this.mergeTwins(this.hash[pool[i]]);
    this.finishElement(pivot, first, end);
    Work.spend(20 * (end - first + 1));
  }

  private formElement(pivot: i32): void {
    const pool = this.lists.pool;
    const start = this.lists.start;
    const length = this.lists.length;
    const firstVariable = start[pivot] + this.elementCount[pivot];
    for (let i = start[pivot]; i < firstVariable; i++) {
      const element = pool[i];
      this.collect(start[element], start[element] + length[element]);
      this.absorb(element);
    }
    this.collect(firstVariable, start[pivot] + length[pivot]);
  }

  private collect(first: i32, end: i32): void {
    const lists = this.lists;
    const weight = this.weight;
    const pool = lists.pool;
    for (let i = first; i < end; i++) {
      const variable = pool[i];
      if (weight[variable] <= 0) continue;
      weight[variable] = -weight[variable];
      pool[lists.free++] = variable;
      this.queue.remove(variable, this.degree[variable]);
    }
  }

  private absorb(element: i32): void {
    this.measuredAt[element] = ABSORBED;
    this.lists.length[element] = 0;
  }

  private measureElements(variable: i32): void {
    const measuredAt = this.measuredAt;
    const outside = this.outside;
    const degree = this.degree;
    const step = this.step;
    const pool = this.lists.pool;
    const start = this.lists.start;
    const weight = -this.weight[variable];
    for (let i = start[variable], end = i + this.elementCount[variable]; i < end; i++) {
      const element = pool[i];
      if (measuredAt[element] === step) {
        outside[element] -= weight;
      } else if (measuredAt[element] !== ABSORBED) {
        measuredAt[element] = step;
        outside[element] = degree[element] - weight;
      }
    }
  }

  /** Prunes the variable's list, adds the pivot to it, and bounds its degree outside the new element. */
  private updateVariable(variable: i32, pivot: i32): void {
    const measuredAt = this.measuredAt;
    const outside = this.outside;
    const weight = this.weight;
    const pool = this.lists.pool;
    const start = this.lists.start;
    const length = this.lists.length;
    const first = start[variable];
    const firstVariable = first + this.elementCount[variable];
    const end = first + length[variable];
    let kept = first;
    let degree = 0;
    let sum = 0;
    for (let i = first; i < firstVariable; i++) {
      const element = pool[i];
      if (measuredAt[element] === ABSORBED) continue;
      if (outside[element] === 0) {
        this.absorb(element);
        continue;
      }
      degree += outside[element];
      sum = (sum + element) & 0x3fffffff;
      pool[kept++] = element;
    }
    const pivotSlot = kept;
    for (let i = firstVariable; i < end; i++) {
      const neighbour = pool[i];
      if (weight[neighbour] <= 0) continue;
      degree += weight[neighbour];
      sum = (sum + neighbour) & 0x3fffffff;
      pool[kept++] = neighbour;
    }
    Work.spend(end - first);
    if (kept === first) {
      // Nothing outside the new element: it goes with the pivot at no cost in fill.
      this.remaining += weight[variable];
      this.join(pivot, variable);
      return;
    }
    // There is room, since the list has lost the pivot or an element that the pivot absorbed.
    pool[kept] = pool[pivotSlot];
    pool[pivotSlot] = pool[first];
    pool[first] = pivot;
    this.elementCount[variable] = pivotSlot - first + 1;
    length[variable] = kept - first + 1;
    if (degree < this.degree[variable]) this.degree[variable] = degree;
    const hash = sum % weight.length;
    this.hash[variable] = hash;
    this.hashNext[variable] = this.hashHead[hash];
    this.hashHead[hash] = variable;
  }

  /** Variables with the same list become one supervariable. */
  private mergeTwins(hash: i32): void {
    const hashNext = this.hashNext;
    const weight = this.weight;
    for (let variable = this.hashHead[hash]; variable >= 0; variable = hashNext[variable]) {
      if (weight[variable] === 0 || hashNext[variable] < 0) continue;
      this.markList(variable);
      for (let other = hashNext[variable]; other >= 0; other = hashNext[other]) {
        if (!this.matchesMarked(other, this.lists.length[variable])) continue;
        weight[variable] += weight[other];
        this.join(variable, other);
      }
    }
    this.hashHead[hash] = -1;
  }

  private markList(variable: i32): void {
    const pool = this.lists.pool;
    const start = this.lists.start;
    const length = this.lists.length;
    const mark = ++this.comparison;
    for (let i = start[variable], end = i + length[variable]; i < end; i++) this.listedBy[pool[i]] = mark;
  }

  private matchesMarked(variable: i32, markedLength: i32): bool {
    const pool = this.lists.pool;
    const start = this.lists.start;
    const length = this.lists.length;
    if (length[variable] !== markedLength) return false;
    for (let i = start[variable], end = i + markedLength; i < end; i++) {
      if (this.listedBy[pool[i]] !== this.comparison) return false;
    }
    return true;
  }

  private join(owner: i32, variable: i32): void {
    const next = this.nextMember[owner];
    this.nextMember[owner] = this.nextMember[variable];
    this.nextMember[variable] = next;
    this.weight[variable] = 0;
    this.lists.length[variable] = 0;
  }

  private finishElement(pivot: i32, first: i32, end: i32): void {
    const lists = this.lists;
    const weight = this.weight;
    const degree = this.degree;
    const pool = lists.pool;
    let total = 0;
    for (let i = first; i < end; i++) total -= weight[pool[i]];
    // The clique alone rules the factor out, and ordering the rest could take long.
    if (f64(total) * total > 2 * MAX_ENTRIES) refuseAsTooLarge();
    let kept = first;
    for (let i = first; i < end; i++) {
      const variable = pool[i];
      if (weight[variable] === 0) continue;
      weight[variable] = -weight[variable];
      degree[variable] = min(degree[variable] + total, this.remaining) - weight[variable];
      this.queue.insert(variable, degree[variable]);
      pool[kept++] = variable;
    }
    degree[pivot] = total;
    lists.start[pivot] = first;
    lists.length[pivot] = kept - first;
    lists.free = kept;
  }
}

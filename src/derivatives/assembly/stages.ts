// The order of evaluation. A stage's elements need only the sums of earlier stages, so all of one shape run as one loop.
import { List } from '../../engine/assembly/list';
import { copyOf, newIndices, Indices } from '../../engine/assembly/memory';
import { accumulate } from '../../linalg/assembly/graph';
import { Part } from '../tokens';
import { handOver } from './parts';
import { Sums } from './sums';

/** The items by rising key, and else in their order. `start` comes as zeros, and leaves with where each key begins. */
function sortedBy(keys: Indices, items: Indices, start: Indices): Indices {
  for (let k = 0; k < items.length; k++) start[keys[items[k]] + 1]++;
  accumulate(start);
  const next = copyOf(start);
  const sorted = newIndices(items.length);
  for (let k = 0; k < items.length; k++) sorted[next[keys[items[k]]]++] = items[k];
  return sorted;
}

function counting(count: i32): Indices {
  const items = newIndices(count);
  for (let k = 0; k < count; k++) items[k] = k;
  return items;
}

/**
 * SumOrder lists the sums by stage, and StageSums says where each stage's begin. ElementOrder lists the elements by
 * stage and shape. Batches has the shape and the end of each run of those, and StageBatches each stage's first run.
 */
export function listStages(sums: Sums): void {
  const variableCount = sums.variableCount;
  const inputs = sums.inputs.data;
  const shapes = sums.elementShape.data;
  const ofSum = newIndices(sums.offsets.length);
  const ofElement = newIndices(sums.elementShape.length);
  let last = 0;
  for (let sum = 0; sum < ofSum.length; sum++) {
    let stage = 0;
    for (let edge = sums.edgeStart[sum], end = sums.edgeStart[sum + 1]; edge < end; edge++)
      if (inputs[edge] >= variableCount)
        stage = max(stage, ofSum[inputs[edge] - variableCount] + i32(edge >= sums.linearEnd[sum]));
    for (let element = sums.elementStart[sum]; element < sums.elementStart[sum + 1]; element++)
      ofElement[element] = stage;
    ofSum[sum] = stage;
    last = max(last, stage);
  }
  const stageSums = newIndices(last + 2);
  handOver(Part.SumOrder, sortedBy(ofSum, counting(ofSum.length), stageSums));
  handOver(Part.StageSums, stageSums);

  const stageElements = newIndices(last + 2);
  const byShape = sortedBy(shapes, counting(ofElement.length), newIndices(sums.shapes.start.length));
  const order = sortedBy(ofElement, byShape, stageElements);
  const batches = new List<i32>();
  const stageBatches = newIndices(last + 2);
  for (let stage = 0; stage <= last; stage++) {
    for (let k = stageElements[stage], end = stageElements[stage + 1]; k < end; k++) {
      if (k + 1 < end && shapes[order[k + 1]] === shapes[order[k]]) continue;
      batches.push(shapes[order[k]]);
      batches.push(k + 1);
    }
    stageBatches[stage + 1] = batches.length >> 1;
  }
  handOver(Part.ElementOrder, order);
  handOver(Part.Batches, batches.finish());
  handOver(Part.StageBatches, stageBatches);
}

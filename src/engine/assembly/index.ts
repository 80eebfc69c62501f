export { freeFrom, newRoom, newZeros, sizeAt, topOfMemory } from './memory';

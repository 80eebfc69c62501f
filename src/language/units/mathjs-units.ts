// Built as a bundle of its own, which stands for mathjs where library.ts requires it.

export { create, UnitDependencies } from 'mathjs';

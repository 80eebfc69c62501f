export * from './columns';
export * from './presolve';
export * from './widths';

// An object crosses as its address.
export * from './bounds';
export * from './iterate';
export * from './jacobian';
export * from './kkt-matrix';
export * from './newton-step';
export * from './penalty';
export * from './polish';
export * from './probes';
export * from './scaling';
export * from './state';

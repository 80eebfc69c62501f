export * from './probes';
export * from './rows';
export * from './variables';

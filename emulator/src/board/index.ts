export * from './board';
export * from './parts';
export * from './stimuli';
export * from './terminal';
export * from './vcd';
export type * from './views';

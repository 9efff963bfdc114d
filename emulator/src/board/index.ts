export * from './parts';
export * from './stimuli';
export * from './vcd';
export type * from './views';

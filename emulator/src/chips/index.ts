export * from './bit-meanings';
export * from './catalogue';
export type * from './chip';
export * from './lookup';

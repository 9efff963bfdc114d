export * from './attributes';
export type { Choices } from './choices';
export * from './options';
export * from './pacer';
export * from './target';

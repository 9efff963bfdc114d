export * from './attributes';
export * from './options';
export * from './pacer';
export { parseSpeed } from './quantities';
export * from './findings';
export * from './target';

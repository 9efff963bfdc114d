export * from './attributes';
export * from './options';
export * from './pacer';
export { parseSpeed } from './quantities';

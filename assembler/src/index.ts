export { decodeText } from './text';
export * from './types';

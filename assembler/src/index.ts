export { assembleFile } from './assemble';
export { decodeText } from './text';
export * from './types';

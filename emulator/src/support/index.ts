export * from './entries';
export * from './format';
export * from './input-error';
export * from './nearest';
export * from './signal';

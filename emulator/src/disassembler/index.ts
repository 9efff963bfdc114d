export * from './format';
export * from './names';
export * from './source';

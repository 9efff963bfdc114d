export * from './bit-meanings';
export * from './catalogue';

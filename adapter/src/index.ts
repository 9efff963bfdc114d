export type * from './dap/panel/protocol';

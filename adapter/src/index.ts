/** What the extension shares with the adapter. It is bundled into the panel's page too, so it needs nothing of Node. */
export { formatDuration, formatFrequency, hex, hexDigits } from '@probe51/emulator';
export type * from './dap/protocol';
export { roundUp } from './dap/panel/round-up';

export { serialOf, type Serial, type UartFormat } from './serial';
export * from './system';
export { describeConfiguration } from './flash/configuration-text';
export { bootRomOf } from './flash/boot-rom';
export { describeRomCall, type RomCall } from './flash/rom-calls';

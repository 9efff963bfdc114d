export type * from './chip';
export {
  cyclesByOpcode,
  findBit,
  findPin,
  findRegister,
  instructionCycles,
  isBitAddressable,
  pinName,
  portOf,
  portPins,
  type NamedBit,
} from './lookup';

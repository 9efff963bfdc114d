/** A chip as it is written down here, so that the compiler checks each peripheral's settings against its kind. */
import type { ChipOutline, ChipTables, PeripheralBasics } from '../description';
import type { SettingsByKind } from '../peripherals/kinds';

export type Peripheral = {
  [Kind in keyof SettingsByKind]: { readonly kind: Kind } & PeripheralBasics & SettingsByKind[Kind];
}[keyof SettingsByKind];

export interface DefinedTables extends ChipTables {
  readonly peripherals: readonly Peripheral[];
}

export interface DefinedChip extends ChipOutline, DefinedTables {}

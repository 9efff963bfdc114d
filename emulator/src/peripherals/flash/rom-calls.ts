/** A call of the boot ROM as it is recorded, and in words. */
import { hexDigits } from '../../support';
import { BOOTSTAT, CONFIGURATION_SIZE, SEC0 } from '../system/configuration';
import { OI, SV } from './controller';

/** The ROM's status has no HVA, and reports a low supply as a fault of the programming voltage. */
export const HVE = 0x04;

/** The function's number, in ACC. */
export enum Call {
  ProgramPage = 0,
  ReadVersion = 1,
  WriteConfiguration = 2,
  ReadConfiguration = 3,
  Erase = 4,
  SectorCrc = 5,
  GlobalCrc = 6,
  ReadCode = 7,
}

export interface RomCall {
  /** The call instruction. */
  caller: number;
  call: Call;
  /** R0 to R7 at the call. */
  registers: number[];
  /** F1 at the call: the bytes to program are in XDATA. */
  usesXdata: boolean;
  outcome: 'none' | 'busy' | 'done' | 'failed' | 'no key' | 'cut off';
  /** What is left in R7; for a CRC, in R4 to R7. */
  result: number;
}

const STATUS_BITS = [
  [OI, 'OI: an interrupt aborted it'],
  [SV, 'SV: it is not allowed'],
  [HVE, 'HVE: the programming voltage failed'],
] as const;

const byte = (value: number): string => `${hexDigits(value)}h`;

function configurationByte(index: number): string {
  if (index <= BOOTSTAT) return ['UCFG1', 'UCFG2', 'BOOTVEC', 'BOOTSTAT'][index];
  return index >= SEC0 && index < CONFIGURATION_SIZE ? `SEC${index - SEC0}` : `configuration byte ${byte(index)}`;
}

function question({ call, registers: [, , , r3, r4, r5, , r7], usesXdata }: RomCall): string {
  const address = `${hexDigits((r4 << 8) | r5, 4)}h`;
  switch (call) {
    case Call.ProgramPage:
      return `program ${r3} byte${r3 === 1 ? '' : 's'} at ${address} from ${usesXdata ? 'X' : 'I'}DATA ${byte(r7)}`;
    case Call.ReadVersion:
      return 'read the version';
    case Call.WriteConfiguration:
      return `write ${byte(r5)} to ${configurationByte(r7)}`;
    case Call.ReadConfiguration:
      return `read ${configurationByte(r7)}`;
    case Call.Erase:
      return `erase the ${r7 === 0 ? 'page' : 'sector'} of ${address}`;
    case Call.SectorCrc:
      return `CRC of the sector of ${hexDigits(r7 << 8, 4)}h`;
    case Call.GlobalCrc:
      return 'CRC of the whole flash';
    case Call.ReadCode:
      return `read the byte at ${address}`;
    default:
      return `function ${byte(call)}, which does not exist`;
  }
}

function answer({ call, outcome, result }: RomCall): string {
  if (outcome === 'no key') return 'a reset, since IDATA FFh did not hold the key 96h';
  if (outcome === 'cut off') return 'nothing, since a reset came first';
  if (outcome === 'failed') {
    const causes = STATUS_BITS.filter(([bit]) => result & bit).map(([, cause]) => cause);
    return `failed, CY = 1, R7 = ${byte(result)} (${causes.join(', ')})`;
  }
  if (outcome !== 'done') return 'nothing yet: the CPU waits for the flash';
  const isCrc = call === Call.SectorCrc || call === Call.GlobalCrc;
  return `done, ${isCrc ? `R4-R7 = ${hexDigits(result >>> 0, 8)}h` : `R7 = ${byte(result)}`}`;
}

export function describeRomCall(call: RomCall): { asked: string; answered: string } {
  return { asked: question(call), answered: answer(call) };
}

/** What an instruction that names SP means by it. */
import { decode, effectsOf, type Decoded } from '@probe51/emulator';

const SP_ADDRESS = 0x81;
export const SP_AFTER_RESET = 7;

export type StackPointerUse =
  /** By a constant, as for the locals and arguments of a reentrant function. */
  | { readonly kind: 'move'; readonly by: number }
  /** Back to the frame pointer at this direct address, which is popped next. */
  | { readonly kind: 'leave'; readonly pointer: number }
  | { readonly kind: 'load'; readonly constant?: number }
  /** It is read for another purpose than to reach the routine's own locals and arguments. */
  | { readonly kind: 'save' };

function isAt(code: Uint8Array, address: number, syntax: string, ...values: number[]): boolean {
  const decoded = decode(code, address & 0xffff);
  return decoded?.instruction.syntax === syntax && values.every((value, index) => decoded.values[index] === value);
}

/** For a `MOV SP,A` after `MOV A,SP` and `ADD A,#n`. SDCC may set its frame pointer between those two. */
function constantAddedBefore(code: Uint8Array, address: number): number | undefined {
  const readsSp = (at: number): boolean => isAt(code, at, 'MOV A,direct', 0, SP_ADDRESS);
  const isRead = readsSp(address - 4) || (isAt(code, address - 4, 'MOV direct,A') && readsSp(address - 6));
  return isRead && isAt(code, address - 2, 'ADD A,#data') ? (code[address - 1] << 24) >> 24 : undefined;
}

function writeOf(code: Uint8Array, { address, instruction, values }: Decoded): StackPointerUse {
  const { syntax, length } = instruction;
  if (syntax === 'INC direct' || syntax === 'DEC direct') return { kind: 'move', by: syntax === 'INC direct' ? 1 : -1 };
  const by = syntax === 'MOV direct,A' ? constantAddedBefore(code, address) : undefined;
  if (by !== undefined) return { kind: 'move', by };
  if (syntax === 'MOV direct,direct' && isAt(code, address + length, 'POP direct', values[1]))
    return { kind: 'leave', pointer: values[1] };
  return { kind: 'load', constant: syntax === 'MOV direct,#data' ? values[1] : undefined };
}

function servesOwnFrame(code: Uint8Array, { address, instruction: { syntax, length }, values }: Decoded): boolean {
  const next = address + length;
  if (syntax === 'MOV Rn,direct') return values[0] < 2 && isAt(code, next, 'DEC Rn', values[0]);
  if (syntax === 'MOV direct,direct') return isAt(code, address - 2, 'PUSH direct', values[0]);
  if (syntax !== 'MOV A,direct') return false;
  if (isAt(code, next, 'MOV direct,A')) return isAt(code, address - 2, 'PUSH direct', code[next + 1]);
  const isUsedHere =
    isAt(code, next + 2, 'MOV direct,A', SP_ADDRESS) || [0, 1].some((n) => isAt(code, next + 2, 'MOV Rn,A', n));
  return isAt(code, next, 'ADD A,#data') && isUsedHere;
}

export function stackPointerUse(code: Uint8Array, decoded: Decoded): StackPointerUse | undefined {
  const { instruction, values } = decoded;
  if (!instruction.operands.some((operand, index) => operand === 'direct' && values[index] === SP_ADDRESS))
    return undefined;
  const isWritten = effectsOf(decoded).writes.some(
    (place) => place.kind === 'direct' && place.address === SP_ADDRESS && !place.isImplied,
  );
  if (isWritten) return writeOf(code, decoded);
  return servesOwnFrame(code, decoded) ? undefined : { kind: 'save' };
}

/** False proves that no instruction saves SP. It takes a fraction of the time of following the code. */
export function maySaveStackPointer(code: Uint8Array): boolean {
  for (let at = code.indexOf(SP_ADDRESS, 1); at > 0; at = code.indexOf(SP_ADDRESS, at + 1)) {
    const decoded = decode(code, at - 1);
    if (decoded && savesStackPointer(code, decoded)) return true;
  }
  return false;
}

export function savesStackPointer(code: Uint8Array, decoded: Decoded): boolean {
  const kind = stackPointerUse(code, decoded)?.kind;
  return kind === 'save' || (kind === 'load' && decoded.instruction.mnemonic === 'XCH');
}

import type { LiveRegister } from '../../../core';
import type { Machine } from '../../../machine';
import { AFTER_LOSING, NACK, Status, type I2cLines } from './lines';

/** `listener`: taking in an address. `loser`: a master that has lost arbitration in the present byte. */
type Role = 'none' | 'listener' | 'slave' | 'master' | 'loser';

/** Moves bytes and their ACK bits at the edges of SCL, whoever makes them, and works out the status of each. */
export class I2cShifter {
  private readonly state = {
    role: 'none' as Role,
    isAddress: false,
    /** The R/W bit of the last address, and whether that was the general call. */
    isRead: false,
    isGeneralCall: false,
    /** Rising edges of SCL in this byte; the ninth is the ACK bit's. */
    edges: 0,
    value: 0,
    sending: false,
    /** A slave's byte that was loaded with AA = 0. */
    isLast: false,
    givesAck: false,
    sawAck: false,
  };
  private readonly address: LiveRegister;

  constructor(
    machine: Machine,
    private readonly lines: I2cLines,
  ) {
    this.address = lines.wiring.register('I2ADR');
    machine.state.keep('I2C shifter', this.state);
  }

  get role(): Role {
    return this.state.role;
  }

  /** The first rising edge may still turn out to be that of a STOP or repeated START. */
  get isInsideByte(): boolean {
    const { role, edges } = this.state;
    return role !== 'none' && role !== 'listener' && edges > 1;
  }

  /** Whether the next byte comes from I2DAT. */
  get sendsNext(): boolean {
    const { role, isAddress, isRead } = this.state;
    return role === 'master' ? isAddress || !isRead : role === 'slave' && isRead;
  }

  /** After a START. */
  expectAddress(role: 'listener' | 'master'): void {
    Object.assign(this.state, { role, isAddress: true, edges: 0, sending: false });
  }

  leave(): void {
    this.state.role = 'none';
  }

  /** Gets the next byte ready, and shows its first bit. */
  prepare(): void {
    const { state, lines } = this;
    state.sending = this.sendsNext;
    state.value = lines.data.value;
    state.isLast = !lines.bits.AA.isSet;
    this.showBit();
  }

  rose(sda: boolean): void {
    const { state, lines } = this;
    if (state.role === 'none') return;
    const isAckBit = state.edges++ === 8;
    if (state.role === 'master' && state.sending !== isAckBit && lines.sda.use === 1 && !sda) {
      state.role = 'loser';
      state.sending = false;
    }
    if (isAckBit) state.sawAck = !sda;
    else state.value = ((state.value << 1) | (sda ? 1 : 0)) & 0xff;
  }

  /** Returns the status to report, if this edge ends a byte that concerns the chip. */
  fell(): number | undefined {
    const { state, lines } = this;
    if (state.role === 'none' || state.edges === 0) return undefined;
    if (state.edges <= 8) {
      if (state.edges < 8) this.showBit();
      else this.acknowledge();
      return undefined;
    }
    lines.setSda(true);
    const status = state.role === 'master' ? this.masterStatus() : this.concludeAsSlave();
    state.edges = 0;
    state.isAddress = false;
    return status;
  }

  private showBit(): void {
    this.lines.setSda(!this.state.sending || (this.state.value & 0x80) !== 0);
  }

  private acknowledge(): void {
    const { state, lines } = this;
    const { role, value, isAddress } = state;
    if (isAddress) {
      state.isRead = (value & 1) !== 0;
      state.isGeneralCall = value === 0;
    }
    const isOwn = value >> 1 === 0 ? value === 0 && lines.bits.GC.isSet : value >> 1 === this.address.value >> 1;
    state.givesAck = lines.bits.AA.isSet && !state.sending && (isAddress ? isOwn : role !== 'loser');
    if (role === 'listener' && !state.givesAck) return this.leave();
    lines.data.value = value;
    lines.setSda(!state.givesAck);
  }

  private masterStatus(): number {
    const { isAddress, isRead, sawAck } = this.state;
    const forAddress = isRead ? Status.readAddressSent : Status.writeAddressSent;
    const forData = isRead ? Status.dataReceived : Status.dataSent;
    return (isAddress ? forAddress : forData) + (sawAck ? 0 : NACK);
  }

  private concludeAsSlave(): number {
    const { state } = this;
    const { role, isAddress, isRead, isGeneralCall, givesAck, sawAck, isLast } = state;
    if (isAddress && givesAck) {
      state.role = 'slave';
      const forWrite = isGeneralCall ? Status.generalCall : Status.addressedForWrite;
      return (isRead ? Status.addressedForRead : forWrite) + (role === 'loser' ? AFTER_LOSING : 0);
    }
    if (role === 'loser' || (isRead ? !sawAck || isLast : !givesAck)) this.leave();
    if (role === 'loser') return Status.lost;
    if (!isRead) return (isGeneralCall ? Status.generalCallData : Status.slaveDataReceived) + (givesAck ? 0 : NACK);
    if (!sawAck) return Status.slaveDataSent + NACK;
    return isLast ? Status.lastDataSent : Status.slaveDataSent;
  }
}

import { I2C_ADDRESS, I2C_NACK } from './labels';

/** Reads I2C from its two lines alone, so a bus that the firmware works by hand is labelled too. */
export class I2cDecoder {
  private scl = true;
  private sda = true;
  /** How many bits of the present byte have been clocked; -1 outside a transfer. */
  private count = -1;
  private bits = 0;
  private flags = 0;
  private from = 0;

  constructor(private readonly onByte: (from: number, to: number, label: number) => void) {}

  /** Forgets the transfer under way. */
  restart(scl: boolean, sda: boolean): void {
    Object.assign(this, { scl, sda, count: -1 });
  }

  update(nanos: number, scl: boolean, sda: boolean): void {
    if (scl && this.scl && sda !== this.sda) {
      this.count = sda ? -1 : 0;
      this.flags = I2C_ADDRESS;
    } else if (scl && !this.scl && this.count >= 0) {
      if (this.count++ === 0) this.from = nanos;
      this.bits = ((this.bits << 1) | Number(sda)) & 0x1ff;
    } else if (!scl && this.scl && this.count === 9) {
      this.onByte(this.from, nanos, (this.bits >> 1) | this.flags | (this.bits & 1 ? I2C_NACK : 0));
      this.count = this.flags = 0;
    }
    this.scl = scl;
    this.sda = sda;
  }
}

/** Wires and closed contacts. Whatever drives one of the nets that they join drives them all. */
import { bankIndexOf, maskOf, noDrive, withNets, type Bank } from './bank';
import { NOT_CONNECTED, type Net } from './nets';

/** The nets that a group has in one bank. */
interface Share {
  readonly bank: Bank;
  readonly mask: number;
}

export class Links {
  /** Sets of nets that are joined at present, by one link or through several. */
  private groups: Net[][] = [];
  private shares: Share[][] = [];
  private readonly ends: (readonly Net[])[] = [];

  /** `isClosed` is the state, by link. */
  constructor(
    private readonly banks: readonly Bank[],
    private readonly isClosed: boolean[],
  ) {}

  get areAllOpen(): boolean {
    return this.groups.length === 0;
  }

  /** Returns the function that closes and opens the new link. */
  add(nets: readonly Net[]): (isClosed: boolean) => void {
    const index = this.ends.push(nets.filter((net) => net !== NOT_CONNECTED)) - 1;
    this.isClosed.push(false);
    return (isClosed) => {
      this.isClosed[index] = isClosed;
      this.regroup();
    };
  }

  /** The net and all that are joined to it. */
  groupOf(net: Net): readonly Net[] {
    return this.groups.find((group) => group.includes(net)) ?? [net];
  }

  regroup(): void {
    this.groups = [];
    for (const ends of this.ends.filter((_, index) => this.isClosed[index])) {
      const touched = this.groups.filter((group) => ends.some((net) => group.includes(net)));
      this.groups = [
        ...this.groups.filter((group) => !touched.includes(group)),
        [...new Set([ends, ...touched].flat())],
      ];
    }
    for (const bank of this.banks) {
      bank.linked = 0;
      Object.assign(bank.linkDrive, noDrive());
    }
    this.shares = this.groups.map((group) => this.sharesOf(group));
    for (const { bank, mask } of this.shares.flat()) bank.linked |= mask;
  }

  /** Works out each bank's `linkDrive`. */
  spreadDrives(): void {
    for (const shares of this.shares) {
      let [low, high, pullUp, pullDown] = [0, 0, 0, 0];
      for (const { bank, mask } of shares) {
        const { chipDrive, boardDrive } = bank.state;
        low |= (chipDrive.low | boardDrive.low) & mask;
        high |= (chipDrive.high | boardDrive.high) & mask;
        pullUp |= (chipDrive.pullUp | boardDrive.pullUp) & mask;
        pullDown |= boardDrive.pullDown & mask;
      }
      for (const { bank, mask } of shares) {
        const drive = bank.linkDrive;
        drive.low = withNets(drive.low, mask, low !== 0);
        drive.high = withNets(drive.high, mask, high !== 0);
        drive.pullUp = withNets(drive.pullUp, mask, pullUp !== 0);
        drive.pullDown = withNets(drive.pullDown, mask, pullDown !== 0);
      }
    }
  }

  private sharesOf(group: readonly Net[]): Share[] {
    return [...new Set(group.map(bankIndexOf))].map((index) => ({
      bank: this.banks[index],
      mask: group.reduce((mask, net) => (bankIndexOf(net) === index ? mask | maskOf(net) : mask), 0),
    }));
  }
}

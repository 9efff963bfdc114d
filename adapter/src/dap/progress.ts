import type { Host } from './handlers';

/** Work that ends sooner shows no progress. */
const DELAY_MILLIS = 300;

/** Shows how far one kind of long work has come, with a button that sends `cancel` for its `id`. */
export class Progress {
  private timer: NodeJS.Timeout | undefined;
  private isShown = false;
  private percentage = 0;

  constructor(
    private readonly host: Pick<Host, 'client' | 'send'>,
    readonly id: string,
    private readonly title: string,
  ) {}

  begin(): void {
    this.end();
    this.percentage = 0;
    if (this.host.client.supportsProgressReporting) this.timer = setTimeout(() => this.show(), DELAY_MILLIS);
  }

  /** `share` runs from 0 to 1. */
  update(share: number): void {
    const percentage = Math.floor(100 * share);
    if (this.isShown && percentage !== this.percentage)
      this.host.send('progressUpdate', { progressId: this.id, percentage });
    this.percentage = percentage;
  }

  end(): void {
    clearTimeout(this.timer);
    if (this.isShown) this.host.send('progressEnd', { progressId: this.id });
    this.isShown = false;
  }

  private show(): void {
    const { id, title, percentage } = this;
    this.isShown = true;
    this.host.send('progressStart', { progressId: id, title, cancellable: true, percentage });
  }
}

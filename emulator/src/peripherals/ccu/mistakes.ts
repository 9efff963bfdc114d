import type { Machine } from '../../machine';
import { formatFrequency, hexDigits } from '../../support';
import { OutputMode, type CompareChannel } from './compare-channel';
import { TimerMode, type CcuTimer } from './timer';

/** Set-up takes many writes in any order, so it is judged this long after the timer or a channel was switched on. */
const REVIEW_DELAY_NANOS = 1_000_000;
const PLL_INPUT = { lowest: 500_000, highest: 1_000_000 };

/** Reports the mistakes that the manual's CCU chapter warns of. */
export class CcuMistakes {
  private readonly state;

  constructor(
    machine: Machine,
    private readonly timer: CcuTimer,
  ) {
    const fresh = { blamed: 0, everUpdated: false, highWrittenAt: -1 };
    const state = (this.state = machine.state.keep('ccu mistakes', { ...fresh }));
    const review = machine.scheduler.timeAlarm(() => this.review());
    const bookReview = (): void => {
      if (timer.state.mode === TimerMode.Stopped || review.isBooked) return;
      state.blamed = machine.cpu.instructionAddress;
      review.after(REVIEW_DELAY_NANOS);
    };
    timer.wiring.register('TCR20').onWrite((written, previous) => {
      if (((written ^ previous) & 3) === 0 || (written & 3) === 0 || timer.gate.refusesUse()) return;
      if (timer.isPwm) this.checkPll();
      bookReview();
    });
    for (const channel of timer.channels) {
      channel.control.onWrite((written, previous) => {
        if (((written ^ previous) & 3) === 0) return;
        if (channel.mode !== OutputMode.Invalid) return bookReview();
        this.report(`OCM${channel.letter} was set to 10, which is no output mode. Use 01 or 11, or 00 for off.`);
      });
    }
    timer.updateRequested.listen(() => (state.everUpdated = true));
    timer.counter.high.onWrite((written, previous) => {
      if (written !== previous) state.highWrittenAt = machine.cpu.instructionAddress;
    });
    timer.counter.low.onWrite(() => (state.highWrittenAt = -1));
    timer.counter.low.onWrite(() => this.checkCounterAccess());
    timer.counter.low.onRead(() => this.checkCounterAccess());
    machine.resets.listen(() => {
      Object.assign(state, fresh);
      review.cancel();
    });
  }

  private report(message: string, pc?: number): void {
    this.timer.wiring.report('ccu-misuse', message, pc);
  }

  private checkPll(): void {
    const { isLocked, inputHertz } = this.timer.pll;
    if (!isLocked) {
      this.report(
        'A PWM mode was selected before the PLL had locked, so the timer has no steady clock. Set PLLEN, and wait ' +
          'until it reads 1.',
      );
    } else if (inputHertz < PLL_INPUT.lowest || inputHertz > PLL_INPUT.highest) {
      this.report(
        `The PLL's input is ${formatFrequency(inputHertz, 4)}, outside the 0.5 to 1 MHz at which it is known to ` +
          'lock. Choose PLLDV so that PCLK / (PLLDV + 1) is within them.',
      );
    }
  }

  private checkCounterAccess(): void {
    if (!this.timer.isPwm) return;
    this.report(
      'The count was accessed while the timer runs from the PLL, which is not synchronous to the CPU: the value may ' +
        'be wrong on silicon. Stop the timer first.',
    );
  }

  private review(): void {
    const { timer, state } = this;
    const { mode, top } = timer.state;
    if (mode === TimerMode.Stopped) return;
    const enabled = timer.channels.filter((channel) => channel.mode !== OutputMode.Off);
    if (state.highWrittenAt >= 0) {
      const message =
        'TH2 was written with no write to TL2 after it, so it never reached the counter. Write TH2 first.';
      this.report(message, state.highWrittenAt);
    }
    if (!state.everUpdated && (timer.reload.stored !== top || enabled.some(({ shadow }) => shadow.stored !== 0))) {
      this.report(
        'TOR2 or OCRx was written, but without effect: they are buffered. Set TCOU2 after them.',
        state.blamed,
      );
    }
    const { wiring } = timer;
    if (mode !== TimerMode.Asymmetrical && (wiring.bit('ALTAB').isSet || wiring.bit('ALTCD').isSet)) {
      this.report('ALTAB and ALTCD work only in asymmetrical PWM. Clear them, or choose that mode.', state.blamed);
    }
    for (const channel of enabled) this.reviewChannel(channel);
  }

  private reviewChannel({ letter, pin, drivesPin, shadow }: CompareChannel): void {
    const { timer, state } = this;
    const top = timer.reload.stored;
    const value = shadow.stored;
    if (timer.state.counting === 'up' ? value < top : value > top) {
      this.report(
        `OCR${letter} is ${hexDigits(value, 4)}h, which the counter never reaches with TOR2 = ${hexDigits(top, 4)}h, ` +
          `so channel ${letter} never acts. Keep it within the counting range.`,
        state.blamed,
      );
    }
    // A channel has to be enabled to interrupt, even where its pin is not wanted.
    if (drivesPin && !timer.wiring.bit(`TOCIE2${letter}`).isSet) pin.reportIfHidden(state.blamed);
  }
}

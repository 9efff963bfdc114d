import { Session } from '../../../adapter/src/debugger/session';
import { openTarget } from '../../../adapter/src/launch';
import { sourceFile } from '../../support/dap';

/** Keeps the timers, UART, EEPROM, RTC, CCU, SPI, I2C, comparator, keypad and watchdog busy, and sleeps in between. */
export const BUSY = sourceFile(
  'busy.asm',
  `sum     DATA 30h
served  DATA 31h
        ORG 0
        ljmp main
        ORG 03h
        ljmp edge
        ORG 0Bh
        ljmp edge
        ORG 23h
        ljmp serial
        ORG 100h
main:   mov SP,#5Fh
        mov P0M1,#0
        mov P1M1,#0
        mov P2M1,#0
        mov TMOD,#12h
        mov TH0,#-150
        mov TCON,#51h
        mov SCON,#50h
        mov BRGR0,#0
        mov BRGR1,#0
        mov BRGCON,#3
        mov RTCH,#0
        mov RTCL,#5
        mov RTCCON,#61h
        mov TOR2H,#1
        mov TOR2L,#0
        mov TCR20,#1
        mov SPCTL,#0D0h
        mov I2SCLH,#10
        mov I2SCLL,#10
        mov I2CON,#60h
        mov CMP1,#20h
        mov KBMASK,#0Fh
        mov WDL,#8
        mov WDCON,#05h
        mov WFEED1,#0A5h
        mov WFEED2,#5Ah
        mov IP0,#10h
        mov IEN0,#93h
again:  mov R7,#20
inner:  acall mix
        djnz R7,inner
        mov SPSTAT,#0C0h
        mov SPDAT,A
        mov DPTR,#40h
        movx @DPTR,A
        anl A,#7
        jnz rest
        mov DEECON,#0
        mov DEEDAT,sum
        mov DEEADR,served
rest:   orl PCON,#1
        sjmp again
mix:    mov A,sum
        rl A
        add A,TL1
        xrl A,P0
        add A,TL2
        xrl A,CMP1
        add A,KBCON
        xrl A,I2STAT
        add A,RTCCON
        mov sum,A
        ret
edge:   inc served
        cpl P2.7
        reti
serial: clr TI
        jbc RI,echo
        reti
echo:   mov SBUF,SBUF
        reti
        END
`,
);

export async function openSession(program = BUSY, options = {}) {
  return new Session(await openTarget({ program, checks: 'all', ...options }), Infinity);
}

/** Starts something, and resolves to the stop that ends it. */
export function stopAfter(session, action) {
  return new Promise((resolve) => {
    const unlisten = session.stopped.listen((stop) => {
      unlisten();
      resolve(stop);
    });
    action();
  });
}

/** Runs to the first instruction at or after a time, as a user who pauses then would. */
export async function runTo(session, nanos) {
  const { history, machine } = session;
  while (machine.scheduler.nanos < nanos) {
    history.run(Math.min(nanos, machine.scheduler.nanos + 50e6));
    history.checkpointIfDue();
    history.applyRecordedInputs();
  }
}

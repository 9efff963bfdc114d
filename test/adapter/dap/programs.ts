import { sourceFile } from '../../support/dap';

/** Main code with calls, under a timer interrupt every 40 cycles. */
export const TICKING = sourceFile(
  'ticking.asm',
  `count   DATA 30h
ticks   DATA 31h
flag    BIT  0
other   BIT  1
        ORG 0
        ljmp main       ; @reset
        ORG 0Bh
        ljmp tick       ; @vector
        ORG 100h
main:   mov SP,#5Fh     ; @main
        mov count,#0
        mov ticks,#0
        mov 20h,#0
        mov TMOD,#2
        mov TH0,#-40
        mov TL0,#-40
        setb PT0
        setb ET0
        setb EA
        setb TR0
                        ; @blank
again:  inc count       ; @inc
        acall outer     ; @call
        cpl other       ; @other
        cpl flag        ; @flag
        mov A,count     ; @load
        mov B,#3
        mul AB          ; @mul
        mov DPTR,#1234h ; @dptr
        sjmp again      ; @jump

outer:  mov R7,#100     ; @outer
        acall delay     ; @nested
        ret             ; @outer-ret

delay:  djnz R7,delay   ; @delay
        ret             ; @delay-ret

tick:   inc ticks       ; @tick
        reti            ; @reti
        END
`,
);

/** Prints the alphabet `rounds` times, or for ever if that is 0. */
export function printing(rounds) {
  return sourceFile(
    'printing.asm',
    `        mov SCON,#50h
        mov TMOD,#20h
        mov TH1,#0FFh
        setb TR1
        mov R6,#${rounds}
round:  mov A,#'a'
next:   mov SBUF,A      ; @send
        jnb TI,$
        clr TI
        inc A
        cjne A,#'z'+1,next
        ${rounds ? 'djnz R6,round' : 'sjmp round'}
        djnz R6,$
done:   sjmp done       ; @done
        END
`,
  );
}

export const CLASSIC = { chip: '8052' };

; Clocks on a P89LPC9321. One delay loop blinks the LED at three speeds: only the CPU clock changes.
; Put a breakpoint in `blink`, and look at Clocks in the SFRs view.

        org 0
        mov P2M1,#0FEh          ; P2.0 is push-pull
        mov P2M2,#01h
        mov dptr,#CLKCON        ; an extended SFR, reached with MOVX

again:  acall blink             ; the RC oscillator: 7.3728 MHz

        mov DIVM,#2             ; divided by 2 x DIVM: 1.8432 MHz
        acall blink
        mov DIVM,#0

        mov a,#0Bh              ; with CLKDBL: 14.7456 MHz
        acall switch
        acall blink
        mov a,#03h
        acall switch
        sjmp again

switch: movx @dptr,a
busy:   movx a,@dptr
        jnb ACC.7,busy          ; CLKCON must be left alone until CLKOK is 1
        ret

blink:  mov r5,#8
flip:   cpl P2.0
        mov r4,#3
outer:  mov r6,#0
middle: mov r7,#0
        djnz r7,$
        djnz r6,middle
        djnz r4,outer
        djnz r5,flip
        ret

        end

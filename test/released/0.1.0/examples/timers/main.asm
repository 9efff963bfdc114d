; Timers on a P89LPC9321. Timer 0 interrupts every 10 ms and blinks one LED; timer 1 fades another by PWM.
; Set a breakpoint in `tick`, then look at Timers in the SFRs view to see what the settings mean.

RELOAD  equ 7000h               ; 36864 machine cycles to the overflow: 10 ms at 7.3728 MHz

ticks   data 30h

        org 0
        ljmp main

        org 0Bh
        ljmp tick

        org 80h
main:   mov P2M1,#0FEh          ; pins are input-only after reset: make P2.0 push-pull,
        mov P2M2,#01h
        mov P0M1,#7Fh           ; and P0.7, which is T1
        mov P0M2,#80h
        mov ticks,#50
        mov TMOD,#21h           ; timer 0 in mode 1; timer 1 in mode 2,
        mov TAMOD,#10h          ; which T1M2 turns into mode 6, PWM
        orl AUXR1,#20h          ; ENT1 puts the PWM on its pin
        mov TH0,#high RELOAD
        setb TR0
        setb TR1
        setb ET0
        setb EA
sleep:  orl PCON,#01h           ; Idle until the next interrupt
        sjmp sleep

tick:   mov TH0,#high RELOAD    ; TL0 keeps counting, so the period does not drift
        inc TH1                 ; the PWM's low time
        djnz ticks,done
        mov ticks,#50
        cpl P2.0
done:   reti

        end

; Blinks an LED from a timer interrupt, and says so on the UART.
; Put a breakpoint in timer0_isr and press F5.
; For the P89LPC9321 on its internal 7.3728 MHz oscillator.

LED             BIT     P2.0            ; lit while the pin is low
RELOAD          EQU     65536 - 36864   ; the timer counts 36864 times in 10 ms
TICKS_PER_BLINK EQU     50

        DSEG    AT 30h
ticks:  DS      1                       ; timer interrupts left until the LED changes
stack:  DS      16

        BSEG    AT 0
changed: DBIT   1                       ; tells the main loop that it has

        CSEG    AT 0
        ljmp    main

        ORG     000Bh
        ljmp    timer0_isr

        ORG     0080h
main:   mov     SP, #stack - 1
        mov     ticks, #1
        clr     changed
        anl     P1M1, #11111110b        ; all pins start as inputs: make TXD an output,
        anl     P2M1, #11111110b        ; and the LED's pin too

        mov     BRGR1, #02h             ; 7372800 / (2F0h + 16) = 9600 baud
        mov     BRGR0, #0F0h
        mov     BRGCON, #03h
        mov     SCON, #40h              ; 8 data bits, no parity
        mov     DPTR, #greeting
        acall   print

        mov     TMOD, #01h              ; timer 0 counts with 16 bits
        setb    ET0
        setb    EA
        setb    TR0

wait:   jnb     changed, wait
        clr     changed
        mov     DPTR, #off_text
        jb      LED, report
        mov     DPTR, #on_text
report: acall   print
        sjmp    wait

; Runs every 10 ms. It changes no register and no flag, so it has none to save.
timer0_isr:
        mov     TH0, #HIGH RELOAD
        mov     TL0, #LOW RELOAD
        djnz    ticks, return
        mov     ticks, #TICKS_PER_BLINK
        cpl     LED
        setb    changed
return: reti

; Sends the text at DPTR, which ends with a 0.
print:  clr     A
        movc    A, @A+DPTR
        jz      printed
        mov     SBUF, A
        jnb     TI, $
        clr     TI
        inc     DPTR
        sjmp    print
printed: ret

greeting: DB    'Hello from the P89LPC9321', 13, 10, 0
on_text:  DB    'LED on', 13, 10, 0
off_text: DB    'LED off', 13, 10, 0

        END

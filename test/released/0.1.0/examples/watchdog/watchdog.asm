; The watchdog of a P89LPC9321. The program prints a dot for each feed, then hangs, and the watchdog resets the chip.
; Tick the "Reset" breakpoint to stop there and see the cause.

        org 0FFF0h
        db 0E3h                 ; UCFG1 with WDTE, so that the watchdog may reset the chip

        org 0
        acall uart
        mov a,RSTSRC
        mov RSTSRC,#0
        jb ACC.2,rescued        ; R_WD

        mov WDL,#99             ; 256 x 100 + 1 clocks at 400 kHz: 64 ms
        mov WDCON,#65h
        acall feed              ; it must follow a write to WDCON at once
        mov r2,#20
work:   mov a,#'.'
        acall put
        acall feed
        djnz r2,work
        sjmp $                  ; the hang

rescued:
        mov a,#'W'
        acall put
rest:   acall feed
        sjmp rest

feed:   mov WFEED1,#0A5h
        mov WFEED2,#5Ah
        ret

; Starts the UART at 9600 baud, for the 7.3728 MHz of the internal oscillator.
uart:   anl P1M1,#0FEh
        mov BRGR1,#02h
        mov BRGR0,#0F0h
        mov BRGCON,#03h
        mov SCON,#40h
        ret

put:    mov SBUF,a
        jnb TI,$
        clr TI
        ret

        end

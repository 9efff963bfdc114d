; The data EEPROM of a P89LPC9321. The program counts its starts in byte 110h, and prints the last digit.
; Give the launch an "eeprom" file, or run it with --eeprom FILE, and the count goes on from run to run.

        org 0
        acall uart

        mov DEECON,#01h         ; byte mode, address bit 8; this also clears EEIF
        mov DEEADR,#10h         ; with no write to DEEDAT before it, this starts a read
        acall wait
        mov a,DEEDAT
        add a,#1
        da a

        mov DEECON,#01h
        mov DEEDAT,a
        mov DEEADR,#10h         ; now it starts a write, which takes 4 ms
        mov r2,a
        acall wait

        mov a,r2
        anl a,#0Fh
        add a,#'0'
        acall put
        sjmp $

wait:   mov a,DEECON
        jnb ACC.7,wait          ; EEIF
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

; A P89LPC9321 programs two bytes of its own flash with IAP-Lite, and prints them back.

STORE   equ 1000h

        org 0
        acall uart

        mov FMCON,#00h          ; LOAD: empty the page register
        mov FMADRH,#high STORE
        mov FMADRL,#low STORE
        mov FMDATA,#'O'
        mov FMDATA,#'K'
        mov FMCON,#68h          ; erase and program; the CPU stands still for 4 ms
        mov a,FMCON
        anl a,#0Fh              ; any of these bits means that it failed
        jnz $

        mov dptr,#STORE
        movc a,@a+dptr
        acall put
        mov a,#1
        movc a,@a+dptr
        acall put
        sjmp $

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

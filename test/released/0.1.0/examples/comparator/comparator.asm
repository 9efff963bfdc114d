; Comparator 1 of a P89LPC9321 watches P0.4 through the PGA, and prints H or L as it crosses the 1.23 V reference.
; board.json moves the voltage; with a gain of 4 the threshold is 0.31 V.

        org 0
        acall uart
        mov PT0AD,#10h          ; P0.4 is analog
        mov dptr,#PGACON1
        mov a,#0E1h             ; amplify CIN1A four times
        movx @dptr,a
        mov CMP1,#28h           ; on: CIN1A against the reference
        mov r7,#20              ; it needs 10 us to start
        djnz r7,$

watch:  anl CMP1,#0FEh          ; clear CMF1, and wait for a change
wait:   mov a,CMP1
        jnb ACC.0,wait
        mov c,ACC.1             ; CO1
        mov a,#'L'
        jnc show
        mov a,#'H'
show:   acall put
        sjmp watch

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

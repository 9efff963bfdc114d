; Counts presses of a button on P1.4 in EEPROM, and sends each count as a digit. firmware.test.mjs tests it.
presses DATA 30h

        anl P1M1,#0FEh          ; TXD is an output
        mov P2M1,#0FEh          ; and so is the LED
        mov BRGR0,#0F0h         ; 9600 baud
        mov BRGR1,#02h
        mov BRGCON,#3
        mov SCON,#40h
        mov presses,#0

idle:   setb P2.0               ; LED off
        jb P1.4,$
        clr P2.0
        inc presses
        acall store
        mov a,presses
        acall to_digit
        mov SBUF,a
        jnb P1.4,$
        sjmp idle

; Writes presses to EEPROM byte 0.
store:  mov DEECON,#0
        mov DEEDAT,presses
        mov DEEADR,#0
busy:   mov a,DEECON
        jnb ACC.7,busy
        ret

; Turns the low four bits of A into a hex digit.
to_digit:
        anl a,#0Fh
        add a,#90h
        da a
        addc a,#40h
        da a
        ret

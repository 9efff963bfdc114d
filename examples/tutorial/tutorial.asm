; A bug to find, with the tutorial in Probe51's manual (docs/tutorial.md).
; This should print a word and store it in the EEPROM, while an LED blinks.
$MODP89LPC9321

LED     BIT     P2.0
        DSEG    AT 30h
ticks:  DS      1                       ; interrupts since the LED last changed
stack:  DS      16

        CSEG    AT 0
        ljmp    main
        ORG     000Bh                   ; the CPU comes here when timer 0 overflows
        ljmp    timer0_isr

        ORG     0080h
main:   mov     SP, #stack - 1
        acall   set_up
        mov     DPTR, #message
        mov     R0, #0                  ; counts the characters
next:   mov     A, R0
        movc    A, @A+DPTR              ; fetch a character
        jz      done
        acall   send                    ; print it,
        mov     DEECON, #0              ; and store it:
        mov     DEEDAT, A               ; this is the byte,
        mov     DEEADR, R0              ; and its address starts the write
busy:   mov     B, DEECON
        jnb     B.7, busy               ; bit 7 is set when the write is over
        inc     R0
        sjmp    next
done:   sjmp    done

; Sends A to the serial port, which takes 1 ms.
send:   mov     SBUF, A
        jnb     TI, $
        clr     TI
        ret

; Runs every 15.6 ms, and changes the LED twice a second.
timer0_isr:
        mov     TH0, #20h
        inc     ticks
        mov     A, ticks
        cjne    A, #32, return
        mov     ticks, #0
        cpl     LED
return: reti

set_up: anl     P1M1, #11111110b        ; all pins start as inputs: make TXD an output,
        anl     P2M1, #11111110b        ; and the LED's pin too
        mov     BRGR1, #02h             ; 7372800 / (2F0h + 16) = 9600 baud
        mov     BRGR0, #0F0h
        mov     BRGCON, #03h
        mov     SCON, #40h              ; 8 data bits, no parity
        mov     ticks, #0
        mov     TMOD, #01h              ; timer 0 counts with 16 bits,
        mov     TH0, #20h               ; from 2000h up
        setb    ET0
        setb    EA
        setb    TR0
        ret

message: DB     'Hello', 0

        END

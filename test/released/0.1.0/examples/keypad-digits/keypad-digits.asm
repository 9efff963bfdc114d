; Shows the keys of a 4x4 keypad on four multiplexed seven-segment digits.
; Press F5, then press keys in the chip panel. For a classic 8051.
;
; P1.0-P1.3  keypad rows        P0         segments a-g and the point, low lights
; P1.4-P1.7  keypad columns     P2.0-P2.3  digits, low selects (through PNP transistors)

$MOD51

NO_KEY  EQU     0FFh

        DSEG    AT 30h
shown:  DS      4                       ; the values of the digits, left to right
held:   DS      1                       ; the key that was down at the last look

        CSEG    AT 0
main:   mov     shown, #8
        mov     shown + 1, #0
        mov     shown + 2, #5
        mov     shown + 3, #1
        mov     held, #NO_KEY

loop:   acall   refresh
        acall   scan
        cjne    A, held, change
        sjmp    loop
change: mov     held, A
        jb      ACC.7, loop             ; the key was released
        mov     shown, shown + 1
        mov     shown + 1, shown + 2
        mov     shown + 2, shown + 3
        mov     shown + 3, A
        sjmp    loop

; Lights each digit in turn, for about 2 ms.
refresh:
        mov     DPTR, #shapes
        mov     R0, #shown
        mov     R1, #11111110b
next_digit:
        mov     A, @R0
        movc    A, @A+DPTR
        cpl     A
        mov     P0, A
        mov     P2, R1
        mov     R6, #4
glow:   mov     R7, #230
        djnz    R7, $
        djnz    R6, glow
        mov     P2, #0FFh               ; dark while the segments change, or the next digit ghosts
        mov     A, R1
        rl      A
        mov     R1, A
        inc     R0
        cjne    R0, #shown + 4, next_digit
        ret

; Pulls each row low in turn. Returns the value of the first key that is down, or NO_KEY.
scan:   mov     DPTR, #values
        mov     R1, #11111110b
next_row:
        mov     P1, R1
        mov     A, P1
        swap    A
        mov     R2, #4
next_column:
        rrc     A
        jnc     found
        inc     DPTR
        djnz    R2, next_column
        mov     A, R1
        rl      A
        mov     R1, A
        jb      ACC.4, next_row
        mov     A, #NO_KEY
        ret
found:  clr     A
        movc    A, @A+DPTR
        ret

values: DB      1, 2, 3, 0Ah,  4, 5, 6, 0Bh,  7, 8, 9, 0Ch,  0Eh, 0, 0Fh, 0Dh
shapes: DB      3Fh, 06h, 5Bh, 4Fh, 66h, 6Dh, 7Dh, 07h, 7Fh, 6Fh, 77h, 7Ch, 39h, 5Eh, 79h, 71h

        END

; Counts the presses of a button on a 16x2 HD44780 display, over its 4-bit bus.
; Press F5, then press the button in the chip panel. For a classic 8051.

$MOD51

LCD_RS  BIT     P2.0                    ; D4 to D7 are on P2.4 to P2.7
LCD_RW  BIT     P2.1
LCD_E   BIT     P2.2
BUSY    BIT     P2.7
BUTTON  BIT     P3.2                    ; low while pressed

        DSEG    AT 30h
count:  DS      1                       ; two decimal digits

        CSEG    AT 0
main:   mov     count, #0
        mov     P2, #0F0h

        ; Until it is in 4-bit mode the display cannot be asked whether it is busy.
        mov     R2, #3
wake:   acall   delay
        mov     A, #30h
        acall   nibble
        djnz    R2, wake
        acall   delay
        mov     A, #20h
        acall   nibble
        acall   delay

        mov     A, #28h                 ; 4 bits, two lines
        acall   command
        mov     A, #0Ch                 ; display on, no cursor
        acall   command
        mov     A, #01h                 ; clear
        acall   command

        mov     DPTR, #caption
print:  clr     A
        movc    A, @A+DPTR
        jz      show
        acall   letter
        inc     DPTR
        sjmp    print

show:   mov     A, #0C0h                ; to the start of the second line
        acall   command
        mov     A, count
        swap    A
        acall   digit
        mov     A, count
        acall   digit

        jnb     BUTTON, $
        acall   delay                   ; a real button bounces
        jb      BUTTON, $
        acall   delay
        mov     A, count
        add     A, #1
        da      A
        mov     count, A
        sjmp    show

; These send A: its low half as a digit, as a character, or as an instruction.
digit:  anl     A, #0Fh
        orl     A, #'0'
letter: acall   ready
        setb    LCD_RS
        sjmp    send
command: acall  ready
send:   acall   nibble
        swap    A

; Sends the high half of A.
nibble: mov     B, A
        anl     B, #0F0h
        anl     P2, #0Fh
        xch     A, B
        orl     P2, A
        xch     A, B
        setb    LCD_E
        clr     LCD_E
        ret

; Waits until the display is not busy, and leaves RS and R/W low.
ready:  orl     P2, #0F0h               ; lets the display drive the data lines
        clr     LCD_RS
        setb    LCD_RW
poll:   setb    LCD_E
        mov     C, BUSY
        clr     LCD_E
        setb    LCD_E                   ; the second half must be fetched too
        clr     LCD_E
        jc      poll
        clr     LCD_RW
        ret

; About 17 ms at 11.0592 MHz.
delay:  mov     R6, #30
again:  mov     R7, #0
        djnz    R7, $
        djnz    R6, again
        ret

caption: DB     'Button presses:', 0

        END

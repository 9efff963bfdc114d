; Writes a text to a 24C02 with the I2C interface of a P89LPC9321, reads it back and prints it.
; Set a breakpoint on the RET of `step` and watch I2STAT go through the states.

DEVICE  equ 0A0h                ; the 24C02's address; bit 0 asks to read
LENGTH  equ 8                   ; one page

        org 0
        anl P1M1,#0FEh          ; TXD becomes an output,
        orl P1M1,#0Ch           ; and SCL and SDA open drain
        orl P1M2,#0Ch
        mov BRGR1,#02h          ; 7372800 / (02F0h + 16) = 9600 baud
        mov BRGR0,#0F0h
        mov BRGCON,#03h
        mov SCON,#42h
        mov I2SCLH,#19          ; 97 kHz
        mov I2SCLL,#19
        setb I2EN

        call select
        mov DPTR,#text
        mov R7,#LENGTH
store:  clr A
        movc A,@A+DPTR
        inc DPTR
        call write
        djnz R7,store
        call stop               ; this starts the write cycle

        call select
        call start              ; a repeated START turns the bus round
        mov A,#DEVICE+1
        call write
        mov R7,#LENGTH
        setb AA
fetch:  cjne R7,#1,more
        clr AA                  ; the last byte is not acknowledged
more:   call step
        jnb TI,$
        clr TI
        mov SBUF,I2DAT
        djnz R7,fetch
        call stop
        sjmp $

; Addresses byte 0 of the memory, trying again while it is busy with a write.
busy:   call stop
select: call start
        mov A,#DEVICE
        call write
        cjne A,#18h,busy
        clr A
        sjmp write

start:  setb STA
        call step
        clr STA                 ; the hardware leaves it set
        ret

stop:   setb STO
        clr SI
        jb STO,$
        ret

; Sends A. Like `step`, it returns the new state in A.
write:  mov I2DAT,A
step:   clr SI
        jnb SI,$
        mov A,I2STAT
        ret

text:   db 'I2C ok',13,10

        end

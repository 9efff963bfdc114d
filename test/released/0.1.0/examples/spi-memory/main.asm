; Writes a text to a 25LC020 with the SPI of a P89LPC9321, reads it back and prints it.

WRITE   equ 2                   ; the memory's commands
READ    equ 3
STATUS  equ 5
UNLOCK  equ 6
LENGTH  equ 8

select  bit P2.4                ; active low

        org 0
        anl P1M1,#0FEh          ; TXD becomes an output,
        mov P2M1,#0CBh          ; and MOSI, SS and SPICLK push-pull
        mov P2M2,#34h
        mov BRGR1,#02h          ; 7372800 / (02F0h + 16) = 9600 baud
        mov BRGR0,#0F0h
        mov BRGCON,#03h
        mov SCON,#42h
        mov SPCTL,#0D1h         ; master in mode 0 at CCLK/16; SSIG leaves P2.4 to us

        mov A,#UNLOCK
        call command
        mov A,#WRITE
        call command
        clr A                   ; the address
        call swap_byte
        mov DPTR,#text
        mov R7,#LENGTH
store:  clr A
        movc A,@A+DPTR
        inc DPTR
        call swap_byte
        djnz R7,store

busy:   mov A,#STATUS
        call command
        call swap_byte
        jb ACC.0,busy           ; the write cycle is not over

        mov A,#READ
        call command
        clr A
        call swap_byte
        mov R7,#LENGTH
fetch:  call swap_byte
        jnb TI,$
        clr TI
        mov SBUF,A
        djnz R7,fetch
        setb select
        sjmp $

; Ends the last command, and begins the one in A.
command:
        setb select
        clr select
; Sends A, and returns in A what came back meanwhile.
swap_byte:
        mov SPDAT,A
wait:   mov A,SPSTAT
        jnb ACC.7,wait
        mov SPSTAT,#80h         ; SPIF is cleared by writing 1
        mov A,SPDAT
        ret

text:   db 'SPI ok',13,10

        end

CLOCK   equ 7372800             ; the internal RC oscillator
BAUD    equ 115200

; Sends text, which is stored right where it is used.
print   macro text
        local string, done
        mov DPTR,#string
        call uart_text
        sjmp done
string: db text,0
done:
        endm

; Sets up 8 data bits, no parity, at BAUD.
uart_start:
        anl P1M1,#NOT 03h       ; TXD and RXD quasi-bidirectional
        mov BRGR0,#LOW(CLOCK/BAUD-16)
        mov BRGR1,#HIGH(CLOCK/BAUD-16)
        mov BRGCON,#03h
        mov SCON,#52h
        ret

; Sends the byte in A.
uart_send:
        jnb TI,$
        clr TI
        mov SBUF,A
        ret

; Sends the text at DPTR, up to a 0.
uart_text:
        clr A
        movc A,@A+DPTR
        jz uart_text_end
        call uart_send
        inc DPTR
        sjmp uart_text
uart_text_end:
        ret

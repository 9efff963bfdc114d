; Echoes what you type at the UART terminal of a P89LPC9321, in capitals.
; Take out the line with P1M1 to see what silicon does then: nothing comes out, and a check says why.

        org 0
        ljmp main

        org 23h
        ljmp received

        org 80h
main:   anl P1M1,#0FEh          ; TXD is input-only after reset
        mov BRGR1,#02h          ; 7372800 / (02F0h + 16) = 9600 baud
        mov BRGR0,#0F0h
        mov BRGCON,#03h
        mov SSTAT,#20h          ; CIDIS: only the receiver interrupts at 23h
        mov SCON,#52h           ; mode 1, receiver on, and TI set to say that there is room
        mov A,#'>'
        call send
        setb ES
        setb EA
sleep:  orl PCON,#01h           ; Idle until a byte arrives
        sjmp sleep

received:
        push ACC
        push PSW
        mov A,SBUF
        clr RI
        cjne A,#'a',$+3         ; only for the carry: set if below
        jc reply
        cjne A,#'z'+1,$+3
        jnc reply
        clr ACC.5
reply:  call send
        pop PSW
        pop ACC
        reti

send:   jnb TI,$
        clr TI
        mov SBUF,A
        ret

        end

; The capture/compare unit of a P89LPC9321 fades an LED with 28.8 kHz PWM on P2.6.
; CCU in the SFRs view shows the frequency and the duty.

        org 0
        mov P2M1,#0BFh          ; P2.6, which is OCA, is push-pull
        mov P2M2,#40h
        mov TOR2H,#03h          ; 1024 counts a period
        mov TOR2L,#0FFh
        mov CCCRA,#01h          ; non-inverted PWM
        mov TCR21,#83h          ; take those values over; the PLL gets PCLK / 4
        setb PLLEN
        jnb PLLEN,$             ; it reads 1 once the PLL has locked
        orl TCR20,#02h          ; start, asymmetrical

        mov dptr,#0
fade:   mov OCRAH,DPH
        mov OCRAL,DPL
        orl TCR21,#80h          ; TCOU2: from the next period on
        mov r6,#14
pause:  mov r7,#0
        djnz r7,$
        djnz r6,pause
        inc dptr
        anl DPH,#03h
        sjmp fade

        end

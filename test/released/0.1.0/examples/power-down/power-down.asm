; A P89LPC9321 that sleeps in Power-down. The real-time clock wakes it once a second, and so does the button on P0.0,
; through the keypad interrupt. Pause it, and look at Power and RTC in the SFRs view.

        org 0
        ljmp main

        org 3Bh
        ljmp key

        org 53h
        ljmp second

        org 80h
main:   mov P2M1,#0FCh          ; P2.0 and P2.1 are push-pull
        mov P2M2,#03h
        mov P0M1,#0FEh          ; P0.0 has its pull-up
        anl WDCON,#0FBh         ; the watchdog shares the RTC's interrupt: stop it

        mov RTCH,#0E0h          ; 128 x (E0FFh + 1) clocks are one second
        mov RTCL,#0FFh
        mov RTCCON,#63h         ; from the CPU's oscillator, with its interrupt
        setb EWDRT

        mov KBMASK,#01h         ; interrupt while P0.0 differs from the pattern
        setb EKBI
        setb EA

sleep:  orl PCON,#02h
        sjmp sleep

second: anl RTCCON,#7Fh         ; only software clears RTCF
        cpl P2.0
        reti

key:    cpl P2.1
        xrl KBPATN,#01h         ; next, wait for the other level
        anl KBCON,#0FEh
        reti

        end

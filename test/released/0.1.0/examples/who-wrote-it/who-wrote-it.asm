; Finding a bug by going backwards. This should print "score 7", but something overwrites the score.
;
; 1. Set a breakpoint on the line at `report`, and press F5.
; 2. In the Variables view, under Globals, right-click `score` and choose "Break on Value Change".
; 3. Press Reverse Continue. It stops on the instruction that wrote the byte last, just before it does.
; 4. Look at R0, press Step Back a few times, and mend the count.

$MODP89LPC9321

ROW_SIZE EQU 8

        DSEG AT 30h
row:    DS ROW_SIZE
score:  DS 1

        CSEG AT 0
start:  mov SP,#5Fh
        anl P1M1,#0FEh          ; TXD is an input until it is given a mode
        mov SCON,#40h
        mov BRGR1,#0            ; 7.3728 MHz / (48 + 16) = 115200 baud
        mov BRGR0,#48
        mov BRGCON,#3

        mov score,#7
        acall clear_row

report: mov DPTR,#caption
        acall print
        mov A,score
        add A,#'0'
        acall send
        mov A,#10
        acall send
        sjmp $

clear_row:
        mov R0,#row
        mov R7,#ROW_SIZE+1
erase:  mov @R0,#0
        inc R0
        djnz R7,erase
        ret

; Sends the text at DPTR, up to its zero byte.
print:  clr A
        movc A,@A+DPTR
        jz printed
        acall send
        inc DPTR
        sjmp print
printed:
        ret

send:   mov SBUF,A
        jnb TI,$
        clr TI
        ret

caption:
        DB 'score ',0

        END

; Macros, an include file and a relocatable segment. It prints a countdown on the UART of a P89LPC9321.
; Set a breakpoint inside the macro `print` in uart.inc: it stops in each of the three expansions.
; Hover over `#52h` there to see the bits of SCON, and select some lines to see their cycles in the status bar.

FIRST   equ 5

variables segment data
        rseg variables
; The digit to print next.
count:  ds 1

        cseg at 0
        ljmp main

        org 80h                 ; above the interrupt vectors
$include(uart.inc)

main:   mov SP,#5Fh
        call uart_start
        print 'Countdown:'
        mov count,#FIRST
next:   print ' '
        mov A,count
        add A,#'0'
        call uart_send
        djnz count,next
        print <' lift-off!',13,10>
        sjmp $

        end

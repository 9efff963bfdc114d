; The serial ISP loader that an emulated LPC900 has in the last 512 bytes of its flash.
; It is written from the described protocol, and is not NXP's code.
;
; loader-code.ts holds these bytes, and a test keeps the two alike. Only AJMP, ACALL and relative
; jumps lead within it, so the same bytes also run at 3E00h.

VERSION   EQU   04h
PGM_MTP   EQU   0FF03h
KEY       EQU   96h

CHECKSUM  DATA  30h
COUNT     DATA  31h             ; the record, in the order in which it arrives
ADDR_HIGH DATA  32h
ADDR_LOW  DATA  33h
KIND      DATA  34h
BUFFER    DATA  40h             ; 64 bytes

          ORG   1E00h
          ajmp  last            ; firmware that runs off its end goes on to the end of the flash

; ---- Records: ":", count, address, type, data and checksum, all in hex

record:   acall echo
          cjne  a,#':',record
          mov   CHECKSUM,#0
          mov   r0,#COUNT
header:   acall get_byte
          mov   @r0,a
          inc   r0
          cjne  r0,#KIND+1,header
          mov   r0,#BUFFER
          mov   r3,COUNT
          inc   r3
payload:  acall get_byte
          djnz  r3,keep
          mov   a,CHECKSUM
          jz    dispatch
          mov   a,#'X'
          sjmp  end_line
keep:     cjne  r0,#BUFFER+64,store
          sjmp  payload         ; too long: it is refused below
store:    mov   @r0,a
          inc   r0
          sjmp  payload

dispatch: mov   a,COUNT
          add   a,#-65
          jc    unknown
          mov   r7,BUFFER
          mov   r2,KIND
          mov   a,r2            ; types 0 to 6 are also the numbers of their IAP functions
          jnz   type1

          mov   a,COUNT         ; 00: program
          jz    done
          mov   r3,a
          mov   r4,ADDR_HIGH
          mov   r5,ADDR_LOW
          mov   r7,#BUFFER
          clr   F1
          clr   a
          sjmp  write

type1:    djnz  r2,type2        ; 01: versions
          mov   a,#VERSION
          acall put_byte
          mov   a,KIND
          sjmp  read

type2:    djnz  r2,type3        ; 02: write a configuration byte
          mov   r5,BUFFER+1
          sjmp  write

type3:    djnz  r2,type4        ; 03: read a configuration byte
read:     lcall PGM_MTP
          sjmp  result

type4:    djnz  r2,type5        ; 04: erase
          mov   r4,BUFFER+1
          mov   r5,BUFFER+2
write:    mov   r0,#0FFh
          mov   @r0,#KEY
          mov   FMCON,#08h      ; write enable
          mov   FMDATA,#KEY
          lcall PGM_MTP
          jb    F0,failed
          sjmp  done

type5:    djnz  r2,type6        ; 05: sector CRC
          sjmp  crc
type6:    djnz  r2,type7        ; 06: global CRC
crc:      lcall PGM_MTP
          jb    F0,failed
          mov   a,r4
          acall put_byte
          mov   a,r5
          acall put_byte
          mov   a,r6
          acall put_byte
result:   mov   a,r7
          acall put_byte
done:     mov   a,#'.'
end_line: acall put
new_line: mov   a,#13
          acall put
          mov   a,#10
          acall put
          ajmp  record

unknown:  mov   r7,#0
failed:   mov   a,#'R'
          acall put
          mov   a,r7
          acall put_byte
          sjmp  new_line

type7:    djnz  r2,type8        ; 07: load the baud rate generator
          mov   a,#'.'
          acall put
          jnb   TI,$
          mov   a,BUFFER+1
          acall set_rate
          ajmp  record

type8:    djnz  r2,unknown      ; 08: reset
          jnb   TI,$
          orl   AUXR1,#08h

; ---- Hex digits

get_byte: acall get_digit
          swap  a
          mov   r2,a
          acall get_digit
          orl   a,r2
          xch   a,CHECKSUM
          add   a,CHECKSUM
          xch   a,CHECKSUM
          ret

get_digit:
          acall echo
          jnb   ACC.6,digit
          add   a,#9            ; a letter of either case
digit:    anl   a,#0Fh
          ret

; ---- Entry: find the baud rate from a "U", whose bits are 0 and 1 by turns

          ORG   1F00h
          anl   P1M1,#0FEh      ; TXD drives its pin
          mov   TMOD,#10h
          clr   a
          mov   r1,a            ; counts the turns between two feeds
          mov   BUFFER,a        ; these three are read even from a record that is too short
          mov   BUFFER+1,a
          mov   BUFFER+2,a
idle:     acall feed            ; a break may still be on the line
          jnb   P1.1,idle
wait:     jnb   P1.1,start_bit
          djnz  r1,wait
          acall feed
          sjmp  wait
start_bit:
          jnb   P1.1,$
          jb    P1.1,$
          setb  TR1             ; from bit 1 to bit 5: four bits of two clocks a count
          jnb   P1.1,$
          jb    P1.1,$
          jnb   P1.1,$
          jb    P1.1,$
          clr   TR1
          mov   a,TL1           ; the divisor is the count / 2 - 16, rounded down so that the echo keeps up
          add   a,#-33
          mov   r2,a
          mov   a,TH1
          addc  a,#-1
          clr   c
          rrc   a
          mov   r7,a
          mov   a,r2
          rrc   a
          jnb   P1.1,$
          jb    P1.1,$          ; bit 7
          acall set_rate
          jnb   P1.1,$
          mov   SCON,#52h
          mov   a,#'U'
          acall put
          ajmp  record

; R7:A is the divisor.
set_rate: mov   BRGCON,#02h
          mov   BRGR1,r7
          mov   BRGR0,a
          mov   BRGCON,#03h
          ret

; ---- The UART

echo:     jbc   RI,received
          djnz  r1,echo
          acall feed
          sjmp  echo
received: mov   a,SBUF
          sjmp  put

put_byte: push  ACC
          swap  a
          acall put_digit
          pop   ACC
put_digit:
          anl   a,#0Fh
          add   a,#90h
          da    a
          addc  a,#40h
          da    a
put:      jnb   TI,$
          clr   TI
          mov   SBUF,a

; A reset has given the watchdog its longest timeout.
feed:     mov   WFEED1,#0A5h
          mov   WFEED2,#5Ah
          ret

          ORG   1FFFh
last:     nop

          END

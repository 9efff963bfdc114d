/** Firmware for the coincidences that random programs are too noisy to bring about. */

/** Takes a different time in each turn, so that the loop meets the peripherals in every phase. */
const DAWDLE = 'inc r5 \n mov a,r5 \n mov r6,a \n djnz r6,$';
const toggle = (pin) => `mov r7,#5 \n cpl ${pin} \n djnz r7,$-2`;
const UART = 'mov TMOD,#22h \n mov TH1,#0FFh \n mov PCON,#80h \n mov SCON,#42h \n setb TR1';
const SEND = 'jnb TI,$ \n clr TI \n mov SBUF,r5';

/** The chip, the set-up, the main loop, the handler of timer 0, and the machine's assumptions. */
export const SCENES = {
  'leaves a loop in its second turn, by the AC that DA A reads': [
    '8052',
    'nop',
    `clr AC \n turn: mov a,#0 \n clr c \n da a \n jnz out \n mov a,#0Fh \n add a,#1 \n sjmp turn \n out: inc dptr`,
  ],
  'scans keys in a subroutine until a handler has run': [
    '8052',
    'mov TMOD,#1 \n mov TH0,#0F8h \n mov IE,#82h \n setb TR0',
    `clr F0 \n poll: acall scan \n jnb F0,poll \n ${DAWDLE} \n sjmp over
     scan: clr P1.0 \n mov a,P1 \n setb P1.0 \n ret \n over: nop`,
    'mov TH0,#0F8h \n setb F0',
  ],
  'waits for a flag, and counts meanwhile in XDATA alone': [
    '8052',
    'mov TMOD,#2 \n setb TR0',
    'clr TF0 \n poll: movx a,@dptr \n inc a \n movx @dptr,a \n clr a \n jnb TF0,poll',
  ],
  'waits for a flag, and counts meanwhile in an SFR or the last byte of RAM': [
    '8052',
    'mov TMOD,#2 \n setb TR0 \n mov r0,#0FFh',
    'clr TF0 \n one: inc B \n jnb TF0,one \n clr TF0 \n two: inc @r0 \n jnb TF0,two',
  ],
  'waits for a flag, and holds a timer back meanwhile': [
    '8052',
    'mov TMOD,#22h \n setb TR0 \n setb TR1',
    'clr TF0 \n poll: mov TL1,#0F0h \n jnb TF0,poll \n mov a,TCON \n add a,r4 \n mov r4,a \n clr TF1',
  ],
  'waits for TI, and for the edges of TXD, by way of A': [
    '8052',
    `${UART} \n setb TR0`,
    `sent: mov a,SCON \n jnb ACC.1,sent \n clr TI \n mov SBUF,#0F0h \n mov a,r5 \n anl a,#7 \n inc a \n djnz ACC,$
     high: mov a,P3 \n jb ACC.1,high \n low: mov a,P3 \n jnb ACC.1,low \n mov a,TL0 \n add a,r5 \n mov r5,a`,
  ],
  "waits for a bit of a timer's count": [
    '8052',
    'mov TMOD,#1 \n setb TR0',
    `poll: mov a,TH0 \n anl a,#2 \n mov r6,#2 \n djnz r6,$ \n jz poll \n mov r4,TL0 \n mov TH0,#0 \n ${DAWDLE}`,
  ],
  'samples TXD in the middle of frames': [
    '8052',
    UART,
    `${SEND} \n ${DAWDLE} \n mov c,TXD \n mov a,r4 \n rlc a \n mov r4,a`,
  ],
  'changes the baud rate in the middle of frames': ['8052', UART, `${SEND} \n ${DAWDLE} \n xrl TH1,#1`],
  'holds TXD low in the middle of frames': ['8052', UART, `${SEND} \n ${DAWDLE} \n clr TXD \n nop \n setb TXD`],
  'sends in mode 0, and looks at its pins in the middle of bytes': [
    '8052',
    'setb TI',
    `${SEND} \n mov a,r5 \n anl a,#7 \n inc a \n mov r6,a \n djnz r6,$ \n mov a,P3 \n add a,r4 \n mov r4,a \n inc r5`,
  ],
  'receives in mode 0 while it moves RXD, and sometimes clears REN too soon': [
    '8052',
    'mov SCON,#11h',
    `inc r5 \n mov a,r5 \n clr RI \n rrc a \n mov REN,c \n rrc a \n jc $+3 \n nop \n rrc a \n mov RXD,c \n jnb RI,$
     setb REN \n mov a,SBUF \n add a,r4 \n rl a \n mov r4,a \n clr RI \n jnb RI,$ \n mov r3,SBUF`,
  ],
  'sends in mode 0 at once, with a bit set that must not be': [
    'p89lpc9321',
    'anl WDCON,#0FBh \n mov P1M1,#0 \n setb TI',
    `${SEND} \n inc r5 \n mov a,r5 \n swap a \n rrc a \n mov SM2,c`,
  ],
  'returns from a handler as the timer overflows again': [
    '8052',
    'mov TMOD,#2 \n mov IE,#82h \n setb TR0',
    'inc a',
    'inc r5 \n mov a,r5 \n anl a,#1 \n jz $+3 \n nop \n mov a,r5 \n rr a \n anl a,#15 \n add a,#112 \n mov r6,a \n djnz r6,$',
  ],
  'counts its own pulses now and then': [
    '8052',
    'mov TMOD,#2 \n setb TR0',
    `${toggle('T0')} \n xrl TMOD,#4 \n ${toggle('P1.1')} \n xrl T2CON,#8 \n clr EXF2 \n ${toggle('P1.1')} \n ${DAWDLE}`,
  ],
  "switches an STC89's XRAM, writes its EEPROM and port 4, and forgets its watchdog": [
    'stc89c52rc',
    'mov WDT_CONTR,#20h \n mov XICON,#5 \n setb EA \n mov ISP_CONTR,#80h \n mov ISP_CMD,#2 \n mov ISP_ADDRH,#20h \n sjmp again \n org 33h \n reti',
    `${DAWDLE} \n mov P2,r5 \n mov r0,a \n movx a,@r0 \n add a,r5 \n movx @r0,a \n xrl AUXR,#2 \n mov P4,a
     mov ISP_ADDRL,r5 \n mov ISP_DATA,a \n mov ISP_TRIG,#46h \n mov ISP_TRIG,#0B9h`,
  ],
  "uses an AT89C51ED2's PCA in every mode": [
    'at89c51ed2',
    `mov CMOD,#3 \n mov CCAPM0,#42h \n mov CCAPM1,#4Ch \n mov CCAPM2,#30h \n mov CCAPM3,#49h \n setb CR \n mov IE,#0C0h
     sjmp again \n org 33h \n anl CCON,#7Fh \n clr CCF3 \n inc CCAP3H \n reti`,
    `${DAWDLE} \n mov CCAP0H,r5 \n ${toggle('P1.5')} \n mov a,CH \n inc a \n mov CCAP1H,a \n mov a,CCON \n add a,r4 \n add a,P1
     add a,CCAP2L \n mov r4,a \n clr CCF1`,
  ],
  "uses an AT89C51ED2's EEPROM, SPI, keyboard and baud rate generator, in and out of X2 mode": [
    'at89c51ed2',
    'mov SPCON,#70h \n mov BRL,#0FEh \n mov BDRCON,#1Eh \n mov SCON,#42h \n mov KBE,#1',
    `${SEND} \n ${DAWDLE} \n xrl EECON,#2 \n inc dptr \n movx a,@dptr \n add a,r5 \n movx @dptr,a \n add a,SPSTA \n mov SPDAT,a
     ${toggle('P1.0')} \n add a,KBF \n mov r4,a \n xrl CKCON0,#11h`,
  ],
  "forgets a P89V51's watchdog": ['p89v51rd2', 'mov WDTD,#254 \n mov WDTC,#9', DAWDLE],
  "moves an STC15's UART, SPI and PCA about, converts, compares and sleeps": [
    'stc15w4k32s4',
    `mov P1M1,#0 \n mov P3M1,#0 \n mov T2H,#0FFh \n mov T2L,#0F8h \n mov AUXR,#95h \n mov SCON,#52h \n mov SPCTL,#0D0h \n mov CCAPM0,#42h
     mov CCAPM1,#30h \n setb CR \n mov P1ASF,#1 \n mov CMPCR1,#0BAh \n mov TH0,#0FEh \n mov INT_CLKO,#1 \n setb TR0 \n mov WKTCL,#0 \n mov WKTCH,#80h`,
    `${SEND} \n ${DAWDLE} \n mov ADC_CONTR,#0E8h \n mov SPDAT,r5 \n ${['P1.0', 'P3.6', 'P1.6'].map(toggle).join('\n')}
     xrl P_SW1,#54h \n mov a,ADC_RES \n add a,CCAP1L \n add a,CMPCR1 \n mov CCAP0H,a \n mov a,r5 \n anl a,#2 \n orl PCON,a`,
  ],
  'pulses the pins of the keypad, a comparator and I2C now and then': [
    'p89lpc9321',
    'mov P0M1,#0 \n mov P1M1,#0 \n mov KBMASK,#1 \n mov KBPATN,#1',
    `cpl EKBI \n xrl CMP1,#20h \n cpl I2EN \n ${DAWDLE} \n ${['P0.0', 'P0.4', 'P0.5', 'P1.3'].map(toggle).join('\n')}
     mov a,KBCON \n xrl a,CMP1 \n add a,r4 \n mov r4,a \n mov KBCON,#0 \n anl CMP1,#0FEh`,
  ],
  "copies with an AT89S52's two data pointers": [
    'at89s52',
    'mov DP1H,#10h',
    'clr a \n movc a,@a+dptr \n inc dptr \n xrl AUXR1,#1 \n movx @dptr,a \n inc dptr \n inc dptr \n xrl AUXR1,#1',
  ],
  'reads back open-drain pins that float low': [
    '8052',
    'nop',
    'inc r5 \n mov P0,r5 \n mov a,P0 \n add a,r4 \n mov r4,a',
    '',
    { floatingLevel: 0 },
  ],
  "samples a timer's output, and copies it to the gate of another timer": [
    'p89lpc9321',
    'mov P0M1,#0 \n mov P1M1,#0 \n mov TMOD,#2Ah \n mov TH1,#0E3h \n orl AUXR1,#20h \n orl TCON,#50h',
    `${DAWDLE} \n mov c,P0.7 \n mov P1.3,c \n cpl P0.7 \n nop \n cpl P0.7 \n mov a,P0 \n add a,r4 \n mov r4,a`,
  ],
  "samples timer 2's clock output": [
    'at89s52',
    'mov RCAP2H,#0FFh \n mov RCAP2L,#0C3h \n mov TH2,#0FFh \n mov T2MOD,#2 \n setb TR2',
    `${DAWDLE} \n mov c,P1.0 \n mov a,r4 \n rlc a \n mov r4,a`,
  ],
  "reads the AT89C2051's comparator while it pulses the inputs": [
    'at89c2051',
    'clr P1.1',
    `cpl P1.0 \n mov c,P3.6 \n mov a,r4 \n rlc a \n mov r4,a \n ${toggle('P3.6')} \n ${toggle('P1.1')} \n ${DAWDLE}`,
  ],
};

export function sourceOf([, setUp, loop, handler = '']) {
  return `ljmp main \n org 0Bh \n ${handler} \n reti \n main: ${setUp} \n again: ${loop} \n ljmp again`;
}

/** Tells sources for other processors, which share the .asm ending, from ours. */

const OTHER_MNEMONICS = [
  'lea int loop xor cmp test sub shl shr je jne jg jl jge jle ja jae jbe cld sti cli syscall section global assume bits',
  'lxi mvi lda sta ldax stax inx dcx inr dcr lhld shld xchg cpi ani adi dad ld ldir jr jp cp ex in out',
  'ldaa ldab staa stab ldx ldy stx sty lds ldd jsr rts bne beq bra bcc bcs bsr cmpa inca deca iny dex dey tax pha pla sei',
  'ldi rjmp rcall sbi cbi brne breq sbic sbis movlw movwf movf bsf bcf btfss btfsc goto clrf decfsz banksel',
  'ldr str bl bx movs li la lw sw addi addiu jal move moveq lodi loda stra strz bcta bctr bsta retc ppsl cpsl',
];
const OTHER = new RegExp(
  String.raw`^[ \t]*(?:\w+:?[ \t]+|\w+:)?(?:(?:${OTHER_MNEMONICS.join(' ').replaceAll(' ', '|')})(?:\.[bwl]|,\w+)?(?![\w:])|` +
    String.raw`(?:mov|add|push|pop|inc|dec)[lq]?[ \t]+%?(?:[er]?(?:[a-d]x|[sd]i|bp)|[a-d][hl]|[ds]s)\b)|^[ \t]*\.(?:model|text|8086|386)\b`,
  'i',
);
const OURS =
  /\b(?:cjne|sjmp|ljmp|ajmp|lcall|acall|setb|movx|movc|dptr|subb|jbc|tmod|sbuf|p[0-3]\.\d|acc)\b|@r[01]\b|\b(?:mov|add|anl|orl|xrl)\s+a\s*,\s*(?:#|r[0-7]\b)|\bdjnz\s+r[0-7]\b/i;
const LONGEST_SAMPLE = 200;

const EVERYDAY =
  /\b(?:mov|clr|cpl|inc|dec|nop|ret|push|pop|call|jmp|org|equ|bit|data|d[bws]|macro|endm|end|define|include|sfr|sbit)\b|:\s*$/i;

/**
 * A slip or two does not make a source foreign. Other processors' lines must well outnumber those that only ours has,
 * or else most lines must look like no assembly of ours at all.
 */
export function isForeign(text: string): boolean {
  let [rows, ours, others, strange] = [0, 0, 0, 0];
  for (const row of text.split('\n')) {
    const [code] = row.slice(0, LONGEST_SAMPLE).split(/;|\/\/|^\s*\*/, 1);
    if (code.trim() === '') continue;
    rows++;
    if (OURS.test(code)) ours++;
    else if (OTHER.test(code)) others++;
    else if (!EVERYDAY.test(code)) strange++;
    if (ours > 20 + others) return false;
  }
  return (others >= 2 && others > 3 * ours) || (ours === 0 && strange >= 10 && strange > rows / 2);
}

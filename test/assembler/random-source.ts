const HEADS = `mov jmp call cjne djnz setb clr movc sjmp acall push db dw ds dbit org cseg dseg bseg rseg using if else elseif
  endif ifdef ifb endm endmac rept irp irpc local exitm public extrn sbit x: y: 1$: x:: m m( .equ .flag .area .ascii .macro .globl
  .even $if $set( $include( $MOD $title #define #if #undef #include x_equ y_set x_bit y_= ._= m_macro m_mac x_segment x:_equ`;
const WORDS = String.raw`a c r0 r7 @r1 @a+dptr @ dptr x y m 1$ P1 ACC TR0 AR1 code data at page 0 1 3 300 0FFh 1F 0x 1e9 -1 $ * . , , , #
  # ( ) < > [ ] + - / % %0 %M & ## << = ! high not defined ' " 'a' "text" '\' \ : ; // /* */ é ， constructor __proto__`;

/** A few lines that are nearly assembly. In the heads, `_` stands for a space. */
export function randomSource(random) {
  const [heads, words] = [HEADS, WORDS].map((list) => list.split(/\s+/));
  const word = () => (random(3) ? ' ' : '') + words[random(words.length)];
  const head = () => (random(8) ? `${heads[random(heads.length)].replace('_', ' ')} ` : '');
  const row = () => head() + Array.from({ length: random(6) }, word).join('');
  return Array.from({ length: 1 + random(14) }, row).join('\n');
}

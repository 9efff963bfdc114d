import { disassembleImage } from '@probe51/emulator';
import type { Command } from 'commander';

async function disassemble(firmware: string, options: { chip?: string }): Promise<void> {
  const [{ loadProgram }, { canBeLabel }] = await Promise.all([import('../firmware'), import('@probe51/assembler')]);
  const program = await loadProgram(firmware, options);
  const { chip, chipReason, segments, configSegments } = program;
  for (const note of [`Chip: ${chip.title} (${chipReason}).`, ...program.warnings]) console.error(note);
  // C has names that are registers in assembly, or that differ only in letter case.
  const distinct = new Map(program.labels.map((label) => [label.name.toUpperCase(), label]));
  const labels = [...distinct.values()].filter(({ name }) => canBeLabel(name));
  const text = disassembleImage({
    chip,
    segments,
    data: configSegments,
    labels: new Map(labels.map(({ address, name }) => [address, name])),
    entries: program.instructionStarts,
  });
  process.stdout.write(text);
}

export function registerDisasm(program: Command): void {
  program
    .command('disasm')
    .description('print source that assembles back to the same image')
    .argument('<firmware>', 'an image or a source')
    .option('--chip <name>', 'the chip whose SFR names to use')
    .action(disassemble);
}

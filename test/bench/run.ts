/** `npm run bench [NAME...]` measures each figure that has a target. NAME picks files by the start of their name. */
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';

async function main() {
  const wanted = process.argv.slice(2);
  const files = readdirSync(__dirname).filter(
    (file) => file.endsWith('.bench.ts') && (wanted.length === 0 || wanted.some((name) => file.startsWith(name))),
  );
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.versions.node}\n`);
  console.log('| Figure | Measured | Target | Met |\n| --- | --- | --- | --- |');
  for (const file of files) {
    const benchmark = (await import(`./${file}`)).default;
    for (const { figure, measured, target, met } of await (benchmark.default ?? benchmark)()) {
      console.log(`| ${figure} | ${measured} | ${target} | ${met ? 'yes' : 'NO'} |`);
      if (!met) process.exitCode = 1;
    }
  }
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});

/** CI tries every seed of a long random sweep, and other runs its first fifth. */
const SHARE = process.env.CI === 'true' ? 1 : 1 / 5;

/** For a longer hunt: `CI=true FUZZ_SCALE=50 npx mocha --timeout 0 FILE`. */
export const FUZZ_SCALE = Number(process.env.FUZZ_SCALE ?? 1);

/** How many of a sweep's rounds to run. */
export const sweep = (rounds) => Math.ceil(rounds * SHARE * FUZZ_SCALE);

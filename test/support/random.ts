/** Rounds of a seeded test. `FUZZ_SCALE=100` makes a long run, and `FUZZ_SEED` another one. */
export function rounds(quick) {
  return Math.ceil(quick * Number(process.env.FUZZ_SCALE ?? 1));
}

export function seeded(seed) {
  let state = (seed + Number(process.env.FUZZ_SEED ?? 0)) >>> 0;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  return {
    below,
    pick: (choices) => choices[below(choices.length)],
    chance: (probability) => below(1e6) < probability * 1e6,
    times: (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make),
  };
}

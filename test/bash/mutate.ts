import { samples } from "./samples.js";

const insertions = [
  ...Array.from(" \n\t\r;&|(){}[]<>\"'`$\\#=!~,:/*“🎉"),
  ..."(( )) $( ${ $(( $' <<E <<- ;; && .. $\u00A0".split(" "),
  ..."if then fi do done case in esac function coproc time [[ ]]".split(" ").map((keyword) => ` ${keyword} `),
];

export function mutate(random, source) {
  const at = random.below(source.length + 1);
  const inserted = random.pick([() => "", () => random.pick(insertions), () => random.pick(samples)])();
  return source.slice(0, at) + inserted + source.slice(at + random.pick([0, 0, 1, 5]));
}

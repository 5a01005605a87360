/** Seeded commands that move binary data and Latin-1 text about. */
import { seeded } from "../../support/random.js";

const FUNCTIONS = `
pass() { cat; }
save() { cat > "$1"; }
emit() { cat "$1"; }
framed() { echo top; cat; echo end; }
log() { echo "$2" >> "$1"; }
`;

export function byteCommands(seed) {
  const { below, pick, times } = seeded(seed);
  // In a UTF-8 locale, bash's `read` loses the newline or the separator after a stray byte, so a letter follows.
  const word = () => pick(["a", "b", "port", "10", "%E9", "caf\xe9s", "\xffx", "\xc3\xa9", "\xe2\x82z"]);
  const line = () => `${pick(["port", "name", "b"])}=${times(1, 3, word).join(" ")}`;
  const text = (end) => Buffer.from([...times(4, 8, line), "x=\xe0 la", "key=1"].join(end) + end, "latin1");
  const output = (index) => `out${index}${pick(["", ".txt", ".json"])}`;
  const producer = () =>
    pick([
      "gzip -nc data",
      "gzip -nc data | gunzip",
      "cat data",
      "cat data latin",
      "emit data",
      "base64 data | base64 -d",
      "{ echo a; gzip -nc latin; }",
      "for f in data latin; do gzip -nc $f; done",
      "cat <(gzip -nc data)",
      String.raw`printf '\377\0\n\351'`,
    ]);
  const relay = () =>
    pick([
      "cat",
      "cat - data",
      "pass",
      "framed",
      "{ cat; echo x; }",
      "(cat)",
      "if [ -f data ]; then cat; else wc -c; fi",
      `head -c ${900 + below(9)}`,
      `tail -c +${1 + below(9)}`,
      "tail -n +2",
      "sed 1d",
    ]);
  const filter = () =>
    pick([
      "sed s/port/door/",
      "sed -n '2,$p'",
      "grep -av '^b'",
      "awk -F= '{ print $2 }'",
      "sort",
      "uniq",
      "cut -d= -f2",
      "tr a-c A-C",
      "head -n 30",
      "tail -n 3",
      "tac",
      "cat -n",
    ]);

  return {
    functions: FUNCTIONS,
    files: () => ({
      data: Buffer.from([0xff, 0xfe, ...times(200, 300, () => pick([below(256), 10, 13, 0, 0xe9])), 0xe9]),
      latin: text("\n"),
      dos: text("\r\n"),
    }),
    binary: (index) => {
      const end = pick(["| md5sum", "| sha256sum", "| base64", "| wc -c", "| od -An -tx1", ">", "| save"]);
      const name = end === ">" || end === "| save" ? output(index) : "";
      return `${[producer(), ...times(0, 2, relay)].join(" | ")} ${end} ${name}`;
    },
    edits: (index) => {
      const [file, out] = [pick(["latin", "dos"]), output(index)];
      return pick([
        () => `${filter()} < ${file} > ${out}`,
        () => `cat ${file} | ${filter()} | ${filter()} >> ${out}`,
        () => `{ echo top; emit ${file} | ${filter()}; } > ${out}`,
        () => `${filter()} < ${file} | ${pick(["tee", "save"])} ${out}`,
        () => `cat ${file} > ${out}; sed -i '${pick(["s/port/door/g", "/^b/d", "2a new", "$d"])}' ${out}`,
        () => `cat ${file} > ${out}; awk -i inplace '{ print NR, $0 }' ${out}`,
        () => `awk '{ print > "${out}" }' ${file}`,
        () => `sed -n 'w ${out}' ${file}`,
      ])();
    },
    variables: (index) => {
      const [value, out] = [`v${index}`, output(index)];
      const source = pick([
        "cat latin",
        "emit latin",
        "gzip -nc latin | gunzip",
        "sed 1d latin",
        "sort -r latin",
      ]);
      const use = pick([
        `echo "> $${value}" >> ${out}`,
        `printf '%s;' "\${${value}/port/door}" >> ${out}`,
        `log ${out} "$${value}"`,
        `echo "$${value}" | md5sum`,
        `wc -c <<< "$${value}"`,
        `echo "$${value}" | cut -d= -f2 | save ${out}`,
      ]);
      return pick([
        `${value}=$(${source}); ${use}`,
        `${value}=$(<latin) || exit 3; ${use}`,
        `${source} | while IFS= read -r ${value}; do ${use}; done`,
        `while IFS== read -r key ${value}; do ${use}; done < <(${source})`,
        `{ read -r first; read -r ${value}; cat > rest${index}; } < latin; ${use}`,
        `mapfile -t all < latin; for ${value} in "\${all[@]}"; do ${use}; done`,
      ]);
    },
    searches: (index) => {
      const source = pick([
        "cat latin",
        "cat latin latin",
        "emit latin",
        "{ cat latin; echo a; }",
        "pass < latin",
        `v${index}=$(cat latin); echo "$v${index}"`,
      ]);
      const stage = pick([filter(), filter(), "sed -z s/a/b/", "tr -d '\\r'", "cat -s", "pass"]);
      return `${source} | ${stage} | ${pick(["wc -l", "grep -ac port", "grep -a key", "awk 'END { print NR }'"])}`;
    },
  };
}

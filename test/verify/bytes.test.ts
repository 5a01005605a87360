import { expect, test } from "vitest";
import { escapeBytes, isPlainText, neutralise, unescapeBytes } from "../../src/verify/bytes.js";
import { rounds, seeded } from "../support/random.js";

test("any bytes come back from their escaped form, which is plain text", () => {
  const random = seeded(1);
  const pieces = ["\\", "\\x41", "é", "😀", "\r", "\n", "\0", "\u202e", "\u0085", "\ufeff", "a"];
  const piece = () => Buffer.from(random.chance(0.5) ? random.pick(pieces) : [random.below(256)]);
  for (let round = 0; round < rounds(2000); round++) {
    const bytes = Buffer.concat(random.times(0, 12, piece));
    const text = escapeBytes(bytes);
    expect(isPlainText(Buffer.from(text))).toBe(true);
    expect(unescapeBytes(text)?.toString("hex")).toBe(bytes.toString("hex"));
  }
});

test("readable text stays readable", () => {
  expect(escapeBytes(Buffer.from("é😀\t\r\n"))).toBe("é😀\t\\x0d\n");
  expect(neutralise("a\x1b[2J\u202eb")).toBe("a\\x1b[2J\\xe2\\x80\\xaeb");
});

test("an unknown escape is refused", () => {
  expect(unescapeBytes("a\\n")).toBeUndefined();
});

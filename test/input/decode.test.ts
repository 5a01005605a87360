import { expect, test } from "vitest";
import { decodeSource, InputError } from "../../src/input/decode.js";
import { rounds, seeded } from "../support/random.js";

const script = "#!/bin/bash\n# 日本語の説明\necho 'café 🎉'\n";
const little = (text) => Buffer.from(text, "utf16le");
const big = (text) => little(text).swap16();

test.each([
  ["UTF-8", Buffer.from(script)],
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${script}`)],
  ["UTF-16LE", little(script)],
  ["UTF-16BE", big(script)],
  ["UTF-16LE with a mark", little(`\uFEFF${script}`)],
  ["UTF-16BE with a mark", big(`\uFEFF${script}`)],
  ["a view into a larger buffer", new Uint8Array(Buffer.from(`xx${script}`)).subarray(2)],
])("reads %s", (_, bytes) => {
  const before = Buffer.from(bytes);
  expect(decodeSource(bytes)).toBe(script);
  expect(before.equals(bytes)).toBe(true);
});

test("reads an empty file, and a replacement character that the author wrote", () => {
  expect(decodeSource(new Uint8Array())).toBe("");
  expect(decodeSource(Buffer.from("echo \uFFFD"))).toBe("echo \uFFFD");
});

test.each([
  [Buffer.from("ls\necho café\n", "latin1"), /^line 2: byte 0xE9 .* legacy code page.*iconv/],
  [Buffer.from("ls\n\necho naïve\n", "latin1"), /^line 3: byte 0xEF /],
  [Buffer.from("echo ï", "latin1"), /^line 1: byte 0xEF /],
  [Buffer.from("\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0", "latin1"), /^line 1: .*binary file/],
  [
    Buffer.from("#!/bin/sh\ntail -n +4 $0 | tar xz\nexit\n\x1f\x8b\x08\0", "latin1"),
    /^line 4: .*a file of its own/,
  ],
  [little("\uFEFFls\nls").subarray(0, -1), /^line 2: .*UTF-16/],
  [Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), /UTF-32/],
])("names the line and cause of a refusal: %#", (bytes, message) => {
  expect(() => decodeSource(bytes)).toThrow(message);
});

test("random bytes give text without NUL, or an InputError", () => {
  const random = seeded(8);
  for (let round = 0; round < rounds(2000); round++) {
    const bytes = Uint8Array.from(
      random.times(0, 8, () => random.pick([0, 10, 97, 0xd8, 0xef, 0xbf, 0xfe, 0xff])),
    );
    let outcome;
    try {
      outcome = !decodeSource(bytes).includes("\0");
    } catch (error) {
      outcome = error instanceof InputError;
    }
    expect(outcome, String(bytes)).toBe(true);
  }
});

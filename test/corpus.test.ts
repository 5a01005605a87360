import { basename } from "node:path";
import { describe, expect, test } from "vitest";
import { showCaseFailure } from "../src/cli/report/corpus.js";
import { bundledCorpus, loadCorpus } from "../src/verify/corpus/load.js";
import { runCase, translateCase } from "../src/verify/corpus/run-case.js";
import { findSandbox } from "../src/verify/sandbox.js";
import { NU } from "./support/nu.js";

const settings = { nu: NU, sandbox: findSandbox().sandbox, seconds: 60 };

for (const { path, cases } of loadCorpus([bundledCorpus()])) {
  describe(basename(path), () => {
    const translations = new Map();
    for (const subject of cases) {
      test.concurrent(subject.question, async () => {
        const result = await runCase(subject, settings);
        translations.set(subject, result.translation);
        expect(result.passed, showCaseFailure(result)).toBe(true);
      });
    }

    test("shows today's translations (refresh them with `bash2nu corpus --update`)", async () => {
      expect(cases).not.toHaveLength(0);
      for (const subject of cases) {
        const { code } = translations.get(subject) ?? (await translateCase(subject));
        expect.soft(subject.recording?.translation, subject.question).toBe(code);
      }
    });
  });
}
